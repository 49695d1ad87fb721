//! The weighting search on a whole task.

use alloc::boxed::Box;

use super::{Pace, PlanSearch};
use crate::context::{Budget, Lease, Random, Task};
use crate::heuristic::{Layout, Weighting};
use crate::model::{Plan, Radius, Stop};
use crate::search::Found;

/// The steps of a head start, for each site to choose.
const HEAD_START_STEPS: u64 = 20;

/// Steps for each site and each site to choose until the search has stalled, and a cap on them.
const STALL_STEPS: u64 = 32;
const MOST_STALL_STEPS: u64 = 2_000_000;

/// Steps between looks at the search's work.
const STEP_BATCH: u64 = 8;

/// What the search itself is charged, whatever the width of its pointers.
const OWN_BYTES: u64 = 1280;

pub(in crate::search) struct WeightingSearch<'a> {
    #[cfg_attr(not(feature = "std"), expect(dead_code))]
    task: &'a Task<'a>,
    seed: u64,
    /// Where the search will start, until it does.
    start: Option<Layout<'a>>,
    search: Option<Weighting<'a>>,
    pace: Pace,
    _lease: Lease<'a>,
}

impl<'a> WeightingSearch<'a> {
    pub fn boxed(layout: Layout<'a>, seed: u64) -> Result<Box<dyn PlanSearch + 'a>, Stop> {
        const { assert!(size_of::<Self>() as u64 <= OWN_BYTES) };
        let _lease = layout.task.memory.lease(OWN_BYTES)?;
        let task = layout.task;
        // With one site to choose, the swap search has tried everything.
        let freedom = task.freedom().filter(|&freedom| freedom > 1).unwrap_or(0) as u64;
        let pace = Pace {
            idle: 0,
            head_start: HEAD_START_STEPS * freedom.saturating_sub(1),
            stall_limit: (task.sites() as u64 * STALL_STEPS * freedom).min(MOST_STALL_STEPS),
        };
        Ok(Box::new(Self { task, seed, start: Some(layout), search: None, pace, _lease }))
    }
}

impl PlanSearch for WeightingSearch<'_> {
    fn prepare(&mut self, target: Radius, budget: &mut Budget<'_>) -> Result<(), Stop> {
        if let Some(layout) = self.start.take() {
            self.search = Some(Weighting::new(layout, target, Random::new(self.seed), budget)?);
        }
        self.pace.idle = 0;
        Ok(())
    }

    fn advance(&mut self, target: Radius, budget: &mut Budget<'_>) -> Found {
        self.pace.idle += STEP_BATCH;
        self.search.as_mut().map_or(Ok(None), |search| search.search(target, STEP_BATCH, budget))
    }

    fn adopt(&mut self, plan: &Plan, budget: &mut Budget<'_>) -> Result<(), Stop> {
        self.search.as_mut().map_or(Ok(()), |search| search.adopt(plan, budget))
    }

    fn pace(&self) -> Pace {
        self.pace
    }

    #[cfg(feature = "std")]
    fn radius(&self, plan: &Plan, budget: &mut Budget<'_>) -> Option<Radius> {
        self.task.score(plan, budget)
    }

    #[cfg(feature = "std")]
    fn recipe(&self) -> super::Recipe {
        let (seed, open) = (self.seed, self.search.as_ref().map(|search| search.open().to_vec()));
        Box::new(move |worker, task, budget| {
            let mut layout = Layout::new(task)?;
            layout.load(open.as_deref().ok_or(Stop::Stalled)?, budget)?;
            WeightingSearch::boxed(layout, seed.wrapping_add(worker.into()))
        })
    }
}
