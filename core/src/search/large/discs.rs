//! One covering row for each of some customers, stored as runs of positions in the sites' index.
//!
//! With K empty, the row (i, u, K, q) gives a site 1 for each of q discs around i that it is in.

use alloc::vec::Vec;
use core::ops::{AddAssign, Range, SubAssign};

use super::space::Space;
use crate::context::{Budget, Lease, Task, bytes};
use crate::model::{Customer, Radius, Stop};
use crate::proof_log::{CoverRow, RowName};
use crate::search::shape::Shape;

/// The quotas and the number of thresholds that the shape is chosen from.
const LARGEST_QUOTA: u8 = 4;
const THRESHOLDS: u64 = 64;

/// The shape that asks most of sites that are spread evenly: the least area for its quota.
fn best_shape(radius: Radius, alpha: u64) -> Shape {
    let least = radius.0 / alpha + 1;
    let shapes = (1..=LARGEST_QUOTA).flat_map(|quota| {
        (0..THRESHOLDS)
            .map(move |step| Shape { threshold: least + least * step / THRESHOLDS, quota })
    });
    let area = |shape: &Shape| {
        let squares = shape.limits(radius, alpha).map(|limit| u128::from(limit.0).pow(2));
        // Each further disc must pay for its time.
        squares.sum::<u128>() * (100 + u128::from(shape.quota)) / u128::from(shape.quota)
    };
    shapes.min_by_key(area).unwrap_or(Shape { threshold: least, quota: 1 })
}

pub(super) struct Discs<'a> {
    shape: Shape,
    /// Each row's customer and its runs.
    rows: Vec<(Customer, Range<usize>)>,
    runs: Vec<[u32; 2]>,
    _lease: Lease<'a>,
}

impl<'a> Discs<'a> {
    /// The rows of the customers at these positions, for plans within `radius`.
    pub fn new(
        space: &Space,
        customers: &[usize],
        radius: Radius,
        task: &Task<'a>,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        let alpha = task.alpha as u64;
        let (shape, mut rows, mut runs) =
            (best_shape(radius, alpha), Vec::new(), Vec::<[u32; 2]>::new());
        for &(point, customer) in customers.iter().map(|&at| &space.customers.places[at]) {
            let first = runs.len();
            for limit in shape.limits(radius, alpha) {
                space.sites.within(point, limit, budget, |Range { start, end }| {
                    match runs[first..].last_mut() {
                        Some(last) if last[1] == start as u32 => last[1] = end as u32,
                        _ => runs.push([start as u32, end as u32]),
                    }
                });
            }
            rows.push((Customer(customer), first..runs.len()));
            budget.poll()?;
            if 2 * bytes::<[u32; 2]>(runs.len()) > task.memory.available() {
                return Err(Stop::MemoryLimit);
            }
        }
        let lease = task.memory.lease(2 * bytes::<[u32; 2]>(runs.len()))?;
        Ok(Self { shape, rows, runs, _lease: lease })
    }

    pub fn quota(&self) -> u8 {
        self.shape.quota
    }

    pub fn runs(&self) -> usize {
        self.runs.len()
    }

    pub fn name(&self, row: usize) -> RowName<'static> {
        let Shape { threshold, quota } = self.shape;
        RowName::Cover(CoverRow { customer: self.rows[row].0, threshold, skipped: &[], quota })
    }

    /// Writes each row's left side under `values`. `sums` has room for one more than those.
    pub fn activities(&self, values: &[f64], sums: &mut [f64], out: &mut [f64]) {
        let mut total = 0.0;
        sums[0] = total;
        for (sum, value) in sums[1..].iter_mut().zip(values) {
            total += value;
            *sum = total;
        }
        for (activity, (_, runs)) in out.iter_mut().zip(&self.rows) {
            let within = |&[start, end]: &[u32; 2]| sums[end as usize] - sums[start as usize];
            *activity = self.runs[runs.clone()].iter().map(within).sum();
        }
    }

    /// Writes λ·column for each site. `out` has room for one more.
    pub fn loads<T: Copy + Default + AddAssign + SubAssign>(
        &self,
        multipliers: &[T],
        out: &mut [T],
    ) {
        out.fill(T::default());
        for (&multiplier, (_, runs)) in multipliers.iter().zip(&self.rows) {
            for &[start, end] in &self.runs[runs.clone()] {
                out[start as usize] += multiplier;
                out[end as usize] -= multiplier;
            }
        }
        let mut total = T::default();
        for load in out {
            total += *load;
            *load = total;
        }
    }
}
