//! Separation for α = 2, where three shapes of row matter. For each site k at t = d(i,k) ≤ R/2:
//!
//! ```text
//! y(d < t) + y(d ≤ R − t) ≥ 2        y(d ≤ R − t) − y_k ≥ 1        and once:  y(d ≤ R/2) ≥ 1
//! ```
//!
//! Either of the first two alone gives a clearly weaker bound than both.

use super::shortlist::Shortlist;
use super::{CustomerView, depth};
use crate::proof_log::{CoverRow, RowName};

/// Offers the customer's most violated row of each quota.
#[inline]
pub(super) fn separate(view: &CustomerView<'_>, shortlist: &mut Shortlist) {
    let CustomerView { customer, radius, shares, totals } = *view;
    let near = shares.iter().take_while(|share| 2 * share.distance.wide() <= radius).count();
    let (mut double, mut single) = ((2.0, 0), (totals[near], None));
    let mut partners = shares.len();
    for (rank, share) in shares[..near].iter().enumerate() {
        while shares[partners - 1].distance.wide() + share.distance.wide() > radius {
            partners -= 1;
        }
        if totals[rank] + totals[partners] < double.0 {
            double = (totals[rank] + totals[partners], rank);
        }
        if totals[partners] - share.value < single.0 {
            single = (totals[partners] - share.value, Some(share));
        }
    }
    let mut offer = |threshold, skipped: &[u32], quota, activity| {
        shortlist.offer(
            RowName::Cover(CoverRow { customer, threshold, skipped, quota }),
            depth(quota, activity),
        );
    };
    if near > 0 {
        offer(radius - shares[double.1].distance.wide() + 1, &[], 2, double.0);
    }
    match single {
        (activity, Some(share)) => {
            offer(radius - share.distance.wide() + 1, &[share.site.0], 1, activity)
        }
        (activity, None) => offer(radius / 2 + 1, &[], 1, activity),
    }
}
