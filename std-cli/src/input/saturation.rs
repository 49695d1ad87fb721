//! The true distances of customers that the radius does not cover. The resolution suits the radius,
//! so theirs may have saturated.

use alphacenter_core::{Customer, Distance, Needs, Plan, Problem, Radius, Site};

use super::allowance::{counted, weight};
use super::{Input, Length};

impl Input {
    /// `total` in the input's units, or the `unrounded` length if it may have saturated.
    pub(crate) fn length_or(&self, total: Radius, unrounded: impl FnOnce() -> f64) -> Length {
        if self.may_be_saturated(total) {
            Length::near(unrounded())
        } else {
            self.resolution.length(total)
        }
    }

    /// The sum of a customer's `legs` in the input's units, by which customers can be ranked.
    pub(crate) fn true_total(&self, customer: Customer, legs: &[(Site, Distance)]) -> f64 {
        let total = Radius(legs.iter().map(|(_, distance)| u64::from(distance.0)).sum());
        if self.may_be_saturated(total) {
            legs.iter().map(|&(site, _)| self.unrounded(customer, site)).sum()
        } else {
            total.0 as f64 / self.resolution.scale()
        }
    }

    /// Saturated distances all tie. This makes `nearest` the sites of `plan` that truly are nearest.
    pub(crate) fn reorder_saturated(
        &self,
        customer: Customer,
        plan: &Plan,
        nearest: &mut [(Site, Distance)],
    ) {
        if nearest.last().is_some_and(|&(_, far)| self.may_be_saturated(Radius(far.0.into()))) {
            let mut sites = plan.sites().to_vec();
            let length = |site| self.unrounded(customer, site);
            sites.sort_by(|&a, &b| length(a).total_cmp(&length(b)));
            for (leg, site) in nearest.iter_mut().zip(sites) {
                *leg = (site, self.instance.distance(customer, site));
            }
        }
    }

    /// The unrounded α-distance of `customer`, or infinity if it needs no site or lacks one.
    pub(crate) fn needed_total(&self, customer: Customer, plan: &Plan, needs: &Needs) -> f64 {
        match needs.of(customer) {
            0 => f64::INFINITY,
            need => self.unrounded_total(customer, plan.sites(), need),
        }
    }

    /// [`Self::needed_total`] for each customer that is not ignored.
    pub(super) fn needed_totals(&self, problem: &Problem, plan: &Plan) -> Vec<(Customer, f64)> {
        let needs = Needs::new(&*self.instance, problem);
        let total = |customer| (customer, self.needed_total(customer, plan, &needs));
        counted(problem, self.customers.len()).map(total).collect()
    }

    /// The weighted mean of those that are finite.
    pub(crate) fn unrounded_mean(&self, problem: &Problem, plan: &Plan) -> Length {
        let mut totals = self.needed_totals(problem, plan);
        totals.retain(|(_, total)| total.is_finite());
        let all: u64 = totals.iter().map(|&(customer, _)| weight(problem, customer)).sum();
        let part = |customer| weight(problem, customer) as f64 / all.max(1) as f64;
        Length::near(totals.iter().map(|&(customer, total)| total * part(customer)).sum())
    }
}
