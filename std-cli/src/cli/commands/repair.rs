//! `repair`: the best plan after sites fail or come back.

use std::time::Instant;

use alphacenter_core::{Repair, Site, certify, repair};
use anyhow::{Result, ensure};

use super::{
    certificate_file, deliver, flag_sites, read_input, read_plan_in_force, refusal, stored_problem,
    with_flags,
};
use crate::analysis::monitor::Watch;
use crate::cli::Exit;
use crate::cli::args::RepairArgs;
use crate::cli::output::Output;
use crate::cli::output::views::{Subject, Views};
use crate::cli::terminal::warn;
use crate::input::Input;
use crate::input::text::excerpt;
use crate::result::outcome::Question;

pub fn run(args: &RepairArgs, started: Instant) -> Result<Exit> {
    let output = Output::prepare(&args.output, &args.input.files())?;
    let inputs = args.input.files_and(&[&args.plan.file]);
    let mut certificate = certificate_file(args.certificate.as_deref(), &inputs, &args.output)?;
    let other = [("--out", &args.output.out), ("--certificate", &args.certificate)];
    let views = Views::prepare(&args.views, &inputs, &other)?;
    let input = read_input(&args.input)?;
    views.check(&input)?;

    let stored = read_plan_in_force(&args.plan, &input)?;
    let problem = with_flags(stored_problem(&stored), &args.problem, &input)?;
    let mut request = Repair::new(stored.plan, failed_now(stored.failed, args, &input)?);
    request.max_moves = args.max_moves.0;

    let mut watch = Watch::new(started, args.search.time_limit, input.resolution)?;
    let settings = args.search.settings();
    let repaired = match &mut certificate {
        Some(file) => {
            certify::repair(&*input.instance, &problem, &request, &settings, &mut watch, file)
        }
        None => repair(&*input.instance, &problem, &request, &settings, &mut watch),
    };
    let repaired = repaired.map_err(|error| refusal(error, &args.input, &input))?;
    let stop = watch.conclude(&repaired.solution);

    let question = Question { input: &input, problem: &problem, failed: &request.failed, started };
    let outcome = question.repaired(&request.plan, &repaired, stop)?;
    let exit = deliver(&output, &outcome, certificate);
    let written = views.write(&Subject {
        source: &args.input.path,
        question,
        outcome: &outcome,
        plan: repaired.solution.plan.as_ref(),
        previous: Some(&request.plan),
        watch: &watch,
    });
    exit.and_then(|exit| written.map(|()| exit))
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
