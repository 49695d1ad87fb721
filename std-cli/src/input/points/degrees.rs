//! Whether unnamed coordinates look like longitudes and latitudes.

use alphacenter_core::{Metric, Point};

use super::outliers;

/// Small planar examples lie within this distance of both axes, and little land does.
const SMALL: f64 = 10.0;

/// The chance below which points are not taken for a random sample that starts at zero.
const UNLIKELY: f64 = 0.001;

pub fn fits_globe(point: Point) -> bool {
    point.x.abs() <= 360.0 && point.y.abs() <= 90.0
}

pub fn swapped(point: Point) -> Point {
    Point { x: point.y, y: point.x }
}

/// Whether a number has more than one decimal place, as degrees do.
pub fn is_fine(value: f64) -> bool {
    (value * 10.0).round() / 10.0 != value
}

/// Whether the points are within the range of degrees in either order, have fine fractions, and
/// are no unit square.
pub fn could_be_degrees(points: &[Point]) -> bool {
    // Quarters are common in planar grids.
    let is_measured = |value: f64| is_fine(value) && (value * 4.0).fract() != 0.0;
    points.iter().all(|&point| fits_globe(point) || fits_globe(swapped(point)))
        && points.iter().any(|point| is_measured(point.x) || is_measured(point.y))
        && largest(points) > 1.0
}

/// Whether the points also lie as places on the Earth do. Planar examples mostly start at the
/// origin or surround it.
pub fn look_like_degrees(points: &[Point]) -> bool {
    let mut points = points.to_vec();
    if !points.iter().all(|&point| fits_globe(point) || fits_globe(swapped(point))) {
        return false;
    }
    // One point that was not found, or has its axes swapped, must not hide the rest.
    let mut strays = outliers::far_from_others(&points, Metric::Euclidean);
    strays.sort_unstable();
    let mut index = 0..;
    points.retain(|_| strays.binary_search(&index.next().unwrap_or(0)).is_err());

    let span = Metric::Euclidean.span(points.iter().copied());
    let nearest = points.iter().map(|point| point.x.hypot(point.y)).fold(f64::INFINITY, f64::min);
    let is_uneven = |value: f64| (value * 2.0).fract() != 0.0;
    let has_fraction = points.iter().any(|point| is_uneven(point.x) || is_uneven(point.y));
    let is_small = largest(&points) <= SMALL;
    let is_town =
        has_fraction && nearest > 10.0 * span && nearest > 2.0 && (span > 0.0 || !is_small);
    let axes = [Range::of(&points, |point| point.x), Range::of(&points, |point| point.y)];
    let is_region = nearest > span || axes.iter().any(|axis| axis.avoids_zero(points.len()));
    let is_world = axes.iter().any(Range::is_longitudes) && axes.iter().any(Range::is_latitudes);
    is_town || (could_be_degrees(&points) && !is_small && (is_region || is_world))
}

fn largest(points: &[Point]) -> f64 {
    points.iter().map(|point| point.x.abs().max(point.y.abs())).fold(0.0, f64::max)
}

/// The least and the greatest value on one axis.
struct Range(f64, f64);

impl Range {
    fn of(points: &[Point], axis: fn(&Point) -> f64) -> Self {
        let values = points.iter().map(axis);
        Self(values.clone().fold(f64::INFINITY, f64::min), values.fold(f64::NEG_INFINITY, f64::max))
    }

    /// Whether `count` values drawn evenly from zero on would hardly leave so wide a gap.
    fn avoids_zero(&self, count: usize) -> bool {
        let gap = (self.0 / self.1).min(self.1 / self.0);
        self.0 < self.1 && gap > 0.25 && (1.0 - gap).powf(count as f64 - 1.0) < UNLIKELY
    }

    /// Whether this spans both hemispheres, and is too wide for latitudes.
    fn is_longitudes(&self) -> bool {
        self.0 < 0.0 && self.1 > 0.0 && (90.0..=180.0).contains(&self.1.max(-self.0))
    }

    /// Whether this lies where people live.
    fn is_latitudes(&self) -> bool {
        self.0 > -56.0 && self.1 < 79.0
    }
}
