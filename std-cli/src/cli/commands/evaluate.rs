//! `evaluate`: how good a given plan is, and what each site's failure would do to it.

use std::time::Instant;

use anyhow::{Context, Result};

use super::{ensure_open_sites, flag_sites, read_with_plan, refusal, with_needs};
use crate::analysis::{Search, what_if};
use crate::cli::args::EvaluateArgs;
use crate::cli::limits::{Limits, WHAT_IF_TIME};
use crate::cli::terminal::warn;
use crate::cli::{Exit, PlanOutput};
use crate::input::Input;
use crate::input::text::listed;
use crate::result::StoredPlan;
use crate::result::outcome::seconds_since;

pub fn run(args: &EvaluateArgs, started: Instant) -> Result<Exit> {
    let output =
        PlanOutput::prepare(&args.input, &args.plan.file, &args.output, &args.views, None)?;
    let (mut input, mut stored) = read_with_plan(&args.plan, &args.input)?;
    output.check(&input)?;
    ensure_open_sites(&stored.plan, &args.plan)?;
    let newly_failed = flag_sites("--failed", &args.failed, &input)?;
    stored.failed.retain(|site| !newly_failed.contains(site));
    stored.failed.extend(newly_failed);
    let mut problem = with_needs(stored.problem(), &args.needs, &input)?;
    problem.alpha = args.alpha.unwrap_or(problem.alpha);
    let objective = args.objective.unwrap_or(stored.objective);
    objective.fit(&mut problem, &input).with_context(|| args.input.path.display().to_string())?;
    warn_of_closed_marks(&input, &stored);

    let search = Search { objective, ..Search::default() };
    let outcome = search.evaluate(&mut input, &problem, &stored.plan, &stored.failed);
    let mut outcome = outcome.map_err(|error| refusal(error, &args.input, &input))?;
    let time_limit = args.time_limit.unwrap_or_else(|| started.elapsed() + WHAT_IF_TIME);
    let limits = Limits::new(started, time_limit)?;
    what_if(&input, &mut outcome, &mut limits.silent_monitor())?;
    outcome.statistics.seconds = seconds_since(started);
    output.deliver(&input, outcome, &limits)
}

fn warn_of_closed_marks(input: &Input, stored: &StoredPlan) {
    let mut closed = input.keep.clone();
    closed.retain(|site| !stored.plan.contains(*site) && !stored.failed.contains(site));
    if !closed.is_empty() {
        warn(&format!(
            "the input keeps sites that the plan does not open: {}",
            listed(input.sites.names(&closed))
        ));
    }
}
