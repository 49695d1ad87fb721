//! What the solver's lower bound rests on, written as a certificate for [`crate::proof`].
//!
//! In little memory every proof is streamed, and its buffers count toward the budget. Otherwise they
//! are outside it: 64 KiB, the names of the LP's rows, and the steps of every search but the LP's tree
//! for the target. Recording then changes neither the result nor the work counted.

mod cells;
mod encoder;
#[cfg(feature = "std")]
mod lanes;
mod row_name;
#[cfg(feature = "std")]
mod share;
mod steps;
mod writer;

use alloc::vec::Vec;

use crate::model::{Customer, Domain, Instance, Problem, Radius, Site, Solution};
pub(crate) use cells::{CellStep, CellSteps, Ticket};
pub(crate) use encoder::Encoder;
#[cfg(feature = "std")]
pub(crate) use lanes::Lane;
pub(crate) use row_name::{CoverRow, CutId, RowName};
#[cfg(feature = "std")]
pub(crate) use share::ShareSteps;
pub use writer::Sink;
pub(crate) use writer::{Identity, bytes_to_name, bytes_to_write, new_writer};

/// Takes the steps of a proof, or drops them if no certificate is wanted.
#[derive(Default)]
pub(crate) struct ProofLog<'a>(pub Option<&'a mut dyn Recorder>);

impl ProofLog<'_> {
    pub fn record(&mut self, step: Step<'_, '_>) {
        if let Some(recorder) = &mut self.0 {
            recorder.record(step);
        }
    }

    /// From now on, steps number the customers by their places in `subset`, unless it is empty.
    #[cfg(feature = "std")]
    pub fn rename_customers(&mut self, subset: &[Customer]) {
        self.encoder().into_iter().for_each(|encoder| encoder.steps.subset = subset.to_vec());
    }

    /// The encoder of this thread's part of the tree, if a certificate is wanted.
    pub fn encoder(&mut self) -> Option<&mut Encoder> {
        self.0.as_mut().map(|recorder| recorder.encoder())
    }
}

/// The steps of a finished search that did not stream them.
#[derive(Default)]
pub(crate) struct WholeProof {
    bytes: Vec<u8>,
    needs_format_2: bool,
}

impl WholeProof {
    /// A search whose steps take more than this stops as if it were out of memory.
    const MOST_BYTES: usize = 1 << 30;

    /// For conditions that no p sites meet.
    pub fn evident() -> Self {
        Self { bytes: Vec::new(), needs_format_2: true }
    }
}

/// What is left of a set cover problem at one radius.
#[derive(Default)]
pub(crate) struct Dominance {
    /// In order. Covering these covers all.
    pub customers: Vec<Customer>,
    /// Each first site closes, since the second covers all that it does.
    pub sites: Vec<[Site; 2]>,
}

/// A row and its multiplier.
#[derive(Clone, Copy)]
pub(crate) struct Term<'a> {
    /// Where the solver keeps the row. The certificate names it again only when that changes.
    pub slot: u16,
    pub row: RowName<'a>,
    pub multiplier: u64,
}

/// Everything that the solver's lower bound rests on.
pub(crate) enum Step<'a, 't> {
    /// The certificate is of format 2, and for this problem with any p.
    State(&'a Problem, Identity),
    /// A run starts on this plain problem, with this floor. Its proof replaces the last one.
    Begin(&'a Problem, Identity, Radius),
    /// The last proof stays, and the next is for one site more.
    OneSiteMore,
    /// The run is over, and claims this solution's bound.
    End(&'a Solution),
    /// This customer's nearest usable sites give the bound. A caller that knows them saves a pass
    /// over all sites, during which the observer would not be called.
    TrivialBound(Customer, Option<&'a [Site]>, &'a dyn Instance),
    /// These multipliers, at the root, give the bound.
    RootBound(&'a mut dyn Iterator<Item = Term<'t>>),
    /// This proof gives the bound.
    Bound(WholeProof),
    /// A tree starts, in place of any before it, and perhaps on a reduced problem.
    NewTree(Option<&'a Dominance>),
    /// A step of a proof by cells, which stands in for the tree.
    Cell(CellStep<'a>),
    /// The whole tree is refuted.
    Proven,
    /// The tree branches, or probes, by giving the site this domain.
    Assume(Site, Domain),
    /// A cut is half the sum of these rows, with these sites rounded down.
    Cut(CutId, &'a mut dyn Iterator<Item = Term<'t>>, &'a [Site]),
    /// The multipliers force these domains.
    Fix(&'a mut dyn Iterator<Item = Term<'t>>, &'a mut dyn Iterator<Item = (Site, Domain)>),
    /// The multipliers refute the node.
    Refute(&'a mut dyn Iterator<Item = Term<'t>>),
    /// The node's open sites are too many or, with nothing left to choose, are no plan within
    /// the radius.
    Reject(&'a [Domain], &'a dyn Instance),
}

/// Behind a trait, so that a firmware that never certifies does not link the writer.
pub(crate) trait Recorder {
    fn record(&mut self, step: Step<'_, '_>);

    fn encoder(&mut self) -> &mut Encoder;
}
