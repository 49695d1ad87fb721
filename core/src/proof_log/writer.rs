//! Putting the solver's steps together into one certificate.
//!
//! The tree is streamed to the sink as it grows. If the run ends before the tree does, the tree
//! proves nothing, and the short proof of the last root bound takes its place.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::steps::push;
use super::{Encoder, Recorder, Step};
use crate::model::{Instance, Problem, Solution, Status, digest};
use crate::proof::format::{FORMAT, INFEASIBLE, MAGIC, Statement};

/// Bytes gathered before they go to the sink.
const BUFFER_BYTES: usize = 1 << 16;

/// Where the claim stands: after the magic number and the format.
const CLAIM_OFFSET: u64 = MAGIC.len() as u64 + 1;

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
    /// The lengths of the header, and of all that the sink has.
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
    Box::new(Writer { sink, header: 0, written: 0, tree, is_proven: false, root })
}

impl Writer<'_> {
    fn finish(&mut self, solution: &Solution) {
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
        let Some(statement) = Statement::of(problem, instance.sites()) else { return };
        let mut header = [&MAGIC[..], &[FORMAT], &[0; 8]].concat();
        push(
            &mut header,
            [instance.customers() as u64, instance.sites() as u64, digest(instance).into()],
        );
        push(&mut header, [statement.p as u64, statement.alpha as u64, statement.must_stay]);
        header.extend(&statement.flags);
        self.sink.write_at(0, &header);
        self.header = header.len() as u64;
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

impl Recorder for Writer<'_> {
    fn record(&mut self, step: Step<'_, '_>) {
        match step {
            Step::Begin(problem, instance) => self.begin(problem, instance),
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
