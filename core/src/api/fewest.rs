//! The fewest sites that keep every customer within a radius.
//!
//! One more site never hurts, so a plan for p and a refutation of p − 1 settle it. Short runs find
//! a p that is near the least. From there p falls by one, with no limit, until it is refuted.

use core::ops::RangeInclusive;

use super::answer::Moves;
use super::relay::Bounds;
use super::runs::{Goal, Runs};
use crate::model::{Instance, Plan, Problem, Radius, Solution, Status, Stop, distinct};
use crate::proof_log::Step;
use crate::search::{self, Reduction};

/// The work of a short run: so much, and so much more for each look-up of the instance.
const SHORT_RUN: (u64, u64) = (1 << 26, 8);

/// The result of [`Solver::fewest_sites`](super::Solver::fewest_sites).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fewest {
    /// The plan of least radius for that many sites. It is [`Status::Infeasible`] if even all
    /// usable sites do not meet the radius.
    pub solution: Solution,
    /// The problem as solved: p is the plan's size or, without a plan, the number of usable sites.
    pub problem: Problem,
    /// Whether it is proven that no fewer sites will do.
    pub fewest_sites: bool,
}

/// The search for the least p.
struct Count<'a> {
    reduction: Reduction<'a>,
    radius: Radius,
    sizes: RangeInclusive<usize>,
    /// The smallest plan so far that is within the radius.
    best: Option<Plan>,
}

impl Runs<'_> {
    /// `problem` opens all usable sites.
    pub(super) fn fewest_sites(
        &mut self,
        instance: &dyn Instance,
        mut problem: Problem,
        radius: Radius,
    ) -> Fewest {
        self.state(&problem, instance);
        let mut count = Count {
            reduction: Reduction::new(instance, &problem, &self.needs(instance, &problem)),
            radius: radius.min(Radius::largest(problem.alpha)),
            sizes: problem.alpha.max(distinct(&problem.keep).len())..=problem.p,
            best: None,
        };
        self.relay.fixed = Some(Bounds::default());
        self.unrecorded(|runs| count.approach(runs));
        let last = count.descend(self);
        self.relay.fixed = None;
        let stop = last.as_ref().and_then(|last| last.stop);
        let (Some(best), Count { reduction, .. }) = (count.best.take(), &mut count) else {
            let status = if stop.is_none() { Status::Infeasible } else { Status::Unknown };
            let (plan, radius, lower_bound, statistics) = (None, None, Radius(0), self.spent);
            let solution = Solution { status, plan, radius, lower_bound, stop, statistics };
            return Fewest { solution, problem, fewest_sites: false };
        };
        if last.is_some() && stop.is_none() {
            self.record(Step::OneSiteMore);
        }
        (problem.p, reduction.problem.p) = (best.sites().len(), best.sites().len());
        let mut solution =
            self.before_ties(|runs| runs.search(&search::solve, reduction.plain(), Some(&best)));
        solution.stop = solution.stop.or(stop);
        self.break_ties_if_wanted(Moves::WithinLimit, instance, &problem, &mut solution);
        Fewest { solution, problem, fewest_sites: stop.is_none() }
    }
}

impl Count<'_> {
    /// Doubles p until a short run finds a plan, and then bisects.
    fn approach(&mut self, runs: &mut Runs<'_>) {
        let instance = self.reduction.plain().instance;
        let pairs = instance.customers() as u64 * instance.sites() as u64;
        let work = SHORT_RUN.0 + SHORT_RUN.1 * pairs * u64::from(instance.lookup_work());
        let (least, most) = (*self.sizes.start(), *self.sizes.end());
        let mut failed = least - 1;
        loop {
            let p =
                self.size().map_or((2 * failed).clamp(least, most), |size| failed.midpoint(size));
            if p == failed {
                return;
            }
            let limit = runs.spent.work.saturating_add(work);
            match runs.before_ties(|runs| runs.limited(Some(limit), |runs| self.attempt(p, runs))) {
                Some(last) if last.stop == Some(Stop::Observer) => return,
                Some(_) => failed = p,
                None => {}
            }
        }
    }

    /// Returns the run that found no plan, or `None` if no plan can be smaller than the best.
    fn descend(&mut self, runs: &mut Runs<'_>) -> Option<Solution> {
        loop {
            let p = self.size().map_or(*self.sizes.end(), |size| size - 1);
            let p = Some(p).filter(|p| self.sizes.contains(p))?;
            if let Some(last) = runs.before_ties(|runs| self.attempt(p, runs)) {
                return Some(last);
            }
        }
    }

    /// Looks for `p` sites within the radius. Returns the run if it found none.
    fn attempt(&mut self, p: usize, runs: &mut Runs<'_>) -> Option<Solution> {
        self.reduction.problem.p = p;
        let goal: Goal<'_> = &|request, run| search::meet(self.radius, request, run);
        let solution = runs.search(goal, self.reduction.plain(), self.best.as_ref());
        if solution.radius.is_none_or(|found| found > self.radius) {
            return Some(solution);
        }
        self.best = solution.plan;
        None
    }

    fn size(&self) -> Option<usize> {
        self.best.as_ref().map(|plan| plan.sites().len())
    }
}
