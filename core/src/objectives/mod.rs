//! What a plan is judged by: the α-distance, or one of two related objectives.
//!
//! The related ones are for instances in which customer i and site i are the same place.

mod neighbor;
mod next;

use alloc::vec::Vec;

use crate::context::{Budget, Run, Task};
use crate::model::{
    Assignment, Customer, Distance, Error, FAR, Instance, Plan, Radius, Score, Site, Stop,
    assign_sites, check_plan, score_sites,
};
use crate::search::{Algorithm, Found, Strategy};

/// What a customer's route costs. A plan's radius is the largest such cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Objective {
    /// α-neighbor p-center: the distance to the α-th nearest open site, or 0 for a customer that
    /// hosts a site.
    Neighbor,
    /// p-next-center: the distance to the nearest open site, plus that from there to the nearest
    /// other one. Among equally near sites the customer takes the best. α plays no part.
    Next,
    /// p-α-closest-center: the sum of the distances to the α nearest open sites.
    #[default]
    Closest,
}

impl Objective {
    /// How many sites a route takes.
    pub(crate) fn sites_needed(self, alpha: usize) -> usize {
        if self == Self::Next { 2 } else { alpha }
    }

    /// Refuses an instance on which the objective has no meaning.
    #[inline]
    pub(crate) fn check(self, instance: &dyn Instance) -> Result<(), Error> {
        let fits = self == Self::Closest || instance.customers() == instance.sites();
        if fits { Ok(()) } else { Err(Error::NotSquare) }
    }

    fn route(
        self,
        instance: &dyn Instance,
        alpha: usize,
        open: &[Site],
        customer: Customer,
    ) -> Assignment {
        match self {
            Self::Closest => assign_sites(instance, alpha, open, customer),
            Self::Neighbor => neighbor::route(instance, alpha, open, customer),
            Self::Next => next::route(instance, open, customer),
        }
    }

    fn score(self, instance: &dyn Instance, alpha: usize, open: &[Site]) -> Score {
        if self == Self::Closest {
            return score_sites(instance, alpha, open);
        }
        let cost = |customer| {
            self.route(instance, alpha, open, customer).total.map_or(FAR, |total| total.0)
        };
        let costs =
            Customer::all(instance.customers()).rev().map(|customer| (cost(customer), customer));
        let (largest, worst) = costs.max_by_key(|&(cost, _)| cost).unwrap_or((0, Customer(0)));
        Score { radius: Radius::from_wide(largest), worst }
    }

    fn radius(self, plan: &Plan, task: &Task<'_>, budget: &mut Budget<'_>) -> Option<Radius> {
        plan.sites().iter().for_each(|_| budget.spend_lookups(2 * task.customers(), task));
        self.score(task.instance, task.alpha, plan.sites()).radius
    }

    /// Scores `plan`, and makes it the incumbent if it is strictly better.
    fn improve(self, plan: &Plan, task: &Task<'_>, run: &mut Run<'_>) {
        let (radius, best) = (self.radius(plan, task, &mut run.budget), run.incumbent.radius());
        run.offer_scored(plan, radius.filter(|&radius| Some(radius) != best));
    }
}

/// The algorithm for [`Objective::Neighbor`] or [`Objective::Next`].
pub(crate) struct Related<'a>(pub Objective, pub Strategy<'a>);

impl Algorithm for Related<'_> {
    fn minimise(&mut self, task: &Task<'_>, run: &mut Run<'_>) -> Result<(), Stop> {
        match self.0 {
            Objective::Next => next::minimise(task, &self.1, run),
            _ => neighbor::minimise(task, &self.1, run),
        }
    }

    fn find_within(&self, target: Radius, task: &Task<'_>, run: &mut Run<'_>) -> Found {
        match self.0 {
            Objective::Next => next::find_within(target, task, &self.1, run),
            _ => neighbor::find_within(Distance::at_most(target.0), task, &self.1, run),
        }
    }

    fn offer(&self, plan: &Plan, task: &Task<'_>, run: &mut Run<'_>) {
        let radius = self.0.radius(plan, task, &mut run.budget);
        run.offer_scored(plan, radius);
    }
}

/// Finds the radius of `plan` under `objective`, and its worst customer.
///
/// # Errors
/// If a related objective meets an instance that is not square, or the plan names an unknown site or has too few for a route.
pub fn score(
    instance: &dyn Instance,
    objective: Objective,
    alpha: usize,
    plan: &Plan,
) -> Result<Score, Error> {
    objective.check(instance)?;
    check_plan(instance, objective.sites_needed(alpha), plan)?;
    Ok(objective.score(instance, alpha, plan.sites()))
}

/// The sites on one customer's route, and its cost as the total.
///
/// Under [`Objective::Next`] the second distance is the one between the two sites.
///
/// # Errors
/// As for [`score`], or if the customer is unknown.
pub fn route(
    instance: &dyn Instance,
    objective: Objective,
    alpha: usize,
    plan: &Plan,
    customer: Customer,
) -> Result<Assignment, Error> {
    objective.check(instance)?;
    check_plan(instance, objective.sites_needed(alpha), plan)?;
    if customer.index() >= instance.customers() {
        return Err(Error::UnknownCustomer(customer));
    }
    Ok(objective.route(instance, alpha, plan.sites(), customer))
}

const fn no_route(total: Option<Radius>) -> Assignment {
    Assignment { sites: Vec::new(), total }
}
