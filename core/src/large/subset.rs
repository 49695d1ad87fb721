//! The branch-and-cut on a growing subset of the customers, with every site.
//!
//! A radius that is refuted for the subset is refuted for all. A plan for the subset is either
//! better for all, or leaves some customers outside, and those join the subset.

use alloc::vec::Vec;

use super::space::{Part, Space, locate};
use crate::conditions::Conditions;
use crate::engine::Engine;
use crate::heuristic::{Layout, swap_search};
use crate::{Customer, Plan, Points, Radius, Run, Settings, Stop};

/// A new best plan brings in its customers within one part in this many of its radius.
const CRITICAL_PARTS: u64 = 64;

pub(super) struct Subset<'a> {
    space: &'a Space,
    points: &'a Points,
    conditions: &'a Conditions<'a>,
    customers: Vec<Customer>,
    /// The radius of the last best plan that was seen here.
    radius: Option<Radius>,
    /// The work that an attempt may take. It doubles whenever that was too little.
    pub allowance: u64,
}

impl<'a> Subset<'a> {
    pub fn new(space: &'a Space, points: &'a Points, conditions: &'a Conditions<'a>) -> Self {
        Self { space, points, conditions, customers: Vec::new(), radius: None, allowance: 1 << 26 }
    }

    /// One attempt to beat the best plan on the subset, or to refute that.
    pub fn round(&mut self, settings: &Settings, run: &mut Run<'_>) -> Result<(), Stop> {
        let alpha = self.conditions.alpha;
        let (Some(best), Some(target)) = (run.plan().cloned(), run.target(alpha)) else {
            return Ok(());
        };
        if core::mem::replace(&mut self.radius, run.radius()) != run.radius() {
            self.admit(&best, Radius(target.0 - target.0 / CRITICAL_PARTS), run)?;
        }
        match self.attempt(&best, target, settings, run) {
            Ok(None) => run.settle(),
            Ok(Some(plan)) if self.admit(&plan, target, run)? => {}
            Ok(Some(plan)) => {
                let radius = self.space.radius(&locate(plan.sites(), self.points), run)?;
                run.record(&plan, radius);
            }
            Err(Stop::WorkLimit) => self.allowance = self.allowance.saturating_mul(2),
            Err(stop) => return Err(stop),
        }
        run.poll()
    }

    /// Goes on from `plan` until it has everyone within `target`, or that is refuted.
    pub fn find_within(
        mut self,
        mut plan: Plan,
        target: Radius,
        settings: &Settings,
        run: &mut Run<'_>,
    ) -> Result<Option<Plan>, Stop> {
        self.allowance = u64::MAX;
        while self.admit(&plan, target, run)? {
            let Some(next) = self.attempt(&plan, target, settings, run)? else { return Ok(None) };
            plan = next;
        }
        Ok(Some(plan))
    }

    /// Adds the worst customers that `plan` leaves beyond `radius`. Returns whether there are any.
    fn admit(&mut self, plan: &Plan, radius: Radius, run: &mut Run<'_>) -> Result<bool, Stop> {
        let open = locate(plan.sites(), self.points);
        let outside = self.space.outside(&open, radius, 2 * self.conditions.p + 8, run)?;
        self.customers.extend(&outside.worst);
        self.customers.sort_unstable();
        self.customers.dedup();
        Ok(outside.radius.is_some())
    }

    fn attempt(
        &self,
        start: &Plan,
        target: Radius,
        settings: &Settings,
        run: &mut Run<'_>,
    ) -> Result<Option<Plan>, Stop> {
        let place = |customer: &Customer| self.points.customer_points()[customer.index()];
        let customers = self.customers.iter().map(place).collect();
        let part = Part { customers, sites: self.points.site_points(), ruler: self.space.ruler };
        run.scribe().into_iter().for_each(|scribe| scribe.rename_customers(&self.customers));
        let found = run.lend(&part, None, self.allowance, |run| {
            let mut layout = Layout::new(self.conditions, run)?;
            layout.load(start.sites(), run);
            swap_search(&mut layout, run)?;
            if layout.worst().1 <= target.0 {
                return Ok(Some(layout.plan()));
            }
            Engine::new(self.conditions, Some(layout), settings).find_within(target, run)
        });
        run.scribe().into_iter().for_each(|scribe| scribe.rename_customers(&[]));
        found
    }
}
