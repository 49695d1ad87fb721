//! `evaluate`: how good a given plan is.

use std::time::Instant;

use anyhow::{Context, Result};

use super::{ensure_open_sites, read_input, read_plan, refusal, stored_problem};
use crate::Exit;
use crate::args::EvaluateArgs;
use crate::outcome::Question;
use crate::output::Output;

pub fn run(args: &EvaluateArgs, started: Instant) -> Result<Exit> {
    let output = Output::prepare(&args.output, &[&args.input.path])?;
    let input = read_input(&args.input)?;
    let stored = read_plan(&args.plan, &input)?;
    ensure_open_sites(&stored.plan, &args.plan)?;
    let mut problem = stored_problem(&stored);
    problem.alpha = args.alpha.unwrap_or(problem.alpha);
    let objective = args.objective.unwrap_or(stored.objective);
    objective.fit(&mut problem, &input).with_context(|| args.input.path.display().to_string())?;

    let question = Question { input: &input, problem: &problem, failed: &stored.failed, started };
    let outcome = question.evaluated_under(objective, &stored.plan);
    output.deliver(&outcome.map_err(|error| refusal(error, &args.input, &input))?)
}
