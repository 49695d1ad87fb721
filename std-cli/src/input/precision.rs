//! Whether the rounding of the distances matters to a radius, and which resolution would do.
//!
//! Rounding moves each distance by half a step. A radius is a sum of α distances, so the plan that
//! is best for the rounded ones is at most α steps worse than the true optimum.

use alphacenter_core::{Customer, Needs, Objective, Plan, Problem, Radius, Share, Site, related};

use super::allowance::Allowance;
use super::{Input, Length, Resolution};

/// With fewer units than this for each term, rounding can move a radius by more than a millionth,
/// and a finer resolution is sought.
const PRECISE_UNITS: u64 = 1_000_000;

/// With fewer than this it can by more than one part in 100,000, and a result says so.
const TOLERABLE_UNITS: u64 = 100_000;

/// From this many on, the rounded radius is near enough to choose the next resolution by.
const ROUGH_UNITS: u64 = 1_000;

/// A plan, what it is judged by, and its radius at the input's resolution.
#[derive(Clone, Copy)]
pub struct Scored<'a> {
    pub plan: &'a Plan,
    pub objective: Objective,
    /// Says who needs how many sites.
    pub problem: &'a Problem,
    pub radius: Radius,
}

impl Scored<'_> {
    fn has(self, units_per_term: u64) -> bool {
        self.radius.0 >= units_per_term * self.problem.alpha as u64
    }
}

impl Input {
    /// Whether a positive `radius` is enough to show that a finer resolution is needed.
    pub(crate) fn is_too_coarse_for(&self, radius: Radius, alpha: usize) -> bool {
        (1..PRECISE_UNITS * alpha as u64).contains(&radius.0)
            && self.first_resolution().is_some()
            && self.suiting_rounded(radius, alpha).is_finer_than(self.resolution)
    }

    /// The resolution that `scored` needs, unless this one will do or no other can be had.
    pub(crate) fn resolution_for(&self, scored: Scored<'_>) -> Option<Resolution> {
        self.first_resolution()?;
        if self.may_be_saturated(scored.radius) {
            return Some(Resolution::suiting(self.unrounded_radius(scored), scored.problem.alpha));
        }
        let suiting = if scored.has(PRECISE_UNITS) {
            return None;
        } else if scored.has(ROUGH_UNITS) {
            self.suiting_rounded(scored.radius, scored.problem.alpha)
        } else {
            let radius = Some(self.unrounded_radius(scored)).filter(|&radius| radius > 0.0)?;
            Resolution::suiting(radius, scored.problem.alpha)
        };
        suiting.is_finer_than(self.resolution).then_some(suiting)
    }

    /// By how much rounding can have moved the radius, if that is more than one part in 100,000.
    pub(crate) fn rounding_error(&self, scored: Scored<'_>) -> Option<Length> {
        let steps = self.resolution.length(Radius(scored.problem.alpha as u64));
        if self.may_be_saturated(scored.radius) {
            let rounded = self.resolution.length(scored.radius).to_f64();
            let error = self.unrounded_radius(scored) - rounded;
            return (error > steps.to_f64()).then(|| Length::near(error));
        }
        let is_zero = || self.first_resolution().is_some() && self.unrounded_radius(scored) == 0.0;
        (!(self.resolution.is_exact() || scored.has(TOLERABLE_UNITS) || is_zero())).then_some(steps)
    }

    /// The radius, taken from the unrounded lengths if the resolution does not suit it.
    pub(crate) fn precise_radius(&self, scored: Scored<'_>) -> Length {
        if self.suits(scored.radius, scored.problem.alpha) {
            self.resolution.length(scored.radius)
        } else {
            Length::near(self.unrounded_radius(scored))
        }
    }

    /// A mean of distances, in the input's units.
    pub(crate) fn mean_length(&self, mean: f64) -> Length {
        Length::near(mean / self.resolution.scale())
    }

    /// Takes a resolution that suits `radius` and any that is not far below it.
    pub(crate) fn suit(&mut self, radius: f64, alpha: usize) {
        let suiting = Resolution::suiting(radius, 10 * alpha);
        if radius > 0.0 && suiting.is_finer_than(self.resolution) {
            self.rescale(suiting);
        }
    }

    /// Whether a sum of `terms` distances is within a millionth of its true length, or as near as
    /// the input can give it.
    pub(crate) fn suits(&self, total: Radius, terms: usize) -> bool {
        self.first_resolution().is_none()
            || (total.0 >= PRECISE_UNITS * terms as u64 && !self.may_be_saturated(total))
    }

    /// The unrounded sum of a customer's lengths to the `alpha` nearest of `open`.
    pub(crate) fn unrounded_total(&self, customer: Customer, open: &[Site], alpha: usize) -> f64 {
        let mut lengths: Vec<_> = open.iter().map(|&site| self.unrounded(customer, site)).collect();
        if alpha < lengths.len() {
            lengths.select_nth_unstable_by(alpha, f64::total_cmp);
        }
        lengths.resize(alpha, f64::INFINITY);
        lengths.iter().sum()
    }

    /// Under a related objective, it follows the routes that the rounded distances give.
    fn unrounded_radius(&self, Scored { plan, objective, problem, .. }: Scored<'_>) -> f64 {
        if problem.serve != Share::ALL {
            return self.unrounded_radius_for_share(problem, plan);
        }
        let (needs, alpha) = (Needs::new(&*self.instance, problem), problem.alpha);
        let total = |customer| {
            if objective == Objective::Closest {
                return self.unrounded_total(customer, plan.sites(), needs.of(customer));
            }
            let route = related::route(&*self.instance, objective, alpha, plan, customer);
            match (objective, &route.map_or(Vec::new(), |route| route.sites)[..]) {
                (Objective::Next, &[(first, _), (next, _)]) => {
                    self.unrounded(customer, first) + self.unrounded(Customer(first.0), next)
                }
                (_, legs) => {
                    legs.iter().map(|leg| self.unrounded(customer, leg.0)).fold(0.0, f64::max)
                }
            }
        };
        Customer::all(self.customers.len())
            .map(total)
            .filter(|total| total.is_finite())
            .fold(0.0, f64::max)
    }

    fn unrounded_radius_for_share(&self, problem: &Problem, plan: &Plan) -> f64 {
        let mut totals = self.needed_totals(problem, plan);
        totals.sort_by(|a, b| b.1.total_cmp(&a.1));
        let counted = totals.iter().map(|&(customer, total)| (customer, total.is_finite()));
        Allowance::new(problem, counted).radius(totals).unwrap_or(0.0)
    }

    /// The resolution for the longest that a rounded `radius` can truly be.
    fn suiting_rounded(&self, radius: Radius, alpha: usize) -> Resolution {
        let units = radius.0 as f64 + alpha as f64 / 2.0;
        Resolution::suiting(units / self.resolution.scale(), alpha)
    }
}
