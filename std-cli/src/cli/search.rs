//! Which of the solver's functions the flags of `solve` and `repair` call.

use alphacenter_core::{
    Error, Observer, Problem, Repair, Repaired, Solution, assignment, certify, related,
};
use anyhow::{Result, ensure};

use super::args::{Choices, MethodName, RepairArgs, SolveArgs};
use super::output::CertificateFile;
use crate::input::Input;
use crate::result::Objective;
use crate::result::assignment::Report;

/// Refuses flags that cannot be combined.
pub fn check_method(args: &SolveArgs) -> Result<()> {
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

/// The solution and, for the paper's method, its report.
pub fn solve(
    args: &SolveArgs,
    input: &Input,
    problem: &Problem,
    observer: &mut dyn Observer,
    certificate: Option<&mut CertificateFile>,
) -> Result<(Solution, Option<Report>), Error> {
    let has_threads =
        args.search.method != MethodName::Assignment && args.objective == Objective::Closest;
    let settings =
        &if has_threads { args.search.settings() } else { args.search.one_thread_settings() };
    let instance = &*input.instance;
    if args.search.method == MethodName::Assignment {
        let setting = args.setting.unwrap_or_default();
        let solved = assignment::solve(instance, problem, setting, settings, observer)?;
        let report = Report::new(setting.flag_value(), &solved, input.resolution);
        return Ok((solved.solution, Some(report)));
    }
    let solution = match (args.objective.related(), certificate) {
        (Some(objective), _) => related::solve(instance, problem, objective, settings, observer)?,
        (None, Some(file)) => certify::solve(instance, problem, settings, observer, file)?,
        (None, None) => alphacenter_core::solve(instance, problem, settings, observer)?,
    };
    Ok((solution, None))
}

pub fn repair(
    args: &RepairArgs,
    input: &Input,
    problem: &Problem,
    request: &Repair,
    observer: &mut dyn Observer,
    certificate: Option<&mut CertificateFile>,
) -> Result<Repaired, Error> {
    let (instance, settings) = (&*input.instance, &args.search.settings());
    match certificate {
        Some(file) => certify::repair(instance, problem, request, settings, observer, file),
        None => alphacenter_core::repair(instance, problem, request, settings, observer),
    }
}
