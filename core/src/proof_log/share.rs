//! The bytes of a proof by weights, for a share of the demand.

use alloc::vec::Vec;

use super::steps::push;
use super::{CoverRow, WholeProof};
use crate::model::Customer;
use crate::proof::format::{step, weight_step};

pub(crate) struct ShareSteps(Vec<u8>);

impl ShareSteps {
    /// Starts with the customers that are beyond the radius in every plan.
    pub fn new(lost: impl Iterator<Item = Customer>) -> Self {
        let mut bytes = Vec::new();
        let lost = lost.flat_map(|customer| [weight_step::LOST, customer.0.into()]);
        push(&mut bytes, [step::WEIGHTS].into_iter().chain(lost));
        Self(bytes)
    }

    pub fn add_row(&mut self, row: CoverRow<'_>, multiplier: u64) {
        push(&mut self.0, [weight_step::ROW].into_iter().chain(row.numbers()).chain([multiplier]));
    }

    pub fn finish(mut self) -> WholeProof {
        push(&mut self.0, [weight_step::END]);
        WholeProof { bytes: self.0, needs_format_2: true }
    }
}
