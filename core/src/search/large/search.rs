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

pub(super) struct SamplingSearch<'a> {
    sampling: Sampling<'a>,
    space: Arc<Space>,
    points: &'a Points,
    seed: u64,
    /// The best plan that it has seen, and its radius by the index.
    best: (Plan, Radius),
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
        let mut search = Self { sampling, space, points, seed, best };
        search.adopt(start, budget)?;
        Ok(Box::new(search))
    }
}

impl PlanSearch for SamplingSearch<'_> {
    /// It lowers its own radius, so a distant target takes several better plans.
    fn advance(&mut self, target: Radius, budget: &mut Budget<'_>) -> Found {
        if let Some(better) = self.sampling.round(budget)? {
            self.best = better;
        }
        Ok((self.best.1 <= target).then(|| self.best.0.clone()))
    }

    fn adopt(&mut self, plan: &Plan, budget: &mut Budget<'_>) -> Result<(), Stop> {
        let radius = self.space.radius(&locate(plan.sites(), self.points), budget)?;
        if radius < self.best.1 {
            self.sampling.follow(plan, radius);
            self.best = (plan.clone(), radius);
        }
        Ok(())
    }

    fn pace(&self) -> Pace {
        Pace { idle: self.sampling.idle_rounds.into(), head_start: 0, stall_limit: STALL_ROUNDS }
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
