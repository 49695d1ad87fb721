//! A customer's routes, and the sets of α sites that could serve it.

use alloc::vec;
use alloc::vec::Vec;

use crate::model::{Customer, Instance, Problem, Site};

/// The sites that `customer` can reach and that may open, with their distances, in order of site.
pub(crate) fn routes(
    instance: &dyn Instance,
    problem: &Problem,
    customer: Customer,
) -> Vec<(Site, u64)> {
    let mut usable = vec![true; instance.sites()];
    problem.exclude.iter().for_each(|site| usable[site.index()] = false);
    Site::all(instance.sites())
        .map(|site| (site, instance.distance(customer, site)))
        .filter(|(site, distance)| usable[site.index()] && distance.is_route())
        .map(|(site, distance)| (site, distance.0.into()))
        .collect()
}

/// The largest sum of a customer's α shortest routes, or `None` if one has fewer.
pub(crate) fn trivial_bound(instance: &dyn Instance, problem: &Problem) -> Option<u64> {
    Customer::all(instance.customers()).try_fold(0, |largest: u64, customer| {
        let mut routes = routes(instance, problem, customer);
        routes.sort_unstable_by_key(|&(_, length)| length);
        Some(largest.max(routes.get(..problem.alpha)?.iter().map(|&(_, length)| length).sum()))
    })
}

/// Every customer's sets, shortest first.
pub(crate) struct Sets {
    alpha: usize,
    /// The sites of all sets, α at a time.
    members: Vec<Site>,
    /// For each customer, the length of each set that it can reach, and where it is in `members`.
    ranked: Vec<Vec<(u64, usize)>>,
}

impl Sets {
    /// The problem must be valid, and small enough for F3-V.
    pub fn new(instance: &dyn Instance, problem: &Problem) -> Self {
        let alpha = problem.alpha;
        let members = combinations(instance.sites(), alpha);
        let rank = |customer| {
            let mut distance = vec![None; instance.sites()];
            for (site, length) in routes(instance, problem, customer) {
                distance[site.index()] = Some(length);
            }
            let length =
                |set: &[Site]| set.iter().map(|site| distance[site.index()]).sum::<Option<u64>>();
            let mut ranked: Vec<_> = (members.chunks(alpha).enumerate())
                .filter_map(|(index, set)| Some((length(set)?, index * alpha)))
                .collect();
            ranked.sort_unstable();
            ranked
        };
        let ranked = Customer::all(instance.customers()).map(rank).collect();
        Self { alpha, members, ranked }
    }

    /// The sites and the length of each set of `customer`, shortest first.
    pub fn of(&self, customer: Customer) -> impl ExactSizeIterator<Item = (&[Site], u64)> {
        let ranked = self.ranked[customer.index()].iter();
        ranked.map(|&(length, start)| (&self.members[start..][..self.alpha], length))
    }

    /// How many sets there are, over all customers.
    pub fn count(&self) -> usize {
        self.ranked.iter().map(Vec::len).sum()
    }

    /// The α-distances that a radius could be, ascending: none is below any customer's shortest.
    pub fn radii(&self) -> Vec<u64> {
        let shortest = |ranked: &Vec<(u64, usize)>| ranked.first().map_or(u64::MAX, |set| set.0);
        let trivial_bound = self.ranked.iter().map(shortest).max().unwrap_or(0);
        let lengths = self.ranked.iter().flatten().map(|&(length, _)| length);
        let mut radii: Vec<_> = lengths.filter(|&length| length >= trivial_bound).collect();
        radii.sort_unstable();
        radii.dedup();
        radii
    }
}

/// Every ascending choice of `size` sites out of `sites`, one after the other.
fn combinations(sites: usize, size: usize) -> Vec<Site> {
    let mut set: Vec<Site> = Site::all(size).collect();
    let mut all = set.clone();
    while let Some(moved) = (0..size).rfind(|&place| set[place].index() < sites - size + place) {
        set[moved].0 += 1;
        for place in moved + 1..size {
            set[place].0 = set[place - 1].0 + 1;
        }
        all.extend(&set);
    }
    all
}
