//! Closest assignment: who is served by which sites, and who is worst off.

use alloc::vec::Vec;

use super::{
    Customer, Distance, Error, FAR, Instance, Plan, Problem, Radius, Site, Sweep, check_alpha,
    check_sites, check_size, distinct, reachable,
};

/// How good a plan is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Score {
    /// The largest α-distance, or `None` if some customer reaches fewer than α open sites.
    pub radius: Option<Radius>,
    /// The first customer that is worst off.
    pub worst: Customer,
}

/// The open sites that serve one customer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Assignment {
    /// Its α nearest open sites, nearest first and the lower index first on ties.
    /// There are fewer if it reaches fewer.
    pub sites: Vec<(Site, Distance)>,
    /// Its α-distance, or `None` if it reaches fewer than α open sites.
    pub total: Option<Radius>,
}

/// Finds the radius of `plan` and its worst customer.
///
/// # Errors
/// If the plan names an unknown site or has fewer than `alpha` sites.
pub fn score(instance: &dyn Instance, alpha: usize, plan: &Plan) -> Result<Score, Error> {
    check_plan(instance, alpha, plan)?;
    Ok(score_sites(instance, alpha, plan.sites()))
}

/// Finds the sites of `plan` that serve `customer`.
///
/// # Errors
/// If the customer or a site is unknown, or the plan has fewer than `alpha` sites.
pub fn assign(
    instance: &dyn Instance,
    alpha: usize,
    plan: &Plan,
    customer: Customer,
) -> Result<Assignment, Error> {
    check_plan(instance, alpha, plan)?;
    if customer.index() >= instance.customers() {
        return Err(Error::UnknownCustomer(customer));
    }
    Ok(assign_sites(instance, alpha, plan.sites(), customer))
}

pub(crate) fn assign_sites(
    instance: &dyn Instance,
    alpha: usize,
    open: &[Site],
    customer: Customer,
) -> Assignment {
    let mut nearest = alloc::vec![Neighbour::NONE; alpha];
    let total = Radius::from_wide(nearest_of(instance, customer, open, &mut nearest));
    let reached = nearest.iter().filter(|near| near.distance.is_route());
    Assignment { sites: reached.map(|near| (near.site, near.distance)).collect(), total }
}

/// The customers that are not ignored, and reach fewer than α of the sites that are not excluded.
/// Without best effort, one such customer makes the problem infeasible.
pub fn stranded_customers(instance: &dyn Instance, problem: &Problem) -> Vec<Customer> {
    let (alpha, exclude) = (problem.alpha, distinct(&problem.exclude));
    let is_stranded = |&customer: &Customer| {
        reachable(instance, customer, &exclude).take(alpha).count() < alpha
            && !problem.ignore.contains(&customer)
    };
    Customer::all(instance.customers()).filter(is_stranded).collect()
}

pub(crate) fn check_plan(instance: &dyn Instance, alpha: usize, plan: &Plan) -> Result<(), Error> {
    check_size(instance.customers(), instance.sites())?;
    check_alpha(alpha, plan.sites().len())?;
    check_sites(instance, plan.sites())
}

pub(crate) fn score_sites(instance: &dyn Instance, alpha: usize, open: &[Site]) -> Score {
    score_in_steps(instance, alpha, open, &mut || ())
}

/// As [`score_sites`], and calls `step` for each customer.
pub(crate) fn score_in_steps(
    instance: &dyn Instance,
    alpha: usize,
    open: &[Site],
    step: &mut dyn FnMut(),
) -> Score {
    let (sweep, mut nearest) = (Sweep::new(instance, open), alloc::vec![Neighbour::NONE; alpha]);
    let (mut worst, mut largest) = (Customer(0), 0);
    for customer in Customer::all(instance.customers()) {
        step();
        let total = sweep.serve(customer, largest, &mut nearest).min(FAR);
        if total > largest {
            (worst, largest) = (customer, total);
        }
    }
    Score { radius: Radius::from_wide(largest), worst }
}

/// A site as one customer sees it. Neighbours sort by distance, then by site. No other crate
/// can name it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Neighbour {
    pub(crate) distance: Distance,
    pub(crate) site: Site,
}

impl Neighbour {
    /// Fills the places in a list that no reachable site takes.
    pub(crate) const NONE: Self = Self { distance: Distance::NO_ROUTE, site: Site(u32::MAX) };

    /// Puts this site into the sorted list `nearest` if it is nearer than the last, which drops out.
    #[inline(always)]
    pub(crate) fn offer_to(self, nearest: &mut [Self]) {
        let Some((mut place, before)) = nearest.split_last_mut() else { return };
        if self.distance < place.distance {
            for other in before.iter_mut().rev() {
                if other.distance <= self.distance {
                    break;
                }
                *place = *other;
                place = other;
            }
            *place = self;
        }
    }
}

/// Fills `nearest` from `sites` and returns the sum of its wide distances.
pub(crate) fn nearest_of(
    instance: &dyn Instance,
    customer: Customer,
    sites: &[Site],
    nearest: &mut [Neighbour],
) -> u64 {
    nearest.fill(Neighbour::NONE);
    instance.offer_sites(customer, sites, nearest);
    wide_sum(nearest)
}

#[inline]
pub(crate) fn wide_sum(neighbours: &[Neighbour]) -> u64 {
    neighbours.iter().map(|near| near.distance.wide()).sum()
}
