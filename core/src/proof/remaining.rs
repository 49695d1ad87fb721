//! The customers that a proof's rows may name: those that need α sites.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use super::format::{EXCLUDED, KEPT};
use crate::model::{Customer, Distance, Instance, Problem, Radius, Site};

pub(super) struct Remaining<'a> {
    whole: &'a dyn Instance,
    customers: Vec<Customer>,
    /// The largest α-distance of the others, which is the same in every plan.
    pub floor: Radius,
}

impl<'a> Remaining<'a> {
    /// Under best effort, a customer that reaches fewer than α usable sites needs them all, so they
    /// become kept in `flags`.
    pub fn new(whole: &'a dyn Instance, problem: &Problem, flags: &mut [u8]) -> Self {
        let ignored: BTreeSet<_> = problem.ignore.iter().collect();
        let mut remaining = Self { whole, customers: Vec::new(), floor: Radius(0) };
        for customer in Customer::all(whole.customers()).filter(|who| !ignored.contains(who)) {
            let routes = Site::all(flags.len()).map(|site| (site, whole.distance(customer, site)));
            let usable =
                routes.filter(|(site, far)| far.is_route() && flags[site.index()] & EXCLUDED == 0);
            let reached: Vec<_> = usable.take(problem.alpha).collect();
            if problem.best_effort && reached.len() < problem.alpha {
                reached.iter().for_each(|(site, _)| flags[site.index()] |= KEPT);
                let total = reached.iter().map(|(_, far)| u64::from(far.0)).sum();
                remaining.floor = remaining.floor.max(Radius(total));
            } else {
                remaining.customers.push(customer);
            }
        }
        remaining
    }
}

impl Instance for Remaining<'_> {
    fn customers(&self) -> usize {
        self.customers.len()
    }

    fn sites(&self) -> usize {
        self.whole.sites()
    }

    fn distance(&self, customer: Customer, site: Site) -> Distance {
        self.whole.distance(self.customers[customer.index()], site)
    }

    fn row(&self, customer: Customer, out: &mut [Distance]) {
        self.whole.row(self.customers[customer.index()], out);
    }
}
