//! Distances computed from coordinates when they are asked for.
//!
//! Every step is an IEEE operation or a libm function, so all targets get the same integers.

use alloc::vec::Vec;
use core::f64::consts::PI;

use super::{Instance, check_size};
use crate::model::{Customer, Distance, Error, Site};

/// The Earth's mean radius in metres (IUGG).
const EARTH_RADIUS: f64 = 6_371_008.8;

/// A place. On the globe, `x` is the longitude and `y` the latitude, in degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "link", derive(serde::Serialize, serde::Deserialize))]
pub struct Point {
    /// Easting or longitude.
    pub x: f64,
    /// Northing or latitude.
    pub y: f64,
}

/// How to measure between two points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "link", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Metric {
    /// A straight line in the plane.
    Euclidean,
    /// Metres along a sphere of the Earth's mean radius.
    GreatCircle,
}

impl Metric {
    /// The length from `a` to `b`, before scaling.
    #[inline]
    pub fn length(self, a: Point, b: Point) -> f64 {
        let (dx, dy) = (a.x - b.x, a.y - b.y);
        match self {
            Self::Euclidean => match dx * dx + dy * dy {
                square if square.is_normal() => libm::sqrt(square),
                _ => extreme_length(dx, dy),
            },
            Self::GreatCircle => {
                let cosines = libm::cos(a.y.to_radians()) * libm::cos(b.y.to_radians());
                let central = haversine(dy) + cosines * haversine(dx);
                2.0 * EARTH_RADIUS * libm::asin(libm::sqrt(central.clamp(0.0, 1.0)))
            }
        }
    }

    /// A length that no two of `points` exceed, from the box around them.
    /// A reader picks its scale from this.
    pub fn span(self, points: impl IntoIterator<Item = Point>) -> f64 {
        let mut points = points.into_iter();
        let Some(first) = points.next() else { return 0.0 };
        let (low, high) = points.fold((first, first), |(low, high), Point { x, y }| {
            (
                Point { x: low.x.min(x), y: low.y.min(y) },
                Point { x: high.x.max(x), y: high.y.max(y) },
            )
        });
        match self {
            Self::Euclidean => self.length(low, high),
            // Along a meridian and then a parallel is never shorter than the great circle.
            Self::GreatCircle => {
                EARTH_RADIUS * (high.x - low.x + high.y - low.y).to_radians().min(PI)
            }
        }
    }

    #[inline]
    pub(crate) fn distance(self, a: Point, b: Point, scale: f64) -> Distance {
        Distance((self.length(a, b) * scale + 0.5) as u32).min(Distance::MAX)
    }

    /// Checks that any two of `points` have a distance at this scale.
    pub(crate) fn check(
        self,
        points: impl Iterator<Item = Point> + Clone,
        scale: f64,
    ) -> Result<(), Error> {
        if !(is_scale(scale) && points.clone().all(|point| self.admits(point))) {
            Err(Error::BadCoordinate)
        } else if self.span(points) * scale >= f64::from(Distance::MAX.0) {
            Err(Error::DistanceTooLarge)
        } else {
            Ok(())
        }
    }

    fn admits(self, point: Point) -> bool {
        match self {
            Self::Euclidean => point.x.is_finite() && point.y.is_finite(),
            Self::GreatCircle => point.x.abs() <= 360.0 && point.y.abs() <= 90.0,
        }
    }
}

fn is_scale(scale: f64) -> bool {
    scale.is_finite() && scale > 0.0
}

/// The length of a vector whose squares overflow or underflow.
#[cold]
fn extreme_length(dx: f64, dy: f64) -> f64 {
    match dx.abs().max(dy.abs()) {
        longer @ (0.0 | f64::INFINITY) => longer,
        longer => {
            let ratio = dx.abs().min(dy.abs()) / longer;
            longer * libm::sqrt(1.0 + ratio * ratio)
        }
    }
}

fn haversine(degrees: f64) -> f64 {
    let sine = libm::sin(degrees.to_radians() / 2.0);
    sine * sine
}

/// Customers and sites given by their coordinates. No table is stored.
#[derive(Clone, Debug, PartialEq)]
pub struct Points {
    customers: Vec<Point>,
    sites: Option<Vec<Point>>,
    metric: Metric,
    scale: f64,
}

impl Points {
    /// A distance is the metric's length times `scale`, rounded to the nearest integer.
    /// Without `sites`, every customer is also a site.
    ///
    /// # Errors
    /// If a list is empty or too long, a number is out of range, or [`Metric::span`] times
    /// `scale` does not fit a [`Distance`].
    pub fn new(
        customers: Vec<Point>,
        sites: Option<Vec<Point>>,
        metric: Metric,
        scale: f64,
    ) -> Result<Self, Error> {
        let points = Self { customers, sites, metric, scale };
        check_size(points.customers(), points.sites())?;
        metric
            .check(points.customer_points().iter().chain(points.site_points()).copied(), scale)?;
        Ok(points)
    }

    /// The same points at a `scale` that may be too fine for the farthest pairs. Their distance is
    /// then [`Distance::MAX`]. That only shortens them, so every lower bound stays true, and a
    /// radius below that distance is exact.
    ///
    /// # Errors
    /// If `scale` is not a positive number.
    pub fn saturating(self, scale: f64) -> Result<Self, Error> {
        if is_scale(scale) { Ok(Self { scale, ..self }) } else { Err(Error::BadCoordinate) }
    }

    /// The same sites with only these customers, unless they are none.
    pub(crate) fn of_customers(&self, customers: &[Customer]) -> Option<Self> {
        let customers: Vec<_> = customers.iter().map(|who| self.customers[who.index()]).collect();
        let sites = Some(self.site_points().to_vec());
        (!customers.is_empty()).then_some(Self { customers, sites, ..*self })
    }

    /// Where the customers are.
    pub fn customer_points(&self) -> &[Point] {
        &self.customers
    }

    /// Where the sites are.
    pub fn site_points(&self) -> &[Point] {
        self.sites.as_deref().unwrap_or(&self.customers)
    }

    /// How lengths are measured.
    pub fn metric(&self) -> Metric {
        self.metric
    }

    /// Units of [`Distance`] in one unit of length.
    pub fn scale(&self) -> f64 {
        self.scale
    }
}

impl Instance for Points {
    fn customers(&self) -> usize {
        self.customers.len()
    }

    fn sites(&self) -> usize {
        self.site_points().len()
    }

    #[inline]
    fn distance(&self, customer: Customer, site: Site) -> Distance {
        let (from, to) = (self.customers[customer.index()], self.site_points()[site.index()]);
        self.metric.distance(from, to, self.scale)
    }

    fn points(&self) -> Option<&Points> {
        Some(self)
    }

    /// Priced for a processor that does `f64` in software.
    fn lookup_work(&self) -> u32 {
        match self.metric {
            Metric::Euclidean => 64,
            Metric::GreatCircle => 512,
        }
    }
}
