//! `solve`: the best plan from nothing.

use std::time::Instant;

use alphacenter_core::Unsupported;
use alphacenter_core::certify::Sink;
use anyhow::{Context, Result, anyhow};

use super::{fresh_problem, read_input, refusal};
use crate::analysis::Search;
use crate::cli::args::{MethodName, SolveArgs};
use crate::cli::{Exit, Limits, PlanOutput};
use crate::result::Objective;
use crate::result::outcome::seconds_since;

pub fn run(args: &SolveArgs, started: Instant) -> Result<Exit> {
    check(args)?;
    let certificate = args.certificate.as_deref();
    let mut output =
        PlanOutput::prepare(&args.input, &None, &args.output, &args.views, certificate)?;
    let mut input = read_input(&args.input)?;
    output.check(&input)?;
    let mut problem = fresh_problem(&args.problem, &args.input, &input)?;
    let fits = args.objective.fit(&mut problem, &input);
    fits.with_context(|| args.input.path.display().to_string())?;

    let limits = Limits::new(started, args.search.time_limit)?;
    let monitor = limits.monitor(&input);
    let outcome = search(args, output.certificate()).solve(&mut input, &problem, monitor);
    let mut outcome = outcome.map_err(|error| refusal(error, &args.input, &input))?;
    outcome.statistics.seconds = seconds_since(started);
    output.deliver(&input, outcome, &limits)
}

fn search<'a>(args: &SolveArgs, certificate: Option<&'a mut dyn Sink>) -> Search<'a> {
    let SolveArgs { ref search, objective, setting, .. } = *args;
    let has_threads = search.method != MethodName::Assignment && objective == Objective::Closest;
    let settings = if has_threads { search.settings() } else { search.one_thread_settings() };
    Search { settings, objective, setting, certificate }
}

/// Gives the solver's refusal in terms of the flags, before any file is read or created.
fn check(args: &SolveArgs) -> Result<()> {
    let mut unused = Vec::new();
    let checked = search(args, args.certificate.as_ref().map(|_| &mut unused as _)).check();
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
