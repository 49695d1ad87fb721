//! Reading a plan file back. [`Outcome`](crate::outcome::Outcome) is what gets written.
//!
//! Only `open` is required, so that plans from other tools load. Unknown fields are ignored.

use std::path::Path;

use alphacenter_core::{Plan, Site};
use anyhow::{Context, Result, bail, ensure};
use serde::Deserialize;
use serde_json::Value;

use crate::input::{Ids, text};
use crate::objective::Objective;

/// The version that this release writes, and the newest it reads.
pub const FORMAT: u64 = 1;

/// A plan, and what is known of the problem it answers.
#[derive(Debug, Default)]
pub struct StoredPlan {
    /// Empty if the run that saved the file found no plan.
    pub plan: Plan,
    /// The plan that a repair started from.
    pub previous: Plan,
    pub wanted_p: Option<usize>,
    pub alpha: Option<usize>,
    pub objective: Objective,
    pub keep: Vec<Site>,
    pub exclude: Vec<Site>,
    pub failed: Vec<Site>,
}

/// Read first, because a newer format may give the other fields new shapes.
#[derive(Deserialize)]
struct Version {
    format: Option<u64>,
}

#[derive(Deserialize)]
struct Fields {
    open: Vec<Value>,
    previous: Option<Vec<Value>>,
    wanted_p: Option<usize>,
    alpha: Option<usize>,
    objective_name: Option<Objective>,
    keep: Option<Vec<Value>>,
    exclude: Option<Vec<Value>>,
    failed: Option<Vec<Value>>,
}

impl StoredPlan {
    pub fn read(path: &Path, sites: &Ids) -> Result<Self> {
        let plan = text::read(path).and_then(|text| Self::parse(&text, sites));
        plan.with_context(|| path.display().to_string())
    }

    fn parse(text: &str, sites: &Ids) -> Result<Self> {
        const NOT_A_PLAN: &str = "not a plan file";
        ensure!(text.trim_start().starts_with('{'), "{NOT_A_PLAN}: expected a JSON object");
        let Version { format } = serde_json::from_str(text).context(NOT_A_PLAN)?;
        if let Some(format) = format.filter(|&format| format > FORMAT) {
            bail!(
                "the plan has format {format}, but this release reads up to format {FORMAT}; \
                 use a newer alphacenter"
            );
        }
        let fields: Fields = serde_json::from_str(text).context(NOT_A_PLAN)?;
        let list = |name: &str, ids: Option<Vec<Value>>| {
            resolve(ids.unwrap_or_default(), sites).with_context(|| format!("in \"{name}\""))
        };
        Ok(Self {
            plan: Plan::new(list("open", Some(fields.open))?)?,
            previous: Plan::new(list("previous", fields.previous)?)?,
            wanted_p: fields.wanted_p,
            alpha: fields.alpha,
            objective: fields.objective_name.unwrap_or_default(),
            keep: list("keep", fields.keep)?,
            exclude: list("exclude", fields.exclude)?,
            failed: list("failed", fields.failed)?,
        })
    }
}

/// We write IDs as strings, but other tools write node numbers as numbers.
fn resolve(ids: Vec<Value>, sites: &Ids) -> Result<Vec<Site>> {
    let spell = |id| match id {
        Value::String(id) => Ok(id),
        Value::Number(id) if id.is_u64() => Ok(id.to_string()),
        other => bail!("{} is not a site ID", text::excerpt(&other.to_string())),
    };
    sites.resolve(&ids.into_iter().map(spell).collect::<Result<Vec<_>>>()?)
}
