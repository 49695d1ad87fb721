//! The rows that every plan within a radius R satisfies.
//!
//! Take a customer i, a threshold u, a set K of fewer than α sites and an integer q ≥ 1. Let
//! c_j = max(0, u − d(i,j)) and b = α·u − R − Σ_{k∈K} c_k. The α sites that serve i have
//! Σ c_j ≥ α·u − R, so those outside K have Σ c_j ≥ b. If b > 0, rounding that gives
//!
//! ```text
//! Σ_{j∉K, c_j>0} min(q, ⌊(q−1)·c_j / b⌋ + 1) · y_j ≥ q
//! ```
//!
//! The name (i, u, K, q) holds no R. Coefficients only shrink as R falls, so whatever a row
//! proved at R still holds below it.

use core::ops::Range;

use super::cuts::Pool;
use super::neighbours::Neighbours;
use crate::context::{Budget, Task};
use crate::model::{Distance, Radius, Site};
use crate::proof_log::{CoverRow, RowName};

impl RowName<'_> {
    /// Writes the coefficients into `out`, which is all zeros. Returns the right-hand side and
    /// the range of sites outside which every coefficient is 0.
    pub fn derive(
        self,
        radius: Radius,
        task: &Task<'_>,
        (neighbours, pool): (&mut Neighbours<'_>, &Pool),
        out: &mut [u8],
        budget: &mut Budget<'_>,
    ) -> (u32, Range<usize>) {
        match self {
            Self::Cut(id) => pool.expand(id, out),
            Self::Cover(row) => row.derive(radius, task, neighbours, out, budget),
            Self::Moves => {
                Site::all(task.sites())
                    .for_each(|site| out[site.index()] = task.is_current(site).into());
                (task.must_stay as u32, 0..task.sites())
            }
        }
    }
}

impl CoverRow<'_> {
    fn derive(
        self,
        radius: Radius,
        task: &Task<'_>,
        neighbours: &mut Neighbours<'_>,
        out: &mut [u8],
        budget: &mut Budget<'_>,
    ) -> (u32, Range<usize>) {
        let Self { customer, threshold, skipped, quota } = self;
        let worth = |distance: Distance| threshold.saturating_sub(distance.wide());
        let spent: u64 =
            skipped.iter().map(|&site| worth(task.instance.distance(customer, Site(site)))).sum();
        let demand = (task.alpha as u64 * threshold).saturating_sub(radius.0 + spent);
        budget.spend_lookups(skipped.len(), task);
        // Outside the family nothing is known to hold, so such a name stands for 0 ≥ 0.
        if demand == 0 || quota == 0 {
            return (0, 0..0);
        }
        let (mut first, mut last) = (usize::MAX, 0);
        neighbours.visit_within(
            customer,
            Distance::at_most(threshold - 1),
            budget,
            |site, distance| {
                // Counting the steps of ⌊(q−1)·c/b⌋ spares a 64-bit division, which a Cortex-M lacks.
                let scaled = u64::from(quota - 1) * worth(distance);
                out[site.index()] = 1
                    + (1..quota).take_while(|&step| u64::from(step) * demand <= scaled).count()
                        as u8;
                (first, last) = (first.min(site.index()), last.max(site.index() + 1));
            },
        );
        skipped.iter().for_each(|&site| out[site as usize] = 0);
        (quota.into(), first.min(last)..last)
    }
}
