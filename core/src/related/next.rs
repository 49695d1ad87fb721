//! The p-next-center problem, by depth-first search.
//!
//! Opening a site can make a route longer, so covering rows do not apply. But a customer beyond
//! the target stays there until a site opens that is at least as near as its nearest, or that is
//! near enough to that one. The search branches on those sites.

use alloc::vec;
use alloc::vec::Vec;

use super::{Objective, no_route};
use crate::conditions::{Conditions, Domain};
use crate::heuristic::swap_search;
use crate::memory::bytes;
use crate::solve::first_layout;
use crate::{Assignment, Customer, Distance, Instance, Plan, Radius, Run, Settings, Site, Stop};

pub(super) fn route(instance: &dyn Instance, open: &[Site], customer: Customer) -> Assignment {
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
fn nearest(
    instance: &dyn Instance,
    open: &[Site],
    customer: Customer,
) -> Option<(Distance, impl Iterator<Item = Site> + Clone)> {
    let distance = move |site: &Site| instance.distance(customer, *site);
    let least = open.iter().map(distance).min().filter(|least| least.is_route())?;
    Some((least, open.iter().copied().filter(move |site| distance(site) == least)))
}

/// The nearest of `sites` to `first`, other than itself.
fn backup(
    instance: &dyn Instance,
    sites: impl Iterator<Item = Site>,
    first: Site,
) -> (Distance, Site) {
    let others = sites
        .filter(|&site| site != first)
        .map(|site| (instance.distance(Customer(first.0), site), site));
    others.min().unwrap_or((Distance::NO_ROUTE, first))
}

pub(super) fn minimise(
    conditions: &Conditions<'_>,
    settings: &Settings,
    run: &mut Run<'_>,
) -> Result<(), Stop> {
    if let Some(mut layout) = first_layout(conditions, settings, run)? {
        Objective::Next.offer(&layout.plan(), 2, run);
        swap_search(&mut layout, run)?;
        Objective::Next.offer(&layout.plan(), 2, run);
    }
    let _lease = conditions.memory.lease(bytes::<[Site; 4]>(conditions.sites()))?;
    apply_trivial_bound(conditions, run)?;
    let domains = conditions.domains.clone();
    let open =
        Site::all(domains.len()).filter(|site| domains[site.index()] == Domain::Open).collect();
    let mut search = Search { conditions, domains, open, trail: Vec::new() };
    while let Some(target) = run.target(2) {
        run.statistics.nodes += 1;
        match search.examine(target, run)? {
            Some(site) => search.descend(site),
            None if search.backtrack() => {}
            None => run.settle(),
        }
    }
    Ok(())
}

/// No customer does better than by its best pair of usable sites.
fn apply_trivial_bound(conditions: &Conditions<'_>, run: &mut Run<'_>) -> Result<(), Stop> {
    let (instance, sites) = (run.instance, conditions.sites());
    let usable = Site::all(sites).filter(|&site| conditions.domain(site) != Domain::Closed);
    let mut onward = Vec::with_capacity(sites);
    for first in Site::all(sites) {
        onward.push(backup(instance, usable.clone(), first).0);
        run.spend_lookups(sites);
        run.poll()?;
    }
    for customer in Customer::all(sites) {
        let costs = usable
            .clone()
            .map(|first| instance.distance(customer, first).wide() + onward[first.index()].wide());
        match costs.min().and_then(Radius::from_wide) {
            Some(bound) => run.raise_bound(bound),
            None => run.settle(),
        }
        run.spend_lookups(sites);
        run.poll()?;
    }
    Ok(())
}

struct Search<'c> {
    conditions: &'c Conditions<'c>,
    domains: Vec<Domain>,
    open: Vec<Site>,
    /// The sites decided on the way here. An open one has its closed branch still to come.
    trail: Vec<Site>,
}

impl Search<'_> {
    /// The site to branch on, unless no better plan lies below this node.
    fn examine(&self, target: Radius, run: &mut Run<'_>) -> Result<Option<Site>, Stop> {
        let (conditions, instance) = (self.conditions, run.instance);
        run.poll()?;
        let Some(spare) = conditions.p.checked_sub(self.open.len()) else { return Ok(None) };
        if conditions.staying(&self.open) + spare < conditions.must_stay {
            return Ok(None);
        }
        if spare == 0 {
            Objective::Next.offer(&Plan::from_distinct(self.open.clone()), 2, run);
            return Ok(None);
        }
        // The customer with the fewest remedies. If nobody needs one, any free site will do.
        let mut best = (usize::MAX, self.free().next());
        for customer in Customer::all(instance.customers()) {
            if route(instance, &self.open, customer).total.is_none_or(|total| total > target) {
                let remedies = self.remedies(instance, customer, target);
                best = best.min((
                    remedies.clone().count(),
                    remedies.min_by_key(|&site| instance.distance(customer, site)),
                ));
                run.spend_lookups(4 * conditions.sites());
            }
            run.spend_lookups(3 * self.open.len());
            run.poll()?;
        }
        Ok(best.1)
    }

    fn free(&self) -> impl Iterator<Item = Site> + Clone {
        Site::all(self.domains.len()).filter(|site| self.domains[site.index()] == Domain::Free)
    }

    /// The free sites of which one must open to bring the customer within `target`.
    fn remedies(
        &self,
        instance: &dyn Instance,
        customer: Customer,
        target: Radius,
    ) -> impl Iterator<Item = Site> + Clone {
        let (distance, firsts) = nearest(instance, &self.open, customer).unzip();
        let (distance, firsts) =
            (distance.unwrap_or(Distance::NO_ROUTE).wide(), firsts.into_iter().flatten());
        let firsts: Vec<Customer> = firsts.map(|first| Customer(first.0)).collect();
        self.free().filter(move |&site| {
            instance.distance(customer, site).wide() <= distance.min(target.0)
                || firsts
                    .iter()
                    .any(|&first| distance + instance.distance(first, site).wide() <= target.0)
        })
    }

    fn descend(&mut self, site: Site) {
        self.domains[site.index()] = Domain::Open;
        self.open.push(site);
        self.trail.push(site);
    }

    /// Moves to the closed branch of the last site opened. Returns false if there is none.
    fn backtrack(&mut self) -> bool {
        while let Some(&site) = self.trail.last() {
            if self.domains[site.index()] == Domain::Open {
                self.domains[site.index()] = Domain::Closed;
                self.open.pop();
                return true;
            }
            self.domains[site.index()] = Domain::Free;
            self.trail.pop();
        }
        false
    }
}
