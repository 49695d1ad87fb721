//! The [`Sampling`] search as the scheduler's search for plans.

use alloc::boxed::Box;
use alloc::sync::Arc;

use super::sampling::Sampling;
use super::space::{Space, locate};
use crate::context::{Budget, Task};
use crate::model::{Plan, Points, Radius, Stop};
use crate::search::Found;
use crate::search::plans::{Pace, PlanSearch, Recipe};

/// Rounds without a better plan after which the search counts as stalled.
const STALL_ROUNDS: u64 = 300;

/// The rounds that it takes alone after each better plan of its own.
const HEAD_START_ROUNDS: u64 = 20;

pub(super) struct SamplingSearch<'a> {
    sampling: Sampling<'a>,
    space: Arc<Space>,
    points: &'a Points,
    seed: u64,
    /// The best plan that it has seen, and its radius by the index.
    best: (Plan, Radius),
    /// Whether that is its own, or the first.
    is_leading: bool,
}

impl<'a> SamplingSearch<'a> {
    pub fn boxed(
        space: &Arc<Space>,
        task: &'a Task<'a>,
        start: &Plan,
        seed: u64,
        budget: &mut Budget<'_>,
    ) -> Result<Box<dyn PlanSearch + 'a>, Stop> {
        let (points, space) = (task.instance.points().ok_or(Stop::Stalled)?, space.clone());
        let sampling = Sampling::new(space.clone(), points, task, seed);
        let best = (Plan::default(), Radius(u64::MAX));
        let mut search = Self { sampling, space, points, seed, best, is_leading: true };
        search.adopt(start, budget)?;
        search.is_leading = true;
        Ok(Box::new(search))
    }
}

impl PlanSearch for SamplingSearch<'_> {
    /// It lowers its own radius, so a distant target takes several better plans.
    fn advance(&mut self, target: Radius, budget: &mut Budget<'_>) -> Found {
        if let Some(better) = self.sampling.round(budget)? {
            (self.best, self.is_leading) = (better, true);
        }
        Ok((self.best.1 <= target).then(|| self.best.0.clone()))
    }

    fn adopt(&mut self, plan: &Plan, budget: &mut Budget<'_>) -> Result<(), Stop> {
        let radius = self.space.radius(&locate(plan.sites(), self.points), budget)?;
        if radius < self.best.1 {
            self.sampling.follow(plan, radius);
            (self.best, self.is_leading) = ((plan.clone(), radius), false);
        }
        Ok(())
    }

    fn pace(&self) -> Pace {
        let head_start = if self.is_leading { HEAD_START_ROUNDS } else { 0 };
        Pace { idle: self.sampling.idle_rounds.into(), head_start, stall_limit: STALL_ROUNDS }
    }

    fn radius(&self, _plan: &Plan, _budget: &mut Budget<'_>) -> Option<Radius> {
        Some(self.best.1)
    }

    fn recipe(&self) -> Recipe {
        let (space, start, seed) = (self.space.clone(), self.best.0.clone(), self.seed);
        Box::new(move |worker, task, budget| {
            SamplingSearch::boxed(&space, task, &start, seed.wrapping_add(worker.into()), budget)
        })
    }
}
