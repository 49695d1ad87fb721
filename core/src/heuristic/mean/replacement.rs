//! The best site for the one place in a plan that is free.

use super::Standard;
use super::costs::Cost;
use crate::context::{Budget, Task};
use crate::heuristic::Vacancy;
use crate::model::{Customer, Domain, Plan, Site, Stop};

/// Puts the site of least cost in the place of `chosen`.
pub(super) fn choose(
    plan: &mut Plan,
    chosen: Site,
    standard: Standard<'_>,
    task: &Task<'_>,
    budget: &mut Budget<'_>,
) -> Result<(), Stop> {
    let may_change = !task.is_current(chosen) || task.staying(plan.sites()) > task.must_stay;
    let others = plan.sites().iter().copied().filter(|&site| site != chosen).collect();
    let mut vacancy = Vacancy::new(others, standard.needs, task, budget)?;
    let mut without = Cost::default();
    for (index, (last, rest)) in (0..).zip(vacancy.lasts.iter().zip(&vacancy.rests)) {
        without += standard.cost(Customer(index), rest + last.wide(), 1);
    }
    let mut best = cost_with(chosen, without, &mut vacancy, standard, budget);
    for site in Site::all(task.sites()).filter(|&site| site != chosen) {
        let must_serve_all = best.beyond == 0 && standard.allowance().is_none();
        if task.domain(site) != Domain::Free
            || !(may_change || task.is_current(site))
            || (must_serve_all && vacancy.witness(site, standard.radius.0, budget).is_some())
        {
            continue;
        }
        let cost = cost_with(site, without, &mut vacancy, standard, budget);
        if cost < best {
            (best, *plan) = (cost, vacancy.plan_with(site));
        } else if must_serve_all && cost.beyond > 0 {
            vacancy.add_witness(vacancy.worst().1);
        }
        budget.poll()?;
    }
    Ok(())
}

/// Only the customers that would use `site` change the cost from what it is `without` any.
fn cost_with(
    site: Site,
    without: Cost,
    vacancy: &mut Vacancy<'_>,
    standard: Standard<'_>,
    budget: &mut Budget<'_>,
) -> Cost {
    vacancy.read(site, budget);
    let mut cost = without;
    for (index, (last, offered)) in (0..).zip(vacancy.lasts.iter().zip(&vacancy.column)) {
        if offered < last {
            let (customer, rest) = (Customer(index), vacancy.rests[index as usize]);
            cost += standard.cost(customer, rest + offered.wide(), 1)
                - standard.cost(customer, rest + last.wide(), 1);
            budget.spend(8);
        }
    }
    standard.excess(cost)
}
