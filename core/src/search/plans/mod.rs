//! The search for plans, as the scheduler sees it: on the main thread, and on idle workers.

mod weighting;
#[cfg(feature = "std")]
mod workers;

use alloc::boxed::Box;

use super::Found;
use crate::context::{Budget, Threads};
use crate::model::{Plan, Radius, Ratio, Stop};
pub(super) use weighting::WeightingSearch;
#[cfg(feature = "std")]
pub(super) use workers::Recipe;

/// Once the search has taken this share of its stall limit without a better plan, it is slow.
const SLOW_AFTER: Ratio = Ratio(1, 8);

/// A local search.
pub(super) trait PlanSearch {
    /// Takes the memory that it needs for radii up to `target`.
    fn prepare(&mut self, _target: Radius, _budget: &mut Budget<'_>) -> Result<(), Stop> {
        Ok(())
    }

    /// Takes a few steps towards a plan within `target`, which never rises between calls.
    fn advance(&mut self, target: Radius, budget: &mut Budget<'_>) -> Found;

    /// Goes on from a better plan that came from elsewhere.
    fn adopt(&mut self, plan: &Plan, budget: &mut Budget<'_>) -> Result<(), Stop>;

    fn pace(&self) -> Pace;

    /// The radius of a plan that it has just found.
    #[cfg(feature = "std")]
    fn radius(&self, plan: &Plan, budget: &mut Budget<'_>) -> Option<Radius>;

    /// What a worker needs to start a search of the same kind.
    #[cfg(feature = "std")]
    fn recipe(&self) -> Recipe;
}

/// Counts of a search's own steps.
#[derive(Clone, Copy, Default)]
pub(super) struct Pace {
    /// Since it last improved.
    pub idle: u64,
    /// To take alone after each better plan.
    pub head_start: u64,
    /// Without improving, after which it has stalled.
    pub stall_limit: u64,
}

pub(super) struct Searches<'a> {
    search: Option<Box<dyn PlanSearch + 'a>>,
    failure: Option<Stop>,
    threads: Threads<'a>,
    #[cfg(feature = "std")]
    workers: workers::Workers,
}

impl<'a> Searches<'a> {
    /// The `search` may have lacked the memory to start.
    pub fn new(
        search: Option<Result<Box<dyn PlanSearch + 'a>, Stop>>,
        threads: Threads<'a>,
    ) -> Self {
        Self {
            failure: search.as_ref().and_then(|search| search.as_ref().err().copied()),
            search: search.and_then(Result::ok),
            threads,
            #[cfg(feature = "std")]
            workers: workers::Workers::default(),
        }
    }

    pub fn is_running(&self) -> bool {
        self.search.is_some()
    }

    /// Why the search could not go on, if so.
    pub fn failure(&self) -> Option<Stop> {
        self.failure
    }

    fn pace(&self) -> Pace {
        self.search.as_ref().map(|search| search.pace()).unwrap_or_default()
    }

    pub fn is_slow(&self) -> bool {
        let Pace { idle, stall_limit, .. } = self.pace();
        idle > SLOW_AFTER.of(stall_limit)
    }

    /// Takes the head start on a new target, within about `work`.
    pub fn start_on(&mut self, target: Radius, work: u64, budget: &mut Budget<'_>) -> Found {
        self.search.take_if(|search| search.pace().stall_limit == 0);
        let prepared = self.search.as_mut().map_or(Ok(()), |search| search.prepare(target, budget));
        self.survive(prepared)?;
        self.search(target, self.pace().head_start, work, budget)
    }

    pub fn search_until_stalled(&mut self, target: Radius, budget: &mut Budget<'_>) -> Found {
        self.search(target, self.pace().stall_limit, u64::MAX, budget)
    }

    /// Searches until it is slow, and then ends for good unless it has found a plan.
    pub fn take_last_turn(&mut self, target: Radius, budget: &mut Budget<'_>) -> Found {
        let Pace { idle, stall_limit, .. } = self.pace();
        let found = self.search(target, idle + SLOW_AFTER.of(stall_limit), u64::MAX, budget)?;
        self.search.take_if(|_| found.is_none());
        Ok(found)
    }

    /// Searches for about `work`, or until it has taken `most_idle` steps without improving.
    pub fn search(
        &mut self,
        target: Radius,
        most_idle: u64,
        work: u64,
        budget: &mut Budget<'_>,
    ) -> Found {
        let pause_at = budget.work().saturating_add(work);
        loop {
            #[cfg(feature = "std")]
            if let Some(search) = &self.search {
                self.workers.start_if_due(&**search, target, self.threads, budget);
            }
            self.threads.collect(budget)?;
            if let Some(plan) = self.collect(target) {
                self.adopt(&plan, budget);
                return Ok(Some(plan));
            }
            let is_due = budget.work() < pause_at && self.pace().idle < most_idle;
            let Some(search) = self.search.as_mut().filter(|_| is_due) else { return Ok(None) };
            let advanced = search.advance(target, budget);
            if let Some(plan) = self.survive(advanced)? {
                #[cfg(feature = "std")]
                self.workers.tell(&plan);
                return Ok(Some(plan));
            }
        }
    }

    /// A worker's plan within `target`.
    #[cfg(feature = "std")]
    pub fn collect(&mut self, target: Radius) -> Option<Plan> {
        self.workers.collect(target)
    }

    #[cfg(not(feature = "std"))]
    pub fn collect(&mut self, _target: Radius) -> Option<Plan> {
        None
    }

    /// After a stop only the search is dropped, for the plan is still worth reporting.
    pub fn adopt(&mut self, plan: &Plan, budget: &mut Budget<'_>) {
        #[cfg(feature = "std")]
        self.workers.tell(plan);
        self.search.take_if(|search| search.adopt(plan, budget).is_err());
    }

    /// A search that runs out of memory ends, and leaves the rest to the techniques.
    fn survive<T: Default>(&mut self, result: Result<T, Stop>) -> Result<T, Stop> {
        if matches!(result, Err(Stop::MemoryLimit)) {
            (self.search, self.failure) = (None, Some(Stop::MemoryLimit));
            return Ok(T::default());
        }
        result
    }
}
