//! The covering rows of every customer at one radius.
//!
//! With K empty, the row (i, u, K, q) gives a site 1 for each of q distances that it is within. All
//! customers have the same thresholds u, so those distances cut each one's sorted list into the same
//! *rings*, and a row's activity is a sum of q running sums.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::AddAssign;

use crate::context::{Budget, Entry, Lease, Lists, Task, bytes};
use crate::model::{Customer, Distance, Radius, Stop};
use crate::proof_log::CoverRow;
use crate::search::shape::Shape;

/// The rows of each customer, if α is above 1.
const THRESHOLDS: u64 = 32;

/// The quota is α up to this.
const LARGEST_QUOTA: usize = 8;

pub(super) struct Rows<'a> {
    shapes: Vec<Shape>,
    /// For each shape, the outermost ring of each of its discs.
    discs: Vec<Vec<usize>>,
    rings: usize,
    /// For each customer, where each ring ends in its list.
    ends: Vec<u32>,
    _lease: Lease<'a>,
}

impl<'a> Rows<'a> {
    /// `lists` has each customer's sites within `radius` at least, nearest first.
    pub fn new(
        lists: &Lists<'_>,
        radius: Radius,
        task: &Task<'a>,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        let (alpha, quota) = (task.alpha as u64, task.alpha.min(LARGEST_QUOTA) as u8);
        let (least, count) = (radius.0 / alpha + 1, Self::per_customer(task) as u64);
        // The rows of low thresholds bind most often, so those are closer together.
        let threshold = |step: u64| {
            least
                + (radius.0 + 1 - least) * step * (step + count) / (2 * count * (count - 1)).max(1)
        };
        let shapes: Vec<_> =
            (0..count).map(|step| Shape { threshold: threshold(step), quota }).collect();
        let limits_of = |shape: &Shape| shape.limits(radius, alpha);
        let mut limits: Vec<Distance> = shapes.iter().flat_map(limits_of).collect();
        limits.sort_unstable();
        limits.dedup();
        let ring = |limit| limits.partition_point(|&other| other < limit);
        let discs = shapes.iter().map(|shape| limits_of(shape).map(ring).collect()).collect();
        let _lease = task.memory.lease(bytes::<u32>(limits.len()) * task.customers() as u64)?;
        let mut ends = Vec::with_capacity(limits.len() * task.customers());
        for sites in (0..task.customers()).map(|customer| lists.get(customer)) {
            let end = |limit: &Distance| sites.partition_point(|it| it.distance <= *limit) as u32;
            ends.extend(limits.iter().map(end));
            budget.spend(32 * limits.len());
            budget.poll()?;
        }
        Ok(Self { shapes, discs, rings: limits.len(), ends, _lease })
    }

    pub fn per_customer(task: &Task<'_>) -> usize {
        if task.alpha == 1 { 1 } else { THRESHOLDS as usize }
    }

    pub fn quota(&self) -> u8 {
        self.shapes[0].quota
    }

    pub fn name(&self, customer: Customer, row: usize) -> CoverRow<'static> {
        let Shape { threshold, quota } = self.shapes[row];
        CoverRow { customer, threshold, skipped: &[], quota }
    }

    /// A buffer for [`Self::activities`] and [`Self::add_loads`].
    pub fn buffer<T: Clone + Default>(&self, sites: usize) -> Vec<T> {
        vec![T::default(); sites.max(self.rings) + 1]
    }

    /// Writes a·y for each of the rows of `customer`, whose list is `sites`. Returns the work.
    pub fn activities(
        &self,
        (customer, sites): (Customer, &[Entry]),
        values: &[f32],
        sums: &mut [f32],
        activities: &mut [f32],
    ) -> usize {
        let ends = self.ends(customer);
        let (sites, mut sum) = (&sites[..ends[self.rings - 1] as usize], 0.0);
        sums[0] = 0.0;
        for (running, site) in sums[1..].iter_mut().zip(sites) {
            sum += values[site.index as usize];
            *running = sum;
        }
        for (activity, discs) in activities.iter_mut().zip(&self.discs) {
            *activity = discs.iter().map(|&ring| sums[ends[ring] as usize]).sum();
        }
        3 * sites.len() + 4 * self.rings
    }

    /// Adds λ·column to each site's load, for the rows of `customer`. Returns the work.
    pub fn add_loads<T: Copy + Default + AddAssign + PartialEq>(
        &self,
        (customer, sites): (Customer, &[Entry]),
        multipliers: &[T],
        by_end: &mut [T],
        loads: &mut [T],
    ) -> usize {
        let (ends, mut length) = (self.ends(customer), 0);
        for (&multiplier, discs) in multipliers.iter().zip(&self.discs) {
            for &ring in discs.iter().filter(|_| multiplier != T::default()) {
                by_end[ends[ring] as usize] += multiplier;
                length = length.max(ends[ring] as usize);
            }
        }
        let mut sum = T::default();
        for (site, ending) in sites[..length].iter().zip(&mut by_end[1..=length]).rev() {
            sum += core::mem::take(ending);
            loads[site.index as usize] += sum;
        }
        by_end[0] = T::default();
        3 * length + 4 * self.rings
    }

    fn ends(&self, customer: Customer) -> &[u32] {
        &self.ends[customer.index() * self.rings..][..self.rings]
    }
}
