//! The cuts found so far. A cut cannot be derived from its name, so its coefficients are kept here.

use alloc::vec::Vec;
use core::ops::Range;

use crate::context::{Budget, bytes};
use crate::cover::store::Entry;
use crate::proof_log::CutId;

/// A cut that is violated by less is not worth its pivots.
pub(super) const LEAST_VIOLATION: f32 = 0.05;

/// The most cuts at once. Each has a slot of its own in the certificate.
const MOST_CUTS: usize = 1 << 14;

/// The entries that an average cut is given room for.
const ENTRIES_PER_CUT: usize = 200;

/// Scans that a cut is still looked at after it was last tight. More finds old cuts again sooner
/// than the search does, but slows every scan.
const LIFETIME: u32 = 400;

#[derive(Clone, Copy)]
struct Head {
    start: u32,
    end: u32,
    rhs: u8,
}

#[derive(Clone, Default)]
pub(crate) struct Pool {
    most_cuts: usize,
    heads: Vec<Head>,
    entries: Vec<Entry>,
    /// The cuts that scans look at, and how many more scans each will last.
    live: Vec<(CutId, u32)>,
    is_full: bool,
}

impl Pool {
    const CUT_BYTES: u64 = (size_of::<(Head, CutId, u32, [Entry; ENTRIES_PER_CUT])>()) as u64;

    /// The largest pool within `room` bytes.
    pub fn within(room: u64) -> Self {
        let most_cuts = (room / Self::CUT_BYTES).min(MOST_CUTS as u64) as usize;
        Self {
            most_cuts,
            heads: Vec::with_capacity(most_cuts),
            entries: Vec::with_capacity(most_cuts * ENTRIES_PER_CUT),
            live: Vec::with_capacity(most_cuts),
            is_full: false,
        }
    }

    pub fn bytes(&self) -> u64 {
        bytes::<u8>(self.most_cuts) * Self::CUT_BYTES
    }

    pub fn len(&self) -> usize {
        self.heads.len()
    }

    /// Whether a cut has been turned away.
    pub fn is_full(&self) -> bool {
        self.is_full
    }

    /// Forgets every cut. No row and no saved state may still name one.
    pub fn clear(&mut self) {
        self.heads.clear();
        self.entries.clear();
        self.live.clear();
        self.is_full = false;
    }

    /// Takes the cuts of a pool of the same size.
    #[cfg(feature = "std")]
    pub fn copy_from(&mut self, other: &Self) {
        self.heads.clone_from(&other.heads);
        self.entries.clone_from(&other.entries);
        self.live.clone_from(&other.live);
        self.is_full = other.is_full;
    }

    pub(super) fn add(&mut self, entries: &[Entry], rhs: u8) -> Option<CutId> {
        let (start, end) = (self.entries.len(), self.entries.len() + entries.len());
        if self.len() == self.most_cuts || end > self.most_cuts * ENTRIES_PER_CUT {
            self.is_full = true;
            return None;
        }
        let id = CutId(self.len() as u16);
        self.entries.extend_from_slice(entries);
        self.heads.push(Head { start: start as u32, end: end as u32, rhs });
        self.live.push((id, LIFETIME));
        Some(id)
    }

    /// Writes the coefficients into `out`, which is all zeros. Returns the right-hand side and
    /// the range of sites outside which every coefficient is 0.
    pub fn expand(&self, id: CutId, out: &mut [u8]) -> (u32, Range<usize>) {
        let Head { start, end, rhs } = self.heads[usize::from(id.0)];
        let entries = &self.entries[start as usize..end as usize];
        entries.iter().for_each(|entry| out[entry.site()] = entry.coefficient());
        let ends = entries.first().zip(entries.last());
        (rhs.into(), ends.map_or(0..0, |(first, last)| first.site()..last.site() + 1))
    }

    /// Shows `offer` each live cut that `values` violate, with a depth to rank it by.
    pub fn scan(
        &mut self,
        values: &[f32],
        budget: &mut Budget<'_>,
        mut offer: impl FnMut(CutId, f32),
    ) {
        self.live.retain_mut(|(id, scans)| {
            let Head { start, end, rhs } = self.heads[usize::from(id.0)];
            let entries = &self.entries[start as usize..end as usize];
            let violation = f32::from(rhs) - activity(entries, values);
            budget.spend(2 * entries.len());
            if violation > LEAST_VIOLATION {
                offer(*id, violation / libm::sqrtf(entries.len() as f32 + 1.0));
            }
            *scans = if violation.abs() < 1e-3 { LIFETIME } else { *scans - 1 };
            *scans > 0
        });
    }
}

pub(super) fn activity(entries: &[Entry], values: &[f32]) -> f32 {
    let term = |entry: &Entry| values[entry.site()] * f32::from(entry.coefficient());
    // Four sums, so that the additions overlap.
    let (fours, rest) = entries.as_chunks::<4>();
    let add =
        |sums: [f32; 4], four: &[Entry; 4]| core::array::from_fn(|at| sums[at] + term(&four[at]));
    fours.iter().fold([0.0; 4], add).into_iter().chain(rest.iter().map(term)).sum()
}
