//! The paper's starting heuristic: keep opening the site nearest to whoever is worst off.

use super::Layout;
use crate::random::Random;
use crate::{Customer, Run, Site, Stop};

/// Up to this many customers × p, the plan is finished whatever the budgets say:
/// it takes a few hundredths of a second, and any plan is worth more than none.
const ALWAYS_FINISH_PAIRS: u64 = 20_000_000;

/// Fills `layout` with p sites, starting from the kept and current ones.
pub(crate) fn greedy(
    layout: &mut Layout<'_>,
    random: &mut Random,
    run: &mut Run<'_>,
) -> Result<(), Stop> {
    let conditions = layout.conditions;
    let may_stop = layout.customers() as u64 * conditions.p as u64 > ALWAYS_FINISH_PAIRS;
    let mut start = conditions.start().into_iter();
    layout.load(&[], run);
    while layout.open().len() < conditions.p {
        let Some(site) = start.next().or_else(|| next_site(layout, random, run)) else { break };
        layout.open_site(site, run);
        if may_stop {
            run.poll()?;
        }
    }
    Ok(())
}

fn next_site(layout: &mut Layout<'_>, random: &mut Random, run: &mut Run<'_>) -> Option<Site> {
    let sites = Site::all(layout.conditions.sites());
    if layout.open().is_empty() {
        let mut usable = sites.filter(|&site| layout.may_open(site));
        return usable.nth(random.below(usable.clone().count()));
    }
    layout.read_row(random_worst(layout, random), run);
    run.spend(2 * layout.customers());
    sites.filter(|&site| layout.may_open(site)).min_by_key(|site| layout.line[site.index()])
}

fn random_worst(layout: &Layout<'_>, random: &mut Random) -> Customer {
    let (first, largest) = layout.worst();
    let mut tied =
        Customer::all(layout.customers()).filter(|&customer| layout.total(customer) == largest);
    tied.nth(random.below(tied.clone().count())).unwrap_or(first)
}
