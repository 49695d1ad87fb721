//! TSPLIB's own distances between coordinates, which are whole numbers.

use alphacenter_core::{Customer, Distance, Instance, Metric, Point, Points, Site};
use anyhow::{Result, ensure};

use crate::input::{Ids, Input, Measure, Resolution, tabulated_if_small};

/// The Earth's radius in kilometres, as TSPLIB has it.
const EARTH_RADIUS: f64 = 6378.388;

#[allow(clippy::approx_constant, reason = "TSPLIB's distances depend on this very value")]
const PI: f64 = 3.141592;

/// An EDGE_WEIGHT_TYPE with coordinates.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rule {
    Nearest,
    Ceiling,
    PseudoEuclidean,
    Geographic,
}

impl Rule {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "EUC_2D" => Self::Nearest,
            "CEIL_2D" => Self::Ceiling,
            "ATT" => Self::PseudoEuclidean,
            "GEO" => Self::Geographic,
            _ => return None,
        })
    }

    /// How the coordinates are measured without rounding.
    pub fn metric(self) -> Metric {
        if self == Self::Geographic { Metric::GreatCircle } else { Metric::Euclidean }
    }

    fn length(self, a: Point, b: Point) -> f64 {
        let square = (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y);
        match self {
            Self::Nearest => (square.sqrt() + 0.5).floor(),
            Self::Ceiling => square.sqrt().ceil(),
            Self::PseudoEuclidean => (square / 10.0).sqrt().ceil(),
            Self::Geographic => {
                let [across, apart, together] = [a.x - b.x, a.y - b.y, a.y + b.y]
                    .map(|degrees| libm::cos(PI * degrees / 180.0));
                let cosine = ((1.0 + across) * apart - (1.0 - across) * together) / 2.0;
                (EARTH_RADIUS * libm::acos(cosine.clamp(-1.0, 1.0)) + 1.0).floor()
            }
        }
    }
}

#[derive(Clone)]
struct Rounded {
    points: Vec<Point>,
    rule: Rule,
}

impl Instance for Rounded {
    fn customers(&self) -> usize {
        self.points.len()
    }

    fn sites(&self) -> usize {
        self.points.len()
    }

    fn distance(&self, customer: Customer, site: Site) -> Distance {
        // The geographic formula gives 1 from a node to itself, a distance that no tour uses.
        if customer.0 == site.0 {
            return Distance(0);
        }
        Distance(self.rule.length(self.points[customer.index()], self.points[site.index()]) as u32)
    }
}

pub fn input(points: Points, rule: Rule, ids: (Ids, Ids)) -> Result<Input> {
    let rounded = Rounded { points: points.customer_points().to_vec(), rule };
    let span = points.metric().span(rounded.points.iter().copied());
    let fits = span + 1.0 < Distance::MAX.0.into();
    ensure!(fits, "the points are too far apart for --metric tsplib");
    let resolution = Resolution::fitting([1.0].into_iter());
    let input = Input::new(tabulated_if_small(rounded)?, ids, resolution, Measure::Tsplib);
    Ok(Input { points: Some(points), ..input })
}
