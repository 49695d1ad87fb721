//! `solve`: the best plan from nothing.

use std::time::Instant;

use anyhow::Result;

use super::{posing, read_input, refusal};
use crate::cli::args::SolveArgs;
use crate::cli::{Exit, Limits, PlanOutput};
use crate::result::outcome::seconds_since;

pub fn run(args: &SolveArgs, started: Instant) -> Result<Exit> {
    let (effort, given) = (args.search.effort(), args.needs.added_to(args.problem.conditions()?)?);
    effort.check(args.objective, args.setting, given.serve, args.certificate.is_some())?;
    let certificate = args.certificate.as_deref();
    let mut output =
        PlanOutput::prepare(&args.input, &None, &args.output, &args.views, certificate)?;
    let mut input = read_input(&args.input)?;
    output.check(&input)?;
    let problem = posing(&args.input).solve(&given, args.radius, args.objective, &input)?;

    let limits = Limits::new(started, args.search.time_limit)?;
    let monitor = limits.monitor(&input);
    let mut search = effort.search(args.objective, args.setting, &input);
    search.certificate = output.certificate();
    let outcome = match args.radius {
        Some(radius) => search.fewest_sites(&mut input, &problem, radius, monitor),
        None => search.solve(&mut input, &problem, monitor),
    };
    let mut outcome = outcome.map_err(|error| refusal(error, &args.input, &input))?;
    outcome.statistics.seconds = seconds_since(started);
    output.deliver(&input, outcome, &limits)
}
