//! `evaluate`: how good a given plan is, and what each site's failure would do to it.

use std::time::Instant;

use anyhow::Result;

use super::{posing, read_with_plan, refusal};
use crate::analysis::{Search, what_if};
use crate::cli::args::EvaluateArgs;
use crate::cli::{Exit, Limits, PlanOutput};
use crate::input::split_lists;
use crate::request::{Conditions, WHAT_IF_TIME, ensure_open_sites};
use crate::result::outcome::seconds_since;

pub fn run(args: &EvaluateArgs, started: Instant) -> Result<Exit> {
    let output =
        PlanOutput::prepare(&args.input, &args.plan.file, &args.output, &args.views, None)?;
    let (mut input, mut stored) = read_with_plan(&args.plan, &args.input)?;
    output.check(&input)?;
    ensure_open_sites(&stored, &args.plan.name())?;
    let given = args.needs.added_to(Conditions { alpha: args.alpha, ..Conditions::default() })?;
    let failed = split_lists(&args.failed)?;
    let (problem, objective) =
        posing(&args.input).evaluation(&mut stored, &given, &failed, args.objective, &input)?;

    let search = Search { objective, ..Search::default() };
    let outcome = search.evaluate(&mut input, &problem, &stored.plan, &stored.failed);
    let mut outcome = outcome.map_err(|error| refusal(error, &args.input, &input))?;
    let time_limit = args.time_limit.unwrap_or_else(|| started.elapsed() + WHAT_IF_TIME);
    let limits = Limits::new(started, time_limit)?;
    what_if(&input, &mut outcome, &mut limits.silent_monitor())?;
    outcome.statistics.seconds = seconds_since(started);
    output.deliver(&input, outcome, &limits)
}
