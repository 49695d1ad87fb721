//! `solve`: the best plan from nothing.

use std::time::Instant;

use alphacenter_core::{Solver, Unsupported, assignment};
use anyhow::{Context, Result, anyhow};

use super::{fresh_problem, read_input, refusal};
use crate::cli::args::{Choices, MethodName, SolveArgs};
use crate::cli::{Exit, Limits, PlanOutput};
use crate::result::assignment::Report;
use crate::result::{Objective, Question};

pub fn run(args: &SolveArgs, started: Instant) -> Result<Exit> {
    check(args)?;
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
    let mut report = assignment::Report::default();
    let solver = output.certify(solver(args)).observer(&mut monitor).report(&mut report);
    let solution = solver.solve(&*input.instance, &problem);
    let solution = solution.map_err(|error| refusal(error, &args.input, &input))?;

    let question = Question { started, ..Question::new(&input, &problem) };
    let mut outcome = monitor.conclude(question.with_objective(args.objective).solved(&solution)?);
    outcome.assignment = (args.search.method == MethodName::Assignment).then(|| {
        let setting = args.setting.unwrap_or_default().flag_value();
        Report::new(setting, &report, solution.statistics.nodes, input.resolution)
    });
    output.deliver(&input, outcome, &limits)
}

fn solver<'a>(args: &SolveArgs) -> Solver<'a> {
    let (search, objective) = (&args.search, args.objective);
    let has_threads = search.method != MethodName::Assignment && objective == Objective::Closest;
    let settings = if has_threads { search.settings() } else { search.one_thread_settings() };
    let solver = Solver::new().settings(settings).objective(objective.into());
    args.setting.into_iter().fold(solver, Solver::setting)
}

/// Gives the solver's refusal in terms of the flags, before any file is read or created.
fn check(args: &SolveArgs) -> Result<()> {
    let checked = match args.certificate {
        Some(_) => solver(args).certificate(&mut Vec::new()).check(),
        None => solver(args).check(),
    };
    checked.map_err(|unsupported| match unsupported {
        Unsupported::Setting => anyhow!("--setting needs --method assignment"),
        Unsupported::Method => anyhow!(
            "--objective {} works only with the default method; leave out --method",
            args.objective.name()
        ),
        Unsupported::Certificate => {
            anyhow!("--certificate works with neither --method assignment nor another --objective")
        }
        other => other.into(),
    })
}
