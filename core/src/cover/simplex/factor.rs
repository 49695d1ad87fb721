//! Computing the inverse, the multipliers and the values afresh, to shed accumulated error.

use fearless_simd::Simd;

use super::kernels::{add_scaled, dot};
use super::{Real, Simplex};
use crate::context::{Budget, vectorised};
use crate::cover::store::RowStore;

/// A site whose reduced cost has the wrong sign by more than this moves to its other bound.
/// A smaller error is absorbed as a change of cost.
const FLIP_COST: f32 = 1e-3;

impl<F: Real> Simplex<F> {
    /// Recomputes everything from the basis. Returns false, leaving the simplex fit only for a
    /// reset, if the basis is singular or the run should stop.
    pub fn refactor(&mut self, rows: &RowStore<'_>, budget: &mut Budget<'_>) -> bool {
        vectorised!(simd => self.refactor_with(simd, rows, budget))
    }

    #[inline(always)]
    fn refactor_with<S: Simd>(
        &mut self,
        simd: S,
        rows: &RowStore<'_>,
        budget: &mut Budget<'_>,
    ) -> bool {
        if !self.invert(simd, rows, budget) {
            return false;
        }
        let count = self.basic.len();
        for (weight, line) in
            self.weights.iter_mut().zip(self.inverse.chunks_exact(self.stride)).take(count)
        {
            let line = &line[..super::padded(count)];
            *weight = dot(simd, line, line);
        }
        self.compute_multipliers(simd, rows, budget);
        self.compute_values(rows, budget);
        true
    }

    /// Gauss–Jordan elimination in place. Exchanging rows only reorders the tight ones.
    #[inline(always)]
    fn invert<S: Simd>(&mut self, simd: S, rows: &RowStore<'_>, budget: &mut Budget<'_>) -> bool {
        let (count, width, stride) = (self.basic.len(), self.width(), self.stride);
        for (line, &slot) in self.inverse.chunks_exact_mut(stride).zip(&self.tight) {
            let row = rows.dense(slot);
            line.iter_mut()
                .zip(&self.basic)
                .for_each(|(out, &site)| *out = row[site as usize].into());
            line[count..width].fill(F::ZERO);
        }
        for column in 0..count {
            let size = |position: usize| self.inverse[position * stride + column].abs();
            let largest = (column..count)
                .fold(column, |best, next| if size(next) > size(best) { next } else { best });
            if size(largest).partial_cmp(&F::PIVOT).is_none_or(|order| order.is_lt())
                || budget.should_stop()
            {
                return false;
            }
            let pivot_line = &mut self.scratch.by_slack[..width];
            pivot_line.copy_from_slice(&self.inverse[largest * stride..][..width]);
            self.inverse.copy_within(column * stride..column * stride + width, largest * stride);
            self.tight.swap(column, largest);
            let reciprocal = F::ONE / core::mem::replace(&mut pivot_line[column], F::ONE);
            pivot_line.iter_mut().for_each(|entry| *entry *= reciprocal);
            for line in self.inverse.chunks_exact_mut(stride).take(count) {
                let factor = core::mem::replace(&mut line[column], F::ZERO);
                if factor.abs() > F::NOISE {
                    add_scaled(simd, &mut line[..width], -factor, pivot_line);
                    budget.spend(width / 2);
                }
            }
            self.inverse[column * stride..][..width].copy_from_slice(pivot_line);
            budget.spend(4 * count);
        }
        true
    }

    #[inline(always)]
    fn compute_multipliers<S: Simd>(
        &mut self,
        simd: S,
        rows: &RowStore<'_>,
        budget: &mut Budget<'_>,
    ) {
        let width = self.width();
        self.multipliers[..width].fill(F::ZERO);
        for (line, &site) in self.inverse.chunks_exact(self.stride).zip(&self.basic) {
            add_scaled(simd, &mut self.multipliers[..width], self.costs[site as usize], line);
        }
        self.reduced_costs.copy_from_slice(&self.costs);
        for (multiplier, &slot) in self.multipliers.iter_mut().zip(&self.tight) {
            let row = rows.row(slot);
            *multiplier = multiplier.at_least(F::ZERO);
            add_scaled(simd, &mut self.reduced_costs[row.span], -*multiplier, row.coefficients);
        }
        for site in 0..self.costs.len() {
            if self.reduced_costs[site] * self.directions[site] < -F::from(FLIP_COST) {
                self.move_to_bound(site);
            }
        }
        budget.spend(width * (width + self.costs.len()) / 2);
    }

    /// Sets the basic sites so that the tight rows are tight, then the slacks and the objective.
    pub(super) fn compute_values(&mut self, rows: &RowStore<'_>, budget: &mut Budget<'_>) {
        vectorised!(simd => self.compute_values_with(simd, rows, budget));
    }

    #[inline(always)]
    fn compute_values_with<S: Simd>(
        &mut self,
        simd: S,
        rows: &RowStore<'_>,
        budget: &mut Budget<'_>,
    ) {
        let (count, width) = (self.basic.len(), self.width());
        self.basic.iter().for_each(|&site| self.values[site as usize] = F::ZERO);
        for position in 0..count {
            self.scratch.column[position] = -self.slack(simd, self.tight[position], rows);
        }
        self.scratch.column[count..width].fill(F::ZERO);
        for (line, &site) in self.inverse.chunks_exact(self.stride).zip(&self.basic) {
            self.values[site as usize] = dot(simd, &self.scratch.column[..width], line);
        }
        for place in 0..self.loose.slots.len() {
            self.loose.slacks[place] = self.slack(simd, self.loose.slots[place], rows);
        }
        self.objective = dot(simd, &self.values, &self.costs);
        budget
            .spend((count * width + (count + self.loose.slots.len() + 1) * self.values.len()) / 2);
    }
}
