//! Choosing the site to branch on: pseudo-costs, made reliable by probing both sides.

use alloc::vec;
use alloc::vec::Vec;

use super::relaxation::{Outcome, Relaxation};
use super::simplex::Real;
use crate::conditions::Domain;
use crate::memory::bytes;
use crate::{Run, Site, Stop};

/// A value this near to 0 or 1 counts as integral.
const INTEGRAL: f32 = 0.01;

/// The most sites probed at one node.
const MOST_CANDIDATES: usize = 32;

/// Keeps one side's gain of 0 from hiding the other's.
const LEAST_GAIN: f32 = 1e-3;

pub(super) enum Choice {
    /// No site is fractional.
    Integral,
    Branch(Site),
    /// A probe was refuted, so the site must have this domain.
    Fix(Site, Domain),
}

/// A step from a node whose LP was solved, to learn from once the next LP is.
#[derive(Clone, Copy)]
pub(super) struct Departure {
    pub site: Site,
    pub value: f32,
    pub objective: f32,
}

/// The mean gain in the objective for a unit change in a site.
#[derive(Clone, Copy, Default)]
struct PseudoCost {
    mean: f32,
    count: u32,
}

impl PseudoCost {
    /// Recent observations count for more, since they come from nearby in the tree.
    fn observe(&mut self, rate: f32, memory: u32) {
        self.count = self.count.saturating_add(1);
        self.mean += (rate - self.mean) / self.count.min(memory) as f32;
    }
}

pub(super) struct Brancher {
    /// For each site, closing then opening.
    costs: Vec<[PseudoCost; 2]>,
    overall: [PseudoCost; 2],
}

impl Brancher {
    pub fn bytes(sites: usize) -> u64 {
        bytes::<[PseudoCost; 2]>(sites)
    }

    pub fn new(sites: usize) -> Self {
        Self {
            costs: vec![Default::default(); sites],
            overall: [PseudoCost { mean: 1.0, count: 0 }; 2],
        }
    }

    /// Records that giving the site `domain` led to `objective`.
    pub fn learn(&mut self, from: Departure, domain: Domain, objective: f32) {
        let side = usize::from(domain == Domain::Open);
        let rate = (objective - from.objective).max(0.0) / changes(from.value)[side].max(INTEGRAL);
        if rate.is_finite() {
            self.costs[from.site.index()][side].observe(rate, crate::knob(4, 8) as u32);
            self.overall[side].observe(rate, 256);
        }
    }

    /// Chooses for the solved node at `depth`, whose LP is saved there if there is room.
    /// The LP and `domains` are as they were afterwards.
    pub fn choose<F: Real>(
        &mut self,
        lp: &mut Relaxation<'_, F>,
        (domains, depth, p): (&mut [Domain], usize, usize),
        run: &mut Run<'_>,
    ) -> Result<Choice, Stop> {
        let candidates = self.shortlist(lp, domains);
        run.spend(4 * lp.simplex.basic().len());
        let Some(&(_, first)) = candidates.first() else { return Ok(Choice::Integral) };
        if !lp.save(depth, run) {
            return Ok(Choice::Branch(first.site));
        }
        let gap = p as f32 - first.objective;
        let always = ((gap * crate::knob(5, 6) as f32) as usize).min(crate::knob(6, 16));
        let (mut best, mut idle) = ((-1.0, first.site), 0);
        for (rank, &(estimate, from)) in candidates.iter().enumerate() {
            let observed = self.costs[from.site.index()].map(|cost| cost.count);
            let mut score = estimate;
            if rank < always || observed[0].min(observed[1]) < crate::knob(7, 2) as u32 {
                let mut gains = [0.0; 2];
                for (gain, [domain, opposite]) in gains
                    .iter_mut()
                    .zip([[Domain::Open, Domain::Closed], [Domain::Closed, Domain::Open]])
                {
                    domains[from.site.index()] = domain;
                    let outcome = lp.solve(domains, crate::knob(8, 20) as u64, run);
                    domains[from.site.index()] = Domain::Free;
                    self.learn(from, domain, lp.simplex.objective());
                    *gain = lp.simplex.objective() - from.objective;
                    lp.restore(depth, run);
                    if outcome? == Outcome::Refuted {
                        return Ok(Choice::Fix(from.site, opposite));
                    }
                }
                score = product(gains);
            } else if always > 0 {
                continue;
            }
            idle += 1;
            if score > best.0 {
                (best, idle) = ((score, from.site), 0);
            }
            if idle >= crate::knob(9, 8) {
                break;
            }
        }
        Ok(Choice::Branch(best.1))
    }

    /// The fractional sites with the best estimates, best first.
    fn shortlist<F: Real>(
        &self,
        lp: &Relaxation<'_, F>,
        domains: &[Domain],
    ) -> heapless::Vec<(f32, Departure), MOST_CANDIDATES> {
        let mut best = heapless::Vec::<(f32, Departure), MOST_CANDIDATES>::new();
        for site in lp.simplex.basic().iter().map(|&site| Site(site)) {
            let value = lp.simplex.values()[site.index()].single();
            if domains[site.index()] != Domain::Free || !(INTEGRAL..1.0 - INTEGRAL).contains(&value)
            {
                continue;
            }
            let estimate = self.estimate(site, value);
            let place = best.partition_point(|&(other, _)| other >= estimate);
            if place < MOST_CANDIDATES {
                best.truncate(MOST_CANDIDATES - 1);
                let from = Departure { site, value, objective: lp.simplex.objective() };
                best.insert(place, (estimate, from)).ok();
            }
        }
        best
    }

    fn estimate(&self, site: Site, value: f32) -> f32 {
        let (costs, changes) = (self.costs[site.index()], changes(value));
        product([0, 1].map(|side| {
            changes[side]
                * if costs[side].count > 0 { costs[side].mean } else { self.overall[side].mean }
        }))
    }
}

/// How far a site at `value` moves when it closes, and when it opens.
fn changes(value: f32) -> [f32; 2] {
    [value, 1.0 - value]
}

fn product(gains: [f32; 2]) -> f32 {
    gains[0].max(LEAST_GAIN) * gains[1].max(LEAST_GAIN)
}
