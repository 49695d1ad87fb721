//! Two relatives of the problem, for instances in which customer i and site i are the same place.

mod neighbor;
mod next;

use alloc::vec::Vec;

use crate::conditions::Conditions;
use crate::score::check_plan;
use crate::units::FAR;
use crate::{
    Assignment, Customer, Error, Instance, Memory, Observer, Plan, Problem, Radius, Run, Score,
    Settings, Site, Solution,
};

/// What a customer's route costs. A plan's radius is the largest such cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Objective {
    /// α-neighbor p-center: the distance to the α-th nearest open site, or 0 for a customer that
    /// hosts a site.
    Neighbor,
    /// p-next-center: the distance to the nearest open site, plus that from there to the nearest
    /// other one. Among equally near sites the customer takes the best. α plays no part.
    Next,
}

impl Objective {
    /// How many sites a route takes.
    fn sites_needed(self, alpha: usize) -> usize {
        match self {
            Self::Neighbor => alpha,
            Self::Next => 2,
        }
    }

    fn route(
        self,
        instance: &dyn Instance,
        alpha: usize,
        open: &[Site],
        customer: Customer,
    ) -> Assignment {
        match self {
            Self::Neighbor => neighbor::route(instance, alpha, open, customer),
            Self::Next => next::route(instance, open, customer),
        }
    }

    fn score(self, instance: &dyn Instance, alpha: usize, open: &[Site]) -> Score {
        let cost = |customer| {
            self.route(instance, alpha, open, customer).total.map_or(FAR, |total| total.0)
        };
        let costs =
            Customer::all(instance.customers()).rev().map(|customer| (cost(customer), customer));
        let (largest, worst) = costs.max_by_key(|&(cost, _)| cost).unwrap_or((0, Customer(0)));
        Score { radius: Radius::from_wide(largest), worst }
    }

    /// Scores `plan`, and takes it as the run's best if it is better.
    fn offer(self, plan: &Plan, alpha: usize, run: &mut Run<'_>) {
        (0..plan.sites().len()).for_each(|_| run.spend_lookups(2 * run.instance.customers()));
        let radius = self.score(run.instance, alpha, plan.sites()).radius;
        if let Some(radius) = radius.filter(|&radius| run.radius().is_none_or(|best| radius < best))
        {
            run.record(plan, radius);
        }
    }
}

/// Finds the plan of least radius under `objective`, as [`solve`](crate::solve) does for its own.
///
/// [`Objective::Next`] is solved by plain enumeration with pruning, which suits a few dozen places.
///
/// # Errors
/// If the instance is not square, or the problem fails [`Problem::validate`].
pub fn solve(
    instance: &dyn Instance,
    problem: &Problem,
    objective: Objective,
    settings: &Settings,
    observer: &mut dyn Observer,
) -> Result<Solution, Error> {
    let problem = Problem { alpha: objective.sites_needed(problem.alpha), ..problem.clone() };
    check_square(instance)?;
    problem.validate(instance)?;
    let memory = Memory::new(settings.memory_limit);
    let mut run = Run::new(instance, &memory, settings, observer);
    let outcome =
        Conditions::new(&problem, instance.sites(), &memory).and_then(
            |conditions| match objective {
                Objective::Neighbor => neighbor::minimise(&conditions, settings, &mut run),
                Objective::Next => next::minimise(&conditions, settings, &mut run),
            },
        );
    let is_settled = run.target(problem.alpha).is_none();
    Ok(run.finish(outcome.err().filter(|_| !is_settled)))
}

/// Finds the radius of `plan` under `objective`, and its worst customer.
///
/// # Errors
/// If the instance is not square, or the plan names an unknown site or has too few for a route.
pub fn score(
    instance: &dyn Instance,
    objective: Objective,
    alpha: usize,
    plan: &Plan,
) -> Result<Score, Error> {
    check_square(instance)?;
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
    check_square(instance)?;
    check_plan(instance, objective.sites_needed(alpha), plan)?;
    if customer.index() >= instance.customers() {
        return Err(Error::UnknownCustomer(customer));
    }
    Ok(objective.route(instance, alpha, plan.sites(), customer))
}

fn check_square(instance: &dyn Instance) -> Result<(), Error> {
    if instance.customers() == instance.sites() { Ok(()) } else { Err(Error::NotSquare) }
}

const fn no_route(total: Option<Radius>) -> Assignment {
    Assignment { sites: Vec::new(), total }
}
