//! The bytes of a proof by cells. Cells are given by their places in preorder.

use alloc::vec::Vec;

use super::WholeProof;
use super::steps::push;
use crate::model::{Customer, Site};
use crate::proof::format::{cell_step, step};

/// A deferred node's number. The root's is 0.
#[derive(Clone, Copy)]
pub(crate) struct Ticket(pub u64);

/// A step of a search that goes depth first from the root, and streams them.
pub(crate) enum CellStep<'a> {
    /// The tree: its sites, and then the sizes of the left children.
    Start(&'a mut dyn Iterator<Item = u32>),
    Branch(u32),
    Drop(u32, Customer),
    Refute(Customer),
    Count,
}

#[derive(Clone, Default)]
pub(crate) struct CellSteps {
    bytes: Vec<u8>,
    last_cell: u32,
}

impl CellSteps {
    /// The start of a proof: the tree.
    pub fn header(sites: &[Site], left_sizes: impl Iterator<Item = u32>) -> Self {
        let mut steps = Self::default();
        let tree = sites.iter().map(|site| site.0).chain(left_sizes).map(u64::from);
        push(&mut steps.bytes, [step::CELLS].into_iter().chain(tree));
        steps
    }

    /// The start of the steps below a deferred node.
    pub fn resume(ticket: Ticket) -> Self {
        let mut steps = Self::default();
        push(&mut steps.bytes, [cell_step::RESUME, ticket.0]);
        steps
    }

    /// Appends `step` to `bytes`.
    pub(super) fn stream(&mut self, step: CellStep<'_>, bytes: &mut Vec<u8>) {
        core::mem::swap(&mut self.bytes, bytes);
        match step {
            CellStep::Start(tree) => {
                push(&mut self.bytes, [step::CELLS]);
                push(&mut self.bytes, tree.map(u64::from));
                push(&mut self.bytes, [cell_step::RESUME, 0]);
                self.last_cell = 0;
            }
            CellStep::Branch(cell) => self.branch(cell),
            CellStep::Drop(cell, customer) => self.drop_cell(cell, Some(customer)),
            CellStep::Refute(customer) => self.refute(Some(customer)),
            CellStep::Count => self.refute_by_count(),
        }
        core::mem::swap(&mut self.bytes, bytes);
    }

    /// Adds the steps below a node, which may have left some nodes open.
    pub fn append(&mut self, below: Self, leaves_nodes: bool) {
        self.bytes.extend_from_slice(&below.bytes);
        push(&mut self.bytes, leaves_nodes.then_some(cell_step::DEFER));
    }

    #[inline]
    pub fn drop_cell(&mut self, cell: u32, customer: Option<Customer>) {
        self.with_cell(cell_step::DROP + customer.map_or(0, |customer| customer.0.into()), cell);
    }

    pub fn branch(&mut self, cell: u32) {
        self.with_cell(cell_step::BRANCH, cell);
    }

    /// For a share of the demand, neither this nor a drop names a customer.
    pub fn refute(&mut self, customer: Option<Customer>) {
        push(
            &mut self.bytes,
            [cell_step::REFUTE].into_iter().chain(customer.map(|it| it.0.into())),
        );
    }

    pub fn refute_by_count(&mut self) {
        push(&mut self.bytes, [cell_step::COUNT]);
    }

    pub fn is_full(&self) -> bool {
        self.bytes.len() > WholeProof::MOST_BYTES
    }

    pub fn finish(self) -> WholeProof {
        WholeProof { bytes: self.bytes, needs_format_2: true }
    }

    #[inline]
    fn with_cell(&mut self, step: u64, cell: u32) {
        let last = core::mem::replace(&mut self.last_cell, cell);
        let jump = 2 * u64::from(cell.abs_diff(last)) + u64::from(cell < last);
        push(&mut self.bytes, [step, jump]);
    }
}
