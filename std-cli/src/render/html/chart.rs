//! The axes and grid of a plot.

use maud::{Markup, html};

use crate::render::words::grouped;

// The area inside the axes, in a drawing that is 460 by 270.
const LEFT: f64 = 56.0;
const RIGHT: f64 = 436.0;
const TOP: f64 = 30.0;
const BOTTOM: f64 = 226.0;

/// The smallest of 1, 2 and 5 times a power of ten that is at least `least`, which is positive.
pub fn round_step(least: f64) -> f64 {
    let power = 10f64.powf(least.log10().floor());
    let steps = [1.0, 2.0, 5.0].map(|factor| factor * power);
    steps.into_iter().find(|&step| step >= least).unwrap_or(10.0 * power)
}

/// `value`, a multiple of `step`, with no more digits than that needs.
pub fn label(value: f64, step: f64) -> String {
    match value {
        0.0 => "0".into(),
        _ if !(1e-5..1e10).contains(&value) => format!("{value:.1e}"),
        // Longer numbers would not fit beside an axis.
        1e6.. => label(value / 1e6, step / 1e6) + "M",
        1e4.. if step >= 1e4 => label(value / 1e3, step / 1e3) + "k",
        _ if step >= 1.0 => grouped(value.round() as u64),
        _ => format!("{value:.*}", (-step.log10() - 1e-9).ceil() as usize),
    }
}

/// Rounds to a tenth of a pixel, which cannot be seen and keeps the file small.
pub fn pixel(position: f64) -> f64 {
    (position * 10.0).round() / 10.0
}

pub struct Axis {
    title: String,
    low: f64,
    step: f64,
    steps: usize,
}

impl Axis {
    /// An axis with round ticks that takes in `low` to `high`.
    pub fn new(title: &str, low: f64, high: f64) -> Self {
        let span = if high > low { high - low } else { high.max(1.0) };
        Self::stepping(title, low, high, round_step(span / 6.0))
    }

    /// An axis of counts.
    pub fn whole(title: &str, low: f64, high: f64) -> Self {
        Self::stepping(title, low, high, round_step(((high - low) / 8.0).max(1.0)))
    }

    fn stepping(title: &str, low: f64, high: f64, step: f64) -> Self {
        let low = (low / step).floor() * step;
        let steps = (((high - low) / step - 1e-9).ceil() as usize).clamp(1, 12);
        Self { title: title.into(), low, step, steps }
    }

    fn fraction(&self, value: f64) -> f64 {
        (value - self.low) / self.step / self.steps as f64
    }

    fn ticks(&self) -> impl Iterator<Item = (f64, String)> {
        let values = (0..=self.steps).map(|tick| self.low + tick as f64 * self.step);
        values.map(|value| (value, label(value, self.step)))
    }
}

pub struct Chart {
    pub x: Axis,
    pub y: Axis,
}

impl Chart {
    /// Where a point of the data lies in the drawing.
    pub fn place(&self, (x, y): (f64, f64)) -> (f64, f64) {
        let x = LEFT + self.x.fraction(x) * (RIGHT - LEFT);
        (pixel(x), pixel(BOTTOM - self.y.fraction(y) * (BOTTOM - TOP)))
    }

    /// The path through `points`.
    pub fn line(&self, points: &[(f64, f64)]) -> String {
        let mut places: Vec<_> = points.iter().map(|&point| self.place(point)).collect();
        places.dedup();
        let step = |(index, (x, y))| format!("{}{x} {y}", if index == 0 { 'M' } else { 'L' });
        places.into_iter().enumerate().map(step).collect()
    }

    pub fn draw(&self, description: &str, marks: Markup) -> Markup {
        html! {
            svg.chart viewBox="0 0 460 270" role="img" aria-label=(description) {
                @for (value, label) in self.y.ticks() {
                    @let y = self.place((0.0, value)).1;
                    line.grid x1=(LEFT) x2=(RIGHT) y1=(y) y2=(y) {}
                    text x=(LEFT - 7.0) y=(y + 4.0) text-anchor="end" { (label) }
                }
                @for (value, label) in self.x.ticks() {
                    @let x = self.place((value, 0.0)).0;
                    line.grid x1=(x) x2=(x) y1=(BOTTOM) y2=(BOTTOM + 5.0) {}
                    text x=(x) y=(BOTTOM + 19.0) text-anchor="middle" { (label) }
                }
                text.axis x="0" y="13" { (self.y.title) }
                text.axis x=((LEFT + RIGHT) / 2.0) y="265" text-anchor="middle" { (self.x.title) }
                (marks)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::label;

    #[test]
    fn labels_are_short() {
        let ticks = [(0.1 * 3.0, 0.1), (8000.0, 2000.0), (250_000.0, 50_000.0), (4.5e6, 5e5)];
        assert_eq!(ticks.map(|(value, step)| label(value, step)), ["0.3", "8,000", "250k", "4.5M"]);
    }
}
