//! `repair`: the best plan after sites fail or come back, or with more or fewer of them.

use std::time::Instant;

use anyhow::Result;

use super::{posing, read_with_plan, refusal};
use crate::analysis::Search;
use crate::cli::args::RepairArgs;
use crate::cli::{Exit, Limits, PlanOutput};
use crate::input::split_lists;
use crate::request::{Failures, plan_in_force};
use crate::result::outcome::seconds_since;

pub fn run(args: &RepairArgs, started: Instant) -> Result<Exit> {
    let certificate = args.certificate.as_deref();
    let mut output =
        PlanOutput::prepare(&args.input, &args.plan.file, &args.output, &args.views, certificate)?;
    let (mut input, stored) = read_with_plan(&args.plan, &args.input)?;
    output.check(&input)?;

    let stored = plan_in_force(stored, &args.plan.name())?;
    let given = args.needs.added_to(args.problem.conditions()?)?;
    let (failed, restored) = (split_lists(&args.failed)?, split_lists(&args.restored)?);
    let failures = Failures { failed, restored, max_moves: args.max_moves };
    let (problem, request) = posing(&args.input).repair(stored, &given, &failures, &input)?;

    let limits = Limits::new(started, args.search.time_limit)?;
    let (settings, certificate) = (args.search.effort().settings(&input), output.certificate());
    let (search, monitor) =
        (Search { settings, certificate, ..Search::default() }, limits.monitor(&input));
    let outcome = search.repair(&mut input, &problem, &request, monitor);
    let mut outcome = outcome.map_err(|error| refusal(error, &args.input, &input))?;
    outcome.statistics.seconds = seconds_since(started);
    output.deliver(&input, outcome, &limits)
}
