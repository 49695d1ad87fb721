//! A problem with customers that need fewer than α sites, as a plain one on the other customers.
//!
//! A customer that needs k sites, with 0 < k < α, reaches no others. So those k must be kept, and
//! its α-distance is the same in every plan: a *floor* under the radius. With a share of the demand
//! it may be given up instead, so it stays, and only the customers of no weight go.

use alloc::vec::Vec;

use crate::model::{
    Allowance, Customer, Distance, Instance, Needs, Neighbour, Points, Problem, Radius, Site,
    distinct, reachable,
};

/// A problem in which every customer needs α sites, and whose radius counts as `floor` at least.
#[derive(Clone, Copy)]
pub(crate) struct Plain<'a> {
    pub instance: &'a dyn Instance,
    /// It may keep more than p sites, and then has no plan.
    pub problem: &'a Problem,
    pub floor: Radius,
    /// If there is one, some customers may need fewer sites after all.
    #[cfg(feature = "std")]
    pub allowance: Option<&'a Allowance>,
}

impl<'a> Plain<'a> {
    /// A problem that leaves nobody out.
    pub fn new(instance: &'a dyn Instance, problem: &'a Problem) -> Self {
        Self {
            instance,
            problem,
            floor: Radius(0),
            #[cfg(feature = "std")]
            allowance: None,
        }
    }
}

pub(crate) struct Reduction<'a> {
    /// `None` if all remain.
    remaining: Option<Remaining<'a>>,
    whole: &'a dyn Instance,
    pub problem: Problem,
    floor: Radius,
    allowance: Option<Allowance>,
}

impl<'a> Reduction<'a> {
    pub fn new(whole: &'a dyn Instance, problem: &Problem, needs: &Needs) -> Self {
        let Problem { p, alpha, ref keep, ref exclude, ref move_limit, .. } = *problem;
        let (keep, exclude, move_limit) = (keep.clone(), distinct(exclude), move_limit.clone());
        let allowance = Allowance::new(whole, problem, needs);
        let problem = Problem { keep, exclude, move_limit, ..Problem::new(p, alpha) };
        let mut reduction =
            Self { remaining: None, whole, problem, floor: Radius(0), allowance: None };
        if let Some(allowance) = allowance {
            reduction.keep_weighty(allowance);
        } else if !needs.is_uniform() {
            reduction.set_aside(needs);
        }
        reduction
    }

    pub fn plain(&self) -> Plain<'_> {
        let instance = self.remaining.as_ref().map_or(self.whole, |remaining| remaining);
        Plain {
            floor: self.floor,
            #[cfg(feature = "std")]
            allowance: self.allowance.as_ref(),
            ..Plain::new(instance, &self.problem)
        }
    }

    /// If no customer has any weight, the problem is the plain one with no customers.
    fn keep_weighty(&mut self, allowance: Allowance) {
        let everyone = Customer::all(self.whole.customers());
        let customers: Vec<_> = everyone.filter(|&who| allowance.weight(who) > 0).collect();
        self.allowance = Some(allowance.among(&customers)).filter(|_| !customers.is_empty());
        if customers.len() < self.whole.customers() {
            self.keep_only(customers);
        }
    }

    fn set_aside(&mut self, needs: &Needs) {
        let (whole, Problem { alpha, keep, exclude, .. }) = (self.whole, &mut self.problem);
        let mut customers = Vec::new();
        for customer in Customer::all(whole.customers()) {
            if needs.of(customer) == *alpha {
                customers.push(customer);
                continue;
            }
            let first = keep.len();
            keep.extend(reachable(whole, customer, exclude).take(needs.of(customer)));
            let lengths = keep[first..].iter().map(|&site| whole.distance(customer, site).wide());
            self.floor = self.floor.max(Radius(lengths.sum()));
        }
        *keep = distinct(keep);
        self.keep_only(customers);
    }

    fn keep_only(&mut self, customers: Vec<Customer>) {
        let whole = self.whole;
        if customers.is_empty() {
            self.problem.alpha = 1;
        }
        let points = whole.points().and_then(|points| points.of_customers(&customers));
        self.remaining = Some(Remaining { whole, customers, points });
    }
}

/// Some of an instance's customers. An instance cannot be empty, so for none it has one customer
/// that is at every site.
struct Remaining<'a> {
    whole: &'a dyn Instance,
    customers: Vec<Customer>,
    points: Option<Points>,
}

impl Instance for Remaining<'_> {
    fn customers(&self) -> usize {
        self.customers.len().max(1)
    }

    fn sites(&self) -> usize {
        self.whole.sites()
    }

    fn distance(&self, customer: Customer, site: Site) -> Distance {
        let customer = self.customers.get(customer.index());
        customer.map_or(Distance(0), |&customer| self.whole.distance(customer, site))
    }

    fn row(&self, customer: Customer, out: &mut [Distance]) {
        match self.customers.get(customer.index()) {
            Some(&customer) => self.whole.row(customer, out),
            None => out.fill(Distance(0)),
        }
    }

    fn offer_sites(&self, customer: Customer, sites: &[Site], nearest: &mut [Neighbour]) {
        match self.customers.get(customer.index()) {
            Some(&customer) => self.whole.offer_sites(customer, sites, nearest),
            None => sites
                .iter()
                .for_each(|&site| Neighbour { distance: Distance(0), site }.offer_to(nearest)),
        }
    }

    fn sorted_sites(&self, customer: Customer) -> Option<&[u16]> {
        self.whole.sorted_sites(*self.customers.get(customer.index())?)
    }

    fn points(&self) -> Option<&Points> {
        self.points.as_ref()
    }

    fn lookup_work(&self) -> u32 {
        self.whole.lookup_work()
    }
}
