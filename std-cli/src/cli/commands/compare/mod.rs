//! `compare`: the same job on a device and on the desktop.

mod posed;
mod takeover;

use std::sync::atomic::Ordering;
use std::time::Instant;

use alphacenter_core::{Plan, Radius, Stop, link};
use anyhow::{Context, Result, bail, ensure};

use super::warn_of_saturation;
use crate::analysis::Monitor;
use crate::cli::args::CompareArgs;
use crate::cli::connect::{Connection, IfOutdated, connect};
use crate::cli::progress::ProgressLine;
use crate::cli::terminal::{note, report_error, warn};
use crate::cli::{Exit, Limits, Output};
use crate::device::comparison::{Comparison, DeviceOutcome, Sweep, outcome, text};
use crate::device::{
    Client, Held, Job, LinkError, WrongDigest, contradictions, differences, upload,
};
use crate::input::Input;
use crate::render::reason;
use crate::result::Question;
use crate::result::outcome::seconds_since;
use crate::result::plan_file::FORMAT;
use posed::Posed;

pub fn run(args: &CompareArgs) -> Result<Exit> {
    let inputs = args.input.files_and(&[&args.plan.file, &args.device.qemu, &args.device.flash]);
    let output = Output::prepare(&args.output, &inputs)?;
    let (mut connection, limits, Posed { input, job }) = prepare(args)?;
    warn_of_saturation(&input);
    takeover::begin(&mut connection, &input, &job, args.preserve)?;
    let mut client = connection.client;
    let compared = Runs { args, input: &input, limits }.upload_and_compare(&mut client, job);
    let ended = if args.preserve { client.end_trial() } else { Ok(()) };
    // The rest of the log comes before the result.
    drop(client);
    let (held, rows) = match compared {
        Ok(Some(compared)) => compared,
        Ok(None) => return Ok(Exit::NoPlan),
        Err(error) if error.is::<WrongDigest>() => {
            report_error(&error);
            return Ok(Exit::Disagreement);
        }
        Err(error) => return Err(error),
    };
    ended.context("the device has not confirmed that its own plan is back; see `device status`")?;

    let (exit, heading) = (exit(&rows), text::instance(&held));
    match &rows[..] {
        [only] if !args.sweep => output.show(only, &(heading + &text::side_by_side(only)))?,
        _ => {
            let text = heading + &text::sweep(&rows);
            output.show(&Sweep::new(rows), &text)?;
        }
    }
    Ok(exit)
}

/// Reads the input and connects. Bad flags are refused before a device is contacted.
fn prepare(args: &CompareArgs) -> Result<(Connection, Limits, Posed)> {
    let outdated = if args.preserve { IfOutdated::Refuse } else { IfOutdated::TakeOver };
    let connect = || connect(&args.device, &args.input.files_and(&[&args.plan.file]), outdated);
    match Posed::today(args) {
        Ok(posed) => {
            let (connection, limits) = connect()?;
            let posed = posed.matching_baked(connection.description.baked, args);
            Ok((connection, limits, posed))
        }
        Err(error) => {
            // An image from an earlier release may hold a file that today's readers refuse.
            let baked = Posed::as_given(args).and_then(|posed| {
                let (connection, limits) = connect().ok()?;
                let posed = posed.if_baked_earlier(connection.description.baked?, args)?;
                Some((connection, limits, posed))
            });
            baked.ok_or(error)
        }
    }
}

fn exit(comparisons: &[Comparison]) -> Exit {
    if comparisons.iter().any(|row| !row.identical || !row.contradictions.is_empty()) {
        Exit::Disagreement
    } else if comparisons.iter().any(|row| row.device.outcome.objective.is_none()) {
        Exit::NoPlan
    } else {
        Exit::Plan
    }
}

/// What all the runs share.
struct Runs<'a> {
    args: &'a CompareArgs,
    input: &'a Input,
    limits: Limits,
}

impl Runs<'_> {
    /// Gives nothing if there is no plan to repair.
    fn upload_and_compare(
        &self,
        client: &mut Client,
        mut job: Job,
    ) -> Result<Option<(Held, Vec<Comparison>)>> {
        let held = upload(client, self.input)?;
        if job.is_solve() && (self.args.sweep || !job.repair.failed.is_empty()) {
            let Some(plan) = self.first_plan(&job)? else { return Ok(None) };
            job.repair.plan = plan;
        }
        self.compare_all(client, &held, &job).map(|rows| Some((held, rows)))
    }

    /// The desktop's plan for the time before any failure.
    fn first_plan(&self, job: &Job) -> Result<Option<Plan>> {
        let job = Job::solve(job.problem.clone());
        let (question, seed) =
            (Question::new(self.input, &job.problem), self.args.device.budget().seed);
        let run = job.on_desktop(&*self.input.instance, seed, &mut self.monitor())?;
        self.check_interrupt()?;
        if run.solution.plan.is_none() {
            note("no plan", &reason::no_plan(&outcome(question, &job, &run)?));
        } else if run.solution.stop.is_some() {
            warn(
                "the plan to repair is the best that the desktop found, but is not proven optimal",
            );
        }
        Ok(run.solution.plan)
    }

    fn compare_all(&self, client: &mut Client, held: &Held, job: &Job) -> Result<Vec<Comparison>> {
        if !self.args.sweep {
            return Ok(vec![self.compare(client, held, job)?]);
        }
        let rows = job.single_failures().map(|(site, job)| {
            let site = self.input.sites.name(site.index());
            let row = self.compare(client, held, &job).with_context(|| format!("site {site}"))?;
            Ok(Comparison { site: Some(site), ..row })
        });
        let rows = rows.collect::<Result<Vec<_>>>()?;
        ensure!(!rows.is_empty(), "--sweep: every site of the plan has failed already");
        Ok(rows)
    }

    fn compare(&self, client: &mut Client, held: &Held, job: &Job) -> Result<Comparison> {
        let instance = &*self.input.instance;
        let started = Instant::now();
        let said = self.on_device(client, job)?;
        let seconds = seconds_since(started);

        let question = Question::new(self.input, &job.problem);
        let mirrored = job.mirror(held, said.budget, &mut self.monitor())?;
        self.check_interrupt()?;
        ensure!(
            mirrored.solution.stop != Some(Stop::Observer),
            "the desktop could not repeat the device's run in time; raise --time-limit"
        );
        let mirror = outcome(question, job, &mirrored)?;

        let question = Question::new(self.input, &job.problem);
        let own = job.on_desktop(instance, self.args.device.budget().seed, &mut self.monitor())?;
        self.check_interrupt()?;

        let differences = differences(&said, &mirrored);
        Ok(Comparison {
            format: FORMAT,
            site: None,
            identical: differences.is_empty(),
            differences,
            contradictions: contradictions(instance, &said, &own),
            desktop: outcome(question, job, &own)?,
            device: DeviceOutcome::new(question, job, &said, &mirrored, seconds)?,
            mirror,
        })
    }

    /// The device's answer, if it ran to its own end.
    fn on_device(&self, client: &mut Client, job: &Job) -> Result<link::Outcome> {
        let device = &self.args.device;
        let mut progress = ProgressLine::new(Instant::now());
        let length = |radius| self.input.resolution.length(radius);
        let said = job.on_device(client, device.budget(), &mut |radius, bound| {
            // The log has the better plans too, and would run into this line.
            if !device.log {
                progress.draw(Some(length(radius)), length(bound));
            }
        })?;
        if said.stop != Some(Stop::Observer) {
            return Ok(said);
        }
        let best = said
            .radius
            .map_or("no plan".into(), |units| format!("radius {}", length(Radius(units))));
        let cause = match self.check_interrupt() {
            Ok(()) => "raise --time-limit or lower --work-limit",
            Err(_) => "it was interrupted",
        };
        bail!(
            "the device's run was cancelled with {best} and bound {}, and cannot be compared; \
             {cause}",
            length(Radius(said.lower_bound))
        )
    }

    fn monitor(&self) -> Monitor<'static> {
        self.limits.renewed(self.args.device.time_limit).monitor(self.input)
    }

    fn check_interrupt(&self) -> Result<(), LinkError> {
        if self.limits.interrupted.load(Ordering::Relaxed) {
            Err(LinkError::Interrupted)
        } else {
            Ok(())
        }
    }
}
