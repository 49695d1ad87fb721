//! Choosing the y to branch on. The paper leaves that to CPLEX; here it is reliability branching.

use alloc::vec;
use alloc::vec::Vec;

use super::cut::is_whole;
use super::region::Region;
use super::relaxation::Relaxation;
use super::search::Search;
use super::tree::Node;
use crate::model::{Domain, Radius, Site, Stop};

/// A site's estimate is trusted after this many trials.
const RELIABLE: u32 = 4;

/// The most sites tried in one node.
const MAX_TRIALS: usize = 8;

/// The least gain that a score counts, so that one idle child does not hide the other's gain.
const MIN_GAIN: f64 = 1e-5;

/// For each site, what closing and opening it have gained, per unit of change in its y.
pub(super) struct Pseudocosts(Vec<History>);

#[derive(Clone, Copy, Default)]
struct History {
    gains: [f64; 2],
    trials: u32,
}

impl Pseudocosts {
    pub fn new(sites: usize) -> Self {
        Self(vec![History::default(); sites])
    }

    /// Splits a region that is no leaf, and gives the parts that cannot be pruned.
    pub fn branch<'a>(
        &mut self,
        search: &mut Search<'a, '_>,
        region: &Region,
        bound: Radius,
        lp: &Relaxation<'a>,
    ) -> Result<Vec<Node<'a>>, Stop> {
        let mut best = (f64::NEG_INFINITY, Vec::new());
        for site in self.candidates(region, &lp.point.y) {
            let (mut children, mut gains) = (Vec::new(), [0.0; 2]);
            for open in [false, true] {
                let child = solve_child(search, region, bound, lp, (site, open))?;
                let value = match &child {
                    Some(child) => child.lp.as_ref().map_or(0.0, |lp| lp.point.value),
                    None => search.reach.target.0 as f64,
                };
                gains[usize::from(open)] = (value / lp.point.value.max(1.0) - 1.0).clamp(0.0, 1.0);
                children.extend(child);
            }
            self.learn(site, lp.point.y[site.index()], gains);
            if children.len() < 2 {
                return Ok(children);
            }
            if score(gains) > best.0 {
                best = (score(gains), children);
            }
        }
        Ok(best.1)
    }

    /// The most promising fractional site, then those of which too little is known.
    fn candidates(&self, region: &Region, y: &[f64]) -> Vec<Site> {
        let y = |site: Site| y[site.index()];
        let mut sites: Vec<_> = region.sites(Domain::Free).filter(|&s| !is_whole(y(s))).collect();
        if sites.is_empty() {
            // The LP is too close to call, so only exact scoring can finish this region.
            let open = region.sites(Domain::Free).max_by(|&a, &b| y(a).total_cmp(&y(b)));
            return open.into_iter().collect();
        }
        sites.sort_by(|&a, &b| self.estimate(b, y(b)).total_cmp(&self.estimate(a, y(a))));
        let is_new = |site: &Site| self.0[site.index()].trials < RELIABLE;
        let trusted = sites.iter().copied().find(|site| !is_new(site));
        trusted.into_iter().chain(sites.into_iter().filter(is_new)).take(MAX_TRIALS).collect()
    }

    fn estimate(&self, site: Site, y: f64) -> f64 {
        let History { gains, trials } = self.0[site.index()];
        let rates = if trials == 0 { [1.0; 2] } else { gains.map(|sum| sum / f64::from(trials)) };
        score([rates[0] * y, rates[1] * (1.0 - y)])
    }

    fn learn(&mut self, site: Site, y: f64, gains: [f64; 2]) {
        if !is_whole(y) {
            let history = &mut self.0[site.index()];
            history.gains[0] += gains[0] / y;
            history.gains[1] += gains[1] / (1.0 - y);
            history.trials += 1;
        }
    }
}

fn score(gains: [f64; 2]) -> f64 {
    gains[0].max(MIN_GAIN) * gains[1].max(MIN_GAIN)
}

/// The child in which `site` is open or closed, unless it can be pruned.
fn solve_child<'a>(
    search: &mut Search<'a, '_>,
    region: &Region,
    bound: Radius,
    lp: &Relaxation<'a>,
    (site, open): (Site, bool),
) -> Result<Option<Node<'a>>, Stop> {
    let Some(mut child) = search.node(region.with(site, open), bound) else { return Ok(None) };
    child.lp = search.fix(lp, site, open)?;
    if let Some(lp) = child.lp.take_if(|lp| search.prunes(search.estimate(&lp.point))) {
        // Should the proof fail, the LP is not to be trusted, and the child builds a new one.
        child.bound = child.bound.max(search.prove(&child.region, &lp)?.unwrap_or_default());
    }
    Ok(Some(child).filter(|child| !search.prunes(child.bound)))
}
