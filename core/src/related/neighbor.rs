//! The α-neighbor p-center problem, by bisection over the covering branch-and-cut.
//!
//! Within a radius r, a customer needs its own site or α sites within r. Let its own site be at 0,
//! those within r at α − 1 and the rest at α. That is then the same as an α-distance of at most
//! α(α − 1), and the covering rows become α·y_i + y(j ≠ i, d(i,j) ≤ r) ≥ α.

use alloc::vec;
use core::ops::ControlFlow;

use super::{Objective, no_route};
use crate::conditions::Conditions;
use crate::engine::Engine;
use crate::score::{Neighbour, nearest_of};
use crate::solve::first_layout;
use crate::{
    Assignment, Customer, Distance, Instance, Plan, Progress, Radius, Run, Settings, Site, Stop,
};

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
    conditions: &Conditions<'_>,
    settings: &Settings,
    run: &mut Run<'_>,
) -> Result<(), Stop> {
    let alpha = conditions.alpha;
    if let Some(layout) = first_layout(conditions, settings, run)? {
        Objective::Neighbor.offer(&layout.plan(), alpha, run);
    }
    while let Some(target) = run.target(alpha) {
        let middle =
            if run.plan().is_some() { run.lower_bound().0.midpoint(target.0) } else { target.0 };
        let reach = Distance::at_most(middle);
        match find_within(reach, conditions, settings, run)? {
            Some(plan) => Objective::Neighbor.offer(&plan, alpha, run),
            None => match least_beyond(reach, run)? {
                Some(distance) => run.raise_bound(Radius(distance.wide())),
                None => run.settle(),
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
fn find_within(
    reach: Distance,
    conditions: &Conditions<'_>,
    settings: &Settings,
    run: &mut Run<'_>,
) -> Result<Option<Plan>, Stop> {
    let alpha = conditions.alpha as u32;
    let (banded, statistics) = (Banded { instance: run.instance, reach, alpha }, run.statistics);
    // The inner run's plans and bounds are in other units, so only its counts are passed on.
    let mut relay = |progress: &Progress<'_>| {
        run.statistics = progress.statistics;
        if run.poll() == Err(Stop::Observer) {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    };
    let mut inner = Run::new(&banded, conditions.memory, settings, &mut relay);
    inner.statistics = statistics;
    let found = inner
        .poll()
        .and_then(|()| first_layout(conditions, settings, &mut inner))
        .and_then(|start| {
            Engine::new(conditions, start, settings)
                .find_within(Radius((alpha * (alpha - 1)).into()), &mut inner)
        });
    run.statistics = inner.finish(None).statistics;
    found
}

/// The least distance above `reach`. A radius is always one of the distances, or 0.
fn least_beyond(reach: Distance, run: &mut Run<'_>) -> Result<Option<Distance>, Stop> {
    let (instance, mut least) = (run.instance, Distance::NO_ROUTE);
    for customer in Customer::all(instance.customers()) {
        let distances = Site::all(instance.sites()).map(|site| instance.distance(customer, site));
        least = distances.filter(|&distance| distance > reach).fold(least, Distance::min);
        run.spend_lookups(instance.sites());
        run.poll()?;
    }
    Ok(least.is_route().then_some(least))
}
