//! `verify`: checks a plan file, and its certificate, against the input.

use std::fs::File;
use std::io::{BufReader, Read};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use alphacenter_core::proof::{self, Claim, Refusal};
use alphacenter_core::{Settings, assignment};
use anyhow::{Context, Result, ensure};
use clap::Args;

use super::{read_input, refusal, stored_problem, with_flags};
use crate::analysis::monitor::Watch;
use crate::analysis::verify::{Case, Finding};
use crate::cli::Exit;
use crate::cli::args::{InputArgs, OutputArgs, ProblemArgs, seconds};
use crate::cli::output::Output;
use crate::result::objective::Objective;
use crate::result::plan_file::StoredPlan;

#[derive(Debug, Args)]
pub struct VerifyArgs {
    #[command(flatten)]
    input: InputArgs,
    /// A plan saved with --out, the JSON of `compare`, or another tool's JSON with "open"
    #[arg(long, value_name = "FILE")]
    plan: PathBuf,
    /// Check the claimed bound against this certificate
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// Solve again by the paper's method, and compare
    #[arg(long)]
    cross_check: bool,
    /// How long the cross-check may take, reading included
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    time_limit: Duration,
    #[command(flatten)]
    problem: ProblemArgs,
    /// Print the findings as one JSON object
    #[arg(long)]
    json: bool,
}

pub fn run(args: &VerifyArgs, started: Instant) -> Result<Exit> {
    let output = Output::prepare(&OutputArgs { json: args.json, out: None }, &[])?;
    let input = read_input(&args.input)?;
    let stored = StoredPlan::read(&args.plan, &input.sites)?;
    ensure!(
        stored.objective == Objective::Closest || (args.certificate.is_none() && !args.cross_check),
        "a bound under --objective {} cannot be checked; leave out --certificate and --cross-check",
        stored.objective.name()
    );
    let mut asked = stored_problem(&stored);
    asked.p = stored.wanted_p.or(stored.claims.p).unwrap_or(asked.p);
    let mut asked = with_flags(asked, &args.problem, &input)?;
    stored.objective.fit(&mut asked, &input)?;
    asked.validate(&*input.instance).map_err(|error| refusal(error, &args.input, &input))?;

    let case = Case::new(&input, &stored, asked);
    let certificate =
        args.certificate.as_deref().map(|path| read_certificate(path, &case)).transpose()?;
    let mut checks = case.check_plan();
    checks.push(case.check_bound(certificate));
    if args.cross_check {
        checks.push(cross_check(args, &case, started)?);
    }
    let findings = case.findings(checks);
    output.show(&findings, &findings.text())?;
    Ok(if findings.valid { Exit::Plan } else { Exit::Disagreement })
}

/// A file that cannot be read is bad input, and not a refused proof.
fn read_certificate(path: &Path, case: &Case<'_>) -> Result<Result<Claim, Refusal>> {
    let context = || format!("cannot read {}", path.display());
    let (file, mut failure) = (File::open(path).with_context(context)?, Ok(()));
    let bytes = BufReader::with_capacity(1 << 16, file)
        .bytes()
        .map_while(|byte| byte.map_err(|error| failure = Err(error)).ok());
    let checked = proof::check(&*case.input.instance, &case.problem, bytes);
    failure.with_context(context)?;
    Ok(checked)
}

fn cross_check(args: &VerifyArgs, case: &Case<'_>, started: Instant) -> Result<Finding> {
    let mut watch = Watch::new(started, args.time_limit, case.input.resolution)?;
    let solved = assignment::solve(
        &*case.input.instance,
        &case.problem,
        Default::default(),
        &Settings::default(),
        &mut watch,
    );
    Ok(solved.map_or_else(Finding::no_cross_check, |solved| case.cross_check(&solved.solution)))
}
