//! A device under QEMU whose every answer is checked.

use std::ops::ControlFlow;
use std::time::Duration;

use alphacenter::device::{Client, Held, Job, Patience, Qemu, contradictions, differences};
use alphacenter::input::Input;
use alphacenter_core::link::{Budget, Outcome, Request};
use alphacenter_core::{Observer, Problem, Progress, Stop};
use anyhow::{Context, Result, ensure};
use tempfile::NamedTempFile;

const ALPHA: usize = 2;
const PATIENCE: Duration = Duration::from_secs(600);

/// The most work of a run on the desktop that need not end in a proof.
const BRIEF_WORK: u64 = 200_000_000;

pub struct Rig {
    pub client: Client,
    budget: Budget,
    /// The most instructions in any run without a look at the link.
    pub longest_gap: u64,
}

impl Rig {
    pub fn start(elf: &[u8], work: Option<u64>) -> Result<Self> {
        let file = NamedTempFile::new()?;
        std::fs::write(&file, elf)?;
        let qemu = Qemu::start(file.path(), false)?;
        let client = Client::open(Box::new(qemu), Patience::new(PATIENCE))?;
        Ok(Self { client, budget: Budget { work, ..Budget::default() }, longest_gap: 0 })
    }

    pub fn run(&mut self, input: &Input, held: &Held, job: &Job) -> Result<Outcome> {
        let outcome = job.on_device(&mut self.client, self.budget, &mut |_, _| ())?;
        let gap = self.client.status(&Request::ReadStatus)?.health.longest_gap;
        self.longest_gap = self.longest_gap.max(gap.context("the image measures no gaps")?);
        let own = job.on_desktop(&*input.instance, 0, &mut briefly)?;
        let mut faults = differences(&outcome, &job.mirror(held, outcome.budget, &mut ())?);
        faults.extend(contradictions(&*input.instance, &outcome, &own));
        ensure!(faults.is_empty(), "device and desktop disagree: {faults:?} in {job:?}");
        ensure!(outcome.usage.instructions.is_some(), "the image counts no instructions");
        Ok(outcome)
    }
}

/// With best effort and the tie-break, as `alphacenter device` asks.
pub fn from_nothing(p: usize) -> Job {
    let mut problem = Problem::new(p, ALPHA);
    problem.best_effort = true;
    Job::solve(problem)
}

/// An optimal plan, with nothing failed yet.
pub fn optimal_plan(input: &Input, p: usize) -> Result<Job> {
    planned(input, p, &mut ())
}

/// A plan from a short search, with nothing failed yet.
pub fn good_plan(input: &Input, p: usize) -> Result<Job> {
    planned(input, p, &mut briefly)
}

fn planned(input: &Input, p: usize, observer: &mut dyn Observer) -> Result<Job> {
    let mut job = from_nothing(p);
    let solution = job.on_desktop(&*input.instance, 0, observer)?.solution;
    ensure!(matches!(solution.stop, None | Some(Stop::Observer)), "the desktop ran out of memory");
    job.repair.plan = solution.plan.context("the desktop found no plan")?;
    Ok(job)
}

fn briefly(progress: &Progress<'_>) -> ControlFlow<()> {
    match progress.statistics.work {
        ..BRIEF_WORK => ControlFlow::Continue(()),
        _ => ControlFlow::Break(()),
    }
}
