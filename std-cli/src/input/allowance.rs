//! The demand that may lie beyond the radius, for α-distances that `assess` cannot give: unrounded
//! ones, and those of many similar plans. The rule is that of `assess`.

use alphacenter_core::{Customer, Problem, Share};

pub struct Allowance<'a> {
    problem: &'a Problem,
    most: u64,
}

impl<'a> Allowance<'a> {
    /// `counted` has each customer that is not ignored, and whether it has the sites that it needs.
    pub fn new(problem: &'a Problem, counted: impl Iterator<Item = (Customer, bool)>) -> Self {
        let (mut all, mut cut_off) = (0, 0);
        for (customer, has_route) in counted {
            all += weight(problem, customer);
            cut_off += if has_route { 0 } else { weight(problem, customer) };
        }
        let rest = rest_of(all, problem.serve);
        Self { problem, most: if problem.best_effort { rest.max(cut_off) } else { rest } }
    }

    /// The α-distance that is the radius, or `None` if every customer may be beyond it.
    pub fn radius<T>(&self, worst_first: impl IntoIterator<Item = (Customer, T)>) -> Option<T> {
        let mut beyond = 0;
        let first_within = worst_first.into_iter().find(|&(customer, _)| {
            beyond += weight(self.problem, customer);
            beyond > self.most
        });
        first_within.map(|(_, total)| total)
    }
}

/// How much of `demand` is left over by `share`.
pub fn rest_of(demand: u64, share: Share) -> u64 {
    let (part, whole) = share.fraction();
    (u128::from(demand) * u128::from(whole - part) / u128::from(whole)) as u64
}

/// What `customer` counts for, in the share and in the mean.
pub fn weight(problem: &Problem, customer: Customer) -> u64 {
    problem.demand.get(customer.index()).map_or(1, |&weight| weight.into())
}

/// Those of so many `customers` that `problem` does not ignore.
pub fn counted(problem: &Problem, customers: usize) -> impl Iterator<Item = Customer> + use<> {
    let mut ignored = problem.ignore.clone();
    ignored.sort_unstable();
    Customer::all(customers).filter(move |customer| ignored.binary_search(customer).is_err())
}
