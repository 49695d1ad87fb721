//! Coordinate systems: what a file says of its own, whether two files agree, and Web Mercator.

use alphacenter_core::{Metric, Point};

use super::degrees::{could_be_degrees, fits_globe, look_like_degrees, swapped};
use super::outliers::middle;
use super::places::Places;

/// Projected coordinates of real places are mostly beyond this.
pub const PROJECTED: f64 = 10_000.0;

const WGS_84: u32 = 4326;
const WEB_MERCATOR: u32 = 3857;

/// The radius of Web Mercator's sphere, in metres.
const MERCATOR_RADIUS: f64 = 6_378_137.0;

/// What a file says of its coordinates.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum System {
    /// Longitude and latitude, by the columns' English names or as GeoJSON's default.
    Degrees,
    /// The columns' names suggest longitude and latitude.
    LikelyDegrees,
    /// A system on the Earth, with its EPSG code if that is known.
    Named(Option<u32>),
    /// WKT or pairs, which are mostly degrees.
    UnnamedGeometry,
    Unknown,
}

/// One code for systems that agree to a metre or two.
fn representative(epsg: u32) -> u32 {
    match epsg {
        3785 | 102_100 | 102_113 | 900_913 => WEB_MERCATOR,
        // The UTM zones of ETRS89 and NAD83, and the geographic systems of these and other datums.
        25_828..=25_838 | 26_901..=26_923 => 32_600 + epsg % 100,
        4258 | 4269 | 4283 | 4167 | 4171 | 4617 | 4674 | 4979 | 6318 | 6668 | 7844 => WGS_84,
        _ => epsg,
    }
}

fn epsg(places: &Places) -> Option<u32> {
    if let System::Named(epsg) = places.system { epsg } else { None }
}

/// If two files are in different systems, a message that names both.
pub fn mismatch(first: &Places, second: &Places) -> Option<String> {
    let fits = |&point: &Point| fits_globe(point) || fits_globe(swapped(point));
    let in_degrees = |places: &Places| match places.system {
        System::Unknown | System::UnnamedGeometry => {
            could_be_degrees(&places.points) && look_like_degrees(&places.points)
        }
        _ => places.points.iter().all(fits),
    };
    let is_projected = |places: &Places| {
        places.points.iter().all(|point| point.x.abs().max(point.y.abs()) > PROJECTED)
    };
    let differ = match (epsg(first), epsg(second)) {
        (Some(first), Some(second)) => representative(first) != representative(second),
        _ => {
            [(first, second), (second, first)].iter().any(|(a, b)| is_projected(a) && in_degrees(b))
        }
    };
    let describe = |places: &Places| {
        let system = match epsg(places) {
            Some(code) => format!("EPSG:{code}"),
            None if is_projected(places) => "projected coordinates".into(),
            None => "degrees".into(),
        };
        format!("{} is in {system}", places.name())
    };
    differ.then(|| {
        let (first, second) = (describe(first), describe(second));
        format!("{first}, but {second}; reproject one file to the other's coordinate system")
    })
}

/// A warning if planar points are in Web Mercator, whose units are metres only on the equator.
pub fn web_mercator(places: &Places) -> Option<String> {
    let verb = match epsg(places).map(representative) {
        Some(WEB_MERCATOR) => "are",
        None if lie_as_in_web_mercator(places) => "may be",
        _ => return None,
    };
    let stretch = (middle(&places.points).y / MERCATOR_RADIUS).cosh();
    (1.01..20.0).contains(&stretch).then(|| {
        places.about(&format!(
            "the coordinates {verb} Web Mercator (EPSG:3857), whose lengths here are {stretch:.2} \
             times the true metres; convert them to longitude and latitude"
        ))
    })
}

/// Whether the columns say so, or the points lie on land where UTM and most national grids have
/// no coordinates.
fn lie_as_in_web_mercator(places: &Places) -> bool {
    let columns = places.columns.coordinates.iter().flat_map(|found| found.columns_used());
    let mut keys = columns.map(|column| &places.columns.header.keys[column]);
    if keys.any(|key| key.contains("3857") || key.contains("merc")) {
        return true;
    }
    // West, east, south and north, in thousands of kilometres.
    const REGIONS: [[f64; 4]; 5] = [
        [-18.0, -3.8, -7.5, 11.5], // the Americas
        [-1.2, -0.1, 4.2, 8.2],    // western Europe
        [1.1, 3.4, 6.25, 11.5],    // central and northern Europe
        [7.5, 16.3, 1.0, 7.5],     // Asia
        [12.5, 19.9, -6.0, -1.2],  // Australia and New Zealand
    ];
    let Point { x, y } = middle(&places.points);
    let holds = |&[west, east, south, north]: &[f64; 4]| {
        (west..east).contains(&(x / 1e6)) && (south..north).contains(&(y / 1e6))
    };
    REGIONS.iter().any(holds) && Metric::Euclidean.span(places.points.iter().copied()) < y.abs()
}
