//! The branch-and-cut on a growing subset of the customers, with every site.
//!
//! A radius that is refuted for the subset is refuted for all. A plan for the subset is either
//! better for all, or leaves some customers outside, and those join the subset. This is row
//! generation, the usual way to solve large p-center problems.

use alloc::vec::Vec;

use super::space::{Space, SubInstance, locate};
use crate::context::{Budget, Run, Task, Verdict};
use crate::heuristic::{Layout, swap_search};
use crate::model::{Customer, Plan, Points, Radius, Ratio, Stop};
use crate::search::technique::{Outlook, Prospect, Technique, presumed_gap};
use crate::search::trees::LP_GAP;
use crate::search::{Found, Scheduler, Strategy};

/// The work of the first attempt. It doubles whenever that was too little.
const FIRST_ALLOWANCE: u64 = 1 << 26;

/// Once it has had this much work, some three seconds, its proof counts as remote.
const HOPEFUL_WORK: u64 = 1 << 33;

/// A new incumbent adds the customers whose α-distance is within this share of its radius.
const CRITICAL_SHARE: Ratio = Ratio(1, 64);

pub(super) struct Subset<'a> {
    space: &'a Space,
    points: &'a Points,
    task: &'a Task<'a>,
    strategy: &'a Strategy<'a>,
    customers: Vec<Customer>,
    /// Where an attempt starts, and the target that it was taken up for.
    start: Plan,
    target: Option<Radius>,
    allowance: u64,
    work: u64,
}

impl Technique for Subset<'_> {
    /// One attempt to find a plan within `target` for the subset, or to refute that.
    fn take_turn(
        &mut self,
        target: Radius,
        _work: u64,
        run: &mut Run<'_>,
    ) -> Result<Verdict, Stop> {
        let before = run.budget.work();
        let verdict = self.round(target, run);
        self.work += run.budget.work() - before;
        verdict
    }

    fn outlook(&self, _target: Radius) -> Option<Outlook> {
        let proof = if self.work < HOPEFUL_WORK { Prospect::Plausible } else { Prospect::Remote };
        Some(Outlook { gap: presumed_gap(LP_GAP, self.work), proof })
    }

    fn least_turn(&self) -> u64 {
        self.allowance / 2
    }
}

impl<'a> Subset<'a> {
    /// `start` meets the side conditions.
    pub fn new(
        space: &'a Space,
        points: &'a Points,
        task: &'a Task<'a>,
        start: Plan,
        strategy: &'a Strategy<'a>,
    ) -> Self {
        let (customers, allowance) = (Vec::new(), FIRST_ALLOWANCE);
        Self { space, points, task, strategy, customers, start, target: None, allowance, work: 0 }
    }

    fn round(&mut self, target: Radius, run: &mut Run<'_>) -> Result<Verdict, Stop> {
        if self.target.replace(target) != Some(target) {
            // A repair that seeks fewer moves has an incumbent with too many.
            let best = run.incumbent.plan();
            let best = best.filter(|plan| self.task.staying(plan.sites()) >= self.task.must_stay);
            let start = best.unwrap_or_else(|| self.start.clone());
            let critical = Radius(target.0 - CRITICAL_SHARE.of(target.0));
            if !self.admit(&start, critical, &mut run.budget)? {
                return Ok(Verdict::Found(start));
            }
            self.start = start;
        }
        match self.attempt(target, run) {
            Ok(None) => return Ok(Verdict::Refuted),
            Ok(Some(plan)) if self.admit(&plan, target, &mut run.budget)? => {}
            Ok(Some(plan)) => return Ok(Verdict::Found(plan)),
            Err(Stop::WorkLimit) => self.allowance = self.allowance.saturating_mul(2),
            Err(stop) => return Err(stop),
        }
        run.budget.poll().map(|()| Verdict::Paused)
    }

    /// Adds the worst customers that `plan` leaves beyond `radius`. Returns whether there are any.
    fn admit(
        &mut self,
        plan: &Plan,
        radius: Radius,
        budget: &mut Budget<'_>,
    ) -> Result<bool, Stop> {
        let open = locate(plan.sites(), self.points);
        let outside = self.space.outside(&open, radius, 2 * self.task.p + 8, budget)?;
        self.customers.extend(&outside.worst);
        self.customers.sort_unstable();
        self.customers.dedup();
        Ok(outside.radius.is_some())
    }

    fn attempt(&self, target: Radius, run: &mut Run<'_>) -> Found {
        let place = |customer: &Customer| self.points.customer_points()[customer.index()];
        let customers = self.customers.iter().map(place).collect();
        let sub =
            SubInstance { customers, sites: self.points.site_points(), metric: self.space.metric };
        let task = self.task.on(&sub, self.task);
        run.log.rename_customers(&self.customers);
        let found = run.for_at_most(self.allowance, |run| {
            let mut layout = Layout::new(&task)?;
            layout.load(self.start.sites(), &mut run.budget)?;
            swap_search(&mut layout, &mut run.budget)?;
            if layout.worst().1 <= target.0 {
                return Ok(Some(layout.plan()));
            }
            Scheduler::new(&task, Some(layout), self.strategy).find_within(target, run)
        });
        run.log.rename_customers(&[]);
        found
    }
}
