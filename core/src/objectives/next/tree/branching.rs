//! The choice of the site to branch on: the reliability branching of Achterberg, Koch and Martin.
//!
//! A site is judged by the product of the bound's gains on its two branches. They are estimated from
//! earlier gains, its pseudo-costs, and measured by a probe while there are too few of those. Any
//! choice is valid. A probe that the exact bound refutes decides the site.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::bound::Bound;
use super::fixed::Fixed;
use super::simplex::{Pivot, Simplex};
use crate::context::{Budget, Lease, Task, bytes};
use crate::model::{Domain, Site, Stop};

/// Pseudo-costs are trusted after so many gains on each branch.
const RELIABLE: u32 = 2;

/// The most sites that are probed at a node, and the most pivots of a probe.
const MOST_PROBED: usize = 20;
const PROBE_PIVOTS: usize = 12;

/// A value this close to 0 or 1 counts as whole.
const NEARLY_WHOLE: Fixed = Fixed::one_in(100);

/// A branch counts as gaining at least this, so that the other branch still matters.
const LEAST_GAIN: Fixed = Fixed::one_in(1000);

pub(super) enum Choice {
    Branch(Site),
    /// The opposite is refuted.
    Forced(Site, Domain),
}

/// A running mean of the gain for each unit by which a branch moves a site's value.
#[derive(Clone, Copy)]
struct PseudoCost {
    mean: Fixed,
    count: u32,
}

pub(super) struct Branching<'a> {
    task: &'a Task<'a>,
    /// For each site, those of closing and of opening it.
    costs: Vec<[PseudoCost; 2]>,
    _lease: Lease<'a>,
}

impl<'a> Branching<'a> {
    pub fn new(task: &'a Task<'a>) -> Result<Self, Stop> {
        let _lease = task.memory.lease(bytes::<[u64; 6]>(task.sites()))?;
        let unknown = PseudoCost { mean: Fixed::ONE, count: 0 };
        Ok(Self { task, costs: vec![[unknown; 2]; task.sites()], _lease })
    }

    /// Learns that the bound rose by `gain` when a site at `value` was given `domain`.
    pub fn learn(&mut self, site: Site, domain: Domain, value: Fixed, gain: Fixed) {
        let change = if domain == Domain::Open { Fixed::ONE - value } else { value };
        if change > NEARLY_WHOLE {
            let cost = &mut self.costs[site.index()][usize::from(domain == Domain::Open)];
            cost.count = (cost.count + 1).min(16);
            cost.mean += Fixed((gain.max(Fixed::ZERO) / change - cost.mean).0 / cost.count as i64);
        }
    }

    /// Picks a free site, if there is one. `domains` are left as they were.
    pub fn choose(
        &mut self,
        lp: &Simplex<'_>,
        domains: &mut [Domain],
        budget: &mut Budget<'_>,
    ) -> Result<Option<Choice>, Stop> {
        let value = |site: Site| lp.values()[site.index()];
        let free = Site::all(domains.len()).filter(|site| domains[site.index()] == Domain::Free);
        let fullest = free.clone().max_by_key(|&site| value(site));
        let mut ranked: Vec<(Fixed, Site)> = free
            .filter(|&site| value(site).min(Fixed::ONE - value(site)) > NEARLY_WHOLE)
            .map(|site| (self.estimate(site, value(site)), site))
            .collect();
        ranked.sort_unstable_by_key(|&rank| Reverse(rank));
        budget.spend(8 * domains.len() + 32 * ranked.len());
        for (score, site) in ranked.iter_mut().take(MOST_PROBED) {
            if self.costs[site.index()].iter().all(|cost| cost.count >= RELIABLE) {
                continue;
            }
            let mut gains = [Fixed::ZERO; 2];
            let branches = [(Domain::Open, Domain::Closed), (Domain::Closed, Domain::Open)];
            for (gain, (domain, opposite)) in gains.iter_mut().zip(branches) {
                domains[site.index()] = domain;
                let (rise, is_refuted) = self.probe(lp, domains, budget);
                domains[site.index()] = Domain::Free;
                self.learn(*site, domain, value(*site), rise);
                if is_refuted {
                    return Ok(Some(Choice::Forced(*site, opposite)));
                }
                *gain = rise;
                budget.poll()?;
            }
            *score = product(gains);
        }
        Ok(ranked.iter().max().map(|&(_, site)| site).or(fullest).map(Choice::Branch))
    }

    fn estimate(&self, site: Site, value: Fixed) -> Fixed {
        let [closing, opening] = self.costs[site.index()];
        product([closing.mean * value, opening.mean * (Fixed::ONE - value)])
    }

    /// The gain of a few pivots under `domains`, and whether they refute those.
    fn probe(
        &self,
        lp: &Simplex<'_>,
        domains: &[Domain],
        budget: &mut Budget<'_>,
    ) -> (Fixed, bool) {
        let (p, mut copy) = (Fixed::ONE.times(self.task.p as i32), lp.clone());
        budget.spend(lp.size() as usize / 8);
        copy.restrict(domains, budget);
        let mut pivot = Pivot::Made;
        for _ in 0..PROBE_PIVOTS {
            pivot = copy.pivot(domains, budget);
            if pivot != Pivot::Made || copy.objective() > p + NEARLY_WHOLE {
                break;
            }
        }
        let seems_refuted = pivot == Pivot::Infeasible || copy.objective() > p;
        let is_refuted =
            seems_refuted && Bound::new(copy.multipliers(), domains, self.task.p, budget).refutes();
        (if seems_refuted { p } else { copy.objective() } - lp.objective(), is_refuted)
    }
}

fn product([one, other]: [Fixed; 2]) -> Fixed {
    one.max(LEAST_GAIN) * other.max(LEAST_GAIN)
}
