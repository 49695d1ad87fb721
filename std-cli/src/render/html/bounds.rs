//! How the solver's bounds closed.

use std::time::Duration;

use alphacenter_core::{Radius, Status};
use maud::{Markup, html};

use super::chart::{Axis, Chart};
use super::numbers::Unit;
use super::page::{self, legend};
use crate::input::Input;
use crate::render::reason;
use crate::result::outcome::{Moment, Outcome};

/// A proof that took less is not plotted.
const LONG: Duration = Duration::from_secs(10);

/// Nothing, unless the search was long or its plan is not proven.
pub fn section(input: &Input, outcome: &Outcome, unit: &Unit) -> Markup {
    let history = &outcome.raw.history;
    let Some(last) = history.last().filter(|last| last.radius.is_some()) else { return html! {} };
    let is_proven = outcome.status == Status::Optimal;
    if is_proven && last.elapsed < LONG {
        return html! {};
    }
    let lead = if is_proven {
        "The best plan met the lower bound, which proves that none is better.".into()
    } else {
        let cause = outcome.stop.map_or("the search ended", reason::stopped);
        format!(
            "The best possible radius lies between the two lines, where they stood when {cause}."
        )
    };
    page::section("bounds", "How far the search got", &lead, plot(input, history, last, unit))
}

fn plot(input: &Input, history: &[Moment], last: &Moment, unit: &Unit) -> Markup {
    let value = |radius: Radius| radius.0 as f64 / input.resolution.scale();
    let (clock, per_second) =
        if last.elapsed.as_secs() < 1 { ("Milliseconds", 1000.0) } else { ("Seconds", 1.0) };
    let time = |moment: &Moment| moment.elapsed.as_secs_f64() * per_second;
    let stairs = |of: fn(&Moment) -> Option<Radius>| {
        let mut points: Vec<(f64, f64)> = Vec::new();
        for moment in history {
            points.extend(points.last().map(|&(_, held)| (time(moment), held)));
            points.extend(of(moment).map(|radius| (time(moment), value(radius))));
        }
        points
    };
    let radii = stairs(|moment| moment.radius);
    let bounds = stairs(|moment| Some(moment.bound));
    let values = || radii.iter().chain(&bounds).map(|point| point.1);
    let (low, high) = (values().fold(f64::MAX, f64::min), values().fold(0.0, f64::max));
    let chart = Chart {
        x: Axis::new(&format!("{clock} of search"), 0.0, time(last)),
        y: Axis::new(&unit.title("Radius"), low, high),
    };
    let lines = html! {
        path.bound d=(chart.line(&bounds)) {}
        path.radius d=(chart.line(&radii)) {}
        @if let Some((x, y)) = radii.last().map(|&point| chart.place(point)) {
            circle.dot cx=(x) cy=(y) r="3.5" {}
        }
    };
    html! {
        (chart.draw("The best radius and the lower bound over time", lines))
        (legend(&[("radius", "best plan so far"), ("bound", "lower bound")]))
    }
}
