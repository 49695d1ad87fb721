//! The sites to which each customer may still be assigned: the x variables that are not fixed.

use alloc::vec::Vec;

use crate::context::{Budget, Lease, Task, bytes};
use crate::model::{Customer, Domain, Neighbour, Radius, Site, Stop, wide_sum};

/// A customer's sets are listed only while they have this many members in all.
const MAX_SET_MEMBERS: usize = 1 << 18;

/// For each customer, at least α sites, nearest first. Lists only ever lose their far end, so a
/// site's *rank* in a list never changes.
pub(super) struct Reach<'a> {
    pub alpha: usize,
    pub target: Radius,
    lists: Vec<Vec<Neighbour>>,
    fixes: bool,
    _leases: Vec<Lease<'a>>,
}

/// The sets of α sites that serve one customer within the target.
pub(super) struct Sets {
    alpha: usize,
    ranks: Vec<usize>,
    pub totals: Vec<u64>,
}

impl Sets {
    /// The ranks in one set, ascending.
    pub fn members(&self, set: usize) -> &[usize] {
        &self.ranks[set * self.alpha..][..self.alpha]
    }
}

impl<'a> Reach<'a> {
    /// The trivial bound must be within `target`. With `fixes`, remoteness and the target apply.
    pub fn new(
        task: &Task<'a>,
        fixes: bool,
        target: Radius,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        let (instance, alpha) = (task.instance, task.alpha);
        let (mut lists, mut leases) = (Vec::new(), Vec::new());
        for customer in Customer::all(instance.customers()) {
            let mut list: Vec<_> = Site::all(instance.sites())
                .filter(|&site| task.domain(site) != Domain::Closed)
                .map(|site| Neighbour { distance: instance.distance(customer, site), site })
                .collect();
            list.sort_by_key(|near| near.distance);
            if fixes {
                // Any plan opens p of the usable sites, so remoteness must count among those:
                // without the excluded ones, and with those that have no route.
                list.truncate(list.len() - (task.p - alpha));
            }
            list.retain(|near| near.distance.is_route());
            if fixes {
                drop_beyond(&mut list, alpha, target);
            }
            list.shrink_to_fit();
            leases.push(task.memory.lease(bytes::<Neighbour>(list.len() + 5))?);
            lists.push(list);
            budget.spend_lookups(instance.sites(), task);
            budget.poll()?;
        }
        Ok(Self { alpha, target, lists, fixes, _leases: leases })
    }

    /// Tells whether `target` is lower than before.
    pub fn lower_target(&mut self, target: Radius) -> bool {
        let is_lower = target < self.target;
        if is_lower && self.fixes {
            self.lists.iter_mut().for_each(|list| drop_beyond(list, self.alpha, target));
        }
        self.target = self.target.min(target);
        is_lower
    }

    pub fn list(&self, customer: Customer) -> &[Neighbour] {
        &self.lists[customer.index()]
    }

    pub fn lists(&self) -> impl ExactSizeIterator<Item = &[Neighbour]> {
        self.lists.iter().map(Vec::as_slice)
    }

    pub fn customers(&self) -> impl Iterator<Item = Customer> + use<> {
        Customer::all(self.lists.len())
    }

    /// The customer's sets, unless there are too many.
    pub fn sets(&self, customer: Customer) -> Option<Sets> {
        let (list, alpha) = (self.list(customer), self.alpha);
        let mut sets = Sets { alpha, ranks: Vec::new(), totals: Vec::new() };
        let mut set: Vec<usize> = (0..alpha).collect();
        let mut total = Some(wide_sum(&list[..alpha])).filter(|&total| total <= self.target.0);
        while let Some(current) = total {
            if sets.ranks.len() >= MAX_SET_MEMBERS {
                return None;
            }
            sets.ranks.extend_from_slice(&set);
            sets.totals.push(current);
            total = self.advance(list, &mut set, current);
        }
        Some(sets)
    }

    /// Steps to the next set within the target, in lexical order, and gives its total.
    fn advance(&self, list: &[Neighbour], set: &mut [usize], mut head: u64) -> Option<u64> {
        for position in (0..set.len()).rev() {
            head -= list[set[position]].distance.wide();
            let tail = set[position] + 1..set[position] + 1 + set.len() - position;
            let total = list.get(tail.clone()).map(|tail| head + wide_sum(tail));
            if total.is_some_and(|total| total <= self.target.0) {
                set[position..].iter_mut().zip(tail).for_each(|(slot, rank)| *slot = rank);
                return total;
            }
        }
        None
    }
}

/// The upper-bound equalities: a site goes if even the α − 1 nearest cannot make up for it.
fn drop_beyond(list: &mut Vec<Neighbour>, alpha: usize, target: Radius) {
    let others = wide_sum(&list[..alpha - 1]);
    let within = list.partition_point(|near| others + near.distance.wide() <= target.0);
    list.truncate(within.max(alpha));
}
