//! Narrowing for a share of the demand, where no one customer refutes anything.
//!
//! Every customer is watched. A node is refuted when those beyond the radius weigh more than the
//! allowance. What is left of it is *spare*, and a cell is dropped when the customers that need its
//! group, and cannot use it, weigh more than that.

use alloc::vec;
use alloc::vec::Vec;

use fearless_simd::{i16x16, prelude::*};

use super::narrowing::load;
use super::table::{LANES, Vector};
use super::tree::CellTree;
use crate::context::{Budget, Task};
use crate::model::{Allowance, Customer, Distance, Stop};

/// The rounded weights of so many vectors are added up in 16 bits, so each has at most so many.
const BATCH: usize = 16;
const WEIGHT_BITS: u32 = 11;

/// The weights of the watched customers, by lane.
pub(super) struct Weights {
    exact: Vec<[u32; LANES]>,
    /// Shifted right by `shift`. Rounding down keeps every drop true.
    rounded: Vec<Vector>,
    shift: u32,
    most: u64,
}

/// Every customer, in the order of their nearest sites, so that neighbours share a vector.
pub(super) fn everyone(
    tree: &CellTree,
    task: &Task<'_>,
    budget: &mut Budget<'_>,
) -> Result<Vec<Customer>, Stop> {
    let (mut row, mut keyed) = (vec![Distance(0); task.sites()], Vec::new());
    for customer in Customer::all(task.customers()) {
        task.instance.row(customer, &mut row);
        keyed.push(((0..tree.sites.len()).min_by_key(|&at| row[tree.sites[at].index()]), customer));
        budget.spend_lookups(2 * row.len(), task);
        budget.poll()?;
    }
    keyed.sort_unstable();
    Ok(keyed.into_iter().map(|(_, customer)| customer).collect())
}

impl Weights {
    pub fn new(watched: &[Customer], allowance: &Allowance) -> Self {
        // Any weight above the allowance is as good as the next.
        let weight =
            |&customer: &Customer| allowance.weight(customer).min(allowance.most + 1) as u32;
        let lanes =
            |some: &[Customer]| core::array::from_fn(|lane| some.get(lane).map_or(0, weight));
        let exact: Vec<[u32; LANES]> = watched.chunks(LANES).map(lanes).collect();
        let largest = exact.iter().flatten().max().unwrap_or(&0);
        let shift = (u32::BITS - largest.leading_zeros()).saturating_sub(WEIGHT_BITS);
        let rounded = exact.iter().map(|lanes| Vector(lanes.map(|it| (it >> shift) as i16)));
        Self { rounded: rounded.collect(), exact, shift, most: allowance.most }
    }

    #[inline(always)]
    pub fn of(&self, lane: usize) -> u64 {
        self.exact[lane / LANES][lane % LANES].into()
    }

    /// The spare weight, unless the customers with no slack weigh too much. They then need no group.
    #[inline(always)]
    pub fn spare<S: Simd>(&self, simd: S, margins: &mut [[Vector; 2]]) -> Option<u64> {
        let mut sums = [0u64; LANES];
        for ([slack, stand_in], weights) in margins.iter_mut().zip(&self.exact) {
            let is_beyond = load(simd, slack).simd_lt(0);
            if is_beyond.any_true() {
                let never = i16x16::splat(simd, i16::MIN);
                is_beyond.select(never, load(simd, stand_in)).store_array(&mut stand_in.0);
                for lane in 0..LANES {
                    sums[lane] +=
                        u64::from(weights[lane] & (i32::from(slack.0[lane]) >> 31) as u32);
                }
            }
        }
        self.most.checked_sub(sums.iter().sum())
    }

    /// Whether the customers with less than `least` slack, but some, weigh more than `spare`.
    #[inline(always)]
    pub fn are_close<S: Simd>(
        &self,
        simd: S,
        margins: &[[Vector; 2]],
        least: i16,
        spare: u64,
    ) -> bool {
        let mut sum = 0;
        for ([slack, _], weights) in margins.iter().zip(&self.exact) {
            let slack = load(simd, slack);
            let mut lanes = (slack.simd_lt(least) & slack.simd_ge(0)).to_bitmask();
            while lanes != 0 {
                sum += u64::from(weights[lanes.trailing_zeros() as usize]);
                lanes &= lanes - 1;
            }
        }
        sum > spare
    }

    /// Whether the customers for which `row` is above their limit weigh more than `spare`.
    #[inline(always)]
    pub fn exceed<S: Simd>(
        &self,
        simd: S,
        row: &[Vector],
        limits: &[(usize, Vector)],
        spare: u64,
    ) -> bool {
        let (zero, mut total) = (i16x16::splat(simd, 0), 0);
        for batch in limits.chunks(BATCH) {
            let mut sum = zero;
            for (vector, limit) in batch {
                let is_above = load(simd, &row[*vector]).simd_gt(load(simd, limit));
                sum += is_above.select(load(simd, &self.rounded[*vector]), zero);
            }
            total += sum.to_array().iter().map(|&lane| i32::from(lane)).sum::<i32>() as u64;
            if total > spare >> self.shift {
                return true;
            }
        }
        false
    }
}
