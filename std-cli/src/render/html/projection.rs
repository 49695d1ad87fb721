//! From coordinates to a place on the map, with north up and one scale in both directions.

use alphacenter_core::{Metric, Point, Points};

use super::chart::{label, pixel, round_step};

pub const WIDTH: f64 = 1000.0;
const MARGIN: f64 = 60.0;
const METRES_PER_DEGREE: f64 = 111_195.0;

pub struct Projection {
    pub height: f64,
    centre: Point,
    /// Pixels to a unit of each coordinate.
    scale: Point,
    is_globe: bool,
    /// The places straddle the 180th meridian, so longitudes run from 0 to 360.
    wraps: bool,
}

impl Projection {
    pub fn fitting(points: &Points, max_height: f64) -> Self {
        let extent = |of: fn(&Point) -> f64| {
            let all = points.customer_points().iter().chain(points.site_points()).map(of);
            let (low, high) = all.fold((f64::MAX, f64::MIN), |(a, b), at| (a.min(at), b.max(at)));
            (low / 2.0 + high / 2.0, high - low)
        };
        let is_globe = points.metric() == Metric::GreatCircle;
        let (plain, wrapped) = (extent(|at| at.x), extent(|at| at.x.rem_euclid(360.0)));
        let wraps = is_globe && plain.1 > 180.0 && wrapped.1 < 180.0;
        let ((x, across), (y, up)) = (if wraps { wrapped } else { plain }, extent(|at| at.y));
        let squeeze = if is_globe { y.to_radians().cos().max(0.01) } else { 1.0 };
        let room = |side: f64| side - 2.0 * MARGIN;
        let scale = (room(WIDTH) / (across * squeeze)).min(room(max_height) / up);
        let scale = if scale.is_finite() { scale } else { 1.0 };
        Self {
            height: (up * scale + 2.0 * MARGIN).max(260.0).round(),
            centre: Point { x, y },
            scale: Point { x: scale * squeeze, y: scale },
            is_globe,
            wraps,
        }
    }

    pub fn place(&self, point: Point) -> (f64, f64) {
        let x = if self.wraps { point.x.rem_euclid(360.0) } else { point.x };
        (
            pixel(WIDTH / 2.0 + (x - self.centre.x) * self.scale.x),
            pixel(self.height / 2.0 - (point.y - self.centre.y) * self.scale.y),
        )
    }

    /// The pixels and the label of a round length, where the coordinates have a known unit.
    pub fn scale_bar(&self) -> Option<(f64, String)> {
        let metres_per_pixel = self.is_globe.then_some(METRES_PER_DEGREE / self.scale.y)?;
        let metres = round_step(70.0 * metres_per_pixel);
        let (length, unit) = if metres < 1000.0 { (metres, "m") } else { (metres / 1000.0, "km") };
        Some((pixel(metres / metres_per_pixel), format!("{} {unit}", label(length, length))))
    }
}
