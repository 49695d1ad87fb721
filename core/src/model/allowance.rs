//! The demand that may lie beyond the radius when only a [`Share`](super::Share) must be served.

use alloc::vec;
use alloc::vec::Vec;

use super::{Customer, Instance, Needs, Neighbour, Problem, Radius, Score, Site, Sweep, wide_sum};

/// The weights of an instance's customers, and how much of them may lie beyond the radius.
#[derive(Clone)]
pub(crate) struct Allowance {
    /// By customer. It is 0 for one that needs no site.
    pub weights: Vec<u32>,
    pub needs: Needs,
    pub most: u64,
}

impl Allowance {
    /// `None` if the radius is for everyone. A customer that needs no site, and is not ignored, is
    /// beyond every radius and takes its weight out of the allowance.
    pub fn new(instance: &dyn Instance, problem: &Problem, needs: &Needs) -> Option<Self> {
        if !problem.has_share() {
            return None;
        }
        let customers = Customer::all(instance.customers());
        let mut weights: Vec<u32> = customers.clone().map(|who| problem.demand_of(who)).collect();
        problem.ignore.iter().for_each(|customer| weights[customer.index()] = 0);
        let mut most = problem.serve.rest_of(weights.iter().map(|&weight| u64::from(weight)).sum());
        for customer in customers.filter(|&customer| needs.of(customer) == 0) {
            most = most.saturating_sub(core::mem::take(&mut weights[customer.index()]).into());
        }
        Some(Self { weights, needs: needs.clone(), most })
    }

    #[inline]
    pub fn weight(&self, customer: Customer) -> u64 {
        self.weights[customer.index()].into()
    }

    /// The same for an instance of only these `customers`.
    pub fn among(&self, customers: &[Customer]) -> Self {
        let weights = customers.iter().map(|customer| self.weights[customer.index()]).collect();
        Self { weights, needs: self.needs.among(customers), most: self.most }
    }

    /// The radius of `open`, and a customer that sets it. It calls `step` for each customer.
    pub fn score(
        &self,
        instance: &dyn Instance,
        alpha: usize,
        open: &[Site],
        step: &mut dyn FnMut(),
    ) -> Score {
        let (sweep, mut nearest) = (Sweep::exact(instance, open), vec![Neighbour::NONE; alpha]);
        let total = |customer| {
            step();
            sweep.nearest(customer, &mut nearest);
            (wide_sum(&nearest[..self.needs.of(customer)]), customer)
        };
        let mut totals: Vec<_> = Customer::all(self.weights.len()).map(total).collect();
        let (radius, worst) = self.radius(&mut totals);
        Score { radius, worst: worst.unwrap_or(Customer(0)) }
    }

    /// The least radius that leaves no more than the allowance beyond it, and a customer whose
    /// α-distance that is. `totals` has wide sums, and is left in descending order.
    pub fn radius(&self, totals: &mut [(u64, Customer)]) -> (Option<Radius>, Option<Customer>) {
        totals.sort_unstable_by(|a, b| b.cmp(a));
        let mut beyond = 0;
        let first_within = totals.iter().find(|&&(_, customer)| {
            beyond += self.weight(customer);
            beyond > self.most
        });
        let (total, customer) = first_within.copied().unzip();
        (Radius::from_wide(total.unwrap_or(0)), customer)
    }
}
