//! `evaluate`: how good a given plan is, and what each site's failure would do to it.

use std::time::Instant;

use anyhow::{Context, Result};

use super::{ensure_open_sites, read_input, read_plan, refusal};
use crate::analysis::what_if;
use crate::cli::args::EvaluateArgs;
use crate::cli::limits::{Limits, WHAT_IF_TIME};
use crate::cli::{Exit, PlanOutput};
use crate::result::Question;
use crate::result::outcome::seconds_since;

pub fn run(args: &EvaluateArgs, started: Instant) -> Result<Exit> {
    let output =
        PlanOutput::prepare(&args.input, &args.plan.file, &args.output, &args.views, None)?;
    let input = read_input(&args.input)?;
    output.check(&input)?;
    let stored = read_plan(&args.plan, &input)?;
    ensure_open_sites(&stored.plan, &args.plan)?;
    let mut problem = stored.problem();
    problem.alpha = args.alpha.unwrap_or(problem.alpha);
    let objective = args.objective.unwrap_or(stored.objective);
    objective.fit(&mut problem, &input).with_context(|| args.input.path.display().to_string())?;

    let question = Question { failed: &stored.failed, started, ..Question::new(&input, &problem) };
    let outcome = question.with_objective(objective).evaluated(&stored.plan);
    let mut outcome = outcome.map_err(|error| refusal(error, &args.input, &input))?;
    let time_limit = args.time_limit.unwrap_or_else(|| started.elapsed() + WHAT_IF_TIME);
    let limits = Limits::new(started, time_limit)?;
    what_if(&input, &mut outcome, &mut limits.silent_monitor())?;
    outcome.statistics.seconds = seconds_since(started);
    output.deliver(&input, outcome, &limits)
}
