//! The rows that the simplex watches although they are not tight.

use alloc::vec;
use alloc::vec::Vec;

use fearless_simd::Simd;

use super::kernels::{Aligned, add_scaled, dot};
use super::ratio::FEASIBILITY;
use super::{Capacity, Real, Simplex};
use crate::context::{Budget, bytes, vectorised};
use crate::cover::store::{RowStore, Slot};

pub(super) struct Loose<F> {
    pub slots: Vec<Slot>,
    pub slacks: Aligned<F>,
    pub weights: Aligned<F>,
    /// For each basic site, its coefficient in each loose row.
    pub table: Vec<u8>,
    pub stride: usize,
    /// How each slack moves with the entering variable.
    pub shifts: Aligned<F>,
    /// For the steepest-edge update.
    pub overlaps: Aligned<F>,
    /// The entering site's coefficients.
    pub column: Vec<u8>,
}

impl<F: Real> Loose<F> {
    pub fn bytes(Capacity { basis, loose }: Capacity) -> u64 {
        bytes::<Slot>(loose)
            + Aligned::<F>::bytes(4, loose)
            + bytes::<u8>(loose) * (basis as u64 + 1)
    }

    pub fn new(Capacity { basis, loose }: Capacity) -> Self {
        let zeros = || Aligned::zeros(loose);
        Self {
            slots: Vec::with_capacity(loose),
            slacks: zeros(),
            weights: zeros(),
            table: vec![0; basis * loose],
            stride: loose,
            shifts: zeros(),
            overlaps: zeros(),
            column: vec![0; loose],
        }
    }

    pub fn clear(&mut self) {
        self.slots.clear();
    }

    pub fn room(&self) -> usize {
        self.stride - self.slots.len()
    }

    /// Adds a row. There must be room.
    pub fn push(
        &mut self,
        slot: Slot,
        (slack, weight): (F, F),
        basic: &[u32],
        rows: &RowStore<'_>,
    ) {
        let (place, row) = (self.slots.len(), rows.dense(slot));
        self.slots.push(slot);
        (self.slacks[place], self.weights[place]) = (slack, weight);
        for (line, &site) in self.table.chunks_exact_mut(self.stride).zip(basic) {
            line[place] = row[site as usize];
        }
    }

    /// Takes out the row at `place`, which the last row then fills.
    pub fn remove(&mut self, place: usize, basis: usize) -> Slot {
        let last = self.slots.len() - 1;
        (self.slacks[place], self.weights[place]) = (self.slacks[last], self.weights[last]);
        self.table
            .chunks_exact_mut(self.stride)
            .take(basis)
            .for_each(|line| line[place] = line[last]);
        self.slots.swap_remove(place)
    }
}

impl<F: Real> Simplex<F> {
    /// How many more loose rows fit.
    pub fn room(&self) -> usize {
        self.loose.room()
    }

    /// Starts watching a row that the store holds. There must be room.
    /// Returns whether it is violated enough to be pivoted on.
    pub fn add_row(&mut self, slot: Slot, rows: &RowStore<'_>, budget: &mut Budget<'_>) -> bool {
        vectorised!(simd => self.add_row_with(simd, slot, rows, budget))
    }

    #[inline(always)]
    fn add_row_with<S: Simd>(
        &mut self,
        simd: S,
        slot: Slot,
        rows: &RowStore<'_>,
        budget: &mut Budget<'_>,
    ) -> bool {
        self.express_row(simd, slot, rows, budget);
        let by_slack = &self.scratch.by_slack[..self.width()];
        let state = (self.slack(simd, slot, rows), F::ONE + dot(simd, by_slack, by_slack));
        self.loose.push(slot, state, &self.basic, rows);
        budget.spend(self.basic.len() + rows.row(slot).span.len() / 2);
        state.0.single() < -2.0 * FEASIBILITY
    }

    /// Releases all but the `keep` loose rows that are nearest to being tight.
    pub fn drop_slackest(&mut self, keep: usize, rows: &mut RowStore<'_>, budget: &mut Budget<'_>) {
        let count = self.loose.slots.len();
        if count <= keep {
            return;
        }
        // NaN has another sign on each processor, so it must not reach the comparisons.
        self.loose.slacks[..count]
            .iter_mut()
            .for_each(|slack| *slack = slack.at_least(F::from(f32::MIN)));
        let sorted = &mut self.loose.shifts[..count];
        sorted.copy_from_slice(&self.loose.slacks[..count]);
        let least_dropped = sorted
            .select_nth_unstable_by(keep, |a, b| a.single().total_cmp(&b.single()))
            .1
            .single();
        for place in (0..count).rev() {
            if self.loose.slots.len() > keep
                && self.loose.slacks[place].single().total_cmp(&least_dropped).is_ge()
            {
                rows.release(self.loose.remove(place, self.basic.len()));
            }
        }
        budget.spend(4 * count + (count - keep) * self.basic.len());
    }

    #[inline(always)]
    pub(super) fn slack<S: Simd>(&self, simd: S, slot: Slot, rows: &RowStore<'_>) -> F {
        let row = rows.row(slot);
        dot(simd, &self.values[row.span], row.coefficients) - F::from(row.rhs as f32)
    }

    /// Sets `by_slack` to how this row's activity moves with each tight row's slack.
    #[inline(always)]
    pub(super) fn express_row<S: Simd>(
        &mut self,
        simd: S,
        slot: Slot,
        rows: &RowStore<'_>,
        budget: &mut Budget<'_>,
    ) {
        let (row, width) = (rows.dense(slot), self.width());
        let by_slack = &mut self.scratch.by_slack[..width];
        by_slack.fill(F::ZERO);
        let mut terms = 0;
        for (line, &site) in self.inverse.chunks_exact(self.stride).zip(&self.basic) {
            if row[site as usize] != 0 {
                add_scaled(simd, by_slack, F::from(row[site as usize]), line);
                terms += 1;
            }
        }
        by_slack[self.basic.len()..].fill(F::ZERO);
        budget.spend(width + terms * width / 2);
    }
}
