//! The report on a range of p.

use std::path::Path;

use alphacenter_core::Status;
use maud::{Markup, html};

use super::chart::{Axis, Chart};
use super::page::{in_units, legend, page, section, table};
use crate::analysis::{Sweep, SweepEntry};
use crate::input::{Input, Length};
use crate::render::tables;
use crate::render::words::short_list;

/// The report on a sweep, as one page that works offline. Its heading names the file `source`.
pub fn sweep_html(source: &Path, input: &Input, sweep: &Sweep) -> String {
    let meaning = match sweep.alpha {
        1 => "The radius is the worst customer's distance to its nearest site.".into(),
        alpha => format!(
            "The radius is the worst customer's summed distance to its {alpha} nearest sites."
        ),
    };
    let plans = html! {
        (table(&tables::sweep(sweep)))
        @if !sweep.keep.is_empty() { p.note { "Kept: " (short_list(&sweep.keep)) } }
        @if !sweep.exclude.is_empty() { p.note { "Excluded: " (short_list(&sweep.exclude)) } }
    };
    let body = html! {
        @if let Some(plot) = plot(input, &sweep.results) {
            (section("sweep", "Radius by number of sites", &meaning, plot))
        }
        (section("plans", "The plans", "No plan with p sites is below the lower bound.", plans))
    };
    page("How many sites are needed?", source, input, sweep.alpha, body)
}

fn plot(input: &Input, entries: &[SweepEntry]) -> Option<Markup> {
    let at = |entry: &SweepEntry, length: Option<Length>| Some((entry.p as f64, length?.to_f64()));
    let radii: Vec<_> = entries.iter().filter_map(|entry| at(entry, entry.objective)).collect();
    let bounds: Vec<_> = entries.iter().filter_map(|entry| at(entry, entry.lower_bound)).collect();
    let largest = radii.iter().chain(&bounds).map(|point| point.1).reduce(f64::max)?;
    let (first, last) = (entries.first()?.p as f64, entries.last()?.p as f64);
    let chart = Chart {
        x: Axis::whole("Open sites, p", first, last),
        y: Axis::new(&in_units("Radius", input), 0.0, largest),
    };
    let is_proven = |entry: &SweepEntry| entry.status == Status::Optimal;
    let has_gap = entries.iter().any(|entry| entry.lower_bound.is_some() && !is_proven(entry));
    let marks = html! {
        @if has_gap { path.bound d=(chart.line(&bounds)) {} }
        path.radius d=(chart.line(&radii)) {}
        @for entry in entries {
            @if let Some((x, y)) = at(entry, entry.objective).map(|point| chart.place(point)) {
                circle.dot.unproven[!is_proven(entry)] cx=(x) cy=(y) r="3.5" {
                    title { "p = " (entry.p) ": " (tables::length(entry.objective)) }
                }
            }
        }
    };
    let key = [("dot", "proven optimal"), ("dot unproven", "best found"), ("bound", "lower bound")];
    Some(html! {
        (chart.draw("The radius for each number of sites", marks))
        (legend(if has_gap { &key } else { &key[..1] }))
    })
}
