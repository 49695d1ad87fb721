//! Turning the steps of one tree, or of one thread's part of it, into bytes.

use alloc::vec;
use alloc::vec::Vec;
use core::iter::{empty, once};

use super::steps::Steps;
use super::{CoverRow, RowName};
use super::{Dominance, Recorder, Step, Term, WholeProof};
use crate::model::{Customer, Domain, Instance, Neighbour, Radius, Site, nearest_of, score_sites};
use crate::proof::format::{CURRENT, EXCLUDED, KEPT, ONE, Statement};

#[derive(Clone, Default)]
pub(crate) struct Encoder {
    pub(super) statement: Statement,
    pub(super) steps: Steps,
    /// The only customers that may have rows, if the tree's problem is reduced.
    pub(super) remaining: Option<Vec<Customer>>,
}

impl Encoder {
    /// An encoder for another proof about the same problem, which has written nothing.
    pub fn blank(&self) -> Self {
        Self { statement: self.statement.clone(), steps: self.steps.blank(), remaining: None }
    }

    /// Whether it holds as much as a proof may that is not streamed.
    pub fn is_full(&self) -> bool {
        self.steps.bytes.len() > WholeProof::MOST_BYTES
    }

    pub fn finish(self) -> WholeProof {
        WholeProof { bytes: self.steps.bytes, needs_format_2: self.remaining.is_some() }
    }

    fn start_tree(&mut self, dominance: Option<&Dominance>) {
        self.steps.restart();
        self.remaining = None;
        if let Some(dominance) = dominance {
            self.steps.dominance(dominance);
            self.remaining = Some(dominance.customers.clone());
        }
        self.open();
    }

    /// Writes the steps that a proof by multipliers starts with. The solver takes the current
    /// sites as open when no move is left, so that has to be shown.
    pub(super) fn open(&mut self) {
        if self.flagged(CURRENT, EXCLUDED).len() as u64 == self.statement.must_stay {
            let term = Term { slot: 0, row: RowName::Moves, multiplier: self.decisive() };
            let held = self.flagged(CURRENT, KEPT | EXCLUDED);
            self.steps.fix(once(term), held.into_iter().map(|site| (site, Domain::Open)));
        }
    }

    /// Writes the proof that this customer's nearest usable sites are too far.
    pub(super) fn refute_trivially(
        &mut self,
        customer: Customer,
        nearest: Option<&[Site]>,
        instance: &dyn Instance,
    ) {
        let sites = nearest.map_or_else(|| self.flagged(0, EXCLUDED), Vec::from);
        self.refute_by_customer(customer, &sites, self.decisive(), instance);
    }

    /// A multiplier at which a row that is short by 1 refutes a node whatever else holds.
    fn decisive(&self) -> u64 {
        (self.statement.p as u64 + 2) * ONE
    }

    /// The sites that have all of `wanted` and none of `unwanted`.
    fn flagged(&self, wanted: u8, unwanted: u8) -> Vec<Site> {
        let has = |site: &Site| self.statement.flags[site.index()] & (wanted | unwanted) == wanted;
        Site::all(self.statement.flags.len()).filter(has).collect()
    }

    /// Refutes with the row that `sites` break for this customer: u is the α-th nearest distance
    /// among them, and K those that are nearer.
    fn refute_by_customer(
        &mut self,
        customer: Customer,
        sites: &[Site],
        multiplier: u64,
        instance: &dyn Instance,
    ) {
        let alpha = self.statement.alpha;
        let mut nearest = vec![Neighbour::NONE; alpha];
        nearest_of(instance, customer, sites, &mut nearest);
        let threshold = nearest[alpha - 1].distance.wide().min(Radius::largest(alpha).0 + 1);
        let skipped: Vec<u32> = nearest
            .iter()
            .filter(|near| near.distance.wide() < threshold)
            .map(|near| near.site.0)
            .collect();
        let row = RowName::Cover(CoverRow { customer, threshold, skipped: &skipped, quota: 1 });
        self.steps.refute(once(Term { slot: 0, row, multiplier }));
    }

    fn reject(&mut self, domains: &[Domain], instance: &dyn Instance) {
        let open: Vec<Site> =
            Site::all(domains.len()).filter(|site| domains[site.index()] == Domain::Open).collect();
        let staying =
            open.iter().filter(|site| self.statement.flags[site.index()] & CURRENT != 0).count();
        // With p sites open, free ones may be in the row, and a larger multiplier would favour them.
        let multiplier = if open.len() == self.statement.p { ONE } else { self.decisive() };
        if open.len() > self.statement.p {
            self.steps.refute(empty());
        } else if (staying as u64) < self.statement.must_stay {
            self.steps.refute(once(Term { slot: 0, row: RowName::Moves, multiplier }));
        } else {
            let nearest =
                |who: &Customer| open.iter().map(|&site| instance.distance(*who, site)).min();
            let worst = self.remaining.iter().flatten().copied().max_by_key(nearest);
            let worst =
                worst.unwrap_or_else(|| score_sites(instance, self.statement.alpha, &open).worst);
            self.refute_by_customer(worst, &open, multiplier, instance);
        }
    }
}

impl Recorder for Encoder {
    fn record(&mut self, step: Step<'_, '_>) {
        match step {
            Step::NewTree(dominance) => self.start_tree(dominance),
            Step::Assume(site, domain) => self.steps.assume(site, domain),
            Step::Cut(id, parts, rounded_down) => self.steps.cut(id, parts, rounded_down),
            Step::Fix(terms, facts) => self.steps.fix(terms, facts),
            Step::Refute(terms) => self.steps.refute(terms),
            Step::Reject(domains, instance) => self.reject(domains, instance),
            // These concern the whole certificate.
            Step::State(..)
            | Step::Begin(..)
            | Step::OneSiteMore
            | Step::End(_)
            | Step::TrivialBound(..)
            | Step::RootBound(_)
            | Step::Bound(_)
            | Step::Cell(_)
            | Step::Proven => {}
        }
    }

    fn encoder(&mut self) -> &mut Encoder {
        self
    }
}
