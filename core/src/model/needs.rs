//! How many sites each customer needs, once some are ignored or cannot reach α.

use alloc::vec;
use alloc::vec::Vec;

use super::{Customer, Instance, Problem, Site, distinct};

/// For each customer, how many of its nearest open sites count. With 0 it is left out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Needs {
    alpha: usize,
    /// By customer, or empty if all need α.
    counts: Vec<u16>,
}

impl Needs {
    /// Everyone needs `alpha`.
    pub const fn all(alpha: usize) -> Self {
        Self { alpha, counts: Vec::new() }
    }

    /// An ignored customer needs none. Under [`Problem::best_effort`], one that reaches fewer than
    /// α usable sites needs those. Every other needs α.
    pub fn new(instance: &dyn Instance, problem: &Problem) -> Self {
        Self::in_steps(instance, problem, &mut |_| ())
    }

    /// As [`Self::new`], and tells `read` of the distances as it reads them.
    pub(crate) fn in_steps(
        instance: &dyn Instance,
        problem: &Problem,
        read: &mut dyn FnMut(usize),
    ) -> Self {
        let mut needs = Self::all(problem.alpha);
        let exclude = distinct(&problem.exclude);
        // Nearly everyone reaches the first α usable sites, which saves a look at the exclusions.
        let usable =
            Site::all(instance.sites()).filter(|site| exclude.binary_search(site).is_err());
        let first: Vec<Site> = usable.take(problem.alpha).collect();
        for customer in Customer::all(instance.customers()).filter(|_| problem.best_effort) {
            read(first.len());
            if first.len() < problem.alpha
                || first.iter().any(|&site| !instance.distance(customer, site).is_route())
            {
                let reached = reachable(instance, customer, &exclude).take(problem.alpha).count();
                needs.lower(customer, reached, instance);
                read(instance.sites());
            }
        }
        problem.ignore.iter().for_each(|&customer| needs.lower(customer, 0, instance));
        needs
    }

    /// How many sites `customer` needs.
    #[inline]
    pub fn of(&self, customer: Customer) -> usize {
        self.counts.get(customer.index()).map_or(self.alpha, |&count| count.into())
    }

    /// The same for an instance of only these `customers`.
    pub(crate) fn among(&self, customers: &[Customer]) -> Self {
        let counts = customers.iter().filter_map(|customer| self.counts.get(customer.index()));
        Self { alpha: self.alpha, counts: counts.copied().collect() }
    }

    pub(crate) fn is_uniform(&self) -> bool {
        self.counts.is_empty()
    }

    pub(crate) fn lower(&mut self, customer: Customer, count: usize, instance: &dyn Instance) {
        if count < self.of(customer) && customer.index() < instance.customers() {
            if self.counts.is_empty() {
                self.counts = vec![self.alpha as u16; instance.customers()];
            }
            self.counts[customer.index()] = count as u16;
        }
    }
}

/// The sites that `customer` has a route to, besides those in the sorted list `exclude`.
pub(crate) fn reachable(
    instance: &dyn Instance,
    customer: Customer,
    exclude: &[Site],
) -> impl Iterator<Item = Site> {
    Site::all(instance.sites()).filter(move |site| {
        instance.distance(customer, *site).is_route() && exclude.binary_search(site).is_err()
    })
}
