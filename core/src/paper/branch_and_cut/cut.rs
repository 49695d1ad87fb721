//! A solution of the LP, and a row that may cut it off.

use alloc::vec::Vec;
use core::ops::Range;

use super::Cuts;
use crate::model::{Customer, Site};

/// A variable this close to 0 or 1 counts as whole.
pub(super) const WHOLE: f64 = 1e-6;

/// A row is worth adding if it is violated by this share of its right side.
pub(super) const MIN_VIOLATION: f64 = 1e-5;

/// A solution of the LP. Lengths are in the instance's units.
pub(super) struct Point {
    /// The objective.
    pub value: f64,
    /// The objective, less a margin that leaves room to prove it.
    pub safe_value: f64,
    pub z: f64,
    pub y: Vec<f64>,
    /// By customer and rank.
    pub x: Vec<Vec<f64>>,
}

impl Point {
    pub fn is_whole(&self) -> bool {
        self.y.iter().all(|&y| is_whole(y))
    }

    /// The ranks to which `customer` is assigned at all.
    pub fn support(&self, customer: Customer) -> Vec<usize> {
        let x = &self.x[customer.index()];
        (0..x.len()).filter(|&rank| x[rank] > WHOLE).collect()
    }
}

pub(super) fn is_whole(y: f64) -> bool {
    y.min(1.0 - y) <= WHOLE
}

/// A weighted sum of one customer's x is at most something. No weight is negative.
#[derive(Clone)]
pub(super) struct Cut {
    pub kind: Kind,
    pub customer: Customer,
    /// Ranks and their weights.
    pub terms: Vec<(usize, f64)>,
}

/// The kind of a cut, which gives its right side.
#[derive(Clone, Copy)]
pub(super) enum Kind {
    /// At most 0.
    Fixing,
    /// At most this site's y.
    Linking(Site),
    /// At most this many.
    Simple(usize),
    /// At most this many.
    General(usize),
    /// At most z.
    Lifted,
}

impl Cut {
    /// The cut with weight 1 on `singles` and on `tail`.
    pub fn counting(kind: Kind, customer: Customer, singles: &[usize], tail: Range<usize>) -> Self {
        let terms = singles.iter().copied().chain(tail).map(|rank| (rank, 1.0)).collect();
        Self { kind, customer, terms }
    }

    /// By how much `point` violates the cut, as a share of a large right side.
    pub fn violation(&self, point: &Point) -> f64 {
        let x = &point.x[self.customer.index()];
        let left: f64 =
            self.terms.iter().filter_map(|&(rank, weight)| Some(weight * x.get(rank)?)).sum();
        match self.kind {
            Kind::Fixing => left,
            Kind::Linking(site) => left - point.y[site.index()],
            Kind::Simple(most) | Kind::General(most) => left - most as f64,
            Kind::Lifted => (left - point.z) / point.z.max(1.0),
        }
    }

    pub fn cuts_off(&self, point: &Point) -> bool {
        self.violation(point) > MIN_VIOLATION
    }

    pub fn count_in(&self, cuts: &mut Cuts) {
        *match self.kind {
            Kind::Fixing => &mut cuts.fixing,
            Kind::Linking(_) => &mut cuts.linking,
            Kind::Simple(_) => &mut cuts.simple_upper_bound,
            Kind::General(_) => &mut cuts.general_upper_bound,
            Kind::Lifted => &mut cuts.lifted,
        } += 1;
    }
}
