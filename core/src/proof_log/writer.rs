//! Putting the solver's steps together into one certificate.
//!
//! The LP's tree is streamed to the sink as it grows. If the run ends before the tree does, the tree
//! proves nothing, and the proof of the last bound takes its place.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::steps::push;
use super::{CellStep, CellSteps, Encoder, Recorder, Step, WholeProof};
use crate::model::{Instance, Problem, Radius, Solution, Status, digest_in_steps};
use crate::proof::format::{FORMAT, FORMAT_2, INFEASIBLE, MAGIC, Statement, customers, feature};

/// Bytes gathered before they go to the sink, with ample memory and with little.
const BUFFER_BYTES: usize = 1 << 16;
const SMALL_BUFFER_BYTES: usize = 1 << 8;

/// The most that a writer with the small buffer holds: that, the headers, the flags of the sites and
/// a tree of cells, in vectors that grow by doubling.
pub(crate) fn bytes_to_write(sites: usize) -> u64 {
    2048 + 24 * sites as u64
}

/// What it holds besides for an LP with so many slots: their names, for the tree and for the root's
/// bound, and one step.
pub(crate) fn bytes_to_name(slots: usize, sites: usize, alpha: usize) -> u64 {
    (224 + 16 * alpha as u64) * slots as u64 + 16 * sites as u64
}

/// What tells one instance from another.
#[derive(Clone, Copy)]
pub(crate) struct Identity {
    customers: usize,
    sites: usize,
    digest: u32,
}

impl Identity {
    /// Tells `read` of the distances as it reads them.
    pub fn of(instance: &dyn Instance, read: &mut dyn FnMut(usize)) -> Self {
        let digest = digest_in_steps(instance, read);
        Self { customers: instance.customers(), sites: instance.sites(), digest }
    }

    fn numbers(self) -> [u64; 3] {
        [self.customers as u64, self.sites as u64, self.digest.into()]
    }
}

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
    /// Set if the problem itself needs format 2. Otherwise the proof's steps decide, and `headers`
    /// has all that comes before them in format 1 and in format 2, with the place of the claim.
    features: Option<u8>,
    headers: [(Vec<u8>, u64); 2],
    /// Where the claim of the current proof stands.
    claim: u64,
    /// A bound up to this needs no proof.
    floor: Radius,
    /// The lengths of all before the proof's steps, and of all that the sink has.
    header: u64,
    written: u64,
    tree: Encoder,
    cells: CellSteps,
    buffer_bytes: usize,
    /// Whether the whole tree is refuted.
    is_proven: bool,
    /// The proof of the best bound besides the tree.
    bound: WholeProof,
}

/// Starts a certificate in `sink`.
pub(crate) fn new_writer(sink: &mut dyn Sink, is_small: bool) -> Box<dyn Recorder + '_> {
    Box::new(Writer {
        sink,
        features: None,
        headers: Default::default(),
        claim: AFTER_FORMAT,
        floor: Radius(0),
        header: 0,
        written: 0,
        tree: Encoder::default(),
        cells: CellSteps::default(),
        buffer_bytes: if is_small { SMALL_BUFFER_BYTES } else { BUFFER_BYTES },
        is_proven: false,
        bound: WholeProof::default(),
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
        if is_evident {
            self.rewind(false);
        } else if !self.is_proven {
            self.rewind(self.bound.needs_format_2);
            self.tree.steps.bytes = core::mem::take(&mut self.bound).bytes;
        }
        self.flush();
        self.sink.write_at(self.claim, &claim.to_le_bytes());
    }

    fn state(&mut self, problem: &Problem, identity: Identity) {
        let Some(statement) = Statement::of(problem, identity.sites) else { return };
        let features = feature::of(problem);
        let header = start_of_format_2(features, identity, &statement, problem);
        self.sink.write_at(0, &header);
        (self.features, self.claim) = (Some(features), header.len() as u64);
    }

    fn begin(&mut self, problem: &Problem, identity: Identity, floor: Radius) {
        let Some(statement) = Statement::of(problem, identity.sites) else { return };
        let (mut claim_and_p, p) = ([0; 8].to_vec(), [statement.p as u64]);
        push(&mut claim_and_p, p);
        if self.features.is_some() {
            self.sink.write_at(self.claim, &claim_and_p);
            self.header = self.claim + claim_and_p.len() as u64;
        } else {
            let mut first = [&MAGIC[..], &[FORMAT], &[0; 8]].concat();
            push(&mut first, identity.numbers());
            push(&mut first, p);
            push(&mut first, statement.conditions());
            let start = start_of_format_2(0, identity, &statement, problem);
            let second = ([&start[..], &claim_and_p].concat(), start.len() as u64);
            self.headers = [(first, AFTER_FORMAT), second];
        }
        (self.tree, self.floor) = (Encoder { statement, ..Encoder::default() }, floor);
        // Blocks that grew during the search would split a small heap. A tree of cells is the
        // longest step, with two numbers for each site.
        self.tree.steps.bytes.reserve(2 * SMALL_BUFFER_BYTES + 4 * identity.sites);
        self.bound.bytes.reserve(SMALL_BUFFER_BYTES);
        self.rewind(false);
    }

    /// Drops the steps so far.
    fn rewind(&mut self, needs_format_2: bool) {
        if self.features.is_none() {
            let (header, claim) = &self.headers[usize::from(needs_format_2)];
            self.sink.write_at(0, header);
            (self.header, self.claim) = (header.len() as u64, *claim);
        }
        self.sink.truncate(self.header);
        self.tree.steps.restart();
        (self.written, self.is_proven) = (self.header, false);
    }

    fn flush(&mut self) {
        let bytes = &mut self.tree.steps.bytes;
        self.sink.write_at(self.written, bytes);
        self.written += bytes.len() as u64;
        bytes.clear();
    }

    fn flush_if_due(&mut self) {
        if self.tree.steps.bytes.len() >= self.buffer_bytes {
            self.flush();
        }
    }

    fn prove_at_root(&mut self, write: impl FnOnce(&mut Encoder)) {
        let mut root = self.tree.blank();
        write(&mut root);
        let WholeProof { bytes, needs_format_2 } = root.finish();
        self.bound.bytes.clone_from(&bytes);
        self.bound.needs_format_2 = needs_format_2;
    }
}

/// All that comes before the first claim.
fn start_of_format_2(
    features: u8,
    identity: Identity,
    statement: &Statement,
    problem: &Problem,
) -> Vec<u8> {
    let mut header = [&MAGIC[..], &[FORMAT_2, features]].concat();
    push(&mut header, identity.numbers());
    push(&mut header, statement.conditions());
    push(&mut header, customers(problem, identity.customers));
    header
}

impl Recorder for Writer<'_> {
    fn record(&mut self, step: Step<'_, '_>) {
        match step {
            Step::State(problem, identity) => self.state(problem, identity),
            Step::Begin(problem, identity, floor) => self.begin(problem, identity, floor),
            Step::OneSiteMore => {
                self.features = self.features.map(|features| features | feature::ONE_SITE_FEWER);
                self.sink.write_at(AFTER_FORMAT, self.features.as_slice());
                self.claim = self.written;
            }
            Step::TrivialBound(customer, nearest, instance) => {
                self.prove_at_root(|root| root.refute_trivially(customer, nearest, instance))
            }
            Step::RootBound(terms) => self.prove_at_root(|root| {
                root.open();
                root.steps.refute(terms);
            }),
            Step::Bound(proof) => self.bound = proof,
            Step::NewTree(dominance) => {
                self.rewind(dominance.is_some());
                self.tree.record(step);
            }
            Step::Cell(step) => {
                if let CellStep::Start(_) = step {
                    self.rewind(true);
                }
                self.cells.stream(step, &mut self.tree.steps.bytes);
            }
            Step::Proven => {
                self.flush();
                // A repair goes on to count its moves, and needs the heap in one piece.
                (self.tree.steps, self.is_proven) = (self.tree.steps.blank(), true);
            }
            Step::End(solution) => return self.finish(solution),
            step => self.tree.record(step),
        }
        self.flush_if_due();
    }

    fn encoder(&mut self) -> &mut Encoder {
        self.flush_if_due();
        &mut self.tree
    }
}
