//! `verify`: checks a plan file, and its certificate, against the input.

use std::fs::File;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use clap::Args;

use super::{describe, posing};
use crate::cli::args::{InputArgs, NeedArgs, OutputArgs, ProblemArgs, seconds};
use crate::cli::{Exit, Limits, Output};
use crate::render::findings_text;
use crate::request::verification;
use crate::result::{Purpose, StoredPlan};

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
    #[command(flatten)]
    needs: NeedArgs,
    /// Print the findings as one JSON object
    #[arg(long)]
    json: bool,
}

pub fn run(args: &VerifyArgs, started: Instant) -> Result<Exit> {
    let output = Output::prepare(&OutputArgs { json: args.json, out: None }, &[])?;
    let (mut input, stored) =
        StoredPlan::open(&args.plan, &args.input.path, &args.input.options(), Purpose::Verify)?;
    describe(&input, &args.input);
    let given = args.needs.added_to(args.problem.conditions()?)?;
    let checks_bound = args.certificate.is_some() || args.cross_check;
    let problem = posing(&args.input).claim(&stored, &given, checks_bound, &input)?;
    let mut verification = verification(&mut input, &stored, problem, &args.input.path)?;
    if let Some(path) = &args.certificate {
        let context = || format!("cannot read {}", path.display());
        let file = File::open(path).with_context(context)?;
        verification.read_certificate(file).with_context(context)?;
    }
    if args.cross_check {
        let limits = Limits::new(started, args.time_limit)?;
        verification.cross_check(&mut limits.monitor(verification.input))?;
    }
    let findings = verification.findings();
    output.show(&findings, &findings_text(&findings))?;
    Ok(if findings.valid { Exit::Plan } else { Exit::Disagreement })
}
