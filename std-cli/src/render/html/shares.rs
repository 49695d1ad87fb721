//! The share of the demand within each distance, as a plot and a table.

use alphacenter_core::Radius;
use maud::{Markup, html};

use super::chart::{Axis, Chart, round_step};
use super::numbers::{Unit, number, percent};
use super::page::{self, legend};
use super::table::{Column, table};
use super::terms;
use crate::analysis::coverage::Route;
use crate::input::Resolution;
use crate::render::PlanView;
use crate::render::service::Spread;

/// The table has at most about this many rows.
const ROWS: f64 = 12.0;
/// A curve is drawn through this many distances.
const SAMPLES: u32 = 200;

struct Curve {
    class: &'static str,
    name: String,
    spread: Spread,
}

pub fn section(view: &PlanView<'_>, unit: &Unit) -> Markup {
    let PlanView { input, outcome, coverage, weights } = view;
    let counted = Spread::new(coverage.counted(), weights, |route| route.total.or(route.nearest()));
    let Some(largest) = counted.largest() else { return html! {} };
    let curves = curves(view);
    let (title, who) = if weights.is_demand {
        ("How much demand is", "demand")
    } else {
        ("How many customers are", "customers")
    };
    let title = format!("{title} within each {}", unit.noun());
    let mut lead = format!("Shares are of all the {who}");
    lead +=
        if outcome.left_out.is_empty() { "." } else { ", including those left out of the radius." };
    lead += " The sooner a curve rises, the better the service.";
    let row = |&limit: &Radius| {
        let share = |curve: &Curve| percent(curve.spread.weight_within(limit), weights.total);
        let within = input.resolution.length(limit);
        [unit.explained(number(within), within)]
            .into_iter()
            .chain(curves.iter().map(share))
            .collect()
    };
    let rows: Vec<Vec<_>> =
        limits(&counted, largest, input.resolution, unit).iter().map(row).collect();
    let names = curves.iter().map(|curve| Column::number(&curve.name));
    let columns: Vec<_> = [Column::number(unit.title("Within"))].into_iter().chain(names).collect();
    let plot = plot(view, unit, &curves, largest, who);
    page::section(
        "shares",
        &title,
        &lead,
        html! { div.pair { div { (plot) } (table(&columns, &rows)) } },
    )
}

fn curves(view: &PlanView<'_>) -> Vec<Curve> {
    let spread = |distance| Spread::new(view.coverage.customers(), &view.weights, distance);
    let (objective, alpha) = (view.outcome.objective_name, view.outcome.alpha);
    let nearest =
        Curve { class: "first", name: "Nearest site".into(), spread: spread(Route::nearest) };
    let name = terms::name(objective, alpha);
    let whole =
        (alpha > 1).then(|| Curve { class: "radius", name, spread: spread(|route| route.total) });
    [nearest].into_iter().chain(whole).collect()
}

/// Round distances, and then the largest. A few remote customers do not widen the steps.
fn limits(spread: &Spread, largest: Radius, resolution: Resolution, unit: &Unit) -> Vec<Radius> {
    let span = resolution.length(spread.reaching(99).unwrap_or(largest)).to_f64();
    let least = (span / ROWS).max(resolution.step().to_f64());
    let in_minutes = unit.is_seconds() && least > 20.0;
    let step = if in_minutes { 60.0 * round_step(least / 60.0) } else { round_step(least) };
    let steps = 1..=(span / step).ceil().min(ROWS) as u32;
    let round = steps.map(|count| resolution.radius_within(f64::from(count) * step));
    let shown = |limit| number(resolution.length(limit));
    round
        .filter(|&limit| limit < largest && shown(limit) != shown(largest))
        .chain([largest])
        .collect()
}

fn plot(view: &PlanView<'_>, unit: &Unit, curves: &[Curve], largest: Radius, who: &str) -> Markup {
    let resolution = view.input.resolution;
    let end = resolution.length(largest).to_f64();
    let chart = Chart {
        x: Axis::new(&unit.axis(), 0.0, end),
        y: Axis::new(&format!("Share of the {who} (%)"), 0.0, 100.0),
    };
    let line = |spread: &Spread| {
        let point = |sample| {
            let x = end * (f64::from(sample) / f64::from(SAMPLES));
            (x, 100.0 * (spread.weight_within(resolution.radius_within(x)) / view.weights.total))
        };
        chart.line(&(0..=SAMPLES).map(point).collect::<Vec<_>>())
    };
    let lines =
        html! { @for curve in curves { path class=(curve.class) d=(line(&curve.spread)) {} } };
    let key: Vec<_> = curves.iter().map(|curve| (curve.class, curve.name.as_str())).collect();
    html! { (chart.draw("The share within each distance", lines)) (legend(&key)) }
}
