//! The {0,½}-cuts of Caprara and Fischetti: add up some rows, halve the sum and round it up.
//!
//! Each covering row concerns one customer, and the LP satisfies an odd cycle of them with halves.
//! If the sum of some rows is Σ s_j·y_j ≥ b, and C is any set of sites, then y ≤ 1 gives
//!
//! ```text
//! Σ_{j∈C} ⌊s_j/2⌋·y_j + Σ_{j∉C} ⌈s_j/2⌉·y_j  ≥  ⌈(b − |C|)/2⌉
//! ```
//!
//! for every plan, and no coefficient need exceed the right side. A cut rests on no branch, so it
//! holds in the whole tree. It may be part of a later sum. Its coefficients only shrink with
//! those of its rows, so it holds at every lower radius too.

mod parity;
mod pool;

use alloc::vec;
use alloc::vec::Vec;

use super::store::{Entry, RowStore, Slot};
use crate::context::{Budget, bytes};
use crate::model::Site;
use crate::proof_log::{ProofLog, Step};
use parity::Parities;
use pool::LEAST_VIOLATION;
pub(super) use pool::Pool;

/// A smaller memory budget leaves cuts out, since their room is worth more to the basis.
pub(crate) const LEAST_MEMORY: u64 = 4 << 20;

/// Sums that are worked out for each cut that is wanted.
const SUMS_PER_CUT: usize = 6;

/// The least distance between a cut and the LP's solution. Shallower cuts only slow the pivots.
const LEAST_DEPTH: f32 = 0.01;

/// A value this near to 0 or 1 is not fractional.
const INTEGRAL: f32 = 1e-4;

/// [`find`], as a pointer, so that a firmware whose budget rules cuts out does not link it.
pub(super) type Find = fn(
    &[f32],
    &[(Slot, f32)],
    usize,
    &mut RowStore<'_>,
    &mut Budget<'_>,
    &mut ProofLog<'_>,
) -> bool;

/// The most that [`find`] holds for an LP with this many basic sites and watched rows.
pub(super) fn bytes_to_find(sites: usize, basis: usize, rows: usize) -> u64 {
    Parities::bytes(basis, rows) + bytes::<[u32; 4]>(sites) + bytes::<[u32; 32]>(rows)
}

/// Adds to the pool up to `most` cuts that `values` violate, from `watched` rows and their slacks.
/// Returns whether there was any.
pub(super) fn find(
    values: &[f32],
    watched: &[(Slot, f32)],
    most: usize,
    rows: &mut RowStore<'_>,
    budget: &mut Budget<'_>,
    log: &mut ProofLog<'_>,
) -> bool {
    let sets = Parities::new(values, watched, rows, budget).odd_sets(most * SUMS_PER_CUT, budget);
    let mut cut = Cut::new(values.len());
    let mut rate = |set: &[Slot]| {
        (!budget.should_stop() && cut.derive(set, values, rows, budget)).then(|| cut.depth(values))
    };
    let mut ranked: Vec<(f32, &[Slot])> =
        sets.iter().filter_map(|set| Some((rate(set)?, &set[..]))).collect();
    ranked.retain(|&(depth, _)| depth > LEAST_DEPTH);
    ranked.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(b.1)));
    // Different rows often add up to the same cut.
    ranked.dedup_by_key(|(depth, _)| depth.to_bits());

    let known = rows.pool.len();
    for &(_, set) in ranked.iter().take(most) {
        if budget.should_stop() {
            break;
        }
        cut.derive(set, values, rows, budget);
        if let Some(id) = rows.pool.add(&cut.entries, cut.rhs) {
            let mut parts = set.iter().map(|&slot| rows.term(slot, 1));
            log.record(Step::Cut(id, &mut parts, &cut.rounded_down));
        }
    }
    rows.pool.len() > known
}

struct Cut {
    sums: Vec<u32>,
    /// The set C.
    rounded_down: Vec<Site>,
    entries: Vec<Entry>,
    rhs: u8,
}

impl Cut {
    fn new(sites: usize) -> Self {
        let sums = vec![0; super::simplex::padded(sites)];
        Self { sums, rounded_down: Vec::new(), entries: Vec::new(), rhs: 0 }
    }

    /// Becomes the cut of these rows that `values` violate most. Returns whether it says anything
    /// and fits a byte a coefficient.
    fn derive(
        &mut self,
        set: &[Slot],
        values: &[f32],
        rows: &RowStore<'_>,
        budget: &mut Budget<'_>,
    ) -> bool {
        let mut total = 0;
        self.sums.fill(0);
        for row in set.iter().map(|&slot| rows.row(slot)) {
            total += row.rhs;
            budget.spend(row.coefficients.len() / 2);
            let sums = self.sums[row.span].iter_mut();
            sums.zip(row.coefficients).for_each(|(sum, &part)| *sum += u32::from(part));
        }
        self.rounded_down.clear();
        for ((site, sum), &value) in Site::all(values.len()).zip(&mut self.sums).zip(values) {
            if value > 0.5 && *sum % 2 == 1 {
                self.rounded_down.push(site);
                *sum -= 1;
            }
        }
        budget.spend(4 * values.len());
        let rhs = total.saturating_sub(self.rounded_down.len() as u32).div_ceil(2);
        let Ok(rhs @ 1..) = u8::try_from(rhs) else { return false };
        let entry =
            |(site, sum): (Site, &u32)| Entry::new(site, sum.div_ceil(2).min(rhs.into()) as u8);
        self.entries.clear();
        self.entries.extend(
            Site::all(values.len()).zip(&self.sums).filter(|(_, sum)| **sum > 0).map(entry),
        );
        self.rhs = rhs;
        true
    }

    /// How far `values` must move their fractional sites to satisfy the cut.
    fn depth(&self, values: &[f32]) -> f32 {
        let violation = f32::from(self.rhs) - pool::activity(&self.entries, values);
        let fractional = self.entries.iter().filter(|entry| is_fractional(values[entry.site()]));
        let squares: u64 = fractional.map(|entry| u64::from(entry.coefficient()).pow(2)).sum();
        if violation > LEAST_VIOLATION {
            violation / libm::sqrtf(squares as f32 + 1.0)
        } else {
            0.0
        }
    }
}

fn is_fractional(value: f32) -> bool {
    INTEGRAL < value && value < 1.0 - INTEGRAL
}
