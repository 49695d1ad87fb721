//! `solve`: the best plan from nothing.

use std::time::Instant;

use alphacenter_core::{Error, Problem, Solution, assignment, certify, related, solve};
use anyhow::{Context, Result, ensure};

use super::{certificate_file, deliver, fresh_problem, read_input, refusal};
use crate::analysis::monitor::Watch;
use crate::cli::Exit;
use crate::cli::args::{MethodName, SolveArgs};
use crate::cli::output::views::{Subject, Views};
use crate::cli::output::{CertificateFile, Output};
use crate::input::Input;
use crate::result::assignment::Report;
use crate::result::objective::Objective;
use crate::result::outcome::Question;

pub fn run(args: &SolveArgs, started: Instant) -> Result<Exit> {
    check_method(args)?;
    let output = Output::prepare(&args.output, &args.input.files())?;
    let mut certificate =
        certificate_file(args.certificate.as_deref(), &args.input.files(), &args.output)?;
    let other = [("--out", &args.output.out), ("--certificate", &args.certificate)];
    let views = Views::prepare(&args.views, &args.input.files(), &other)?;
    let input = read_input(&args.input)?;
    views.check(&input)?;
    let mut problem = fresh_problem(&args.problem, &args.input, &input)?;
    let fits = args.objective.fit(&mut problem, &input);
    fits.with_context(|| args.input.path.display().to_string())?;

    let mut watch = Watch::new(started, args.search.time_limit, input.resolution)?;
    let (solution, report) = search(args, &input, &problem, &mut watch, certificate.as_mut())
        .map_err(|error| refusal(error, &args.input, &input))?;
    let stop = watch.conclude(&solution);

    let question = Question { input: &input, problem: &problem, failed: &[], started };
    let mut outcome = question.solved_under(args.objective, &solution, stop)?;
    outcome.assignment = report;
    let exit = deliver(&output, &outcome, certificate);
    let written = views.write(&Subject {
        source: &args.input.path,
        question,
        outcome: &outcome,
        plan: solution.plan.as_ref(),
        previous: None,
        watch: &watch,
    });
    exit.and_then(|exit| written.map(|()| exit))
}

fn check_method(args: &SolveArgs) -> Result<()> {
    ensure!(
        args.setting.is_none() || args.search.method == MethodName::Assignment,
        "--setting needs --method assignment"
    );
    ensure!(
        args.objective == Objective::Closest || args.search.method == MethodName::Cover,
        "--objective {} works only with the default method; leave out --method",
        args.objective.name()
    );
    let can_certify =
        args.objective == Objective::Closest && args.search.method != MethodName::Assignment;
    ensure!(
        can_certify || args.certificate.is_none(),
        "--certificate works with neither --method assignment nor another --objective"
    );
    Ok(())
}

fn search(
    args: &SolveArgs,
    input: &Input,
    problem: &Problem,
    watch: &mut Watch,
    certificate: Option<&mut CertificateFile>,
) -> Result<(Solution, Option<Report>), Error> {
    let has_threads =
        args.search.method != MethodName::Assignment && args.objective == Objective::Closest;
    let settings =
        &if has_threads { args.search.settings() } else { args.search.one_thread_settings() };
    let instance = &*input.instance;
    if args.search.method == MethodName::Assignment {
        let setting = args.setting.unwrap_or_default();
        let solved = assignment::solve(instance, problem, setting.into(), settings, watch)?;
        let report = Report::new(setting, &solved, input.resolution);
        return Ok((solved.solution, Some(report)));
    }
    let solution = match (args.objective.related(), certificate) {
        (Some(objective), _) => related::solve(instance, problem, objective, settings, watch)?,
        (None, Some(file)) => certify::solve(instance, problem, settings, watch, file)?,
        (None, None) => solve(instance, problem, settings, watch)?,
    };
    Ok((solution, None))
}
