//! Giving the simplex more rows: violated covering rows, known cuts and new cuts.

use alloc::vec::Vec;

use super::Relaxation;
use crate::context::Budget;
use crate::cover::simplex::Real;
use crate::model::{Ratio, Stop};
use crate::proof_log::ProofLog;

/// The rows that a scan adds, and the loose rows that it keeps, for each basic site. Watching
/// more rows saves scans but makes every pivot slower.
const ADDED_PER_BASIC: Ratio = Ratio(1, 8);
const KEPT_PER_BASIC: Ratio = Ratio(1, 2);

/// Rows added and kept on top of those, which matter while the basis is small.
const LEAST_ROWS: usize = 8;

impl<F: Real> Relaxation<'_, F> {
    /// Returns whether separation found a violated row that the simplex was not watching.
    pub(super) fn add_violated_rows(&mut self, budget: &mut Budget<'_>) -> Result<bool, Stop> {
        let batch = self.make_room(budget);
        self.separator.scan_customers(batch, &self.rows, budget)?;
        Ok(self.add_found(budget) || (!self.omits_cuts && self.add_known_cuts(batch, budget)))
    }

    /// Looks for cuts at the solved node, and returns whether it must be solved again.
    pub fn cut(&mut self, budget: &mut Budget<'_>, log: &mut ProofLog<'_>) -> bool {
        let Some(find) = self.find_cuts else { return false };
        if self.rows.pool.is_full() {
            self.forget_cuts(budget);
            return true;
        }
        let batch = self.make_room(budget);
        let watched: Vec<_> = self.simplex.slacks().collect();
        find(self.separator.values(), &watched, batch, &mut self.rows, budget, log)
            && self.add_known_cuts(batch, budget)
    }

    /// Empties the pool, and so starts the LP from nothing.
    pub fn forget_cuts(&mut self, budget: &mut Budget<'_>) {
        if self.find_cuts.is_some() {
            self.set_radius(self.radius(), budget);
            self.discard_from(0);
            self.rows.pool.clear();
        }
    }

    /// Drops the slackest rows and loads the solution into the separator. Returns how many rows to add.
    fn make_room(&mut self, budget: &mut Budget<'_>) -> usize {
        let basis = self.simplex.basic().len();
        let batch = (ADDED_PER_BASIC.of_count(basis) + LEAST_ROWS).min(self.capacity.loose / 2);
        let keep = (KEPT_PER_BASIC.of_count(basis) + LEAST_ROWS).min(self.capacity.loose - batch);
        self.simplex.drop_slackest(keep, &mut self.rows, budget);
        self.separator.load(self.simplex.values().iter().map(|value| value.single()), budget);
        batch.min(self.simplex.room())
    }

    fn add_known_cuts(&mut self, most: usize, budget: &mut Budget<'_>) -> bool {
        self.separator.scan_cuts(most.min(self.simplex.room()), &mut self.rows.pool, budget);
        self.add_found(budget)
    }

    fn add_found(&mut self, budget: &mut Budget<'_>) -> bool {
        let mut added = false;
        for name in self.separator.names() {
            if let (slot, false) = self.rows.hold(name, budget) {
                added |= self.simplex.add_row(slot, &self.rows, budget);
            }
            // Without a new row, the LP would pass for solved.
            if budget.should_stop() && added {
                break;
            }
        }
        added
    }
}
