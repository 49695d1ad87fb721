//! Numbers as a client reads them: few digits, grouped thousands and a unit.

use super::terms::capitalised;
use crate::input::{Input, Length, Measure};
use crate::render::escape::printable;
use crate::render::tables::ABSENT;
use crate::render::words::grouped;
pub use crate::render::words::percent;

/// The significant digits of a number. Those before the decimal point all stay.
const DIGITS: u32 = 4;

/// The unit of the distances, if it is known.
pub struct Unit(Option<String>);

impl Unit {
    /// `--unit` as it was given, or else the symbol of the unit that the file states.
    pub fn of(input: &Input) -> Self {
        let globe = (input.measure == Measure::GreatCircle).then_some("metres");
        let stated = input.units.as_deref().or(globe).map(symbol);
        Self(input.reading.unit.as_deref().or(stated).map(printable))
    }

    pub fn is_seconds(&self) -> bool {
        self.0.as_deref().map(symbol) == Some("s")
    }

    /// What a client calls a distance in this unit.
    pub fn noun(&self) -> &'static str {
        let is_time = matches!(self.0.as_deref().map(symbol), Some("s" | "min" | "h"));
        if is_time { "travel time" } else { "distance" }
    }

    /// Many seconds in minutes: `22.9 min`.
    pub fn in_minutes(&self, length: Length) -> Option<String> {
        let minutes = length.to_f64() / 60.0;
        let shown = || format!("{}\u{a0}min", number(Length::near(minutes).shortened(3)));
        (self.is_seconds() && minutes >= 2.0).then(shown)
    }

    /// `shown`, with the minutes beside many seconds: `1,378 s (23 min)`.
    pub fn explained(&self, shown: String, length: Length) -> String {
        self.in_minutes(length).map_or(shown.clone(), |minutes| format!("{shown} ({minutes})"))
    }

    /// The title of an axis of distances.
    pub fn axis(&self) -> String {
        self.title(&capitalised(self.noun()))
    }

    /// `31.54 km`.
    pub fn amount(&self, length: Length) -> String {
        self.0.as_ref().map_or(number(length), |unit| format!("{}\u{a0}{unit}", number(length)))
    }

    /// `Radius (km)`, for a column or an axis.
    pub fn title(&self, title: &str) -> String {
        self.0.as_ref().map_or(title.into(), |unit| format!("{title} ({unit})"))
    }

    /// How far `to` lies below `from`: `2.5 km (8.1%)`. It is the difference of the two as they are
    /// shown, unless they look the same.
    pub fn saving(&self, from: Length, to: Length) -> String {
        let shown = from.shortened(DIGITS).to_f64() - to.shortened(DIGITS).to_f64();
        let saved = if shown > 0.0 { shown } else { from.to_f64() - to.to_f64() };
        format!("{} ({})", self.amount(Length::near(saved)), percent(saved, from.to_f64()))
    }
}

fn symbol(unit: &str) -> &str {
    match unit {
        "seconds" => "s",
        "minutes" => "min",
        "hours" => "h",
        "metres" => "m",
        "kilometres" => "km",
        "miles" => "mi",
        other => other,
    }
}

/// `31.54`, `1,204`.
pub fn number(length: Length) -> String {
    let short = length.shortened(DIGITS);
    match short.to_f64() {
        0.0 => "0".into(),
        value if !(1e-6..1e12).contains(&value) => format!("{value:.3e}"),
        value @ 1000.0.. => grouped(value as u64),
        _ => short.to_string(),
    }
}

/// A table's cell for a length that may be missing.
pub fn cell(length: Option<Length>) -> String {
    length.map_or(ABSENT.into(), number)
}

/// A demand or a count.
pub fn quantity(value: f64) -> String {
    if (1000.0..1e12).contains(&value) {
        grouped(value.round() as u64)
    } else {
        number(Length::near(value))
    }
}

/// `1 site`, `1,200 sites`.
pub fn many(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count as u64), if count == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_keep_four_digits_and_all_whole_ones() {
        let values = [0.0, 31.539744, 999.97, 123_456.7, 0.000_123_456, 2e30];
        let shown = values.map(|value| number(Length::near(value)));
        assert_eq!(shown, ["0", "31.54", "1,000", "123,457", "0.0001235", "2.000e30"]);
    }

    #[test]
    fn a_share_is_never_rounded_to_all_or_nothing() {
        let shown = [0.0, 1.0, 3333.0, 9999.0, 1e4].map(|part| percent(part, 1e4));
        assert_eq!(shown, ["0%", "<0.1%", "33.3%", ">99.9%", "100%"]);
    }
}
