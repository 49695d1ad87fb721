//! Whether coordinates are degrees or planar, and the mistakes that their ranges reveal.

use alphacenter_core::{Metric, Point};
use anyhow::{Context, Result, bail, ensure};

use super::places::Places;
use crate::input::Options;
use crate::input::options::MetricName;
use crate::input::table::Origin;

/// Projected coordinates of real places are mostly beyond this.
const PROJECTED: f64 = 10_000.0;

/// Sites this many metres from the customers are suspect.
const FAR: f64 = 500_000.0;

const SWAP: &str = "exchange them, or name the columns with --x-column and --y-column";

/// The metric for the customers and their sites, and a warning about it.
pub fn metric(
    customers: &Places,
    sites: Option<&Places>,
    options: &Options,
) -> Result<(Metric, Option<String>)> {
    let files = || [Some(customers), sites].into_iter().flatten();
    let points = || files().flat_map(|places| &places.points).copied();
    // GeoJSON that names its reference system is certainly on the Earth.
    let is_geographic = |places: &Places| {
        let has_crs = places.origin == Origin::Features { has_crs: true };
        places.in_degrees || (has_crs && places.points.iter().copied().all(fits_globe))
    };
    let metric = match options.metric {
        Some(MetricName::Tsplib) => bail!("--metric tsplib is only for TSPLIB files"),
        Some(MetricName::Euclidean) => return Ok((Metric::Euclidean, None)),
        Some(MetricName::GreatCircle) => Metric::GreatCircle,
        None if files().any(is_geographic) => Metric::GreatCircle,
        None => Metric::Euclidean,
    };
    if metric == Metric::Euclidean {
        check_plane(points())?;
        let warning = "x and y are read as planar; if they are degrees, give --metric great-circle";
        return Ok((metric, look_like_degrees(points()).then(|| warning.into())));
    }
    check_globe(customers)?;
    if let Some(sites) = sites {
        check_globe(sites).context("--sites")?;
        ensure!(
            options.metric.is_some() || !are_mirrored(customers, sites),
            "the sites lie far from the customers, but near them with latitude and longitude \
             swapped in one file; exchange them or, if they are right, give --metric great-circle"
        );
    }
    Ok((metric, None))
}

fn fits_globe(point: Point) -> bool {
    point.x.abs() <= 360.0 && point.y.abs() <= 90.0
}

fn swapped(point: Point) -> Point {
    Point { x: point.y, y: point.x }
}

fn check_globe(places: &Places) -> Result<()> {
    let Some(index) = places.points.iter().position(|&point| !fits_globe(point)) else {
        return Ok(());
    };
    let point @ Point { x, y } = places.points[index];
    let cause = if fits_globe(swapped(point)) {
        format!("latitude {y} is beyond 90 degrees, so it seems swapped with longitude {x}; {SWAP}")
    } else {
        format!(
            "({x}, {y}) is not in degrees; projected coordinates cannot be mixed with degrees, \
             and if all are projected, give --metric euclidean"
        )
    };
    Err(places.origin.error(places.numbers[index], cause))
}

/// Fails if some points are in the range of degrees, and all others far beyond it.
fn check_plane(points: impl Iterator<Item = Point> + Clone) -> Result<()> {
    let size = |point: &Point| point.x.abs().max(point.y.abs());
    let is_small = |point: &Point| size(point) <= 180.0;
    let small =
        points.clone().find(|point| is_small(point) && is_fine(point.x) && is_fine(point.y));
    let large = points.filter(|point| !is_small(point)).min_by(|a, b| size(a).total_cmp(&size(b)));
    if let (Some(small), Some(large)) = (small, large.filter(|point| size(point) > PROJECTED)) {
        let [small, large] = [small, large].map(|Point { x, y }| format!("({x}, {y})"));
        bail!(
            "{small} looks like degrees, but {large} like projected coordinates; \
             convert one kind or, if all are planar, give --metric euclidean"
        );
    }
    Ok(())
}

/// Whether a number has more than one decimal place, as degrees do.
fn is_fine(value: f64) -> bool {
    (value * 10.0).round() / 10.0 != value
}

/// Whether the points are a small patch within the range of degrees, away from the origin.
fn look_like_degrees(mut points: impl Iterator<Item = Point> + Clone) -> bool {
    let span = Metric::Euclidean.span(points.clone());
    points.clone().any(|point| is_fine(point.x))
        && points.all(|point| {
            (fits_globe(point) || fits_globe(swapped(point))) && point.x.hypot(point.y) > span
        })
}

fn are_mirrored(customers: &Places, sites: &Places) -> bool {
    let middle = |places: &Places| {
        let count = places.points.len() as f64;
        let mean = |axis: fn(&Point) -> f64| places.points.iter().map(axis).sum::<f64>() / count;
        Point { x: mean(|point| point.x), y: mean(|point| point.y) }
    };
    let apart = |site| Metric::GreatCircle.length(middle(customers), site);
    let site = middle(sites);
    apart(site) > FAR && apart(site) > 10.0 * apart(swapped(site))
}
