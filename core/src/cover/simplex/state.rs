//! Saving the simplex and bringing it back.

use super::{Real, Simplex};
use crate::context::Budget;
use crate::cover::snapshots::{Reader, Snapshots};
use crate::cover::store::{RowStore, Slot};
use crate::proof_log::RowName;

impl<F: Real> Simplex<F> {
    /// The size of a saved state with these dimensions.
    pub fn state_bytes(sites: usize, basis: usize, loose: usize, alpha: usize) -> u64 {
        let (sites, basis, loose) = (sites as u64, basis as u64, loose as u64);
        let reals = 1 + 3 * sites + basis * (basis + 2) + 2 * loose;
        let names = (basis + loose) * (4 * RowName::words(alpha) + size_of::<Slot>()) as u64;
        8 + sites + reals * size_of::<F>() as u64 + basis * (4 + loose) + names
    }

    /// Saves the state for the node at `depth`, and returns whether there was room.
    pub fn save(
        &self,
        depth: usize,
        snapshots: &mut Snapshots,
        rows: &RowStore<'_>,
        budget: &mut Budget<'_>,
    ) -> bool {
        let (count, loose_count, loose) = (self.basic.len(), self.loose.slots.len(), &self.loose);
        let size =
            Self::state_bytes(self.values.len(), count, loose_count, rows.task.alpha) as usize;
        if !snapshots.begin(depth, size) {
            return false;
        }
        snapshots.write(&[count as u32, loose_count as u32]);
        snapshots.write(&[self.objective]);
        snapshots.write_domains(&self.domains);
        [&self.values, &self.reduced_costs, &self.directions]
            .into_iter()
            .for_each(|by_site| snapshots.write(by_site));
        [&self.weights, &self.multipliers]
            .into_iter()
            .for_each(|by_position| snapshots.write(&by_position[..count]));
        [&loose.slacks, &loose.weights]
            .into_iter()
            .for_each(|by_place| snapshots.write(&by_place[..loose_count]));
        snapshots.write(&self.basic);
        for position in 0..count {
            snapshots.write(&self.inverse[position * self.stride..][..count]);
            snapshots.write(&loose.table[position * loose.stride..][..loose_count]);
        }
        // Rows go by name, because their slots may be reused before they are wanted again.
        for slot in self.slots() {
            snapshots.write(&[slot]);
            snapshots.write(rows.name(slot));
        }
        budget.spend(size / 16);
        true
    }

    /// Brings back a state that was saved at the store's radius. `name` is a buffer for one name.
    pub fn restore(
        &mut self,
        mut state: Reader<'_>,
        name: &mut [u32],
        rows: &mut RowStore<'_>,
        budget: &mut Budget<'_>,
    ) {
        self.release_rows(rows);
        let (mut counts, loose) = ([0u32; 2], &mut self.loose);
        state.read(&mut counts);
        let [count, loose_count] = counts.map(|count| count as usize);
        state.read(core::slice::from_mut(&mut self.objective));
        state.read_domains(&mut self.domains);
        for by_site in [&mut self.values, &mut self.reduced_costs, &mut self.directions] {
            state.read(by_site);
        }
        [&mut self.weights, &mut self.multipliers]
            .into_iter()
            .for_each(|by_position| state.read(&mut by_position[..count]));
        [&mut loose.slacks, &mut loose.weights]
            .into_iter()
            .for_each(|by_place| state.read(&mut by_place[..loose_count]));
        self.basic.resize(count, 0);
        state.read(&mut self.basic);
        for position in 0..count {
            state.read(&mut self.inverse[position * self.stride..][..count]);
            state.read(&mut loose.table[position * loose.stride..][..loose_count]);
        }
        self.high_water = self.high_water.max(count);
        self.tight.resize(count, 0);
        loose.slots.resize(loose_count, 0);
        for slot in self.tight.iter_mut().chain(&mut loose.slots) {
            state.read(core::slice::from_mut(slot));
            state.read(name);
            *slot = rows.hold_again(*slot, name, budget);
            budget.tick();
        }
        budget.spend(
            Self::state_bytes(self.values.len(), count, loose_count, rows.task.alpha) as usize / 16,
        );
    }
}
