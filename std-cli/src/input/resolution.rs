//! Scaling lengths into the solver's integers by a power of ten, and printing them again exactly.

use std::fmt;

use alphacenter_core::{Distance, Radius};
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

/// The significant digits that rounding leaves to the largest distance.
const DIGITS: i32 = 8;

/// The last power of ten that an `f64` holds exactly.
const MAX_PLACES: i32 = 22;

/// The last power of ten whose inverse is a normal `f64` too.
const MAX_FINE_PLACES: i32 = 307;

/// A radius that a resolution is chosen for has at least this many units for each of its terms.
/// That is three times what keeps the rounding within a millionth, so the radius can still fall.
const UNITS_PER_TERM: f64 = 3e6;

/// The length of one unit of [`Distance`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Resolution {
    /// Decimal places kept; negative for tens, hundreds and so on.
    places: i32,
    /// Ten to the magnitude of `places`.
    power: f64,
    exact: bool,
}

impl Resolution {
    fn new(places: i32, exact: bool) -> Self {
        // Repeated multiplication gives the same bits everywhere, which `powi` does not promise.
        Self { places, power: (0..places.abs()).fold(1.0, |power, _| power * 10.0), exact }
    }

    /// Keeps eight digits of `largest`, which is finite.
    #[doc(hidden)]
    pub fn rounding(largest: f64) -> Self {
        let magnitude = if largest > 0.0 { largest.log10().floor() as i32 } else { DIGITS - 1 };
        Self::new((DIGITS - 1 - magnitude).min(MAX_PLACES), false)
    }

    /// The fewest places that keep all the finite `lengths` exact or, if they would not fit,
    /// eight digits of the largest.
    #[doc(hidden)]
    pub fn fitting(lengths: impl Iterator<Item = f64> + Clone) -> Self {
        Self::fitting_up_to(largest_of(lengths.clone()), lengths)
    }

    /// The same, for a caller that knows the `largest`.
    pub(super) fn fitting_up_to(largest: f64, lengths: impl Iterator<Item = f64>) -> Self {
        let fits = |resolution: &Self| {
            resolution.places <= MAX_PLACES && resolution.units(largest) <= Distance::MAX.0.into()
        };
        let mut finer = (0..).map(|places| Self::new(places, true)).take_while(fits);
        let Some(mut resolution) = finer.next() else { return Self::rounding(largest) };
        for length in lengths {
            while f64::from(resolution.distance(length).0) / resolution.power != length {
                let Some(next) = finer.next() else { return Self::rounding(largest) };
                resolution = next;
            }
        }
        resolution
    }

    /// The coarsest resolution that suits a positive `radius` of so many `terms`. The radius itself
    /// never saturates at it.
    pub(crate) fn suiting(radius: f64, terms: usize) -> Self {
        let places_for = |units: f64| libm::log10(units) - libm::log10(radius.min(f64::MAX));
        let wanted = places_for(UNITS_PER_TERM * terms as f64).ceil();
        let most = places_for(0.99 * f64::from(Distance::MAX.0)).floor();
        Self::new((wanted.min(most) as i32).min(MAX_FINE_PLACES), false)
    }

    /// The resolution that rounds to `step`, if that is a power of ten.
    pub(crate) fn of_step(step: f64) -> Option<Self> {
        let places = -libm::log10(step);
        let is_power = (places - places.round()).abs() < 1e-9;
        (is_power && places.abs() < f64::from(MAX_FINE_PLACES) + 0.5)
            .then(|| Self::new(places.round() as i32, false))
    }

    /// One place more.
    pub(crate) fn finer(self) -> Self {
        Self::new((self.places + 1).min(MAX_FINE_PLACES), false)
    }

    pub(crate) fn is_finer_than(self, other: Self) -> bool {
        self.places > other.places
    }

    /// One place fewer.
    #[doc(hidden)]
    pub fn coarser(self) -> Self {
        Self::new(self.places - 1, false)
    }

    /// Whether no length was rounded.
    pub fn is_exact(self) -> bool {
        self.exact
    }

    /// Units of [`Distance`] in one unit of length.
    pub fn scale(self) -> f64 {
        if self.places < 0 { 1.0 / self.power } else { self.power }
    }

    /// The nearest distance to `length`, which is at most [`Distance::MAX`].
    pub fn distance(self, length: f64) -> Distance {
        // The cast saturates, and is much quicker to 32 bits than to 64.
        Distance((self.scaled(length) as u32).min(Distance::MAX.0))
    }

    /// A table's cell for `length`, where anything but a finite number is no route.
    pub(super) fn cell(self, length: f64) -> u32 {
        if length.is_finite() { self.distance(length).0 } else { Distance::NO_ROUTE.0 }
    }

    /// A radius in the input's units.
    pub fn length(self, radius: Radius) -> Length {
        Length { units: radius.0, places: self.places }
    }

    /// The largest radius that is at most `length`, which may be off by its last binary digits.
    pub(crate) fn radius_within(self, length: f64) -> Radius {
        Radius((length * self.scale() * (1.0 + 8.0 * f64::EPSILON)) as u64)
    }

    /// One unit, in the input's units.
    pub fn step(self) -> Length {
        self.length(Radius(1))
    }

    fn units(self, length: f64) -> u64 {
        self.scaled(length) as u64
    }

    /// With a half added, so that a cast rounds it.
    fn scaled(self, length: f64) -> f64 {
        0.5 + if self.places < 0 { length / self.power } else { length * self.power }
    }
}

/// The largest of the finite `lengths`, or 0. It does without the care that `f64::max` takes of NaN.
pub(super) fn largest_of(lengths: impl Iterator<Item = f64>) -> f64 {
    lengths.fold(0.0, |largest, length| if length > largest { length } else { largest })
}

/// A decimal number that prints without floating-point noise, in text and in JSON.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Length {
    units: u64,
    places: i32,
}

impl Length {
    /// `value` to the digits that suit it.
    pub(crate) fn near(value: f64) -> Self {
        let resolution = Resolution::suiting(value, 1).finer();
        resolution.length(Radius(resolution.units(value.min(f64::MAX))))
    }

    /// Rounded to `digits` significant ones, but never beyond the decimal point.
    pub(crate) fn shortened(self, digits: u32) -> Self {
        let surplus = self.units.checked_ilog10().map_or(0, |log| (log + 1).saturating_sub(digits));
        let dropped = surplus.min(self.places.max(0).unsigned_abs());
        let step = 10u64.pow(dropped);
        Self {
            units: self.units.saturating_add(step / 2) / step,
            places: self.places - dropped as i32,
        }
    }

    /// The nearest floating-point number.
    pub fn to_f64(self) -> f64 {
        self.to_string().parse().expect("a length prints as a decimal number")
    }

    /// How far `bound`, of the same resolution, lies below this length, in percent.
    pub fn gap_percent(self, bound: Self) -> f64 {
        100.0 * self.units.saturating_sub(bound.units) as f64 / self.units.max(1) as f64
    }
}

impl fmt::Display for Length {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let places = self.places.unsigned_abs() as usize;
        if self.units == 0 {
            return out.write_str("0");
        }
        if self.places <= 0 {
            return write!(out, "{}{}", self.units, "0".repeat(places));
        }
        let digits = format!("{:0width$}", self.units, width = places + 1);
        let (whole, fraction) = digits.split_at(digits.len() - places);
        match fraction.trim_end_matches('0') {
            "" => out.write_str(whole),
            fraction => write!(out, "{whole}.{fraction}"),
        }
    }
}

impl Serialize for Length {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        RawValue::from_string(self.to_string()).map_err(serde::ser::Error::custom)?.serialize(out)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The step, and each length after scaling and printing.
    fn scaled(lengths: &[f64]) -> (String, Vec<String>) {
        let resolution = Resolution::fitting(lengths.iter().copied());
        let print = |&length| resolution.length(Radius(resolution.distance(length).0.into()));
        (resolution.step().to_string(), lengths.iter().map(|x| print(x).to_string()).collect())
    }

    #[test]
    fn lengths_stay_exact_if_they_fit_and_else_keep_eight_digits() {
        let cases: [(&[f64], &str, &[&str]); 8] = [
            (&[0.0], "1", &["0"]),
            (&[7.0, 4_294_967_294.0], "1", &["7", "4294967294"]),
            (&[0.1, 0.29, 1200.0], "0.01", &["0.1", "0.29", "1200"]),
            (&[1_234_567.891, 1.005], "0.001", &["1234567.891", "1.005"]),
            (&[3e-9], "0.000000001", &["0.000000003"]),
            (&[1.0 / 3.0, 2000.0 / 3.0], "0.00001", &["0.33333", "666.66667"]),
            (&[151.0, 4_294_967_295.0], "100", &["200", "4294967300"]),
            (&[1e-300], "0.0000000000000000000001", &["0"]),
        ];
        for (lengths, step, printed) in cases {
            let (found_step, found) = scaled(lengths);
            assert_eq!(found_step, step);
            assert_eq!(found, printed);
        }
    }

    #[test]
    fn the_largest_float_still_fits() {
        assert_eq!(Resolution::rounding(f64::MAX).distance(f64::MAX), Distance(17_976_931));
    }
}
