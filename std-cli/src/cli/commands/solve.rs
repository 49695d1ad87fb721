//! `solve`: the best plan from nothing.

use std::time::Instant;

use anyhow::{Context, Result};

use super::{fresh_problem, read_input, refusal};
use crate::cli::args::SolveArgs;
use crate::cli::{Exit, Limits, PlanOutput, search};
use crate::result::Question;

pub fn run(args: &SolveArgs, started: Instant) -> Result<Exit> {
    search::check_method(args)?;
    let certificate = args.certificate.as_deref();
    let mut output =
        PlanOutput::prepare(&args.input, &None, &args.output, &args.views, certificate)?;
    let input = read_input(&args.input)?;
    output.check(&input)?;
    let mut problem = fresh_problem(&args.problem, &args.input, &input)?;
    let fits = args.objective.fit(&mut problem, &input);
    fits.with_context(|| args.input.path.display().to_string())?;

    let limits = Limits::new(started, args.search.time_limit)?;
    let mut monitor = limits.monitor(input.resolution);
    let (solution, report) =
        search::solve(args, &input, &problem, &mut monitor, output.certificate.as_mut())
            .map_err(|error| refusal(error, &args.input, &input))?;

    let question = Question { started, ..Question::new(&input, &problem) };
    let mut outcome = monitor.conclude(question.with_objective(args.objective).solved(&solution)?);
    outcome.assignment = report;
    output.deliver(&input, outcome, &limits)
}
