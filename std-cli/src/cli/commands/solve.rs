//! `solve`: the best plan from nothing.

use std::time::Instant;

use alphacenter_core::certify::Sink;
use alphacenter_core::{Problem, Share, Unsupported};
use anyhow::{Context, Result, anyhow, ensure};

use super::{fresh_problem, read_input, refusal, with_flags, with_needs};
use crate::analysis::Search;
use crate::cli::args::{MethodName, SolveArgs};
use crate::cli::{Exit, Limits, PlanOutput};
use crate::input::Input;
use crate::result::Objective;
use crate::result::outcome::seconds_since;
use crate::result::plan_file::DEFAULT_ALPHA;

pub fn run(args: &SolveArgs, started: Instant) -> Result<Exit> {
    check(args)?;
    let certificate = args.certificate.as_deref();
    let mut output =
        PlanOutput::prepare(&args.input, &None, &args.output, &args.views, certificate)?;
    let mut input = read_input(&args.input)?;
    output.check(&input)?;
    let problem = match args.radius {
        Some(_) => {
            with_flags(Problem::new(input.sites.len(), DEFAULT_ALPHA), &args.problem, &input)
        }
        None => fresh_problem(&args.problem, &args.input, &input),
    };
    let mut problem = with_needs(problem?, &args.needs, &input)?;
    let fits = args.objective.fit(&mut problem, &input);
    fits.with_context(|| args.input.path.display().to_string())?;

    let limits = Limits::new(started, args.search.time_limit)?;
    let monitor = limits.monitor(&input);
    let search = search(args, Some(&input), output.certificate());
    let outcome = match args.radius {
        Some(radius) => search.fewest_sites(&mut input, &problem, radius, monitor),
        None => search.solve(&mut input, &problem, monitor),
    };
    let mut outcome = outcome.map_err(|error| refusal(error, &args.input, &input))?;
    outcome.statistics.seconds = seconds_since(started);
    output.deliver(&input, outcome, &limits)
}

fn search<'a>(
    args: &SolveArgs,
    input: Option<&Input>,
    certificate: Option<&'a mut dyn Sink>,
) -> Search<'a> {
    let SolveArgs { ref search, objective, setting, .. } = *args;
    let has_threads = search.method != MethodName::Assignment && objective == Objective::Closest;
    let settings = input
        .filter(|_| has_threads)
        .map_or_else(|| search.one_thread_settings(), |input| search.settings(input));
    Search { settings, objective, setting, certificate }
}

/// Gives the solver's refusal in terms of the flags, before any file is read or created.
fn check(args: &SolveArgs) -> Result<()> {
    ensure!(
        args.search.method != MethodName::Assignment
            || args.needs.serve.is_none_or(|share| share == Share::ALL),
        "--method assignment is for every customer, not for a share; leave out --method or --serve"
    );
    let mut unused = Vec::new();
    let checked = search(args, None, args.certificate.as_ref().map(|_| &mut unused as _)).check();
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
