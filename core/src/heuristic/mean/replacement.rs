//! The best site for the one place in a plan that is free.

use super::Standard;
use super::costs::Cost;
use crate::context::Budget;
use crate::heuristic::Layout;
use crate::model::{Customer, Distance, Plan, Site, Stop, wide_sum};

/// Puts the site of least cost in the place of `chosen`. `layout` holds `plan`.
pub(super) fn choose(
    plan: &mut Plan,
    chosen: Site,
    mut layout: Layout<'_>,
    standard: Standard<'_>,
    budget: &mut Budget<'_>,
) -> Result<(), Stop> {
    let task = layout.task;
    let may_change = layout.may_close(chosen, layout.has_move_for_any());
    layout.close_site(chosen, budget);
    let total = |layout: &Layout<'_>, customer, offered: Distance| {
        let serving = &layout.nearest(customer)[..standard.needs.of(customer)];
        let last = serving.last().map_or(0, |near| near.distance.wide());
        wide_sum(serving) - last + last.min(offered.wide())
    };
    let cost_of = |layout: &mut Layout<'_>, site, budget: &mut Budget<'_>| {
        layout.read_column(site, budget);
        budget.spend(8 * layout.customers());
        let mut cost = Cost::default();
        for (customer, &offered) in Customer::all(layout.customers()).zip(&layout.line) {
            cost += standard.cost(customer, total(layout, customer, offered), 1);
        }
        standard.excess(cost)
    };
    let mut best = cost_of(&mut layout, chosen, budget);
    // Most candidates already fail the customer that is worst off without any.
    let alone = |customer: &Customer| total(&layout, *customer, Distance::NO_ROUTE);
    let worst = Customer::all(layout.customers()).max_by_key(alone).unwrap_or(Customer(0));
    for site in Site::all(task.sites()) {
        budget.spend_lookups(1, task);
        let fails = total(&layout, worst, task.instance.distance(worst, site)) > standard.radius.0;
        let is_allowed = layout.may_open(site) && (may_change || task.is_current(site));
        if !is_allowed || (fails && best.beyond == 0 && standard.allowance().is_none()) {
            continue;
        }
        let cost = cost_of(&mut layout, site, budget);
        if cost < best {
            (best, *plan) = (cost, Plan::from_distinct([layout.open(), &[site]].concat()));
        }
        budget.poll()?;
    }
    Ok(())
}
