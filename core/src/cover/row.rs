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

use super::cuts::{CutId, Pool};
use super::neighbours::Neighbours;
use crate::conditions::Conditions;
use crate::{Customer, Distance, Radius, Run, Site};

/// These stand in the customer's place in the names of the move limit's row and of a cut.
const MOVES: u32 = u32::MAX;
const CUT: u32 = u32::MAX - 1;

/// A row's name, from which anyone can derive it again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RowName<'a> {
    Cover(CoverRow<'a>),
    /// Enough of the current sites stay open.
    Moves,
    Cut(CutId),
}

/// (i, u, K, q)
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct CoverRow<'a> {
    pub customer: Customer,
    pub threshold: u64,
    /// The indices of the sites in K.
    pub skipped: &'a [u32],
    pub quota: u8,
}

impl<'a> RowName<'a> {
    /// The words that a packed name takes.
    pub fn words(alpha: usize) -> usize {
        3 + alpha
    }

    pub fn pack(self, words: &mut [u32]) {
        words.fill(0);
        match self {
            Self::Moves => words[0] = MOVES,
            Self::Cut(id) => (words[0], words[1]) = (CUT, id.0.into()),
            Self::Cover(CoverRow { customer, threshold, skipped, quota }) => {
                let sizes = u32::from(quota) | (skipped.len() as u32) << 8;
                words[..4].copy_from_slice(&[
                    customer.0,
                    threshold as u32,
                    (threshold >> 32) as u32,
                    sizes,
                ]);
                words[4..][..skipped.len()].copy_from_slice(skipped);
            }
        }
    }

    pub fn unpack(words: &'a [u32]) -> Self {
        match words[0] {
            MOVES => Self::Moves,
            CUT => Self::Cut(CutId(words[1] as u16)),
            customer => Self::Cover(CoverRow {
                customer: Customer(customer),
                threshold: u64::from(words[1]) | u64::from(words[2]) << 32,
                skipped: &words[4..][..(words[3] >> 8) as usize],
                quota: words[3] as u8,
            }),
        }
    }

    /// Writes the coefficients into `out`, which is all zeros. Returns the right-hand side and
    /// the range of sites outside which every coefficient is 0.
    pub fn derive(
        self,
        radius: Radius,
        conditions: &Conditions<'_>,
        (neighbours, pool): (&mut Neighbours<'_>, &Pool),
        out: &mut [u8],
        run: &mut Run<'_>,
    ) -> (u32, Range<usize>) {
        match self {
            Self::Cut(id) => pool.expand(id, out),
            Self::Cover(row) => row.derive(radius, conditions.alpha, neighbours, out, run),
            Self::Moves => {
                Site::all(conditions.sites())
                    .for_each(|site| out[site.index()] = conditions.is_current(site).into());
                (conditions.must_stay as u32, 0..conditions.sites())
            }
        }
    }
}

impl CoverRow<'_> {
    fn derive(
        self,
        radius: Radius,
        alpha: usize,
        neighbours: &mut Neighbours<'_>,
        out: &mut [u8],
        run: &mut Run<'_>,
    ) -> (u32, Range<usize>) {
        let Self { customer, threshold, skipped, quota } = self;
        let worth = |distance: Distance| threshold.saturating_sub(distance.wide());
        let spent: u64 =
            skipped.iter().map(|&site| worth(run.instance.distance(customer, Site(site)))).sum();
        let demand = (alpha as u64 * threshold).saturating_sub(radius.0 + spent);
        run.spend_lookups(skipped.len());
        // Outside the family nothing is known to hold, so such a name stands for 0 ≥ 0.
        if demand == 0 || quota == 0 {
            return (0, 0..0);
        }
        let (mut first, mut last) = (usize::MAX, 0);
        neighbours.visit_within(
            customer,
            Distance::at_most(threshold - 1),
            run,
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
