//! `repair`: the best plan after sites fail or come back, or with more or fewer of them.

use std::time::Instant;

use alphacenter_core::{Repair, Site};
use anyhow::{Result, ensure};

use super::{flag_sites, plan_in_force, read_with_plan, refusal, with_flags, with_needs};
use crate::analysis::Search;
use crate::cli::args::RepairArgs;
use crate::cli::terminal::warn;
use crate::cli::{Exit, Limits, PlanOutput};
use crate::input::Input;
use crate::input::text::excerpt;
use crate::result::judgement::{after_failures, forced_moves};
use crate::result::outcome::seconds_since;

pub fn run(args: &RepairArgs, started: Instant) -> Result<Exit> {
    let certificate = args.certificate.as_deref();
    let mut output =
        PlanOutput::prepare(&args.input, &args.plan.file, &args.output, &args.views, certificate)?;
    let (mut input, stored) = read_with_plan(&args.plan, &args.input)?;
    output.check(&input)?;

    let stored = plan_in_force(stored, &args.plan)?;
    let problem = with_flags(stored.problem(), &args.problem, &input)?;
    let mut problem = with_needs(problem, &args.needs, &input)?;
    input.keep_marked(&mut problem);
    let mut request = Repair::new(stored.plan, failed_now(stored.failed, args, &input)?);
    let forced = forced_moves(&after_failures(&problem, &request.failed), &request.plan);
    request.max_moves = args.max_moves.map_or(Some(forced), |moves| moves.0);

    let limits = Limits::new(started, args.search.time_limit)?;
    let (settings, certificate) = (args.search.settings(&input), output.certificate());
    let (search, monitor) =
        (Search { settings, certificate, ..Search::default() }, limits.monitor(&input));
    let outcome = search.repair(&mut input, &problem, &request, monitor);
    let mut outcome = outcome.map_err(|error| refusal(error, &args.input, &input))?;
    outcome.statistics.seconds = seconds_since(started);
    output.deliver(&input, outcome, &limits)
}

/// Failures add up until a site is restored.
fn failed_now(mut failed: Vec<Site>, args: &RepairArgs, input: &Input) -> Result<Vec<Site>> {
    let newly_failed = flag_sites("--failed", &args.failed, input)?;
    let restored = flag_sites("--restored", &args.restored, input)?;
    for site in &restored {
        let id = excerpt(&input.sites.name(site.index()));
        ensure!(!newly_failed.contains(site), "site {id} is both failed and restored");
        if !failed.contains(site) {
            warn(&format!("--restored: site {id} had not failed"));
        }
    }
    failed.retain(|site| !restored.contains(site) && !newly_failed.contains(site));
    failed.extend(newly_failed);
    Ok(failed)
}
