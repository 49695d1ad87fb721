//! The swap search: exchange one site while that lowers the radius.
//!
//! This is the local search of Gaar, Joosten and Sinnl. A swap lowers the radius only if the new site
//! helps the worst customer, so no other site is tried. One pass over the customers prices the new
//! site against every open one.

use alloc::vec;
use alloc::vec::Vec;

use super::Layout;
use crate::context::{Budget, Lease, bytes};
use crate::model::{Customer, Site, Stop, wide_sum};

/// With this many sites to choose and this many customers × p, a swap costs a pass over everyone and
/// gains little. The weighting search is then far faster.
const MANY_SITES: usize = 64;
const MANY_PAIRS: u64 = 1 << 21;

/// Swaps until no single exchange lowers the radius, unless the sites are very many. If stopped,
/// `layout` is still a plan.
pub(crate) fn swap_search(layout: &mut Layout<'_>, budget: &mut Budget<'_>) -> Result<(), Stop> {
    if cfg!(feature = "std")
        && layout.customers() as u64 * layout.task.p as u64 >= MANY_PAIRS
        && layout.task.freedom() >= Some(MANY_SITES)
    {
        return Ok(());
    }
    let mut prices = Prices::new(layout)?;
    let (alpha, sites) = (layout.task.alpha, layout.task.sites());
    let (mut worst, mut radius) = layout.worst();
    let mut untried = sites;
    for opening in Site::all(sites).cycle() {
        if untried == 0 {
            break;
        }
        untried -= 1;
        budget.spend_lookups(1, layout.task);
        let helps = layout.task.instance.distance(worst, opening)
            < layout.nearest(worst)[alpha - 1].distance;
        if !(helps && layout.may_open(opening)) {
            continue;
        }
        budget.poll()?;
        let has_move = layout.has_move_for(opening);
        if let Some(closing) = prices.best_closing(layout, opening, radius, has_move, budget) {
            layout.open_site(opening, budget);
            layout.close_site(closing, budget);
            (worst, radius) = layout.worst();
            untried = sites;
        }
    }
    Ok(())
}

/// Reopens each closed current site that can replace a new site without raising the radius.
pub(crate) fn undo_needless_moves(
    layout: &mut Layout<'_>,
    budget: &mut Budget<'_>,
) -> Result<(), Stop> {
    let mut prices = Prices::new(layout)?;
    let (task, (_, radius)) = (layout.task, layout.worst());
    for opening in Site::all(task.sites()).filter(|&site| task.is_current(site)) {
        if budget.should_stop() && layout.is_large() {
            break;
        }
        if layout.may_open(opening)
            && let Some(closing) = prices.best_closing(layout, opening, radius + 1, false, budget)
        {
            layout.open_site(opening, budget);
            layout.close_site(closing, budget);
        }
    }
    Ok(())
}

/// For each open site, the largest α-distance among its customers if it were the one to close.
struct Prices<'a> {
    if_closed: Vec<u64>,
    _lease: Lease<'a>,
}

impl<'a> Prices<'a> {
    fn new(layout: &Layout<'a>) -> Result<Self, Stop> {
        let sites = layout.task.sites();
        Ok(Self {
            _lease: layout.task.memory.lease(bytes::<u64>(sites))?,
            if_closed: vec![0; sites],
        })
    }

    /// The best site to give up for `opening`, if the radius then is below `limit`.
    fn best_closing(
        &mut self,
        layout: &mut Layout<'_>,
        opening: Site,
        limit: u64,
        has_move: bool,
        budget: &mut Budget<'_>,
    ) -> Option<Site> {
        let alpha = layout.task.alpha;
        layout.open().iter().for_each(|site| self.if_closed[site.index()] = 0);
        layout.read_column(opening, budget);
        for customer in Customer::all(layout.customers()) {
            let (nearest, offered) =
                (layout.nearest(customer), layout.line[customer.index()].wide());
            let (serving, spare) = (&nearest[..alpha], nearest[alpha].distance.wide());
            let (total, last) = (wide_sum(serving), serving[alpha - 1].distance.wide());
            budget.spend(2 * alpha);
            if total - last + last.min(offered) >= limit {
                return None;
            }
            let refilled = total + offered.min(spare);
            for near in serving.iter().filter(|near| near.distance.is_route()) {
                let price = &mut self.if_closed[near.site.index()];
                *price = (*price).max(refilled - near.distance.wide());
            }
        }
        let closable =
            layout.open().iter().copied().filter(|&site| layout.may_close(site, has_move));
        closable
            .min_by_key(|site| self.if_closed[site.index()])
            .filter(|site| self.if_closed[site.index()] < limit)
    }
}
