//! The first plan: keep opening the site nearest to the customer that is worst off.
//!
//! This is the starting heuristic of Gaar, Joosten and Sinnl, a farthest-first traversal. It begins
//! with the sites that the side conditions ask for and opens no excluded one, so its plan is valid.

use alloc::vec::Vec;

use super::Layout;
use crate::context::{Budget, Random};
use crate::model::{Customer, Site, Stop};

/// Fills `layout` with p sites, of which the first are `start`.
pub(crate) fn greedy(
    layout: &mut Layout<'_>,
    start: Vec<Site>,
    random: &mut Random,
    budget: &mut Budget<'_>,
) -> Result<(), Stop> {
    let task = layout.task;
    let may_stop = layout.is_large();
    let mut start = start.into_iter();
    layout.load(&[], budget)?;
    while layout.open().len() < task.p {
        let Some(site) = start.next().or_else(|| next_site(layout, random, budget)) else { break };
        layout.open_site(site, budget);
        if may_stop {
            budget.poll()?;
        }
    }
    Ok(())
}

fn next_site(
    layout: &mut Layout<'_>,
    random: &mut Random,
    budget: &mut Budget<'_>,
) -> Option<Site> {
    let sites = Site::all(layout.task.sites());
    if layout.open().is_empty() {
        let mut usable = sites.filter(|&site| layout.may_open(site));
        return usable.nth(random.below(usable.clone().count()));
    }
    layout.read_row(random_worst(layout, random), budget);
    budget.spend(2 * layout.customers());
    sites.filter(|&site| layout.may_open(site)).min_by_key(|site| layout.line[site.index()])
}

fn random_worst(layout: &Layout<'_>, random: &mut Random) -> Customer {
    let (first, largest) = layout.worst();
    let mut tied =
        Customer::all(layout.customers()).filter(|&customer| layout.total(customer) == largest);
    tied.nth(random.below(tied.clone().count())).unwrap_or(first)
}
