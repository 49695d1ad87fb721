//! Reading a plan file back. [`Outcome`](super::Outcome) is what gets written.
//!
//! Only `open` is required, so that plans from other tools load. Unknown fields are ignored.

use std::path::Path;

use alphacenter_core::{Customer, MoveLimit, Plan, Problem, Share, Site};
use anyhow::{Context, Result, anyhow, bail, ensure};
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::value::RawValue;
use serde_json::{Map, Number, Value};

use super::{Objective, share};
use crate::input::{Ids, Input, text};

/// The version that this release writes, and the newest it reads.
pub const FORMAT: u64 = 1;

/// The α of a problem that states none.
pub const DEFAULT_ALPHA: usize = 2;

pub(super) const NOT_A_PLAN: &str = "not a plan file";

/// A plan, and what is known of the problem it answers.
#[derive(Debug, Default)]
pub struct StoredPlan {
    /// The open sites, which are none if the run that saved the file found no plan.
    pub plan: Plan,
    /// The plan that a repair started from.
    pub(crate) previous: Plan,
    pub(crate) wanted_p: Option<usize>,
    pub(crate) alpha: Option<usize>,
    pub(crate) objective: Objective,
    pub(crate) keep: Vec<Site>,
    pub(crate) exclude: Vec<Site>,
    /// The IDs of the ignored customers, and who they are once the input is known.
    pub(crate) ignore_ids: Vec<String>,
    pub(crate) ignore: Vec<Customer>,
    pub(crate) best_effort: bool,
    pub(crate) serve: Share,
    /// The sites that were down when the file was saved.
    pub failed: Vec<Site>,
    pub(crate) claims: Claims,
}

/// What the file says of its plan, for `verify` to check.
#[derive(Debug, Default)]
pub struct Claims {
    pub status: Option<ClaimedStatus>,
    pub p: Option<usize>,
    pub radius: Option<Number>,
    pub lower_bound: Option<Number>,
    pub move_limit: Option<MoveLimit>,
    /// Every field, as the file has it.
    pub fields: Map<String, Value>,
}

impl Claims {
    /// A field that is there and not null.
    pub fn get(&self, field: &str) -> Option<&Value> {
        self.fields.get(field).filter(|value| !value.is_null())
    }

    /// Whether the file states a resolution, as ours do. Its numbers are then not rounded further.
    pub fn is_exact(&self) -> bool {
        self.get("resolution").is_some()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClaimedStatus {
    Optimal,
    Infeasible,
    Unknown,
    /// Any other word claims nothing beyond the plan.
    Feasible,
}

impl ClaimedStatus {
    fn of(word: &str) -> Self {
        match word.to_ascii_lowercase().as_str() {
            "optimal" => Self::Optimal,
            "infeasible" => Self::Infeasible,
            "unknown" => Self::Unknown,
            _ => Self::Feasible,
        }
    }
}

/// Read first, because a newer format may give the other fields new shapes.
#[derive(Deserialize)]
struct Version<'a> {
    format: Option<Whole>,
    /// The result in the JSON of `compare`.
    #[serde(borrow)]
    device: Option<&'a RawValue>,
    open: Option<IgnoredAny>,
}

#[derive(Deserialize)]
struct Fields {
    open: Vec<Value>,
    previous: Option<Vec<Value>>,
    wanted_p: Option<Whole>,
    alpha: Option<Whole>,
    objective_name: Option<Objective>,
    keep: Option<Vec<Value>>,
    exclude: Option<Vec<Value>>,
    failed: Option<Vec<Value>>,
    ignore: Option<Vec<Value>>,
    best_effort: Option<bool>,
    serve: Option<Value>,
    status: Option<String>,
    p: Option<Whole>,
    objective: Option<Number>,
    lower_bound: Option<Number>,
    move_limit: Option<Moves>,
}

#[derive(Deserialize)]
struct Moves {
    sites: Vec<Value>,
    max_moves: Whole,
}

/// A count, which tools without integers write as `5.0`.
#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "f64")]
struct Whole(usize);

impl TryFrom<f64> for Whole {
    type Error = String;

    fn try_from(number: f64) -> Result<Self, String> {
        let is_whole = number >= 0.0 && number.fract() == 0.0;
        is_whole.then_some(Self(number as usize)).ok_or(format!("{number} is not a whole number"))
    }
}

impl StoredPlan {
    /// Reads a plan file, whose IDs must be among `sites`. Only [`Self::open`] knows the customers,
    /// so the problem of a plan from here ignores none.
    pub fn read(path: &Path, sites: &Ids) -> Result<Self> {
        let plan = text::read(path).and_then(|text| Self::parse(text.trim_end(), sites));
        plan.with_context(|| path.display().to_string())
    }

    /// Reads a plan file for an input that is read already, whatever reading the file records.
    #[doc(hidden)]
    pub fn read_for(path: &Path, input: &Input) -> Result<Self> {
        let stored = Self::read(path, &input.sites)?;
        let ignore =
            stored.ignored(&input.customers).with_context(|| path.display().to_string())?;
        Ok(Self { ignore, ..stored })
    }

    /// Reads the text of a plan file.
    pub fn parse(text: &str, sites: &Ids) -> Result<Self> {
        Self::parse_fields(Self::result_in(text)?, sites)
    }

    /// The object that holds the plan, if this release can read it.
    pub(super) fn result_in(text: &str) -> Result<&str> {
        ensure!(text.trim_start().starts_with('{'), "{NOT_A_PLAN}: expected a JSON object");
        let Version { format, device, open } = serde_json::from_str(text).context(NOT_A_PLAN)?;
        if let Some(Whole(format)) = format.filter(|format| format.0 as u64 > FORMAT) {
            bail!(
                "the plan has format {format}, but this release reads up to format {FORMAT}; \
                 use a newer alphacenter"
            );
        }
        Ok(device.filter(|_| open.is_none()).map_or(text, RawValue::get))
    }

    /// The problem that the file says its plan answers, before any site failed.
    pub fn claimed_problem(&self) -> Problem {
        let mut problem = self.problem();
        problem.p = self.wanted_p.or(self.claims.p).unwrap_or(problem.p);
        problem
    }

    /// The problem for a repair of this plan. Without `wanted_p` in the file, p is the plan's size.
    pub fn problem(&self) -> Problem {
        let p = self.wanted_p.unwrap_or(self.plan.sites().len());
        let mut problem = Problem::new(p, self.alpha.unwrap_or(DEFAULT_ALPHA));
        problem.keep.clone_from(&self.keep);
        problem.exclude.clone_from(&self.exclude);
        problem.ignore.clone_from(&self.ignore);
        problem.best_effort = self.best_effort;
        problem.serve = self.serve;
        problem
    }

    /// The customers that the file ignores, which [`Self::open`] finds by itself.
    pub(crate) fn ignored(&self, customers: &Ids) -> Result<Vec<Customer>> {
        customers.resolve_customers(&self.ignore_ids).context("in \"ignore\"")
    }

    /// Certificates and the paper's method know only the default objective.
    pub(crate) fn ensure_checkable_bound(&self) -> Result<()> {
        ensure!(
            self.objective == Objective::Closest,
            "a bound under --objective {} cannot be checked; \
             leave out --certificate and --cross-check",
            self.objective.name()
        );
        Ok(())
    }

    fn parse_fields(text: &str, sites: &Ids) -> Result<Self> {
        let fields: Fields = serde_json::from_str(text).context(NOT_A_PLAN)?;
        let list = |name: &str, ids: Option<Vec<Value>>| {
            resolve(ids.unwrap_or_default(), sites).with_context(|| format!("in \"{name}\""))
        };
        let limit = |Moves { sites, max_moves: Whole(max_moves) }| {
            list("move_limit", Some(sites)).map(|sites| MoveLimit { sites, max_moves })
        };
        let serve = fields.serve.as_ref().map_or(Ok(Share::ALL), share::from_json);
        let claims = Claims {
            status: fields.status.as_deref().map(ClaimedStatus::of),
            p: fields.p.map(|p| p.0),
            radius: fields.objective,
            lower_bound: fields.lower_bound,
            move_limit: fields.move_limit.map(limit).transpose()?,
            fields: serde_json::from_str(text).context(NOT_A_PLAN)?,
        };
        Ok(Self {
            claims,
            plan: Plan::new(list("open", Some(fields.open))?)?,
            previous: Plan::new(list("previous", fields.previous)?)?,
            wanted_p: fields.wanted_p.map(|p| p.0),
            alpha: fields.alpha.map(|alpha| alpha.0),
            objective: fields.objective_name.unwrap_or_default(),
            keep: list("keep", fields.keep)?,
            exclude: list("exclude", fields.exclude)?,
            ignore_ids: names(&fields.ignore.unwrap_or_default()).context("in \"ignore\"")?,
            ignore: Vec::new(),
            best_effort: fields.best_effort.unwrap_or(false),
            serve: serve.map_err(|cause| anyhow!("in \"serve\": {cause}"))?,
            failed: list("failed", fields.failed)?,
        })
    }
}

fn resolve(ids: Vec<Value>, sites: &Ids) -> Result<Vec<Site>> {
    sites.resolve(&names(&ids)?)
}

fn names(ids: &[Value]) -> Result<Vec<String>> {
    let name = |id: &Value| {
        id_of(id).with_context(|| format!("{} is not an ID", text::excerpt(&id.to_string())))
    };
    ids.iter().map(name).collect()
}

/// We write IDs as strings, but other tools write node numbers as numbers.
pub fn id_of(value: &Value) -> Option<String> {
    match value {
        Value::String(id) => Some(id.clone()),
        Value::Number(id) if id.is_u64() => Some(id.to_string()),
        Value::Number(id) => id.to_string().strip_suffix(".0").map(String::from),
        _ => None,
    }
}
