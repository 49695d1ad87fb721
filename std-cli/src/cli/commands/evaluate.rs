//! `evaluate`: how good a given plan is, and what each site's failure would do to it.

use std::time::Instant;

use anyhow::{Context, Result};

use super::{ensure_open_sites, read_input, read_plan, refusal, stored_problem};
use crate::analysis::monitor::Watch;
use crate::analysis::what_if;
use crate::cli::Exit;
use crate::cli::args::EvaluateArgs;
use crate::cli::output::Output;
use crate::cli::output::views::{Subject, Views};
use crate::result::outcome::Question;

pub fn run(args: &EvaluateArgs, started: Instant) -> Result<Exit> {
    let output = Output::prepare(&args.output, &args.input.files())?;
    let inputs = args.input.files_and(&[&args.plan.file]);
    let views = Views::prepare(&args.views, &inputs, &[("--out", &args.output.out)])?;
    let input = read_input(&args.input)?;
    views.check(&input)?;
    let stored = read_plan(&args.plan, &input)?;
    ensure_open_sites(&stored.plan, &args.plan)?;
    let mut problem = stored_problem(&stored);
    problem.alpha = args.alpha.unwrap_or(problem.alpha);
    let objective = args.objective.unwrap_or(stored.objective);
    objective.fit(&mut problem, &input).with_context(|| args.input.path.display().to_string())?;

    let question = Question { input: &input, problem: &problem, failed: &stored.failed, started };
    let outcome = question.evaluated_under(objective, &stored.plan);
    let mut outcome = outcome.map_err(|error| refusal(error, &args.input, &input))?;
    let time_limit = args.time_limit.unwrap_or_else(|| started.elapsed() + what_if::USUAL_TIME);
    let mut watch = Watch::new(started, time_limit, input.resolution)?.silent();
    if outcome.has_what_if() {
        outcome.what_if = Some(what_if::failures(question, &stored.plan, &mut watch)?);
        outcome.statistics.seconds = started.elapsed().as_millis() as f64 / 1000.0;
    }
    let exit = output.deliver(&outcome);
    let written = views.write(&Subject {
        source: &args.input.path,
        question,
        outcome: &outcome,
        plan: Some(&stored.plan),
        previous: None,
        watch: &watch,
    });
    exit.and_then(|exit| written.map(|()| exit))
}
