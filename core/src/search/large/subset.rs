//! The branch-and-cut on a growing subset of the customers, with every site.
//!
//! A radius that is refuted for the subset is refuted for all. A plan for the subset is either
//! better for all, or leaves some customers outside, and those join the subset. This is row
//! generation, the usual way to solve large p-center problems.

use alloc::vec::Vec;

use super::accept::accept;
use super::space::{Space, SubInstance, locate};
use crate::context::{Budget, Run, Task};
use crate::heuristic::{Layout, swap_search};
use crate::model::{Customer, Plan, Points, Radius, Ratio, Stop};
use crate::search::{Found, Scheduler, Strategy};

/// A new incumbent adds the customers whose α-distance is within this share of its radius.
const CRITICAL_SHARE: Ratio = Ratio(1, 64);

pub(super) struct Subset<'a> {
    space: &'a Space,
    points: &'a Points,
    task: &'a Task<'a>,
    customers: Vec<Customer>,
    /// The radius of the last best plan that was seen here.
    radius: Option<Radius>,
    /// The work that an attempt may take. It doubles whenever that was too little.
    pub allowance: u64,
}

impl<'a> Subset<'a> {
    pub fn new(space: &'a Space, points: &'a Points, task: &'a Task<'a>) -> Self {
        Self { space, points, task, customers: Vec::new(), radius: None, allowance: 1 << 26 }
    }

    /// One attempt to beat the best plan on the subset, or to refute that.
    pub fn round(&mut self, strategy: &Strategy<'_>, run: &mut Run<'_>) -> Result<(), Stop> {
        let alpha = self.task.alpha;
        let (Some(best), Some(target)) = (run.incumbent.plan(), run.incumbent.target(alpha)) else {
            return Ok(());
        };
        if core::mem::replace(&mut self.radius, run.incumbent.radius()) != run.incumbent.radius() {
            self.admit(&best, Radius(target.0 - CRITICAL_SHARE.of(target.0)), &mut run.budget)?;
        }
        match self.attempt(&best, target, strategy, run) {
            Ok(None) => run.close_gap(),
            Ok(Some(plan)) if self.admit(&plan, target, &mut run.budget)? => {}
            Ok(Some(plan)) => {
                let radius =
                    self.space.radius(&locate(plan.sites(), self.points), &mut run.budget)?;
                accept(&plan, radius, self.space.customers_in_order(), self.task, run)?;
            }
            Err(Stop::WorkLimit) => self.allowance = self.allowance.saturating_mul(2),
            Err(stop) => return Err(stop),
        }
        run.budget.poll()
    }

    /// Goes on from `plan` until it has everyone within `target`, or that is refuted.
    pub fn find_within(
        mut self,
        mut plan: Plan,
        target: Radius,
        strategy: &Strategy<'_>,
        run: &mut Run<'_>,
    ) -> Found {
        self.allowance = u64::MAX;
        while self.admit(&plan, target, &mut run.budget)? {
            let Some(next) = self.attempt(&plan, target, strategy, run)? else { return Ok(None) };
            plan = next;
        }
        Ok(Some(plan))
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

    fn attempt(
        &self,
        start: &Plan,
        target: Radius,
        strategy: &Strategy<'_>,
        run: &mut Run<'_>,
    ) -> Found {
        let place = |customer: &Customer| self.points.customer_points()[customer.index()];
        let customers = self.customers.iter().map(place).collect();
        let sub =
            SubInstance { customers, sites: self.points.site_points(), metric: self.space.metric };
        let task = self.task.on(&sub, self.task);
        run.log.rename_customers(&self.customers);
        let found = run.for_at_most(self.allowance, |run| {
            let mut layout = Layout::new(&task)?;
            layout.load(start.sites(), &mut run.budget)?;
            swap_search(&mut layout, &mut run.budget)?;
            if layout.worst().1 <= target.0 {
                return Ok(Some(layout.plan()));
            }
            Scheduler::new(&task, Some(layout), strategy).find_within(target, run)
        });
        run.log.rename_customers(&[]);
        found
    }
}
