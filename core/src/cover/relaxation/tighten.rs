//! Giving the simplex more rows: violated covering rows, known cuts and new cuts.

use alloc::vec::Vec;

use super::Relaxation;
use crate::cover::simplex::Real;
use crate::{Run, Stop};

/// A scan adds one row for this many basic sites, and keeps one loose row for so many. Watching
/// more rows saves scans but makes every pivot dearer.
const BATCH_PARTS: usize = 8;
const KEEP_PARTS: usize = 2;

/// Rows added and kept on top of those, which matter while the basis is small.
const LEAST_ROWS: usize = 8;

impl<F: Real> Relaxation<'_, F> {
    /// Returns whether separation found a violated row that the simplex was not watching.
    pub(super) fn add_violated_rows(&mut self, run: &mut Run<'_>) -> Result<bool, Stop> {
        let batch = self.make_room(run);
        self.separator.scan_customers(batch, &self.rows, run)?;
        Ok(self.add_found(run) || (!self.is_plain && self.add_known_cuts(batch, run)))
    }

    /// Looks for cuts at the solved node, and returns whether it must be solved again.
    pub fn cut(&mut self, run: &mut Run<'_>) -> bool {
        let Some(find) = self.find_cuts else { return false };
        if self.rows.pool.is_full() {
            self.forget_cuts(run);
            return true;
        }
        let batch = self.make_room(run);
        let watched: Vec<_> = self.simplex.slacks().collect();
        find(self.separator.values(), &watched, batch, &mut self.rows, run)
            && self.add_known_cuts(batch, run)
    }

    /// Empties the pool, and so starts the LP from nothing.
    pub fn forget_cuts(&mut self, run: &mut Run<'_>) {
        if self.find_cuts.is_some() {
            self.set_radius(self.radius(), run);
            self.discard_from(0);
            self.rows.pool.clear();
        }
    }

    /// Lets slack rows go and hands the solution to the separator. Returns how many rows to add.
    fn make_room(&mut self, run: &mut Run<'_>) -> usize {
        let basis = self.simplex.basic().len();
        let batch = (basis / BATCH_PARTS + LEAST_ROWS).min(self.capacity.loose / 2);
        let keep = (basis / KEEP_PARTS + LEAST_ROWS).min(self.capacity.loose - batch);
        self.simplex.drop_slackest(keep, &mut self.rows, run);
        self.separator.load(self.simplex.values().iter().map(|value| value.single()), run);
        batch.min(self.simplex.room())
    }

    fn add_known_cuts(&mut self, most: usize, run: &mut Run<'_>) -> bool {
        self.separator.scan_cuts(most.min(self.simplex.room()), &mut self.rows.pool, run);
        self.add_found(run)
    }

    fn add_found(&mut self, run: &mut Run<'_>) -> bool {
        let mut added = false;
        for name in self.separator.names() {
            if let (slot, false) = self.rows.hold(name, run) {
                added |= self.simplex.add_row(slot, &self.rows, run);
            }
        }
        added
    }
}
