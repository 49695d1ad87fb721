//! Points that cannot be meant: at 0,0 or far from all others.

use alphacenter_core::{Metric, Point};

use super::places::Places;
use crate::input::text::listed;

const ORIGIN: Point = Point { x: 0.0, y: 0.0 };

/// A point is far if it is this many times as far from the middle as the rest are.
const FACTOR: f64 = 10.0;

/// No town is within this many metres of latitude and longitude 0.
const OPEN_SEA: f64 = 300_000.0;

/// A planar layout that is smaller than this may well have a lone point at its origin.
const SMALL_LAYOUT: f64 = 1000.0;

/// Warnings that name such places in these `files`.
pub fn warnings(files: &[&Places], metric: Metric) -> Vec<String> {
    let all = || files.iter().flat_map(|places| &places.points).copied();
    let zeros_stray = all().any(|point| point == ORIGIN) && is_origin_remote(all(), metric);
    let is_zero = |point: &Point| zeros_stray && *point == ORIGIN;
    let points: Vec<_> = all().filter(|point| !is_zero(point)).collect();
    let far = far_from_others(&points, metric).into_iter().map(|index| points[index]);
    // The far points are those beyond the nearest of them.
    let middle = middle(&points);
    let limit = far.map(|point| metric.length(middle, point)).reduce(f64::min);
    let is_far = |point: &Point| {
        limit.is_some_and(|limit| !is_zero(point) && metric.length(middle, *point) >= limit)
    };
    let mut warnings = Vec::new();
    for places in files {
        warnings.extend(warning(places, is_zero, "at 0,0, which often means not found"));
        warnings.extend(warning(places, is_far, "far from all other points"));
    }
    if let [customers, sites] = files
        && warnings.is_empty()
        && lie_apart(&customers.points, &sites.points, metric)
    {
        warnings.push(sites.about("the sites all lie far from the customers; check both files"));
    }
    warnings
}

fn warning(places: &Places, is_meant: impl Fn(&Point) -> bool, fault: &str) -> Option<String> {
    let found = || (0..places.points.len()).filter(|&index| is_meant(&places.points[index]));
    let names = listed(found().map(|index| places.ids.name(index)));
    let subject = match found().count() {
        0 => return None,
        1 => format!("{names} lies"),
        count => format!("{count} points ({names}) lie"),
    };
    Some(places.about(&format!("{subject} {fault}; check the coordinates")))
}

fn is_origin_remote(points: impl Iterator<Item = Point> + Clone, metric: Metric) -> bool {
    let others = points.filter(|&point| point != ORIGIN);
    let nearest = others.clone().map(|point| metric.length(ORIGIN, point)).reduce(f64::min);
    let span = metric.span(others);
    nearest.is_some_and(|nearest| match metric {
        Metric::GreatCircle => nearest > OPEN_SEA,
        _ => span > 0.0 && nearest > SMALL_LAYOUT.max(3.0 * span),
    })
}

/// The indices of the few points, if any, that a wide gap parts from the rest.
pub fn far_from_others(points: &[Point], metric: Metric) -> Vec<usize> {
    let (count, middle) = (points.len(), middle(points));
    let most = (count / 4).min(2 + count / 20);
    if most == 0 {
        return Vec::new();
    }
    let mut lengths: Vec<_> = points.iter().map(|&to| metric.length(middle, to)).zip(0..).collect();
    let farther = |a: &(f64, usize), b: &(f64, usize)| b.0.total_cmp(&a.0);
    lengths.select_nth_unstable_by(most, farther);
    lengths[..most].sort_unstable_by(farther);
    let has_gap =
        |&far: &usize| lengths[far].0 > 0.0 && lengths[far - 1].0 > FACTOR * lengths[far].0;
    let far = (1..=most).rev().find(has_gap).unwrap_or(0);
    lengths[..far].iter().map(|&(_, index)| index).collect()
}

fn lie_apart(customers: &[Point], sites: &[Point], metric: Metric) -> bool {
    let extent = |points: &[Point]| metric.span(points.iter().copied());
    let apart = metric.length(middle(customers), middle(sites));
    customers.len().min(sites.len()) > 1 && apart > FACTOR * (extent(customers) + extent(sites))
}

/// The median of each axis.
pub fn middle(points: &[Point]) -> Point {
    let median = |axis: fn(&Point) -> f64| {
        let mut values: Vec<_> = points.iter().map(axis).collect();
        *values.select_nth_unstable_by(points.len() / 2, f64::total_cmp).1
    };
    if points.is_empty() { ORIGIN } else { Point { x: median(|at| at.x), y: median(|at| at.y) } }
}
