//! The bookkeeping of a pivot. The basis grows, shrinks or keeps its size with what leaves and
//! what enters.

use super::pivot::{LEAST_WEIGHT, Pivot};
use super::ratio::{Entering, Leaving};
use super::{Real, Simplex};
use crate::cover::store::RowStore;
use crate::model::Domain;

impl<F: Real> Simplex<F> {
    /// Swaps the two variables' roles in every list.
    #[inline(always)]
    pub(super) fn exchange(&mut self, pivot: Pivot<F>, rows: &mut RowStore<'_>) {
        let count = self.basic.len();
        let weight =
            (pivot.weight * pivot.reciprocal * pivot.reciprocal).at_least(F::from(LEAST_WEIGHT));
        // The entering variable first takes the leaving site's position, or a new one.
        let (mut position, mut loosened) = (count, None);
        if let Leaving::Site(leaving) = pivot.leaving {
            position = leaving;
            self.remove_basic(position, pivot);
        }
        match pivot.entering {
            Entering::Site(site) => self.add_basic(site, position, weight, pivot),
            Entering::Slack(freed) => loosened = Some((freed, self.tight[freed])),
        }
        match (pivot.leaving, loosened) {
            (Leaving::Row(place), _) => {
                self.tighten(place, loosened.map_or(count, |(freed, _)| freed), pivot)
            }
            (Leaving::Site(_), Some((freed, _))) => self.shrink(position, freed),
            (Leaving::Site(_), None) => {}
        }
        match loosened {
            Some((_, slot)) if self.loose.room() == 0 => rows.release(slot),
            Some((_, slot)) => self.loose.push(
                slot,
                (pivot.primal_step, weight.at_least(F::ONE)),
                &self.basic,
                rows,
            ),
            None => {}
        }
    }

    fn remove_basic(&mut self, position: usize, pivot: Pivot<F>) {
        let site = self.basic[position] as usize;
        self.reduced_costs[site] = pivot.sign * pivot.dual_step;
        self.move_to_bound(site);
        if self.domains[site] == Domain::Free {
            self.directions[site] = pivot.sign;
            self.values[site] = if pivot.sign > F::ZERO { F::ZERO } else { F::ONE };
        }
    }

    fn add_basic(&mut self, site: usize, position: usize, weight: F, pivot: Pivot<F>) {
        let count = self.basic.len();
        let line = &mut self.inverse[position * self.stride..][..count];
        line.iter_mut()
            .zip(self.scratch.by_slack.iter())
            .for_each(|(out, &rate)| *out = -rate * pivot.reciprocal);
        let loose = &mut self.loose;
        loose.table[position * loose.stride..][..loose.slots.len()]
            .copy_from_slice(&loose.column[..loose.slots.len()]);
        if position == count {
            self.basic.push(site as u32);
            self.high_water = self.high_water.max(count + 1);
        } else {
            self.basic[position] = site as u32;
        }
        (self.weights[position], self.scratch.shifts[position]) = (weight, F::ONE);
        self.values[site] += pivot.primal_step;
        (self.reduced_costs[site], self.directions[site]) = (F::ZERO, F::ZERO);
    }

    /// Makes the loose row at `place` the tight row at `position`.
    fn tighten(&mut self, place: usize, position: usize, pivot: Pivot<F>) {
        let slot = self.loose.remove(place, self.basic.len());
        if position == self.tight.len() {
            self.tight.push(slot);
        } else {
            self.tight[position] = slot;
        }
        self.multipliers[position] = pivot.dual_step;
        let lines = self.inverse.chunks_exact_mut(self.stride).take(self.basic.len());
        lines
            .zip(self.scratch.shifts.iter())
            .for_each(|(line, &shift)| line[position] = shift * pivot.reciprocal);
    }

    /// Removes one basic site and one tight row. The last of each fills the gap.
    fn shrink(&mut self, site_position: usize, row_position: usize) {
        let (last, stride, loose) = (self.basic.len() - 1, self.stride, &mut self.loose);
        self.inverse.copy_within(last * stride..last * stride + last + 1, site_position * stride);
        loose.table.copy_within(
            last * loose.stride..last * loose.stride + loose.slots.len(),
            site_position * loose.stride,
        );
        self.weights[site_position] = self.weights[last];
        self.basic.swap_remove(site_position);
        self.inverse
            .chunks_exact_mut(stride)
            .take(last)
            .for_each(|line| line[row_position] = line[last]);
        self.multipliers[row_position] = self.multipliers[last];
        self.tight.swap_remove(row_position);
    }
}
