//! Aiming below the target while better plans come easily.
//!
//! With many sites, a search that only just meets each target reports thousands of plans, and scoring
//! them takes longer than finding them. A plan within a lower radius is within the target too.

use crate::model::Radius;

/// The aim is below the target by this many halvings of it, at least and at most.
const WIDEST: u32 = 5;
const NARROWEST: u32 = 11;

/// Steps for each open site within which a plan widens the stride, and after which a miss narrows it.
const EASY_STEPS: u64 = 1;
const PATIENCE_STEPS: u64 = 8;

/// Scoring a plan takes long from this many customers × p.
const LEAST_PAIRS: u64 = 1 << 18;

pub(super) struct Stride {
    /// Above `NARROWEST`, the aim is the target.
    halvings: u32,
    p: u64,
    /// The step of the last plan or narrowing.
    since: u64,
}

impl Stride {
    /// `None` where plans are cheap to score.
    pub fn new(customers: usize, p: usize) -> Option<Self> {
        let stride = Self { halvings: NARROWEST + 1, p: p as u64, since: 0 };
        (customers as u64 * p as u64 >= LEAST_PAIRS).then_some(stride)
    }

    /// The radius to search for at `step`.
    pub fn aim(&mut self, target: Radius, step: u64) -> Radius {
        if self.halvings <= NARROWEST && step - self.since >= PATIENCE_STEPS * self.p {
            (self.halvings, self.since) = (self.halvings + 1, step);
        }
        Radius(target.0 - if self.halvings > NARROWEST { 0 } else { target.0 >> self.halvings })
    }

    /// The aim was met at `step`.
    pub fn succeed(&mut self, step: u64) {
        if step - self.since < EASY_STEPS * self.p {
            self.halvings = (self.halvings - 1).max(WIDEST);
        }
        self.since = step;
    }
}
