//! The workers' searches for plans. Each has a seed of its own, and all go on from the best plan.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::sync::atomic::{AtomicBool, Ordering};

use super::PlanSearch;
use crate::context::{Budget, Job, Locked, Part, Task, Threads};
use crate::model::{Plan, Radius, Stop};

/// The work that a run does before the workers start. Most runs end sooner.
const SOLO_WORK: u64 = 1 << 23;

/// A worker's work between two looks at what else there is to do.
const SLICE: u64 = 1 << 16;

/// Starts the search of the worker with this number.
pub(in crate::search) type Recipe = Box<
    dyn for<'a> Fn(u8, &'a Task<'a>, &mut Budget<'_>) -> Result<Box<dyn PlanSearch + 'a>, Stop>
        + Send
        + Sync,
>;

/// Dropping this stops them.
#[derive(Default)]
pub(super) struct Workers {
    job: Option<Arc<SearchJob>>,
    /// The run's work when it was first seen here.
    first_work: Option<u64>,
}

struct SearchJob {
    recipe: Recipe,
    is_cancelled: AtomicBool,
    best: Locked<Best>,
}

struct Best {
    /// What a worker's plan must be within.
    target: Option<Radius>,
    /// The best plan since the workers started, and how many there have been.
    plan: Plan,
    plans: u64,
    /// A worker's plan that the main thread has yet to collect, and its radius.
    found: Option<(Plan, Radius)>,
}

impl Workers {
    pub fn start_if_due(
        &mut self,
        search: &dyn PlanSearch,
        target: Radius,
        threads: Threads<'_>,
        budget: &Budget<'_>,
    ) {
        let is_due = budget.work() >= *self.first_work.get_or_insert(budget.work()) + SOLO_WORK;
        if is_due && self.job.is_none() && threads.has_workers() {
            let best = Best { target: Some(target), plan: Plan::default(), plans: 0, found: None };
            let (recipe, best) = (search.recipe(), Locked::new(best));
            let job = SearchJob { recipe, is_cancelled: AtomicBool::new(false), best };
            threads.fall_back_on(self.job.insert(Arc::new(job)));
        }
    }

    /// Passes on the main thread's `target`, and returns a worker's plan within it.
    pub fn collect(&self, target: Radius) -> Option<Plan> {
        self.job.as_ref()?.best.with(|best| {
            best.target = best.target.min(Some(target));
            best.found.take().filter(|(_, radius)| *radius <= target).map(|(plan, _)| plan)
        })
    }

    /// Passes on the main thread's plan, unless a worker has just found one too.
    pub fn tell(&self, plan: &Plan) {
        let Some(job) = &self.job else { return };
        job.best.with(|best| {
            if best.found.is_none() && best.plan != *plan {
                (best.plan, best.plans) = (plan.clone(), best.plans + 1);
            }
        });
    }
}

impl Drop for Workers {
    fn drop(&mut self) {
        self.job.iter().for_each(|job| job.is_cancelled.store(true, Ordering::Relaxed));
    }
}

impl Job for SearchJob {
    fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Ordering::Relaxed)
    }

    fn join<'a>(
        self: Arc<Self>,
        worker: u8,
        task: &'a Task<'a>,
        budget: &mut Budget<'_>,
    ) -> Result<Box<dyn Part + 'a>, Stop> {
        let mut search = (self.recipe)(worker, task, budget)?;
        search.prepare(self.best.with(|best| best.target).ok_or(Stop::Stalled)?, budget)?;
        Ok(Box::new(Worker { job: self, search, plans_seen: 0 }))
    }
}

struct Worker<'a> {
    job: Arc<SearchJob>,
    search: Box<dyn PlanSearch + 'a>,
    plans_seen: u64,
}

impl Part for Worker<'_> {
    fn step(&mut self, budget: &mut Budget<'_>) -> Result<bool, Stop> {
        let (target, newer) = self.job.best.with(|best| {
            let is_newer = core::mem::replace(&mut self.plans_seen, best.plans) != best.plans;
            (best.target, is_newer.then(|| best.plan.clone()))
        });
        let Some(target) = target else { return Ok(false) };
        newer.map_or(Ok(()), |plan| self.search.adopt(&plan, budget))?;
        let pause_at = budget.work() + SLICE;
        while budget.work() < pause_at {
            if let Some(plan) = self.search.advance(target, budget)? {
                let radius = self.search.radius(&plan, budget).ok_or(Stop::Stalled)?;
                self.report(plan, radius);
                break;
            }
        }
        Ok(true)
    }
}

impl Worker<'_> {
    fn report(&mut self, plan: Plan, radius: Radius) {
        self.job.best.with(|best| {
            if Some(radius) <= best.target {
                best.target = radius.0.checked_sub(1).map(Radius);
                (best.plan, best.plans) = (plan.clone(), best.plans + 1);
                (best.found, self.plans_seen) = (Some((plan, radius)), best.plans);
            }
        });
    }
}
