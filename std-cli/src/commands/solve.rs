//! `solve`: the best plan from nothing.

use std::time::Instant;

use alphacenter_core::solve;
use anyhow::Result;

use super::{fresh_problem, read_input, refusal};
use crate::Exit;
use crate::args::SolveArgs;
use crate::outcome::Question;
use crate::output::Output;
use crate::watch::Watch;

pub fn run(args: &SolveArgs, started: Instant) -> Result<Exit> {
    let output = Output::prepare(&args.output, &[&args.input.path])?;
    let input = read_input(&args.input)?;
    let problem = fresh_problem(&args.problem, &args.input, &input)?;

    let mut watch = Watch::new(started, args.search.time_limit, input.resolution)?;
    let solution = solve(&*input.instance, &problem, &args.search.settings(), &mut watch)
        .map_err(|error| refusal(error, &args.input, &input))?;
    let stop = watch.finish(solution.stop);

    let question = Question { input: &input, problem: &problem, failed: &[], started };
    output.deliver(&question.solved(&solution, stop)?)
}
