//! The steps that the `device` commands share, from connecting to the report.

use std::path::PathBuf;
use std::thread;
use std::time::Instant;

use alphacenter_core::Status;
use alphacenter_core::link::{InstanceInfo, Outcome, RepairOrder, Request, Setup, Storage};
use anyhow::{Context, Result, bail, ensure};

use crate::cli::args::StatusArgs;
use crate::cli::commands::describe;
use crate::cli::connect::{IfOutdated, connect};
use crate::cli::progress::ProgressLine;
use crate::cli::terminal::{note, warn};
use crate::cli::{CertificateFile, Exit, Kind, Limits, Output};
use crate::device::report::{Report, contradiction};
use crate::device::{
    Client, LinkError, POLL, Snapshot, fetch_certificate, take_recorded_resolution,
    take_resolution_of,
};
use crate::input::source::is_standard_input;
use crate::input::{Input, Options};
use crate::render::words::counted;
use crate::result::StopReason;
use crate::result::outcome::seconds_since;

/// Where the report and the certificate will go.
pub struct Outputs {
    output: Output,
    certificate: Option<CertificateFile>,
    plan: Option<PathBuf>,
}

impl Outputs {
    /// Fails before the device is touched, if a file cannot be written or has another use.
    pub fn prepare(args: &StatusArgs, plan: &Option<PathBuf>) -> Result<Self> {
        let (device, path) = (&args.device, args.certificate.as_deref());
        let is_flash = |path: &Option<PathBuf>| path.is_some() && *path == device.flash;
        ensure!(
            !is_flash(&args.output.out) && !is_flash(&args.certificate),
            "--flash names an output"
        );
        let inputs = args.input.files_and(&[&device.qemu, &device.flash]);
        let mut output = Output::prepare(&args.output, &inputs)?;
        let inputs = [inputs, Vec::from_iter(plan.as_deref())].concat();
        let claimed = path.zip(output.claim(Kind::Certificate, path, &inputs)?);
        let certificate = claimed.map(|(path, file)| CertificateFile::create(path, file));
        Ok(Self { certificate: certificate.transpose()?, output, plan: plan.clone() })
    }
}

pub struct Session<'a> {
    args: &'a StatusArgs,
    pub input: Input,
    pub client: Client,
    pub baked: Option<InstanceInfo>,
    pub snapshot: Snapshot,
    limits: Limits,
    outputs: Outputs,
    /// The run that this command asked for, and its seconds.
    run: Option<(Outcome, f64)>,
}

impl<'a> Session<'a> {
    /// Connects, and changes nothing.
    pub fn open(args: &'a StatusArgs, input: Input, outputs: Outputs) -> Result<Self> {
        let inputs = args.input.files_and(&[&outputs.plan]);
        let (connection, limits) = connect(&args.device, &inputs, IfOutdated::Refuse)?;
        let (mut client, baked) = (connection.client, connection.description.baked);
        let snapshot = Snapshot::read(&mut client)?;
        let mut session = Self { args, input, client, baked, snapshot, limits, outputs, run: None };
        // An emulated device stops when this command ends, so its repair at boot must end first.
        while args.device.qemu.is_some()
            && session.snapshot.status.busy
            && !session.limits.time_left().is_zero()
        {
            thread::sleep(POLL);
            session.refresh()?;
        }
        Ok(session)
    }

    pub fn refresh(&mut self) -> Result<()> {
        self.snapshot = Snapshot::read(&mut self.client)?;
        Ok(())
    }

    /// Checks that the device has a plan for the input, which takes the device's resolution.
    pub fn ensure_plan(&mut self) -> Result<Setup> {
        let (name, in_force) = (self.args.input.path.display(), self.snapshot.state.instance);
        if in_force.is_some_and(|info| self.take_reading_of(info)) {
            let setup = self.snapshot.state.setup.clone();
            return setup.context("the device has no plan; give it one with `device load`");
        }
        let has = in_force.map_or("no instance".into(), |info| {
            let (customers, sites) = (info.customers.into(), info.sites.into());
            let size = format!("{} and {}", counted(customers, "customer"), counted(sites, "site"));
            format!("another instance than {name}, with {size}")
        });
        let record = self.snapshot.status.recorded;
        if record.is_some_and(|record| take_recorded_resolution(&mut self.input, record)) {
            bail!(
                "the device has {has}, but still has the plan and the failures for {name}; \
                 `device load` without a plan brings them back, and a baked instance is never lost"
            );
        }
        bail!("the device has {has}, so nothing was changed; `device load` gives it this one")
    }

    /// A file that was baked by an earlier release is as `--as-given` reads it.
    fn take_reading_of(&mut self, info: InstanceInfo) -> bool {
        let source = &self.args.input;
        if take_resolution_of(&mut self.input, info) {
            return true;
        } else if !info.baked || is_standard_input(&source.path) {
            return false;
        }
        let options = Options { as_given: true, ..source.options() };
        let Ok(mut input) = Input::read_with(&source.path, &options) else { return false };
        let is_baked = take_resolution_of(&mut input, info);
        if is_baked {
            warn(
                "the device's baked instance is this file as --as-given reads it, so it is read so",
            );
            describe(&input, source);
            self.input = input;
        }
        is_baked
    }

    pub fn warn_if_forgetful(&self) {
        if self.snapshot.status.storage == Storage::Absent {
            warn(match self.args.device.qemu {
                Some(_) => "without --flash FILE, the device forgets this when the command ends",
                None => "the device has no flash for its state, so a reset forgets this",
            });
        }
    }

    /// At the time limit or Ctrl-C, the best plan so far comes into force.
    pub fn repair(&mut self, mut order: RepairOrder) -> Result<()> {
        order.budget = self.args.device.budget();
        let (started, shows_log) = (Instant::now(), self.args.device.log);
        let (mut progress, resolution) = (ProgressLine::new(started), self.input.resolution);
        let run = self.client.run(&Request::Repair(order), &mut |radius, bound| {
            if !shows_log {
                progress.draw(Some(resolution.length(radius)), resolution.length(bound));
            }
        });
        drop(progress);
        match run {
            Ok(run) => self.run = Some((run, seconds_since(started))),
            // The plan is in force all the same. The report says so, and then fails.
            Err(LinkError::Unsaved) => {}
            Err(error @ LinkError::Refused(_)) => bail!(error),
            Err(error) => {
                return Err(error).context("the change is not confirmed; see `device status`");
            }
        }
        self.limits.resume();
        self.refresh()
    }

    pub fn report(mut self) -> Result<Exit> {
        let mut outcome = self.snapshot.outcome(&self.input)?;
        if let Some(what) = contradiction(&outcome, &self.snapshot.status, &self.input) {
            note("error", &what);
            return Ok(Exit::Disagreement);
        }
        let certified = self.certify();
        if let Ok(true) = certified {
            outcome = self.snapshot.outcome(&self.input)?;
        }
        // The device does not know why a host cancelled its run.
        if outcome.stop == Some(StopReason::TimeLimit) {
            outcome.stop = Some(StopReason::Interrupted);
        }
        outcome.statistics.seconds = self.run.as_ref().map_or(0.0, |run| run.1);
        let exit = if outcome.objective.is_some() { Exit::Plan } else { Exit::NoPlan };
        let report = Report::new(outcome, &self.snapshot, self.run.as_ref().map(|run| &run.0));
        // The rest of the log comes before the result.
        drop(self.client);
        self.outputs.output.show(&report, &report.text())?;
        ensure!(self.snapshot.status.storage != Storage::Unsaved, LinkError::Unsaved);
        certified.map(|_| exit)
    }

    /// Saves the certificate, if one is wanted. Returns whether the snapshot's claims were lowered
    /// to what it proves.
    fn certify(&mut self) -> Result<bool> {
        let Some(mut file) = self.outputs.certificate.take() else { return Ok(false) };
        let status = &mut self.snapshot.status;
        let origin = status.origin.as_mut().filter(|_| !status.pending).context(
            "--certificate: the plan in force does not come from a finished run, so it has no bound",
        )?;
        let end = fetch_certificate(&mut self.client, self.args.device.budget(), &mut file)?;
        file.finish()?;
        let is_weaker = end.status != Status::Infeasible && end.lower_bound < origin.lower_bound;
        if is_weaker {
            warn(
                "a certificate takes memory, and within its budgets the device proved less with one",
            );
            (origin.status, origin.stop) = (Status::Feasible, end.stop);
            origin.lower_bound = end.lower_bound;
        }
        Ok(is_weaker)
    }
}
