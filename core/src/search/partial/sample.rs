//! The customers and the sites that the annealing works on: all, unless they are too many.

use alloc::vec::Vec;

use crate::context::{Random, Task};
use crate::model::{Allowance, Customer, Domain, Plan, Site};

pub(super) struct Sample {
    pub customers: Vec<Customer>,
    /// By place in `customers`, and how much of them may lie beyond the radius.
    pub weights: Vec<u64>,
    pub most: u64,
    pub sites: Vec<Site>,
}

impl Sample {
    /// About so many `customers` and `sites`, with the sites of `plan` and those that it may go back to.
    pub fn draw(
        [customers, sites]: [usize; 2],
        plan: &Plan,
        allowance: &Allowance,
        task: &Task<'_>,
        random: &mut Random,
    ) -> Self {
        let is_drawn = |site: &Site| {
            plan.contains(*site)
                || (task.domain(*site) != Domain::Closed
                    && (task.is_current(*site) || random.below(task.sites()) < sites))
        };
        let sites = Site::all(task.sites()).filter(is_drawn).collect();
        let everyone = Customer::all(task.customers());
        // Customers are drawn in proportion to their weight, and each draw stands for `step` of it.
        let total: u64 = everyone.clone().map(|customer| allowance.weight(customer)).sum();
        let step = if customers < task.customers() { total.div_ceil(customers as u64) } else { 1 };
        let mut rest = random.next() % step;
        let drawn = everyone.filter_map(|customer| {
            rest += allowance.weight(customer);
            let weight = rest - rest % step;
            rest -= weight;
            (weight > 0).then_some((customer, weight))
        });
        let (customers, weights) = drawn.unzip();
        Self { customers, weights, most: allowance.most, sites }
    }

    pub fn is_whole(&self, task: &Task<'_>) -> bool {
        let usable = task.domains.iter().filter(|&&domain| domain != Domain::Closed);
        self.customers.len() == task.customers() && self.sites.len() == usable.count()
    }
}
