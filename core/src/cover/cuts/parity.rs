//! Separating {0,½}-cuts: a tabu search for the rows to add up.
//!
//! Rounding gains ½ if the right side is odd. It loses half of each row's slack, and half of
//! min(y, 1 − y) for each site whose sum is odd. So a set of rows with an odd side gives a
//! violated cut if those *losses* stay below 1. A tabu walk from each row adds or removes one row
//! at a time. It finds small sets, whose cuts are sparse; elimination modulo 2 finds more violated
//! ones, but those are dense and cost more in pivots than they save in nodes.

use alloc::vec;
use alloc::vec::Vec;

use super::is_fractional;
use crate::context::{Budget, bytes, vectorised};
use crate::cover::store::{RowStore, Slot};

/// A loss of 1.
const UNIT: f32 = 1024.0;

/// Sets that lose more give too weak a cut.
const LARGEST_LOSS: i32 = 920;

/// What each row of a set is charged, so that smaller sets win.
const ROW_LOSS: i32 = 5;

/// A row with more slack, or with a larger loss of its own, is of no use.
const LARGEST_SLACK: f32 = 0.6;
const LARGEST_ROW_LOSS: i32 = 1 << 15;

/// The length of a walk, and the steps for which a row stays as it was last set.
const STEPS: i32 = 20;
const TENURE: i32 = 4;

/// The low bits of a key hold its row, so the least key names the best move.
const ROW_BITS: u32 = 13;

/// The rows modulo 2, over the fractional sites.
pub(super) struct Parities {
    rows: Vec<Row>,
    columns: Vec<Column>,
    /// For each row, its loss alone and its index.
    keys: Vec<i32>,
}

struct Row {
    slot: Slot,
    has_odd_side: bool,
    /// The columns with an odd coefficient.
    columns: Vec<u16>,
}

struct Column {
    loss: i32,
    rows: Vec<u16>,
}

/// A set of rows under change.
#[derive(Default)]
struct Walk {
    set: Vec<u16>,
    loss: i32,
    has_odd_side: bool,
    is_odd: Vec<bool>,
    /// For each row: what adding or removing it does to the loss, as a key; how many odd columns
    /// it shares with the set; and the step from which it may change again.
    keys: Vec<i32>,
    contacts: Vec<i32>,
    free_from: Vec<i32>,
}

impl Parities {
    pub fn bytes(basis: usize, rows: usize) -> u64 {
        bytes::<[u16; 2]>(basis) * rows as u64 + bytes::<[u32; 16]>(basis + rows)
    }

    pub fn new(
        values: &[f32],
        watched: &[(Slot, f32)],
        store: &RowStore<'_>,
        budget: &mut Budget<'_>,
    ) -> Self {
        let sites = || (0..values.len()).zip(values);
        let fractional: Vec<_> = sites().filter(|(_, value)| is_fractional(**value)).collect();
        let high: Vec<_> =
            sites().filter(|(_, value)| **value > 0.5).map(|(site, _)| site).collect();
        let column = |&(_, &value): &(usize, &f32)| Column {
            loss: (value.min(1.0 - value) * UNIT) as i32,
            rows: Vec::new(),
        };
        let mut all = Self {
            rows: Vec::new(),
            columns: fractional.iter().map(column).collect(),
            keys: Vec::new(),
        };
        for &(slot, slack) in watched.iter().filter(|(_, slack)| *slack < LARGEST_SLACK) {
            let dense = store.dense(slot);
            let odd = (0..).zip(&fractional).filter(|(_, (site, _))| dense[*site] % 2 == 1);
            // A site above ½ is rounded down, which takes its coefficient off the right side.
            let side =
                store.row(slot).rhs + high.iter().map(|&site| u32::from(dense[site])).sum::<u32>();
            let columns = odd.map(|(column, _)| column).collect();
            all.push(Row { slot, has_odd_side: side % 2 == 1, columns }, slack);
        }
        budget.spend(2 * watched.len() * (fractional.len() + high.len()));
        all
    }

    fn push(&mut self, row: Row, slack: f32) {
        let losses = row.columns.iter().map(|&column| self.columns[usize::from(column)].loss);
        let loss = losses.sum::<i32>() + (slack.max(0.0) * UNIT) as i32 + ROW_LOSS;
        if loss < LARGEST_ROW_LOSS {
            let index = self.rows.len() as u16;
            row.columns
                .iter()
                .for_each(|&column| self.columns[usize::from(column)].rows.push(index));
            self.keys.push(loss << ROW_BITS | i32::from(index));
            self.rows.push(row);
        }
    }

    /// Up to `most` different sets with an odd side, those with the least loss. A stop ends the
    /// search early.
    pub fn odd_sets(&self, most: usize, budget: &mut Budget<'_>) -> Vec<Vec<Slot>> {
        let mut walk = Walk::default();
        let from = |start| {
            let goes_on = !budget.should_stop();
            goes_on.then(|| vectorised!(_simd => self.best_from(start, &mut walk, budget)))
        };
        let mut found: Vec<_> = (0..self.rows.len()).map_while(from).flatten().collect();
        found.sort_unstable();
        found.dedup();
        found.into_iter().take(most).map(|(_, set)| set).collect()
    }

    /// The loss and the rows of the best set on a walk that keeps the row `start`.
    #[inline(always)]
    fn best_from(
        &self,
        start: usize,
        walk: &mut Walk,
        budget: &mut Budget<'_>,
    ) -> Option<(i32, Vec<Slot>)> {
        walk.restart(self);
        let (mut next, mut best) = (Some(start), (LARGEST_LOSS, Vec::new()));
        for step in 1..=STEPS {
            let Some(row) = next else { break };
            walk.toggle(row, self, budget);
            walk.free_from[row] = if row == start { i32::MAX } else { step + TENURE };
            if walk.has_odd_side && walk.loss < best.0 {
                best = (
                    walk.loss,
                    walk.set.iter().map(|&row| self.rows[usize::from(row)].slot).collect(),
                );
            }
            next = walk.best_move(step);
            budget.spend(self.rows.len() / 2);
        }
        best.1.sort_unstable();
        (!best.1.is_empty()).then_some(best)
    }
}

impl Walk {
    #[inline(always)]
    fn restart(&mut self, parities: &Parities) {
        (self.loss, self.has_odd_side) = (0, false);
        self.set.clear();
        self.keys.clone_from(&parities.keys);
        self.is_odd = vec![false; parities.columns.len()];
        for by_row in [&mut self.contacts, &mut self.free_from] {
            by_row.clear();
            by_row.resize(parities.rows.len(), 0);
        }
    }

    /// Adds the row to the set, or takes it out.
    #[inline(always)]
    fn toggle(&mut self, row: usize, parities: &Parities, budget: &mut Budget<'_>) {
        match self.set.iter().position(|&member| usize::from(member) == row) {
            Some(place) => drop(self.set.swap_remove(place)),
            None => self.set.push(row as u16),
        }
        let change = self.keys[row] >> ROW_BITS;
        self.loss += change;
        self.has_odd_side ^= parities.rows[row].has_odd_side;
        for &index in &parities.rows[row].columns {
            let (column, is_odd) =
                (&parities.columns[usize::from(index)], &mut self.is_odd[usize::from(index)]);
            *is_odd = !*is_odd;
            let contact = if *is_odd { 1 } else { -1 };
            let shift = (contact * 2 * column.loss) << ROW_BITS;
            for &other in &column.rows {
                self.keys[usize::from(other)] -= shift;
                self.contacts[usize::from(other)] += contact;
            }
            budget.spend(4 * column.rows.len());
        }
        self.keys[row] = -change << ROW_BITS | row as i32;
    }

    /// The row that lowers the loss most, of those that touch the set and are not tabu.
    #[inline(always)]
    fn best_move(&self, step: i32) -> Option<usize> {
        let mut least = i32::MAX;
        for ((&key, &contacts), &free_from) in
            self.keys.iter().zip(&self.contacts).zip(&self.free_from)
        {
            least = least.min(if (contacts > 0) & (free_from <= step) { key } else { i32::MAX });
        }
        (least < i32::MAX).then_some((least & ((1 << ROW_BITS) - 1)) as usize)
    }
}
