//! How large an LP fits the memory budget.

use super::bound::Bound;
use super::cuts;
use super::separation::Separator;
use super::simplex::{Capacity, LANES, Real, Simplex, padded};
use super::snapshots::Snapshots;
use super::store::RowStore;
use crate::context::{Task, bytes};
use crate::model::Domain;
use crate::proof_log::{RowName, bytes_to_name};

/// The largest basis. [`Bound`] relies on it to rule out overflow.
const LARGEST_BASIS: usize = 4096;

/// The sizes of the LP's parts for a given largest basis.
#[derive(Clone, Copy)]
pub(super) struct Sizes {
    pub capacity: Capacity,
    pub slots: usize,
    pub support: usize,
    /// Whether there is room for cuts, and for rows as lists.
    has_cuts: bool,
}

impl Sizes {
    fn new(basis: usize, task: &Task<'_>, has_cuts: bool) -> Self {
        let capacity = Capacity { basis, loose: padded(basis * 2 / 3 + LANES) };
        // While the objective is at most p, no more than p sites are at 1.
        let support = task.sites().min(basis + task.p + 1);
        Self { capacity, slots: basis + capacity.loose + 1, support, has_cuts }
    }

    pub fn bytes<F: Real>(self, task: &Task<'_>) -> u64 {
        let to_cut = cuts::bytes_to_find(task.sites(), self.support, self.slots);
        Simplex::<F>::bytes(task.sites(), self.capacity)
            + u64::from(self.has_cuts) * to_cut
            + RowStore::bytes(task, self.slots, self.has_cuts)
            + Separator::bytes(task, self.support, self.capacity.loose)
            + Bound::bytes(task.sites(), self.capacity.basis)
            + Snapshots::overhead()
            + u64::from(task.memory.holds_proof)
                * bytes_to_name(self.slots, task.sites(), task.alpha)
            + bytes::<u32>(RowName::words(task.alpha))
    }

    /// The largest sizes that leave room to save a state with half the basis.
    pub fn fitting<F: Real>(task: &Task<'_>, available: u64, has_cuts: bool) -> Self {
        let (sites, alpha) = (task.sites(), task.alpha);
        let free = task.domains.iter().filter(|&&domain| domain == Domain::Free).count();
        let fits = |sizes: &Self| {
            let half = sizes.capacity.basis / 2;
            sizes.bytes::<F>(task) + Simplex::<F>::state_bytes(padded(sites), half, half, alpha)
                <= available
        };
        let choices = (1..=padded(free.min(LARGEST_BASIS)) / LANES).rev();
        let mut choices = choices.map(|vectors| Self::new(vectors * LANES, task, has_cuts));
        choices.find(fits).unwrap_or(Self::new(LANES, task, has_cuts))
    }
}
