//! The p-next-center problem, by depth-first search.
//!
//! Opening a site can make a route longer, so covering rows do not apply. But a customer beyond
//! the target stays there until a site opens that is at least as near as its nearest, or that is
//! near enough to that one. The search branches on those sites.

use alloc::vec;
use alloc::vec::Vec;

use super::{Objective, no_route};
use crate::context::{Budget, Lease, Run, Task, bytes};
use crate::heuristic::swap_search;
use crate::model::{Assignment, Customer, Distance, Domain, Instance, Plan, Radius, Site, Stop};
use crate::search::{Found, Strategy};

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
    task: &Task<'_>,
    strategy: &Strategy<'_>,
    run: &mut Run<'_>,
) -> Result<(), Stop> {
    if let Some(mut layout) = strategy.first_layout(task, &mut run.budget)? {
        Objective::Next.improve(&layout.plan(), task, run);
        swap_search(&mut layout, &mut run.budget)?;
        Objective::Next.improve(&layout.plan(), task, run);
    }
    let mut search = Search::new(task)?;
    apply_trivial_bound(task, run)?;
    while let Some(target) = run.incumbent.target(task.alpha) {
        match search.next_leaf(target, &mut run.budget)? {
            Some(plan) => Objective::Next.improve(&plan, task, run),
            None => run.close_gap(),
        }
    }
    Ok(())
}

/// Looks for a plan within `target`.
pub(super) fn find_within(target: Radius, task: &Task<'_>, budget: &mut Budget<'_>) -> Found {
    let mut search = Search::new(task)?;
    while let Some(plan) = search.next_leaf(target, budget)? {
        if Objective::Next.radius(&plan, task, budget).is_some_and(|radius| radius <= target) {
            return Ok(Some(plan));
        }
    }
    Ok(None)
}

/// No customer does better than by its best pair of usable sites.
fn apply_trivial_bound(task: &Task<'_>, run: &mut Run<'_>) -> Result<(), Stop> {
    let (instance, sites) = (task.instance, task.sites());
    let usable = Site::all(sites).filter(|&site| task.domain(site) != Domain::Closed);
    let mut onward = Vec::with_capacity(sites);
    for first in Site::all(sites) {
        onward.push(backup(instance, usable.clone(), first).0);
        run.budget.spend_lookups(sites, task);
        run.budget.poll()?;
    }
    for customer in Customer::all(sites) {
        let costs = usable
            .clone()
            .map(|first| instance.distance(customer, first).wide() + onward[first.index()].wide());
        match costs.min().and_then(Radius::from_wide) {
            Some(bound) => run.raise_bound(bound),
            None => run.close_gap(),
        }
        run.budget.spend_lookups(sites, task);
        run.budget.poll()?;
    }
    Ok(())
}

struct Search<'c> {
    task: &'c Task<'c>,
    domains: Vec<Domain>,
    open: Vec<Site>,
    /// The sites decided on the way here. An open one has its closed branch still to come.
    trail: Vec<Site>,
    is_finished: bool,
    _lease: Lease<'c>,
}

impl<'c> Search<'c> {
    fn new(task: &'c Task<'c>) -> Result<Self, Stop> {
        let _lease = task.memory.lease(bytes::<[Site; 4]>(task.sites()))?;
        let open =
            Site::all(task.sites()).filter(|&site| task.domain(site) == Domain::Open).collect();
        let domains = task.domains.clone();
        Ok(Self { task, domains, open, trail: Vec::new(), is_finished: false, _lease })
    }

    /// The next p sites that the search cannot rule out for `target`, which never rises.
    fn next_leaf(&mut self, target: Radius, budget: &mut Budget<'_>) -> Found {
        while !self.is_finished {
            budget.statistics.nodes += 1;
            budget.poll()?;
            let (task, open) = (self.task, &self.open);
            let spare = task.p.checked_sub(open.len());
            let spare = spare.filter(|spare| task.staying(open) + spare >= task.must_stay);
            let leaf = (spare == Some(0)).then(|| Plan::from_distinct(open.clone()));
            let site = if spare > Some(0) { self.choose(target, budget)? } else { None };
            match site {
                Some(site) => self.descend(site),
                None => self.is_finished = !self.backtrack(),
            }
            if leaf.is_some() {
                return Ok(leaf);
            }
        }
        Ok(None)
    }

    /// The site to branch on, unless no plan within `target` lies below this node.
    fn choose(&self, target: Radius, budget: &mut Budget<'_>) -> Result<Option<Site>, Stop> {
        let (task, instance) = (self.task, self.task.instance);
        // The customer with the fewest remedies. If nobody needs one, any free site will do.
        let mut best = (usize::MAX, self.free().next());
        for customer in Customer::all(instance.customers()) {
            if route(instance, &self.open, customer).total.is_none_or(|total| total > target) {
                let remedies = self.remedies(instance, customer, target);
                best = best.min((
                    remedies.clone().count(),
                    remedies.min_by_key(|&site| instance.distance(customer, site)),
                ));
                budget.spend_lookups(4 * task.sites(), task);
            }
            budget.spend_lookups(3 * self.open.len(), task);
            budget.poll()?;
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
