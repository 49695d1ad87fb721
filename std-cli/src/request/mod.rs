//! From a command's options, with sites and customers by their IDs, to what the analyses take.
//!
//! The command and the Python package share these steps. Their messages name the command's flags.

mod conditions;
mod effort;
mod posing;

use std::path::Path;
use std::time::Duration;

use alphacenter_core::{Error, Plan, Problem, Unsupported};
use anyhow::{Result, anyhow, ensure};

use crate::analysis::Verification;
use crate::input::text::excerpt;
use crate::input::{Ids, Input};
use crate::result::{Objective, StoredPlan};
pub use conditions::{Conditions, Failures, MaxMoves};
pub use effort::Effort;
pub use posing::Posing;
#[cfg(feature = "cli")]
pub(crate) use posing::add_failures;

/// How long a search may take, unless the user says.
pub const TIME_LIMIT: Duration = Duration::from_secs(60);

/// How long the what-if analysis seeks replacements, unless the user says.
pub const WHAT_IF_TIME: Duration = Duration::from_secs(5);

/// A plan of which only the `open` sites are known.
pub fn plan_of(open: &[String], input: &Input) -> Result<StoredPlan> {
    Ok(StoredPlan { plan: Plan::new(input.sites.resolve(open)?)?, ..StoredPlan::default() })
}

/// The plan that a repair starts from. Messages call it `name`.
pub fn plan_in_force(mut stored: StoredPlan, name: &str) -> Result<StoredPlan> {
    ensure!(
        stored.objective == Objective::Closest,
        "the plan was saved under --objective {}, but repairs know only closest; \
         solve again with --exclude, or give its sites with --open",
        stored.objective.name()
    );
    // After a repair that found no plan, the open sites are still those it started from.
    if stored.plan.sites().is_empty() {
        stored.plan = stored.previous.clone();
    }
    ensure_open_sites(&stored, name).map(|()| stored)
}

/// Refuses the result of a run that found no plan. Messages call it `name`.
pub fn ensure_open_sites(stored: &StoredPlan, name: &str) -> Result<()> {
    ensure!(!stored.plan.sites().is_empty(), "{name}: the plan has no open sites");
    Ok(())
}

/// [`Verification::new`], whose refusal names the `source` and its IDs.
pub fn verification<'a>(
    input: &'a mut Input,
    stored: &'a StoredPlan,
    problem: Problem,
    source: &Path,
) -> Result<Verification<'a>> {
    let sites = input.sites.clone();
    Verification::new(input, stored, problem).map_err(|error| match error.downcast() {
        Ok(error) => refusal(error, source, &sites),
        Err(other) => other,
    })
}

/// The solver's refusal, with the input's name and IDs.
pub(crate) fn refusal(error: Error, source: &Path, sites: &Ids) -> anyhow::Error {
    let cause = match error {
        Error::KeptAndExcluded(site) => {
            format!("site {} is both kept and excluded", excerpt(&sites.name(site.index())))
        }
        Error::AlphaExceedsP { alpha, p } => {
            format!("alpha is {alpha}, but p is only {p}; open more sites or lower --alpha")
        }
        Error::Unsupported(Unsupported::LeftOut) => {
            "--ignore and --best-effort work only with the default --objective".into()
        }
        Error::Unsupported(Unsupported::FewestSites) => {
            "--radius works only with the default --objective".into()
        }
        other => other.to_string(),
    };
    anyhow!("{}: {cause}", source.display())
}
