//! How the work is shared. A technique's own bound is the measure of its progress.

use super::technique::{Outlook, Prospect};
use crate::model::Ratio;

/// The technique with the least gap has a whole share. No other has less than this, so that one
/// that starts slowly can still take the lead.
const LEAST_SHARE: f32 = 1.0 / 32.0;

/// The least share of a technique whose proof is close.
const CLOSE_SHARE: f32 = 0.5;

/// Smaller gaps count as equal.
const LEAST_GAP: f32 = 0.005;

/// The share falls with the square of the gap.
pub(super) fn of_technique(outlook: Outlook, least_gap: f32) -> f32 {
    let lead = least_gap.max(LEAST_GAP) / outlook.gap.max(LEAST_GAP);
    (lead * lead).max(if outlook.proof == Prospect::Close { CLOSE_SHARE } else { LEAST_SHARE })
}

/// The search for plans' work for each unit of the techniques'. Theirs is vectorised, so a sixth is
/// about as much time. Once the search `is_slow` its plan is most likely optimal, but only a proof
/// can make use of that.
pub(super) fn of_search(best: Prospect, is_slow: bool) -> Ratio {
    match (best, is_slow) {
        (Prospect::Remote, false) => Ratio(1, 6),
        (Prospect::Remote, true) => Ratio(1, 24),
        (_, false) => Ratio(1, 16),
        (_, true) => Ratio(1, 128),
    }
}
