//! The α-neighbor p-center problem, by bisection over the covering branch-and-cut.
//!
//! Within a radius r, a customer needs its own site or α sites within r. Let its own site be at 0,
//! those within r at α − 1 and the rest at α. That is then the same as an α-distance of at most
//! α(α − 1), and the covering rows become α·y_i + y(j ≠ i, d(i,j) ≤ r) ≥ α.

use alloc::vec;

use super::{Objective, no_route};
use crate::context::{Budget, Run, Task};
use crate::model::{
    Assignment, Customer, Distance, Instance, Neighbour, Radius, Site, Stop, nearest_of,
};
use crate::search::{Found, Scheduler, Strategy};

pub(super) fn route(
    instance: &dyn Instance,
    alpha: usize,
    open: &[Site],
    customer: Customer,
) -> Assignment {
    if open.contains(&Site(customer.0)) {
        return no_route(Some(Radius(0)));
    }
    let mut nearest = vec![Neighbour::NONE; alpha];
    nearest_of(instance, customer, open, &mut nearest);
    let reached = nearest.iter().filter(|near| near.distance.is_route());
    Assignment {
        sites: reached.map(|near| (near.site, near.distance)).collect(),
        total: Radius::from_wide(nearest[alpha - 1].distance.wide()),
    }
}

pub(super) fn minimise(
    task: &Task<'_>,
    strategy: &Strategy<'_>,
    run: &mut Run<'_>,
) -> Result<(), Stop> {
    let alpha = task.alpha;
    if let Some(layout) = strategy.first_layout(task, &mut run.budget)? {
        Objective::Neighbor.improve(&layout.plan(), task, run);
    }
    while let Some(target) = run.incumbent.target(alpha) {
        let middle = if run.incumbent.radius().is_some() {
            run.incumbent.lower_bound().0.midpoint(target.0)
        } else {
            target.0
        };
        let reach = Distance::at_most(middle);
        match find_within(reach, task, strategy, run)? {
            Some(plan) => Objective::Neighbor.improve(&plan, task, run),
            None => match least_beyond(reach, task, &mut run.budget)? {
                Some(distance) => run.raise_bound(Radius(distance.wide())),
                None => run.close_gap(),
            },
        }
    }
    Ok(())
}

/// An instance in which only three distances occur; see the top of this file.
struct Banded<'i> {
    instance: &'i dyn Instance,
    reach: Distance,
    alpha: u32,
}

impl Instance for Banded<'_> {
    fn customers(&self) -> usize {
        self.instance.customers()
    }

    fn sites(&self) -> usize {
        self.instance.sites()
    }

    fn distance(&self, customer: Customer, site: Site) -> Distance {
        let is_near = self.instance.distance(customer, site) <= self.reach;
        Distance(if customer.0 == site.0 { 0 } else { self.alpha - u32::from(is_near) })
    }

    fn lookup_work(&self) -> u32 {
        self.instance.lookup_work()
    }
}

/// A plan that serves everyone within `reach`, or `None` if there is provably none.
pub(super) fn find_within(
    reach: Distance,
    task: &Task<'_>,
    strategy: &Strategy<'_>,
    run: &mut Run<'_>,
) -> Found {
    let alpha = task.alpha as u32;
    let banded = Banded { instance: task.instance, reach, alpha };
    let task = task.on(&banded, task);
    run.budget.poll()?;
    let start = strategy.first_layout(&task, &mut run.budget)?;
    let mut scheduler = Scheduler::new(&task, start, strategy).without_bounds();
    scheduler.find_within(Radius((alpha * (alpha - 1)).into()), run)
}

/// The least distance above `reach`. A radius is always one of the distances, or 0.
fn least_beyond(
    reach: Distance,
    task: &Task<'_>,
    budget: &mut Budget<'_>,
) -> Result<Option<Distance>, Stop> {
    let (instance, mut least) = (task.instance, Distance::NO_ROUTE);
    for customer in Customer::all(instance.customers()) {
        let distances = Site::all(instance.sites()).map(|site| instance.distance(customer, site));
        least = distances.filter(|&distance| distance > reach).fold(least, Distance::min);
        budget.spend_lookups(instance.sites(), task);
        budget.poll()?;
    }
    Ok(least.is_route().then_some(least))
}
