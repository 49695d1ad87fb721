//! The tree: best bound first while the waiting nodes' LPs fit, and depth first otherwise.

use alloc::vec::Vec;

use super::branching::Pseudocosts;
use super::region::Region;
use super::relaxation::Relaxation;
use super::search::Search;
use crate::model::{Domain, Radius, Stop};

/// With more nodes waiting than this, the search goes depth first.
const MAX_WAITING: usize = 256;

/// So it does when there is no memory for this many more LPs.
const SPARE_LPS: u64 = 48;

pub(super) struct Node<'a> {
    pub region: Region,
    /// No plan of the region that is within the target has a smaller radius.
    pub bound: Radius,
    /// Solved for this region. Without it, the node builds its own.
    pub lp: Option<Relaxation<'a>>,
}

impl Node<'_> {
    /// Its LP's value, which is unproven and so only orders the search.
    fn priority(&self) -> Radius {
        self.bound.max(Radius(self.lp.as_ref().map_or(0, |lp| lp.point.value as u64)))
    }
}

pub(super) fn explore<'a>(
    search: &mut Search<'a, '_>,
    region: Region,
    lp: Option<Relaxation<'a>>,
) -> Result<(), Stop> {
    let mut costs = Pseudocosts::new(search.task.sites());
    let mut waiting = Vec::from([Node { region, bound: search.run.incumbent.lower_bound(), lp }]);
    search.run.budget.statistics.nodes = u64::from(search.is_gap_closed());
    loop {
        waiting.retain(|node| !search.prunes(node.bound));
        let Some(bound) = waiting.iter().map(|node| node.bound).min() else {
            search.run.close_gap();
            return Ok(());
        };
        search.raise_bound(bound);
        search.run.budget.poll()?;
        let best = (0..waiting.len()).rev().min_by_key(|&index| waiting[index].priority());
        let best = best.unwrap_or_default();
        let size = waiting[best].lp.as_ref().map_or(0, Relaxation::bytes);
        let has_room = search.task.memory.available() > SPARE_LPS * size;
        // Without a plan nothing can be pruned, so the first dive goes to the bottom.
        let is_wide =
            has_room && waiting.len() < MAX_WAITING && search.run.incumbent.radius().is_some();
        let node = waiting.remove(if is_wide { best } else { waiting.len() - 1 });
        waiting.extend(expand(search, node, &mut costs)?);
    }
}

/// The node's children, with the better one last. There are none if it is pruned or a leaf.
fn expand<'a>(
    search: &mut Search<'a, '_>,
    Node { region, mut bound, lp }: Node<'a>,
    costs: &mut Pseudocosts,
) -> Result<Vec<Node<'a>>, Stop> {
    let task = search.task;
    search.run.budget.statistics.nodes += 1;
    search.follow_target();
    if region.is_leaf(task.p) {
        search.run.offer(&region.round(task, |_| 0.0), task);
        return Ok(Vec::new());
    }
    let lp = if lp.is_some() { lp } else { search.relax(&region, &[])? };
    let lp = lp.map(|lp| search.tighten(lp)).transpose()?.flatten();
    if let Some(lp) = &lp {
        let estimate = search.estimate(&lp.point);
        if !search.prunes(estimate) {
            search.round(&region, &lp.point)?;
        }
        // A proof costs an LP, so it must either prune or help the overall bound.
        let lowest = search.run.incumbent.lower_bound();
        if search.prunes(estimate) || (bound <= lowest && estimate > lowest) {
            bound = bound.max(search.prove(&region, lp)?.unwrap_or_default());
        }
    }
    if search.prunes(bound) {
        return Ok(Vec::new());
    }
    // An LP that should have pruned, but was not confirmed, is of no further use.
    let mut children = match lp.filter(|lp| !search.prunes(search.estimate(&lp.point))) {
        Some(lp) => costs.branch(search, &region, bound, &lp)?,
        None => {
            let site = region.sites(Domain::Free).next();
            let parts = site.into_iter().flat_map(|site| [false, true].map(|open| (site, open)));
            parts.filter_map(|(site, open)| search.node(region.with(site, open), bound)).collect()
        }
    };
    children.sort_by_key(|child| core::cmp::Reverse(child.priority()));
    Ok(children)
}

impl<'a> Search<'a, '_> {
    /// A node for `region`, unless counting or the trivial bound rules it out.
    pub fn node(&self, region: Region, bound: Radius) -> Option<Node<'a>> {
        let bound = bound.max(region.trivial_bound(&self.reach)?);
        let is_alive = region.has_plans(self.task) && !self.prunes(bound);
        is_alive.then_some(Node { region, bound, lp: None })
    }
}
