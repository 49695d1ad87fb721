//! The arithmetic of one pivot.

use fearless_simd::Simd;

use super::kernels::{add_scaled, add_scaled_and_dots, add_scaled_rows, dot};
use super::ratio::{Entering, Leaving};
use super::{Real, Simplex, padded};
use crate::context::{Budget, vectorised};
use crate::cover::store::RowStore;

/// Keeps a steepest-edge weight positive when its update cancels.
pub(super) const LEAST_WEIGHT: f32 = 1e-4;

/// In double precision, so many rows are added in one pass. Single precision is for a firmware, which
/// has neither the vectors to gain by that nor the flash.
const BATCH: usize = 4;

/// How an attempt to pivot ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pivoting {
    Pivoted,
    /// No bound and no watched row is violated.
    Satisfied,
    /// Nothing can enter: the LP is infeasible, or the numbers have gone bad.
    Blocked,
    /// The inverse has lost too much accuracy.
    Drifted,
    /// The basis would outgrow its memory.
    Full,
}

/// What the stages of a pivot share.
#[derive(Clone, Copy)]
pub(super) struct Pivot<F> {
    pub leaving: Leaving,
    pub entering: Entering,
    /// 1 if the leaving variable rises to its bound, −1 if it falls.
    pub sign: F,
    /// The change in the entering variable for a unit change in the leaving one.
    pub reciprocal: F,
    /// How far the entering variable moves.
    pub primal_step: F,
    pub dual_step: F,
    /// The leaving variable's exact steepest-edge weight.
    pub weight: F,
}

impl<F: Real> Simplex<F> {
    pub fn step(&mut self, rows: &mut RowStore<'_>, budget: &mut Budget<'_>) -> Pivoting {
        vectorised!(simd => self.step_with(simd, rows, budget))
    }

    #[inline(always)]
    fn step_with<S: Simd>(
        &mut self,
        simd: S,
        rows: &mut RowStore<'_>,
        budget: &mut Budget<'_>,
    ) -> Pivoting {
        budget.spend(2 * self.basic.len() + self.loose.slots.len() + self.values.len() + 32);
        let Some((leaving, change)) = self.choose_leaving() else { return Pivoting::Satisfied };
        let weight = self.express_leaving(simd, leaving, rows, budget);
        if self.has_drifted(leaving, weight) {
            return Pivoting::Drifted;
        }
        let sign = if change > F::ZERO { F::ONE } else { -F::ONE };
        let Some(entering) = self.choose_entering(simd, sign) else { return Pivoting::Blocked };
        let (rate, cost) = match entering {
            Entering::Site(site) => (self.scratch.by_site[site], self.reduced_costs[site]),
            Entering::Slack(position) => {
                (self.scratch.by_slack[position], self.multipliers[position])
            }
        };
        if matches!((leaving, entering), (Leaving::Row(_), Entering::Site(_)))
            && self.basic.len() == self.stride
        {
            return Pivoting::Full;
        }
        let reciprocal = F::ONE / rate;
        let dual_step = (sign * cost * reciprocal).at_least(F::ZERO);
        let pivot = Pivot {
            leaving,
            entering,
            sign,
            reciprocal,
            primal_step: change * reciprocal,
            dual_step,
            weight,
        };
        self.objective += dual_step * sign * change;
        self.move_duals(simd, pivot);
        self.update_inverse(simd, pivot, rows, budget);
        self.update_loose(simd, pivot, rows, budget);
        self.exchange(pivot, rows);
        budget.spend(8 * self.basic.len() + 3 * self.loose.slots.len());
        budget.statistics.pivots += 1;
        Pivoting::Pivoted
    }

    /// Fills `by_slack` and `by_site` for the leaving variable, and returns its weight.
    #[inline(always)]
    fn express_leaving<S: Simd>(
        &mut self,
        simd: S,
        leaving: Leaving,
        rows: &RowStore<'_>,
        budget: &mut Budget<'_>,
    ) -> F {
        let (count, width) = (self.basic.len(), self.width());
        self.scratch.by_site.fill(F::ZERO);
        let own_weight = match leaving {
            Leaving::Site(position) => {
                self.scratch.by_slack[..count]
                    .copy_from_slice(&self.inverse[position * self.stride..][..count]);
                self.scratch.by_slack[count..width].fill(F::ZERO);
                F::ZERO
            }
            Leaving::Row(place) => {
                let row = rows.row(self.loose.slots[place]);
                add_scaled(simd, &mut self.scratch.by_site[row.span], F::ONE, row.coefficients);
                self.express_row(simd, self.loose.slots[place], rows, budget);
                F::ONE
            }
        };
        let (by_site, mut work) = (&mut self.scratch.by_site[..], 0);
        let (mut batch, mut filled) = ([([F::ZERO], &[][..]); BATCH], 0);
        for (rate, &slot) in self.scratch.by_slack.iter_mut().zip(&self.tight) {
            // NaN counts as noise too.
            let counts = rate.abs() > F::NOISE;
            if !counts {
                *rate = F::ZERO;
            } else if let list @ [_, ..] = rows.list(slot) {
                for entry in list {
                    by_site[entry.site()] += F::from(entry.coefficient()) * -*rate;
                }
                work += 4 * list.len();
            } else {
                let row = rows.row(slot);
                work += row.coefficients.len() / 2;
                if F::IS_DOUBLE && 2 * row.span.len() > by_site.len() {
                    batch[filled] = ([-*rate], rows.dense(slot));
                    filled = (filled + 1) % BATCH;
                    if filled == 0 {
                        add_scaled_rows(simd, [&mut *by_site], batch);
                    }
                } else {
                    add_scaled(simd, &mut by_site[row.span], -*rate, row.coefficients);
                }
            }
        }
        for &([factor], row) in &batch[..filled] {
            add_scaled(simd, by_site, factor, row);
        }
        budget.spend(work);
        own_weight + dot(simd, &self.scratch.by_slack[..width], &self.scratch.by_slack[..width])
    }

    /// The leaving variable cannot depend on another basic site, so any such rate is error.
    #[inline(always)]
    fn has_drifted(&mut self, leaving: Leaving, weight: F) -> bool {
        if let Leaving::Site(position) = leaving {
            self.scratch.by_site[self.basic[position] as usize] += F::ONE;
        }
        let by_site = &self.scratch.by_site[..];
        let tolerance = F::DRIFT * F::from(libm::sqrtf(weight.single().max(1.0)));
        !self.basic.iter().all(|&site| by_site[site as usize].abs() < tolerance)
    }

    #[inline(always)]
    fn move_duals<S: Simd>(&mut self, simd: S, pivot: Pivot<F>) {
        let (factor, width) = (-pivot.sign * pivot.dual_step, self.width());
        add_scaled(simd, &mut self.reduced_costs, factor, &self.scratch.by_site);
        add_scaled(simd, &mut self.multipliers[..width], factor, &self.scratch.by_slack);
    }

    /// One pass over the inverse, which also moves the basic sites and their weights.
    #[inline(always)]
    fn update_inverse<S: Simd>(
        &mut self,
        simd: S,
        pivot: Pivot<F>,
        rows: &RowStore<'_>,
        budget: &mut Budget<'_>,
    ) {
        let (count, width) = (self.basic.len(), self.width());
        let scratch = &mut self.scratch;
        let (by_slack, column) = (&scratch.by_slack[..width], &mut scratch.column[..width]);
        if let Entering::Site(site) = pivot.entering {
            column
                .iter_mut()
                .zip(&self.tight)
                .for_each(|(out, &slot)| *out = -F::from(rows.coefficient(slot, site)));
            column[count..].fill(F::ZERO);
        }
        let (shifts, overlaps, mut moved) =
            (&mut scratch.shifts[..count], &mut scratch.overlaps[..count], 0);
        // Each line is updated while the next is read.
        let mut pending: Option<(&mut [F], F)> = None;
        let lines = self.inverse.chunks_exact_mut(self.stride);
        for ((line, shift), overlap) in lines.zip(&mut *shifts).zip(&mut *overlaps) {
            let line = &mut line[..width];
            [*overlap, *shift] = match pending.take() {
                Some(update) if F::IS_DOUBLE => {
                    add_scaled_and_dots(simd, update, line, [by_slack, column])
                }
                update => {
                    if let Some((out, factor)) = update {
                        add_scaled(simd, out, factor, by_slack);
                    }
                    let is_site = matches!(pivot.entering, Entering::Site(_));
                    [
                        dot(simd, line, by_slack),
                        if is_site { dot(simd, line, column) } else { F::ZERO },
                    ]
                }
            };
            if let Entering::Slack(position) = pivot.entering {
                *shift = line[position];
            }
            if shift.abs() > F::NOISE {
                pending = Some((line, -*shift * pivot.reciprocal));
                moved += 1;
            } else {
                *shift = F::ZERO;
            }
        }
        if let Some((out, factor)) = pending {
            add_scaled(simd, out, factor, by_slack);
        }
        let values = &mut self.values[..];
        for (&site, &shift) in self.basic.iter().zip(&*shifts) {
            values[site as usize] += shift * pivot.primal_step;
        }
        update_weights(&mut self.weights[..count], shifts, overlaps, pivot, F::from(LEAST_WEIGHT));
        budget.spend((2 * count + moved) * width / 2);
    }

    #[inline(always)]
    fn update_loose<S: Simd>(
        &mut self,
        simd: S,
        pivot: Pivot<F>,
        rows: &RowStore<'_>,
        budget: &mut Budget<'_>,
    ) {
        let loose = &mut self.loose;
        let (count, width) = (loose.slots.len(), padded(loose.slots.len()));
        let (shifts, overlaps) = (&mut loose.shifts[..width], &mut loose.overlaps[..width]);
        shifts.fill(F::ZERO);
        overlaps.fill(F::ZERO);
        if let Entering::Site(site) = pivot.entering {
            loose
                .column
                .iter_mut()
                .zip(&loose.slots)
                .for_each(|(out, &slot)| *out = rows.coefficient(slot, site));
            add_scaled(simd, shifts, F::ONE, &loose.column);
        }
        let factors =
            self.scratch.shifts.iter().zip(self.scratch.overlaps.iter()).take(self.basic.len());
        let (mut batch, mut filled) = ([([F::ZERO; 2], &[][..]); BATCH], 0);
        for (line, (&shift, &overlap)) in loose.table.chunks_exact(loose.stride).zip(factors) {
            if shift == F::ZERO && overlap == F::ZERO {
            } else if F::IS_DOUBLE {
                batch[filled] = ([shift, overlap], line);
                filled = (filled + 1) % BATCH;
                if filled == 0 {
                    add_scaled_rows(simd, [&mut *shifts, &mut *overlaps], batch);
                }
            } else {
                add_scaled_rows(simd, [&mut *shifts, &mut *overlaps], [([shift, overlap], line)]);
            }
        }
        for &row in &batch[..filled] {
            add_scaled_rows(simd, [&mut *shifts, &mut *overlaps], [row]);
        }
        add_scaled(simd, &mut loose.slacks[..width], pivot.primal_step, shifts);
        update_weights(&mut loose.weights[..count], shifts, overlaps, pivot, F::ONE);
        budget.spend(self.basic.len() * width);
    }
}

/// Forrest and Goldfarb's recurrence for the squared row norms of the basis inverse.
#[inline(always)]
fn update_weights<F: Real>(
    weights: &mut [F],
    shifts: &[F],
    overlaps: &[F],
    pivot: Pivot<F>,
    least: F,
) {
    for ((weight, &shift), &overlap) in weights.iter_mut().zip(shifts).zip(overlaps) {
        let ratio = shift * pivot.reciprocal;
        *weight = (*weight + ratio * (ratio * pivot.weight - overlap - overlap)).at_least(least);
    }
}
