//! The plots of a plan: how its distances are spread, and how the bounds closed.

use alphacenter_core::Radius;
use maud::{Markup, html};

use super::chart::{Axis, Chart, label, pixel, round_step};
use super::page::{in_units, legend, many, section};
use crate::analysis::coverage::Coverage;
use crate::input::Input;
use crate::result::outcome::Moment;

/// The histogram has at most about this many bars.
const BARS: f64 = 28.0;

fn value(input: &Input, radius: Radius) -> f64 {
    radius.0 as f64 / input.resolution.scale()
}

pub fn spread(input: &Input, coverage: &Coverage) -> Markup {
    let mut totals: Vec<_> = coverage.routes.iter().filter_map(|route| route.total).collect();
    totals.sort_unstable();
    let Some(&largest) = totals.last() else { return html! {} };
    // Bars of whole units, so that rounding puts no customer into the wrong one.
    let width = round_step((largest.0 as f64 / BARS).max(1.0)).round() as u64;
    let mut counts = vec![0; (largest.0 / width) as usize + 1];
    for total in &totals {
        counts[(total.0 / width) as usize] += 1;
    }
    let edge = |bar: usize| value(input, Radius(bar as u64 * width));
    let chart = Chart {
        x: Axis::new(&in_units("α-distance", input), 0.0, edge(counts.len())),
        y: Axis::whole("Customers", 0.0, counts.iter().copied().max().unwrap_or(0) as f64),
    };
    let bars = html! {
        @for (bar, &count) in counts.iter().enumerate().filter(|(_, count)| **count > 0) {
            @let (left, top) = chart.place((edge(bar), count as f64));
            @let (right, bottom) = chart.place((edge(bar + 1), 0.0));
            @let top = top.min(bottom - 1.5);
            rect.bar.last[bar + 1 == counts.len()] x=(left) y=(top)
                width=(pixel(right - left - 1.0)) height=(pixel(bottom - top)) {
                title {
                    (many(count, "customer")) " from " (label(edge(bar), edge(1)))
                    " to under " (label(edge(bar + 1), edge(1)))
                }
            }
        }
    };
    let within = |percent: usize| {
        input.resolution.length(totals[(totals.len() * percent).div_ceil(100) - 1])
    };
    let who = if totals.len() < coverage.routes.len() { "served customers" } else { "customers" };
    let lead = format!(
        "Half of the {who} are within {}, and nine in ten within {}.",
        within(50),
        within(90)
    );
    let body = html! {
        (chart.draw("A histogram of the customers' distances", bars))
        (legend(&[("bar", "customers"), ("bar last", "including the worst off")]))
    };
    section("spread", "How the distances are spread", &lead, body)
}

pub fn bounds(input: &Input, history: &[Moment]) -> Markup {
    let Some(last) = history.last().filter(|last| last.radius.is_some()) else { return html! {} };
    let (unit, per_second) =
        if last.elapsed.as_secs() < 1 { ("Milliseconds", 1000.0) } else { ("Seconds", 1.0) };
    let time = |moment: &Moment| moment.elapsed.as_secs_f64() * per_second;
    let stairs = |of: fn(&Moment) -> Option<Radius>| {
        let mut points: Vec<(f64, f64)> = Vec::new();
        for moment in history {
            points.extend(points.last().map(|&(_, held)| (time(moment), held)));
            points.extend(of(moment).map(|radius| (time(moment), value(input, radius))));
        }
        points
    };
    let radii = stairs(|moment| moment.radius);
    let bounds = stairs(|moment| Some(moment.bound));
    let values = || radii.iter().chain(&bounds).map(|point| point.1);
    let (low, high) = (values().fold(f64::MAX, f64::min), values().fold(0.0, f64::max));
    let chart = Chart {
        x: Axis::new(&format!("{unit} of search"), 0.0, time(last)),
        y: Axis::new(&in_units("Radius", input), low, high),
    };
    let lines = html! {
        path.bound d=(chart.line(&bounds)) {}
        path.radius d=(chart.line(&radii)) {}
        @if let Some((x, y)) = radii.last().map(|&point| chart.place(point)) {
            circle.dot cx=(x) cy=(y) r="3.5" {}
        }
    };
    let lead = if last.radius == Some(last.bound) {
        "The best plan met the lower bound, which proves that none is better."
    } else {
        "The best possible radius lies between the two lines."
    };
    let body = html! {
        (chart.draw("The best radius and the lower bound over time", lines))
        (legend(&[("radius", "best plan so far"), ("bound", "lower bound")]))
    };
    section("bounds", "How the bounds closed", lead, body)
}
