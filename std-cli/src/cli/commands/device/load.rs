//! `device load`: giving a device its instance and its plan, and keeping its failures.

use alphacenter_core::link::{RepairOrder, Request, sites_of};
use anyhow::{Result, ensure};

use super::session::{Outputs, Session};
use crate::cli::Exit;
use crate::cli::args::{LoadArgs, ProblemArgs};
use crate::cli::commands::{fit, fresh_problem, read_with_plan, stored_job, warn_of_saturation};
use crate::cli::terminal::warn;
use crate::device::{Job, take_recorded_resolution, take_resolution_of, upload};
use crate::render::words::{counted, short_list};
use crate::result::judgement::survivors;

pub fn run(args: &LoadArgs) -> Result<Exit> {
    let source = &args.common.input;
    let outputs = Outputs::prepare(&args.common, &args.plan.file)?;
    let (mut input, stored) = read_with_plan(&args.plan, source)?;
    let job = match args.problem.p {
        _ if args.plan.is_given() => {
            Some(stored_job(stored, &args.plan, &args.problem, source, &input)?)
        }
        Some(_) => Some(Job::solve(fresh_problem(&args.problem, source, &input)?)),
        None => None,
    };
    let ProblemArgs { alpha, keep, exclude, .. } = &args.problem;
    ensure!(
        job.is_some() || (alpha.is_none() && keep.is_none() && exclude.is_none()),
        "--alpha, --keep and --exclude go with a new plan; give --plan, --open or -p"
    );
    if let Some(job) = &job {
        fit(&mut input, &job.problem, source)?;
        job.setup()?;
    }
    let mut session = Session::open(&args.common, input, outputs)?;
    put_instance_in_force(&mut session, job.is_some())?;
    warn_of_saturation(&session.input);
    if let Some(job) = job {
        put_plan_in_force(&mut session, job)?;
    }
    session.ensure_plan()?;
    session.report()
}

/// Brings back the stored plan and failures too, if they are for this instance.
fn put_instance_in_force(session: &mut Session<'_>, has_plan: bool) -> Result<()> {
    let (input, in_force) = (&mut session.input, session.snapshot.state.instance);
    if in_force.is_some_and(|info| take_resolution_of(input, info)) {
        return Ok(());
    }
    let record = session.snapshot.status.recorded;
    let is_recorded = record.is_some_and(|record| take_recorded_resolution(input, record));
    let is_baked =
        !is_recorded && session.baked.is_some_and(|info| take_resolution_of(input, info));
    ensure!(
        has_plan || is_recorded || is_baked,
        "the device has no plan for this instance; give --plan, --open or -p"
    );
    // A device without a store has its failures only in force.
    let in_force = session.snapshot.state.setup.as_ref().map_or(0, |setup| setup.failed.len());
    let lost = record.map_or(0, |record| record.failures.into()).max(in_force);
    if !is_recorded && lost > 0 {
        let failures = counted(lost, "failure");
        warn(&format!("this replaces the device's record of {failures} on another instance"));
    }
    upload(&mut session.client, input)?;
    session.client.status(&Request::Resume)?;
    session.refresh()
}

fn put_plan_in_force(session: &mut Session<'_>, mut job: Job) -> Result<()> {
    // This waits for any run, which may be adding a failure.
    let setup = session.client.state(&Request::ReadState)?.setup.unwrap_or_default();
    let (sites, repair) = (&session.input.sites, &mut job.repair);
    let is_news = |site: &_| !repair.failed.contains(site);
    let down = Vec::from_iter(sites_of(&setup.failed).filter(is_news));
    ensure!(down.iter().all(|site| site.index() < sites.len()), "the device names an unknown site");
    if !down.is_empty() {
        let names = short_list(&sites.names(&down));
        warn(&format!("these stay down until `device restore` names them: {names}"));
    }
    repair.failed.extend(down);
    // No stored plan may hold a failed site, even if the power fails before the repair.
    repair.plan = survivors(&repair.plan, &repair.failed);
    session.warn_if_forgetful();
    session.client.state(&Request::SetPlan(job.setup()?))?;

    let is_open = |site| job.repair.plan.contains(site) || job.repair.failed.contains(&site);
    let is_whole = job.repair.plan.sites().len() == job.problem.p
        && job.problem.keep.iter().copied().all(is_open)
        && !job.problem.exclude.iter().any(|&site| job.repair.plan.contains(site));
    if is_whole {
        return session.refresh();
    }
    let mut order = RepairOrder::default();
    order.max_moves = Some(0);
    session.repair(order)
}
