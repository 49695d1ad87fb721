//! Choosing the site to branch on, by the reliability branching of Achterberg, Koch and Martin.
//!
//! A site's pseudo-costs estimate what each branch adds to the objective. Until they rest on enough
//! observations, both branches are probed with a few pivots. The choice affects only speed. A probe
//! fixes a site only if the integer check refutes it.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::ControlFlow;

use super::relaxation::{Outcome, Relaxation};
use super::simplex::Real;
use crate::context::{Budget, bytes};
use crate::model::{Domain, Site, Stop};
use crate::proof_log::{ProofLog, Step};

/// A value this near to 0 or 1 counts as integral.
const INTEGRAL: f32 = 0.01;

/// The most sites probed at one node.
const MOST_CANDIDATES: usize = 32;

/// A site is probed until each side has this many observations. Probing for longer, or always
/// near the root, saves nodes but costs more pivots than it saves.
const RELIABLE: u32 = 2;

/// Pivots in one probe. More measures a branch better, at that cost.
const PROBE_PIVOTS: u64 = 40;

/// Candidates in a row that fail to beat the best before the choice is made.
const LOOKAHEAD: u32 = 8;

/// How many recent observations a site's pseudo-cost averages, and how many the overall one does.
const SITE_MEMORY: u32 = 8;
const OVERALL_MEMORY: u32 = 256;

/// Keeps one side's gain of 0 from hiding the other's.
const LEAST_GAIN: f32 = 1e-3;

pub(super) enum Choice {
    /// No site is fractional.
    Integral,
    Branch(Site),
    /// A probe was refuted, so the site must have this domain.
    Fix(Site, Domain),
}

/// The site that a node branches on, with its value and the objective there. The child's objective
/// is compared with them to update the pseudo-costs.
#[derive(Clone, Copy)]
pub(super) struct Parent {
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

#[derive(Clone)]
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
    pub fn learn(&mut self, from: Parent, domain: Domain, objective: f32) {
        let side = usize::from(domain == Domain::Open);
        let rate = (objective - from.objective).max(0.0) / changes(from.value)[side].max(INTEGRAL);
        if rate.is_finite() {
            self.costs[from.site.index()][side].observe(rate, SITE_MEMORY);
            self.overall[side].observe(rate, OVERALL_MEMORY);
        }
    }

    /// Chooses for the solved node at `depth`, whose LP is saved there if there is room.
    /// The LP and `domains` are as they were afterwards.
    pub fn choose<F: Real>(
        &mut self,
        lp: &mut Relaxation<'_, F>,
        domains: &mut [Domain],
        depth: usize,
        budget: &mut Budget<'_>,
        log: &mut ProofLog<'_>,
    ) -> Result<Choice, Stop> {
        let candidates = self.shortlist(lp, domains);
        budget.spend(4 * lp.simplex.basic().len());
        let Some(&(_, first)) = candidates.first() else { return Ok(Choice::Integral) };
        if !lp.save(depth, budget) {
            return Ok(Choice::Branch(first.site));
        }
        let (mut best, mut idle) = ((-1.0, first.site), 0);
        for &(mut score, from) in &candidates {
            if self.costs[from.site.index()].iter().any(|cost| cost.count < RELIABLE) {
                match self.probe(lp, from, domains, depth, budget, log)? {
                    ControlFlow::Continue(measured) => score = measured,
                    ControlFlow::Break(forced) => return Ok(Choice::Fix(from.site, forced)),
                }
            }
            idle += 1;
            if score > best.0 {
                (best, idle) = ((score, from.site), 0);
            }
            if idle == LOOKAHEAD {
                break;
            }
        }
        Ok(Choice::Branch(best.1))
    }

    /// Tries both sides of a site. Gives its score or, if a side is refuted, the other side.
    fn probe<F: Real>(
        &mut self,
        lp: &mut Relaxation<'_, F>,
        from: Parent,
        domains: &mut [Domain],
        depth: usize,
        budget: &mut Budget<'_>,
        log: &mut ProofLog<'_>,
    ) -> Result<ControlFlow<Domain, f32>, Stop> {
        let mut gains = [0.0; 2];
        let sides = [[Domain::Open, Domain::Closed], [Domain::Closed, Domain::Open]];
        for (gain, [domain, opposite]) in gains.iter_mut().zip(sides) {
            domains[from.site.index()] = domain;
            let outcome = lp.solve(domains, PROBE_PIVOTS, budget);
            domains[from.site.index()] = Domain::Free;
            self.learn(from, domain, lp.simplex.objective());
            *gain = lp.simplex.objective() - from.objective;
            if outcome == Ok(Outcome::Refuted) {
                log.record(Step::Assume(from.site, domain));
                log.record(Step::Refute(&mut lp.terms()));
            }
            lp.restore(depth, budget);
            if outcome? == Outcome::Refuted {
                return Ok(ControlFlow::Break(opposite));
            }
        }
        Ok(ControlFlow::Continue(product(gains)))
    }

    /// The fractional sites with the best estimates, best first.
    fn shortlist<F: Real>(
        &self,
        lp: &Relaxation<'_, F>,
        domains: &[Domain],
    ) -> heapless::Vec<(f32, Parent), MOST_CANDIDATES> {
        let mut best = heapless::Vec::<(f32, Parent), MOST_CANDIDATES>::new();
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
                let from = Parent { site, value, objective: lp.simplex.objective() };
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
