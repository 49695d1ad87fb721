//! Scoring a plan from the instance before it becomes the incumbent, without a look at every pair.
//!
//! The searches here take their radii from the index, and are not trusted with them. This scoring
//! reads only [`Instance::distance`]. It skips a customer whom the sites of the one before serve
//! within the largest α-distance so far, since that customer cannot raise it.

use alloc::vec;

use crate::context::{Run, Task};
use crate::model::{Customer, Instance, Neighbour, Plan, Radius, Sweep};

/// The work of scoring one customer, for each of its α sites.
const CUSTOMER_WORK: usize = 8;

/// Offers `plan`. `customers` are all of them, best in an order that keeps neighbours together.
pub(super) fn accept(
    plan: &Plan,
    customers: impl Iterator<Item = Customer>,
    task: &Task<'_>,
    run: &mut Run<'_>,
) {
    let pay = |_: &Customer| {
        run.budget.spend(CUSTOMER_WORK * task.alpha);
        run.budget.tick();
    };
    let customers = customers.inspect(pay);
    let radius = score(task.instance, task.alpha, plan, customers);
    run.offer_scored(plan, radius);
}

pub(super) fn score(
    instance: &dyn Instance,
    alpha: usize,
    plan: &Plan,
    customers: impl Iterator<Item = Customer>,
) -> Option<Radius> {
    let (mut nearest, mut largest) = (vec![Neighbour::NONE; alpha], None);
    let sweep = Sweep::new(instance, plan.sites());
    for customer in customers {
        let wide = |near: &Neighbour| instance.distance(customer, near.site).wide();
        if largest.is_none_or(|largest| nearest.iter().map(wide).sum::<u64>() > largest) {
            let total =
                Radius::from_wide(sweep.serve(customer, largest.unwrap_or(0), &mut nearest))?;
            largest = largest.max(Some(total.0));
        }
    }
    largest.map(Radius)
}
