//! Separation for α ≥ 3.
//!
//! The threshold u is tried at each distance of the support: up to the next one, raising it only
//! shrinks coefficients. K holds the nearer sites that are fully open, and any of the two largest
//! fractional ones. That finds a violated row for every integral point that fails a customer.

use alloc::vec::Vec;

use super::shortlist::Shortlist;
use super::{CustomerView, depth};
use crate::context::Budget;
use crate::cover::neighbours::Share;
use crate::proof_log::{CoverRow, RowName};

/// A value from which a site always goes into K.
const FULLY_OPEN: f32 = 0.999;

/// The largest q tried. Higher ones round more finely, and cost a look-up each.
const LARGEST_QUOTA: usize = 4;

/// A choice of u and K: the fully open ones of the first `nearer` shares, and `chosen`.
#[derive(Clone, Copy)]
struct Shape<'s> {
    threshold: u64,
    nearer: usize,
    chosen: [Option<&'s Share>; 2],
}

/// The sites of K, summed up.
#[derive(Clone, Copy, Default)]
struct Skipped {
    count: usize,
    distance: u64,
    value: f32,
    farthest: u64,
}

impl Skipped {
    fn with(self, share: &Share) -> Self {
        let distance = share.distance.wide();
        Self {
            count: self.count + 1,
            distance: self.distance + distance,
            value: self.value + share.value,
            farthest: self.farthest.max(distance),
        }
    }
}

/// Offers the customer's most violated row with q = 1, and its most violated with q > 1.
pub(super) fn separate(
    view: &CustomerView<'_>,
    alpha: usize,
    skipped: &mut Vec<u32>,
    shortlist: &mut Shortlist,
    budget: &mut Budget<'_>,
) {
    let mut deepest: [Option<(f32, Shape<'_>, u8)>; 2] = [None; 2];
    let (mut full, mut largest) = (Skipped::default(), [None::<&Share>; 2]);
    for nearer in 0..=view.shares.len() {
        let next = view.shares.get(nearer);
        let threshold = next.map_or(view.radius + 1, |share| share.distance.wide());
        let is_boundary = nearer == 0 || view.shares[nearer - 1].distance.wide() < threshold;
        if is_boundary && alpha as u64 * threshold > view.radius {
            let [first, second] = largest;
            let choices = [[None, None], [first, None], [second, None], [first, second]];
            let distinct = if second.is_some() { 4 } else { 1 + usize::from(first.is_some()) };
            for &chosen in &choices[..distinct] {
                let inside = chosen.into_iter().flatten().fold(full, Skipped::with);
                rate(
                    view,
                    alpha,
                    Shape { threshold, nearer, chosen },
                    inside,
                    &mut deepest,
                    budget,
                );
            }
        }
        match next {
            Some(share) if share.value >= FULLY_OPEN => full = full.with(share),
            Some(share) if largest[0].is_none_or(|first| share.value > first.value) => {
                largest = [next, largest[0]]
            }
            Some(share) if largest[1].is_none_or(|second| share.value > second.value) => {
                largest[1] = next
            }
            _ => {}
        }
    }
    for (depth, shape, quota) in deepest.into_iter().flatten() {
        skipped.clear();
        skipped.extend(members(view, shape).map(|share| share.site.0));
        let row = CoverRow { customer: view.customer, threshold: shape.threshold, skipped, quota };
        shortlist.offer(RowName::Cover(row), depth);
    }
}

/// Tries each quota for one shape, and keeps the deepest rows.
fn rate<'s>(
    view: &CustomerView<'s>,
    alpha: usize,
    shape: Shape<'s>,
    inside: Skipped,
    deepest: &mut [Option<(f32, Shape<'s>, u8)>; 2],
    budget: &mut Budget<'_>,
) {
    let outside = alpha.saturating_sub(inside.count);
    let demand = (outside as u64 * shape.threshold + inside.distance).saturating_sub(view.radius);
    budget.spend(8);
    if outside == 0 || demand == 0 {
        return;
    }
    let base = view.totals[shape.nearer] - inside.value;
    for quota in 1..=outside.min(LARGEST_QUOTA) as u8 {
        let best = &mut deepest[usize::from(quota > 1)];
        let to_beat = best.map_or(0.0, |(depth, ..)| depth);
        if depth(quota, base) <= to_beat {
            continue;
        }
        let depth = depth(quota, base + surplus(view, shape, demand, quota));
        budget.spend(usize::from(quota) * shape.nearer);
        if depth > to_beat {
            // With q = 1 only the sign of b matters, so the least u that keeps it positive is best.
            let least = (view.radius.saturating_sub(inside.distance) / outside as u64)
                .max(inside.farthest)
                + 1;
            let threshold = if quota == 1 { least } else { shape.threshold };
            *best = Some((depth, Shape { threshold, ..shape }, quota));
        }
    }
}

/// What the coefficients above 1 add to the row's activity.
fn surplus(view: &CustomerView<'_>, shape: Shape<'_>, demand: u64, quota: u8) -> f32 {
    let (mut sum, mut step) = (0.0, quota - 1);
    for share in &view.shares[..shape.nearer] {
        let scaled = u64::from(quota - 1) * (shape.threshold - share.distance.wide());
        while u64::from(step) * demand > scaled {
            step -= 1;
        }
        if step == 0 {
            break;
        }
        if !is_member(share, shape) {
            sum += f32::from(step) * share.value;
        }
    }
    sum
}

fn members<'s>(view: &CustomerView<'s>, shape: Shape<'s>) -> impl Iterator<Item = &'s Share> {
    view.shares[..shape.nearer].iter().filter(move |share| is_member(share, shape))
}

fn is_member(share: &Share, shape: Shape<'_>) -> bool {
    share.value >= FULLY_OPEN
        || shape.chosen.iter().flatten().any(|chosen| chosen.site == share.site)
}
