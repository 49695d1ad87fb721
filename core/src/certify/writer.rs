//! Putting the solver's steps together into one certificate.
//!
//! The tree is streamed to the sink as it grows. If the run ends before the tree does, the tree
//! proves nothing, and the short proof of the last root bound takes its place.

use alloc::vec::Vec;

use super::steps::push;
use super::{Recorder, Scribe, Sink, Step};
use crate::proof::format::{FORMAT, INFEASIBLE, MAGIC, SideConditions};
use crate::{Instance, Problem, Solution, Status, digest};

/// Bytes gathered before they go to the sink.
const BUFFER_BYTES: usize = 1 << 16;

/// Where the claim stands: after the magic number and the format.
const CLAIM_OFFSET: u64 = MAGIC.len() as u64 + 1;

pub(super) struct Writer<'w> {
    sink: &'w mut dyn Sink,
    /// The lengths of the header, and of all that the sink has.
    header: u64,
    written: u64,
    tree: Scribe,
    /// Whether the whole tree is refuted.
    is_proven: bool,
    root: Vec<u8>,
}

impl<'w> Writer<'w> {
    pub fn new(sink: &'w mut dyn Sink) -> Self {
        Self {
            sink,
            header: 0,
            written: 0,
            tree: Scribe::default(),
            is_proven: false,
            root: Vec::new(),
        }
    }

    pub fn finish(mut self, solution: &Solution) {
        let claim =
            if solution.status == Status::Infeasible { INFEASIBLE } else { solution.lower_bound.0 };
        if !self.is_proven || claim == 0 {
            self.rewind();
            if claim > 0 {
                self.tree.steps.bytes = core::mem::take(&mut self.root);
            }
        }
        self.flush();
        self.sink.write_at(CLAIM_OFFSET, &claim.to_le_bytes());
    }

    fn begin(&mut self, problem: &Problem, instance: &dyn Instance) {
        let Some(conditions) = SideConditions::of(problem, instance.sites()) else { return };
        let mut header = [&MAGIC[..], &[FORMAT], &[0; 8]].concat();
        push(
            &mut header,
            [instance.customers() as u64, instance.sites() as u64, digest(instance).into()],
        );
        push(&mut header, [problem.p as u64, problem.alpha as u64, conditions.must_stay]);
        header.extend(&conditions.flags);
        self.sink.write_at(0, &header);
        self.header = header.len() as u64;
        self.tree = Scribe { p: problem.p, alpha: problem.alpha, conditions, ..Scribe::default() };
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

    fn prove_root(&mut self, write: impl FnOnce(&mut Scribe)) {
        let mut root = self.tree.blank();
        write(&mut root);
        self.root = root.steps.bytes;
    }
}

impl Recorder for Writer<'_> {
    fn record(&mut self, step: Step<'_, '_>, instance: &dyn Instance) {
        match step {
            Step::Begin(problem) => self.begin(problem, instance),
            Step::TrivialBound(customer) => {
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
            step => self.tree.record(step, instance),
        }
        self.flush_if_due();
    }

    #[cfg(feature = "std")]
    fn scribe(&mut self) -> &mut Scribe {
        self.flush_if_due();
        &mut self.tree
    }
}
