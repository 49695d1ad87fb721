//! A customer's route under a plan, straight from the instance. This defines the objective.

use alloc::vec;

use crate::model::{Assignment, Customer, Distance, Instance, Radius, Site};
use crate::objectives::no_route;

pub(in crate::objectives) fn route(
    instance: &dyn Instance,
    open: &[Site],
    customer: Customer,
) -> Assignment {
    let Some((distance, firsts)) = nearest(instance, open, customer) else { return no_route(None) };
    match firsts.map(|first| (backup(instance, open.iter().copied(), first), first)).min() {
        Some(((onward, second), first)) if onward.is_route() => Assignment {
            sites: vec![(first, distance), (second, onward)],
            total: Some(Radius(distance.wide() + onward.wide())),
        },
        _ => no_route(None),
    }
}

/// The distance to the nearest of `open`, and all of them that are so near.
pub(super) fn nearest(
    instance: &dyn Instance,
    open: &[Site],
    customer: Customer,
) -> Option<(Distance, impl Iterator<Item = Site> + Clone)> {
    let distance = move |site: &Site| instance.distance(customer, *site);
    let least = open.iter().map(distance).min().filter(|least| least.is_route())?;
    Some((least, open.iter().copied().filter(move |site| distance(site) == least)))
}

/// The nearest of `sites` to `first`, other than itself.
pub(super) fn backup(
    instance: &dyn Instance,
    sites: impl Iterator<Item = Site>,
    first: Site,
) -> (Distance, Site) {
    let others = sites
        .filter(|&site| site != first)
        .map(|site| (instance.distance(Customer(first.0), site), site));
    others.min().unwrap_or((Distance::NO_ROUTE, first))
}
