//! `solve`: the best plan from nothing.

use std::time::Instant;

use alphacenter_core::{Problem, solve};
use anyhow::{Context, Result};

use super::{DEFAULT_ALPHA, read_input, refusal, with_flags};
use crate::Exit;
use crate::args::SolveArgs;
use crate::outcome::Question;
use crate::output::Output;
use crate::watch::Watch;

pub fn run(args: &SolveArgs, started: Instant) -> Result<Exit> {
    let output = Output::prepare(&args.output, &args.input.path)?;
    let input = read_input(&args.input)?;
    let p = args.problem.p.or(input.p).with_context(|| {
        format!("{} does not say how many sites to open; give -p N", args.input.path.display())
    })?;
    let problem = with_flags(Problem::new(p, DEFAULT_ALPHA), &args.problem, &input)?;

    let mut watch = Watch::new(started, args.search.time_limit, input.resolution)?;
    let solution = solve(&*input.instance, &problem, &args.search.settings(), &mut watch)
        .map_err(|error| refusal(error, &args.input, &input))?;
    let stop = watch.finish(solution.stop);

    let question = Question { input: &input, problem: &problem, failed: &[], started };
    output.deliver(&question.solved(&solution, stop)?)
}
