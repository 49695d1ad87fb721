//! A covering row with K empty, as the distances at which its coefficient falls.

use crate::model::{Distance, Radius};

/// The u and q of a row.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub threshold: u64,
    pub quota: u8,
}

impl Shape {
    /// A site has 1 for each of these that it is within. Its coefficient exceeds s if c > 0 and
    /// s·b ≤ (q−1)·c.
    pub fn limits(self, radius: Radius, alpha: u64) -> impl Iterator<Item = Distance> {
        let (demand, steps) = (alpha * self.threshold - radius.0, u64::from(self.quota - 1));
        let least_worth = move |step: u64| (step * demand).div_ceil(steps.max(1)).max(1);
        (0..=steps)
            .filter_map(move |step| self.threshold.checked_sub(least_worth(step)))
            .map(Distance::at_most)
    }
}
