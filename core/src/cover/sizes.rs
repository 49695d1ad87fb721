//! How large an LP fits the memory budget.

use super::bound::Bound;
use super::cuts;
use super::row::RowName;
use super::separation::Separator;
use super::simplex::{Capacity, LANES, Real, Simplex, padded};
use super::snapshots::Snapshots;
use super::store::RowStore;
use crate::conditions::{Conditions, Domain};
use crate::memory::bytes;

/// The largest basis. [`Bound`] relies on it to rule out overflow.
const LARGEST_BASIS: usize = 4096;

/// The sizes of the LP's parts for a given largest basis.
#[derive(Clone, Copy)]
pub(super) struct Sizes {
    pub capacity: Capacity,
    pub slots: usize,
    pub support: usize,
    /// Whether there is room for cuts, and for rows as lists.
    is_roomy: bool,
}

impl Sizes {
    fn new(basis: usize, conditions: &Conditions<'_>, is_roomy: bool) -> Self {
        let capacity = Capacity { basis, loose: padded(basis * 2 / 3 + LANES) };
        // While the objective is at most p, no more than p sites are at 1.
        let support = conditions.sites().min(basis + conditions.p + 1);
        Self { capacity, slots: basis + capacity.loose + 1, support, is_roomy }
    }

    pub fn bytes<F: Real>(self, conditions: &Conditions<'_>) -> u64 {
        let to_cut = cuts::bytes_to_find(conditions.sites(), self.support, self.slots);
        Simplex::<F>::bytes(conditions.sites(), self.capacity)
            + u64::from(self.is_roomy) * to_cut
            + RowStore::bytes(conditions, self.slots, self.is_roomy)
            + Separator::bytes(conditions, self.support, self.capacity.loose)
            + Bound::bytes(conditions.sites(), self.capacity.basis)
            + Snapshots::overhead()
            + bytes::<u32>(RowName::words(conditions.alpha))
    }

    /// The largest sizes that leave room to save a state with half the basis.
    pub fn fitting<F: Real>(conditions: &Conditions<'_>, available: u64, is_roomy: bool) -> Self {
        let (sites, alpha) = (conditions.sites(), conditions.alpha);
        let free = conditions.domains.iter().filter(|&&domain| domain == Domain::Free).count();
        let fits = |sizes: &Self| {
            let half = sizes.capacity.basis / 2;
            sizes.bytes::<F>(conditions)
                + Simplex::<F>::state_bytes(padded(sites), half, half, alpha)
                <= available
        };
        let choices = (1..=padded(free.min(LARGEST_BASIS)) / LANES).rev();
        let mut choices = choices.map(|vectors| Self::new(vectors * LANES, conditions, is_roomy));
        choices.find(fits).unwrap_or(Self::new(LANES, conditions, is_roomy))
    }
}
