//! One call of the solver: where its plans and bounds are reported, and how it ends.

use super::{Budget, Event, Incumbent, Memory, Observer, Task};
use crate::model::{Plan, Radius, Solution, Stop};
use crate::proof_log::ProofLog;

pub(crate) struct Run<'a> {
    pub budget: Budget<'a>,
    pub incumbent: &'a Incumbent,
    pub log: ProofLog<'a>,
}

impl<'a> Run<'a> {
    /// A run that writes no certificate.
    pub fn new(
        work_limit: Option<u64>,
        observer: &'a mut dyn Observer,
        memory: &'a Memory,
        incumbent: &'a Incumbent,
    ) -> Self {
        let budget = Budget::new(work_limit, observer, memory, incumbent);
        Self { budget, incumbent, log: ProofLog::default() }
    }

    /// Scores `plan` from the instance, and makes it the incumbent unless it is worse.
    pub fn offer(&mut self, plan: &Plan, task: &Task<'_>) {
        if !self.incumbent.with_plan(|best| best == Some(plan)) {
            let radius = task.score(plan, &mut self.budget);
            self.offer_scored(plan, radius);
        }
    }

    /// As [`Self::offer`], for a caller that has just scored `plan` from the instance in its own
    /// way. The radius that a search keeps for itself will not do.
    pub fn offer_scored(&mut self, plan: &Plan, radius: Option<Radius>) {
        if let Some(radius) = radius.map(|radius| radius.max(self.incumbent.floor))
            && self.incumbent.radius().is_none_or(|best| radius <= best)
        {
            self.incumbent.set_plan(plan, radius);
            self.budget.notify(Event::BetterPlan);
        }
    }

    /// Records that no plan has a radius below `bound`.
    pub fn raise_bound(&mut self, bound: Radius) {
        if bound > self.incumbent.lower_bound() {
            self.incumbent.set_lower_bound(bound);
            self.budget.notify(Event::BetterBound);
        }
    }

    /// Records that no plan beats the incumbent or, without one, that there is no plan.
    pub fn close_gap(&mut self) {
        match self.incumbent.radius() {
            Some(radius) => self.raise_bound(radius),
            None => self.incumbent.set_infeasible(),
        }
    }

    /// [`Budget::for_at_most`] for the whole run.
    pub fn for_at_most<T>(&mut self, work: u64, body: impl FnOnce(&mut Self) -> T) -> T {
        let whole = self.budget.limit_to(work);
        let result = body(self);
        self.budget.work_limit = whole;
        result
    }

    pub fn finish(self, stop: Option<Stop>) -> Solution {
        let (incumbent, statistics) = (self.incumbent, self.budget.totals());
        let (status, radius, lower_bound) =
            (incumbent.status(), incumbent.radius(), incumbent.lower_bound());
        Solution { status, plan: incumbent.take_plan(), radius, lower_bound, stop, statistics }
    }
}
