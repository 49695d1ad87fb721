//! Putting the solver's steps together into one certificate.
//!
//! The tree is streamed to the sink as it grows. If the run ends before the tree does, the tree
//! proves nothing, and the short proof of the last root bound takes its place.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::steps::push;
use super::{Encoder, Recorder, Step};
use crate::model::{Instance, Problem, Radius, Solution, Status, digest};
use crate::proof::format::{FORMAT, FORMAT_2, INFEASIBLE, MAGIC, Statement, feature, ignored};

/// Bytes gathered before they go to the sink.
const BUFFER_BYTES: usize = 1 << 16;

/// After the magic number and the format stands the claim or, in format 2, the features.
const AFTER_FORMAT: u64 = MAGIC.len() as u64 + 1;

/// Where a certificate goes. The solver appends, but goes back when it abandons a tree, and fills
/// in the claim last. A sink that fails should remember that, and say so after the run.
pub trait Sink {
    /// Writes `bytes` at `offset`, which is never past the end.
    fn write_at(&mut self, offset: u64, bytes: &[u8]);

    /// Drops all but the first `length` bytes.
    fn truncate(&mut self, length: u64);
}

impl Sink for Vec<u8> {
    fn write_at(&mut self, offset: u64, bytes: &[u8]) {
        let end = offset as usize + bytes.len();
        self.resize(self.len().max(end), 0);
        self[offset as usize..end].copy_from_slice(bytes);
    }

    fn truncate(&mut self, length: u64) {
        Vec::truncate(self, length as usize);
    }
}

/// The [`Recorder`] of a whole certificate.
struct Writer<'w> {
    sink: &'w mut dyn Sink,
    /// In format 2 only.
    features: Option<u8>,
    /// Where the claim of the current proof stands.
    claim: u64,
    /// A bound up to this needs no proof.
    floor: Radius,
    /// The lengths of all before the proof's steps, and of all that the sink has.
    header: u64,
    written: u64,
    tree: Encoder,
    /// Whether the whole tree is refuted.
    is_proven: bool,
    root: Vec<u8>,
}

/// Starts a certificate in `sink`.
pub(crate) fn new_writer(sink: &mut dyn Sink) -> Box<dyn Recorder + '_> {
    let (tree, root) = (Encoder::default(), Vec::new());
    Box::new(Writer {
        sink,
        features: None,
        claim: AFTER_FORMAT,
        floor: Radius(0),
        header: 0,
        written: 0,
        tree,
        is_proven: false,
        root,
    })
}

impl Writer<'_> {
    fn finish(&mut self, solution: &Solution) {
        let claim = match solution.status {
            Status::Infeasible => INFEASIBLE,
            _ if solution.lower_bound <= self.floor => 0,
            _ => solution.lower_bound.0,
        };
        let is_evident =
            claim == 0 || (self.features.is_some() && !self.tree.statement.has_plans());
        if !self.is_proven || is_evident {
            self.rewind();
            if !is_evident {
                self.tree.steps.bytes = core::mem::take(&mut self.root);
            }
        }
        self.flush();
        self.sink.write_at(self.claim, &claim.to_le_bytes());
    }

    fn state(&mut self, problem: &Problem, instance: &dyn Instance) {
        let Some(statement) = Statement::of(problem, instance.sites()) else { return };
        let features = if problem.best_effort { feature::BEST_EFFORT } else { 0 };
        let mut header = [&MAGIC[..], &[FORMAT_2, features]].concat();
        push(&mut header, identity(instance).chain(statement.conditions()).chain(ignored(problem)));
        self.sink.write_at(0, &header);
        (self.features, self.claim) = (Some(features), header.len() as u64);
    }

    fn begin(&mut self, problem: &Problem, instance: &dyn Instance, floor: Radius) {
        let Some(statement) = Statement::of(problem, instance.sites()) else { return };
        let (mut header, p) = ([0; 8].to_vec(), [statement.p as u64]);
        if self.features.is_some() {
            push(&mut header, p);
        } else {
            self.sink.write_at(0, &[&MAGIC[..], &[FORMAT]].concat());
            push(&mut header, identity(instance).chain(p).chain(statement.conditions()));
        }
        self.sink.write_at(self.claim, &header);
        (self.header, self.floor) = (self.claim + header.len() as u64, floor);
        self.tree = Encoder { statement, ..Encoder::default() };
        self.rewind();
    }

    fn rewind(&mut self) {
        self.sink.truncate(self.header);
        self.tree.steps = self.tree.steps.blank();
        (self.written, self.is_proven) = (self.header, false);
    }

    fn flush(&mut self) {
        let bytes = &mut self.tree.steps.bytes;
        self.sink.write_at(self.written, bytes);
        self.written += bytes.len() as u64;
        bytes.clear();
    }

    fn flush_if_due(&mut self) {
        if self.tree.steps.bytes.len() >= BUFFER_BYTES {
            self.flush();
        }
    }

    fn prove_root(&mut self, write: impl FnOnce(&mut Encoder)) {
        let mut root = self.tree.blank();
        write(&mut root);
        self.root = root.steps.bytes;
    }
}

fn identity(instance: &dyn Instance) -> impl Iterator<Item = u64> {
    [instance.customers() as u64, instance.sites() as u64, digest(instance).into()].into_iter()
}

impl Recorder for Writer<'_> {
    fn record(&mut self, step: Step<'_, '_>) {
        match step {
            Step::State(problem, instance) => self.state(problem, instance),
            Step::Begin(problem, instance, floor) => self.begin(problem, instance, floor),
            Step::OneSiteMore => {
                self.features = self.features.map(|features| features | feature::ONE_SITE_FEWER);
                self.sink.write_at(AFTER_FORMAT, self.features.as_slice());
                self.claim = self.written;
            }
            Step::TrivialBound(customer, instance) => {
                self.prove_root(|root| root.refute_trivially(customer, instance))
            }
            Step::RootBound(terms) => self.prove_root(|root| {
                root.open();
                root.steps.refute(terms);
            }),
            Step::NewTree => {
                self.rewind();
                self.tree.open();
            }
            Step::Proven => self.is_proven = true,
            Step::End(solution) => return self.finish(solution),
            step => self.tree.record(step),
        }
        self.flush_if_due();
    }

    #[cfg(feature = "std")]
    fn encoder(&mut self) -> &mut Encoder {
        self.flush_if_due();
        &mut self.tree
    }
}
