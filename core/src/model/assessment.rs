//! What a plan does for the customers of a problem, with its ignored customers and its demand.

use alloc::vec;
use alloc::vec::Vec;

use super::{
    Customer, Error, Instance, Needs, Neighbour, Plan, Problem, Radius, Sweep, check_sites,
    wide_sum,
};

/// The result of [`assess`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Assessment {
    /// The largest α-distance of the customers that are not left out. `None` if one of them is
    /// unserved, which cannot be under [`Problem::best_effort`].
    pub radius: Option<Radius>,
    /// The first of the served customers that are worst off.
    pub worst: Option<Customer>,
    /// Their mean α-distance, weighted by demand, unless they have none.
    pub mean: Option<f64>,
    /// The customers that reach fewer than α open sites, besides the ignored ones.
    pub unserved: Vec<Customer>,
    /// The customers that the radius does not cover: the ignored ones and, under best effort, those
    /// that reach no site or fewer than they [need](Needs).
    pub left_out: Vec<Customer>,
}

/// Scores `plan` under `problem`, whose side conditions it need not meet.
///
/// # Errors
/// If a site or a customer is unknown, the demand does not fit the instance, or α is out of range.
pub fn assess(
    instance: &dyn Instance,
    problem: &Problem,
    plan: &Plan,
) -> Result<Assessment, Error> {
    problem.validate_customers(instance)?;
    check_sites(instance, plan.sites())?;
    Ok(assess_valid(instance, problem, plan))
}

pub(crate) fn assess_valid(instance: &dyn Instance, problem: &Problem, plan: &Plan) -> Assessment {
    let needs = Needs::new(instance, problem);
    let mut is_ignored = vec![false; instance.customers()];
    problem.ignore.iter().for_each(|customer| is_ignored[customer.index()] = true);
    let sweep = Sweep::exact(instance, plan.sites());
    let mut nearest = vec![Neighbour::NONE; problem.alpha];
    let (mut unserved, mut left_out) = (Vec::new(), Vec::new());
    let (mut worst, mut sum, mut demand) = (None::<(Radius, Customer)>, 0u128, 0u64);
    for customer in Customer::all(instance.customers()) {
        if is_ignored[customer.index()] {
            left_out.push(customer);
            continue;
        }
        if Radius::from_wide(sweep.nearest(customer, &mut nearest)).is_none() {
            unserved.push(customer);
        }
        let needed = &nearest[..needs.of(customer)];
        let Some(total) = Radius::from_wide(wide_sum(needed)).filter(|_| !needed.is_empty()) else {
            left_out.extend(problem.best_effort.then_some(customer));
            continue;
        };
        if worst.is_none_or(|(largest, _)| total > largest) {
            worst = Some((total, customer));
        }
        sum += u128::from(total.0) * u128::from(problem.demand_of(customer));
        demand += u64::from(problem.demand_of(customer));
    }
    let (radius, worst) = worst.unzip();
    Assessment {
        radius: (problem.best_effort || unserved.is_empty()).then(|| radius.unwrap_or_default()),
        worst,
        mean: (demand > 0).then(|| sum as f64 / demand as f64),
        unserved,
        left_out,
    }
}
