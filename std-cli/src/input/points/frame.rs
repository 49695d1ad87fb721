//! Whether coordinates are degrees or planar, and the mistakes that their ranges reveal.

use alphacenter_core::{Metric, Point};
use anyhow::{Result, bail};

use super::degrees::{could_be_degrees, fits_globe, is_fine, look_like_degrees, swapped};
use super::flags;
use super::outliers;
use super::places::Places;
use super::system::{self, PROJECTED, System};
use crate::input::Options;
use crate::input::ambiguity::{Ambiguity, command_line};
use crate::input::options::MetricName;

/// Sites this many metres from the customers are suspect.
const FAR: f64 = 500_000.0;

/// What the coordinates are for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Distances,
    /// A doubt about these is only a warning.
    Map,
}

/// The metric for the customers' file and the sites' file, if any, and warnings about the points.
pub fn metric(
    files: &[&Places],
    purpose: Purpose,
    options: &Options,
) -> Result<(Metric, Vec<String>)> {
    let mut warnings = Vec::new();
    if let [customers, sites] = files
        && let Some(mismatch) = system::mismatch(customers, sites)
    {
        // Only the ranges speak against a file that names no system, and the user knows better.
        let is_named = |places: &&Places| matches!(places.system, System::Named(Some(_)));
        let is_overruled = options.metric.is_some() && !files.iter().all(is_named);
        if !(options.as_given || is_overruled) {
            bail!(mismatch);
        }
        warnings.push(mismatch);
    }
    let stops = purpose == Purpose::Distances && !options.as_given;
    let metric = match options.metric {
        Some(MetricName::Tsplib) => bail!("--metric tsplib is only for TSPLIB files"),
        Some(MetricName::Euclidean) => Metric::Euclidean,
        Some(MetricName::GreatCircle) => Metric::GreatCircle,
        None if files.iter().any(|places| is_geographic(places, options)) => Metric::GreatCircle,
        None => {
            check_plane(files)?;
            match doubt(files, options) {
                Some(doubt) if stops => bail!(doubt),
                Some(_) => warnings.push(
                    "x and y are read as planar; if they are degrees, give --metric great-circle"
                        .into(),
                ),
                None => {}
            }
            Metric::Euclidean
        }
    };
    if metric == Metric::GreatCircle {
        files.iter().try_for_each(|places| check_globe(places))?;
        match mirrored(files).filter(|_| options.metric.is_none()) {
            Some(doubt) if purpose == Purpose::Distances => bail!(doubt),
            doubt => warnings.extend(doubt.map(|doubt| doubt.cause)),
        }
    } else if purpose == Purpose::Distances {
        warnings.extend(files.iter().find_map(|places| system::web_mercator(places)));
    }
    warnings.extend(outliers::warnings(files, metric));
    Ok((metric, warnings))
}

fn is_geographic(places: &Places, options: &Options) -> bool {
    let mut points = places.points.iter().copied();
    match places.system {
        System::Degrees => true,
        System::Named(_) => points.all(fits_globe),
        System::LikelyDegrees if options.as_given && !places.has_point_cells() => false,
        System::LikelyDegrees => {
            points.all(|point| fits_globe(point) || fits_globe(swapped(point)))
        }
        System::UnnamedGeometry => look_like_degrees(&places.points),
        System::Unknown => false,
    }
}

/// The readings of points that nothing declares as degrees, but that may be.
fn doubt(files: &[&Places], options: &Options) -> Option<Ambiguity> {
    let points: Vec<_> = files.iter().flat_map(|places| &places.points).copied().collect();
    let is_geometry = files.iter().any(|places| places.system == System::UnnamedGeometry);
    if !(look_like_degrees(&points) || (is_geometry && could_be_degrees(&points))) {
        return None;
    }
    let fit = [|point| point, swapped].map(|order| points.iter().all(|&at| fits_globe(order(at))));
    let Point { x, y } = points[0];
    let cause = format!("x and y, such as ({x}, {y}), look like degrees but may be planar");
    let mut doubt = Ambiguity::new(files[0].about(&cause));
    let great_circle = ["--metric", "great-circle"].map(String::from);
    if fit[0] {
        doubt = doubt.or("as longitude and latitude", great_circle.clone());
    }
    let is_free = options.x_column.is_empty() && options.y_column.is_empty();
    match flags::exchanging(files).filter(|_| is_free) {
        Some(flags) if fit[1] => {
            doubt = doubt.or("as latitude and longitude", great_circle.into_iter().chain(flags));
        }
        _ if !fit[0] => doubt.cause += " (as degrees, some have latitude and longitude swapped)",
        _ => {}
    }
    Some(doubt.or("as planar", ["--metric", "euclidean"]))
}

fn check_globe(places: &Places) -> Result<()> {
    let Some(index) = places.points.iter().position(|&point| !fits_globe(point)) else {
        return Ok(());
    };
    let point @ Point { x, y } = places.points[index];
    let cause = if fits_globe(swapped(point)) {
        let all_fit = places.points.iter().all(|&point| fits_globe(swapped(point)));
        let flags = flags::exchanging(&[places]).filter(|_| all_fit && places.file.is_none());
        format!(
            "latitude {y} is beyond 90 degrees, so it seems swapped with longitude {x}; \
             exchange them{}",
            flags.map_or(String::new(), |flags| format!(", or give {}", command_line(flags)))
        )
    } else {
        format!(
            "({x}, {y}) is not in degrees; projected coordinates cannot be mixed with degrees, \
             and if all are projected, give --metric euclidean"
        )
    };
    Err(places.error(index, cause))
}

/// Fails if some points are in the range of degrees, and all others far beyond it.
fn check_plane(files: &[&Places]) -> Result<()> {
    let points = || {
        files.iter().flat_map(|&places| {
            places.points.iter().zip(0..).map(move |(&point, index)| (point, places, index))
        })
    };
    let size = |point: Point| point.x.abs().max(point.y.abs());
    let is_small = |point: Point| size(point) <= 180.0;
    let small =
        points().find(|&(point, ..)| is_small(point) && is_fine(point.x) && is_fine(point.y));
    let large = points().map(|(point, ..)| point).filter(|&point| !is_small(point));
    let large = large.min_by(|&a, &b| size(a).total_cmp(&size(b)));
    let Some(((small, places, index), large)) = small.zip(large.filter(|&at| size(at) > PROJECTED))
    else {
        return Ok(());
    };
    let [small, large] = [small, large].map(|Point { x, y }| format!("({x}, {y})"));
    let cause = format!(
        "{small} looks like degrees, but {large} like projected coordinates; \
         convert one kind or, if all are planar, give --metric euclidean"
    );
    Err(places.error(index, cause))
}

/// The doubt if the sites lie far from the customers, but near them with the axes exchanged.
fn mirrored(files: &[&Places]) -> Option<Ambiguity> {
    let [customers, sites] = files else { return None };
    let middle = |places: &Places| {
        let count = places.points.len() as f64;
        let mean = |axis: fn(&Point) -> f64| places.points.iter().map(axis).sum::<f64>() / count;
        Point { x: mean(|point| point.x), y: mean(|point| point.y) }
    };
    let apart = |site| Metric::GreatCircle.length(middle(customers), site);
    let site = middle(sites);
    (apart(site) > FAR && apart(site) > 10.0 * apart(swapped(site))).then(|| {
        let cause = format!(
            "{} lies far from {}, but near it with latitude and longitude swapped in one file; \
             exchange them there",
            sites.name(),
            customers.name()
        );
        Ambiguity::new(cause).or("if both files are right", ["--metric", "great-circle"])
    })
}
