//! Enumeration with pruning, for a run that has no memory for neighbour lists.
//!
//! A customer beyond the target stays there until a site opens that is at least as near as its
//! nearest, or that is near enough to that one. The search branches on those sites, for the
//! customer that has the fewest: the first-fail rule of Haralick and Elliott.

use alloc::vec::Vec;

use super::Goal;
use super::route::{nearest, route};
use crate::context::{Budget, Lease, Run, Task, bytes};
use crate::model::{Customer, Distance, Domain, Instance, Plan, Radius, Site, Stop};
use crate::search::Found;

pub(super) fn pursue(goal: &mut Goal, task: &Task<'_>, run: &mut Run<'_>) -> Result<(), Stop> {
    let mut search = Search::new(task)?;
    while let Some(target) = goal.target(task, run) {
        match search.next_leaf(target, &mut run.budget)? {
            Some(plan) => goal.offer(plan, task, run),
            None => goal.give_up(run),
        }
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
