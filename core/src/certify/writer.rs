//! Turning the solver's steps into one certificate.
//!
//! The tree is streamed to the sink as it grows. If the run ends before the tree does, the tree
//! proves nothing, and the short proof of the last root bound takes its place.

use alloc::vec;
use alloc::vec::Vec;
use core::iter::{empty, once};

use super::steps::{Steps, push};
use super::{Recorder, Sink, Step, Term};
use crate::conditions::Domain;
use crate::cover::{CoverRow, RowName};
use crate::proof::format::{
    CURRENT, EXCLUDED, FORMAT, INFEASIBLE, KEPT, MAGIC, ONE, SideConditions,
};
use crate::score::{Neighbour, nearest_of, score_sites};
use crate::{Customer, Instance, Problem, Radius, Site, Solution, Status, digest};

/// Bytes gathered before they go to the sink.
const BUFFER_BYTES: usize = 1 << 16;

/// Where the claim stands: after the magic number and the format.
const CLAIM_OFFSET: u64 = MAGIC.len() as u64 + 1;

pub(super) struct Writer<'w> {
    instance: &'w dyn Instance,
    sink: &'w mut dyn Sink,
    p: usize,
    alpha: usize,
    conditions: SideConditions,
    /// The lengths of the header, and of all that the sink has.
    header: u64,
    written: u64,
    tree: Steps,
    /// The assumptions still open, or `None` once the whole tree is refuted.
    depth: Option<usize>,
    root: Steps,
}

impl<'w> Writer<'w> {
    pub fn new(instance: &'w dyn Instance, sink: &'w mut dyn Sink) -> Self {
        let conditions = SideConditions { flags: Vec::new(), must_stay: 0 };
        let (tree, root) = Default::default();
        Self {
            instance,
            sink,
            p: 0,
            alpha: 0,
            conditions,
            header: 0,
            written: 0,
            tree,
            depth: Some(0),
            root,
        }
    }

    pub fn finish(mut self, solution: &Solution) {
        let claim =
            if solution.status == Status::Infeasible { INFEASIBLE } else { solution.lower_bound.0 };
        if self.depth.is_some() || claim == 0 {
            self.rewind();
            self.tree.bytes =
                if claim == 0 { Vec::new() } else { core::mem::take(&mut self.root.bytes) };
        }
        self.flush();
        self.sink.write_at(CLAIM_OFFSET, &claim.to_le_bytes());
    }

    fn begin(&mut self, problem: &Problem) {
        let Some(conditions) = SideConditions::of(problem, self.instance.sites()) else { return };
        let (instance, mut header) = (self.instance, [&MAGIC[..], &[FORMAT], &[0; 8]].concat());
        push(
            &mut header,
            [instance.customers() as u64, instance.sites() as u64, digest(instance).into()],
        );
        push(&mut header, [problem.p as u64, problem.alpha as u64, conditions.must_stay]);
        header.extend(&conditions.flags);
        self.sink.write_at(0, &header);
        (self.p, self.alpha, self.conditions, self.header) =
            (problem.p, problem.alpha, conditions, header.len() as u64);
        self.rewind();
    }

    fn rewind(&mut self) {
        self.sink.truncate(self.header);
        self.tree.clear();
        (self.written, self.depth) = (self.header, Some(0));
    }

    fn flush(&mut self) {
        self.sink.write_at(self.written, &self.tree.bytes);
        self.written += self.tree.bytes.len() as u64;
        self.tree.bytes.clear();
    }

    /// A multiplier at which a row that is short by 1 refutes a node whatever else holds.
    fn decisive(&self) -> u64 {
        (self.p as u64 + 2) * ONE
    }

    /// The sites that have all of `wanted` and none of `unwanted`.
    fn flagged(&self, wanted: u8, unwanted: u8) -> Vec<Site> {
        let has = |site: &Site| self.conditions.flags[site.index()] & (wanted | unwanted) == wanted;
        Site::all(self.conditions.flags.len()).filter(has).collect()
    }

    /// The steps that every proof starts with. The solver takes the current sites as open when no
    /// move is left, so that has to be shown.
    fn opening(&self) -> Steps {
        let mut steps = Steps::default();
        if self.flagged(CURRENT, EXCLUDED).len() as u64 == self.conditions.must_stay {
            let term = Term { slot: 0, row: RowName::Moves, multiplier: self.decisive() };
            steps.fix(
                once(term),
                self.flagged(CURRENT, KEPT | EXCLUDED).into_iter().map(|site| (site, Domain::Open)),
            );
        }
        steps
    }

    /// Refutes with the row that `sites` break for this customer: u is the α-th nearest distance
    /// among them, and K those that are nearer.
    fn refute_by_customer(
        &self,
        steps: &mut Steps,
        customer: Customer,
        sites: &[Site],
        multiplier: u64,
    ) {
        let mut nearest = vec![Neighbour::NONE; self.alpha];
        nearest_of(self.instance, customer, sites, &mut nearest);
        let threshold =
            nearest[self.alpha - 1].distance.wide().min(Radius::ceiling(self.alpha).0 + 1);
        let skipped: Vec<u32> = nearest
            .iter()
            .filter(|near| near.distance.wide() < threshold)
            .map(|near| near.site.0)
            .collect();
        let row = RowName::Cover(CoverRow { customer, threshold, skipped: &skipped, quota: 1 });
        steps.refute(once(Term { slot: 0, row, multiplier }));
    }

    fn reject(&mut self, domains: &[Domain]) {
        let open: Vec<Site> =
            Site::all(domains.len()).filter(|site| domains[site.index()] == Domain::Open).collect();
        let staying =
            open.iter().filter(|site| self.conditions.flags[site.index()] & CURRENT != 0).count();
        // With p sites open, free ones may be in the row, and a larger multiplier would favour them.
        let multiplier = if open.len() == self.p { ONE } else { self.decisive() };
        let mut tree = core::mem::take(&mut self.tree);
        if open.len() > self.p {
            tree.refute(empty());
        } else if (staying as u64) < self.conditions.must_stay {
            tree.refute(once(Term { slot: 0, row: RowName::Moves, multiplier }));
        } else {
            self.refute_by_customer(
                &mut tree,
                score_sites(self.instance, self.alpha, &open).worst,
                &open,
                multiplier,
            );
        }
        self.tree = tree;
    }
}

impl Recorder for Writer<'_> {
    fn record(&mut self, step: Step<'_, '_>) {
        self.depth = match step {
            Step::Assume(..) => self.depth.map(|depth| depth + 1),
            Step::Refute(_) | Step::Reject(_) => self.depth.and_then(|depth| depth.checked_sub(1)),
            _ => self.depth,
        };
        match step {
            Step::Begin(problem) => self.begin(problem),
            Step::TrivialBound(customer) => {
                let mut root = Steps::default();
                self.refute_by_customer(
                    &mut root,
                    customer,
                    &self.flagged(0, EXCLUDED),
                    self.decisive(),
                );
                self.root = root;
            }
            Step::RootBound(terms) => {
                self.root = self.opening();
                self.root.refute(terms);
            }
            Step::NewTree => {
                self.rewind();
                self.tree = self.opening();
            }
            Step::Assume(site, domain) => self.tree.assume(site, domain),
            Step::Fix(terms, facts) => self.tree.fix(terms, facts),
            Step::Refute(terms) => self.tree.refute(terms),
            Step::Reject(domains) => self.reject(domains),
        }
        if self.tree.bytes.len() >= BUFFER_BYTES {
            self.flush();
        }
    }
}
