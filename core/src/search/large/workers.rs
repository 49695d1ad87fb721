//! Workers that run the [`Sampling`] search, each with a seed of its own.

use alloc::sync::Arc;
use core::mem::replace;
use core::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::accept::accept;
use super::sampling::Sampling;
use super::space::Space;
use crate::context::{Budget, Incumbent, Job, Run, Task, Threads};
use crate::model::{Plan, Radius, Statistics, Stop};

/// Dropping this stops them.
pub(super) struct Workers(Arc<SamplingJob>);

struct SamplingJob {
    space: Arc<Space>,
    seed: u64,
    is_cancelled: AtomicBool,
    shared: Mutex<Shared>,
}

struct Shared {
    /// The best plan of any thread, and its radius.
    plan: Plan,
    radius: Radius,
    /// The counts that the main thread has yet to collect.
    statistics: Statistics,
}

impl Workers {
    /// `None` without workers or a plan.
    pub fn start(
        space: &Arc<Space>,
        task: &Task<'_>,
        seed: u64,
        threads: Threads<'_>,
        incumbent: &Incumbent,
    ) -> Option<Self> {
        let (plan, radius) =
            incumbent.plan().zip(incumbent.radius()).filter(|_| threads.has_workers())?;
        let job = Arc::new(SamplingJob {
            space: Arc::clone(space),
            seed,
            is_cancelled: AtomicBool::new(false),
            shared: Mutex::new(Shared { plan, radius, statistics: Statistics::default() }),
        });
        threads.start(&job, task, task.memory.limit());
        Some(Self(job))
    }

    /// Gives both the run and the workers the better of their plans.
    pub fn exchange(&self, task: &Task<'_>, run: &mut Run<'_>) -> Result<(), Stop> {
        let mut shared = self.0.lock();
        run.budget.collect_counts(&mut shared.statistics);
        let ours = run.incumbent.plan().zip(run.incumbent.radius());
        if let Some(ours) = ours.filter(|(_, radius)| *radius <= shared.radius) {
            (shared.plan, shared.radius) = ours;
            return Ok(());
        }
        let (plan, radius) = (shared.plan.clone(), shared.radius);
        drop(shared);
        accept(&plan, radius, self.0.space.customers_in_order(), task, run)
    }
}

impl Drop for Workers {
    fn drop(&mut self) {
        self.0.is_cancelled.store(true, Ordering::Relaxed);
    }
}

impl SamplingJob {
    fn lock(&self) -> MutexGuard<'_, Shared> {
        self.shared.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Job for SamplingJob {
    fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Ordering::Relaxed)
    }

    /// A worker that runs out of memory ends, and leaves the search to the others.
    fn work(&self, worker: u8, task: &Task<'_>, budget: &mut Budget<'_>) {
        let Some(points) = task.instance.points() else { return };
        let seed = self.seed.wrapping_add(worker.into());
        let mut search = Sampling::new(&self.space, points, task, seed);
        let (mut round, mut peak) = (Ok(None), 0);
        while let Ok(found) = round {
            let mut shared = self.lock();
            if let Some(better) = found.filter(|(_, radius)| *radius < shared.radius) {
                (shared.plan, shared.radius) = better;
            }
            search.follow(&shared.plan, shared.radius);
            shared.statistics.peak_memory +=
                task.memory.peak() - replace(&mut peak, task.memory.peak());
            budget.move_counts_to(&mut shared.statistics);
            drop(shared);
            round = search.round(budget);
        }
    }
}
