//! The report on a range of p.

use std::path::Path;

use alphacenter_core::Status;
use maud::{Markup, html};

use super::chart::{Axis, Chart};
use super::numbers::{Unit, cell, many, number};
use super::page::{legend, page, section};
use super::table::{Column, table};
use super::terms;
use crate::analysis::{Sweep, SweepEntry};
use crate::input::{Input, Length};
use crate::render::beyond::scope;
use crate::render::words::short_list;
use crate::render::{reason, tables};
use crate::result::Objective;

/// The report on a sweep, as one page that works offline and names the file `source`.
pub fn sweep_html(source: &Path, input: &Input, sweep: &Sweep) -> String {
    let unit = Unit::of(input);
    let answer = tables::sweep_answer(sweep, |length| unit.amount(length));
    let distance = terms::distance(Objective::Closest, sweep.alpha, unit.noun());
    let meaning = match sweep.serve {
        Some(share) => format!("For {share}, a customer's {distance} is within the radius."),
        None => format!("The radius is the worst-off customer's {distance}."),
    };
    let summary = html! { p { @if let Some(answer) = answer { (answer) " " } (meaning) } };
    let weighted = if input.demand.is_empty() { "" } else { ", weighted by demand" };
    let lead = format!("The mean is taken over the customers{weighted}.");
    let body = html! {
        @if let Some(plot) = plot(&unit, &sweep.results) {
            (section("sweep", "Radius and mean by number of sites", &lead, plot))
        }
        (section("plans", "The plans", "The best plan that was found for each number of sites.", plans(sweep, &unit)))
    };
    page(&title(sweep, &unit), summary, source, input, body)
}

fn title(sweep: &Sweep, unit: &Unit) -> String {
    let last = sweep.results.iter().rev().find_map(|entry| Some((entry.p, entry.objective?)));
    let scope = scope(sweep.serve);
    match (&sweep.levels_off, last) {
        (Some(level), _) => format!(
            "More than {} will not lower the radius of {}{scope}",
            many(level.p, "site"),
            unit.amount(level.objective)
        ),
        (None, Some((p, radius))) => {
            format!("With {}, the radius is {}{scope}", many(p, "site"), unit.amount(radius))
        }
        (None, None) => "No plan was found for any number of sites".into(),
    }
}

fn is_proven(entry: &SweepEntry) -> bool {
    entry.status == Status::Optimal
}

/// The lower bounds are shown only then.
fn has_gap(entries: &[SweepEntry]) -> bool {
    entries.iter().any(|entry| entry.lower_bound.is_some() && !is_proven(entry))
}

fn plans(sweep: &Sweep, unit: &Unit) -> Markup {
    let has_gap = has_gap(&sweep.results);
    let mut columns = vec![
        Column::text("Plan"),
        Column::number(unit.title("Radius")),
        Column::number(unit.title("Mean")),
        Column::text("Status"),
        Column::text("Open sites"),
    ];
    columns.extend(has_gap.then(|| Column::number(unit.title("Lower bound"))));
    if sweep.serve.is_some() {
        columns.extend([Column::number("Beyond"), Column::number(unit.title("Worst off"))]);
    }
    let row = |entry: &SweepEntry| {
        let (status, open) = (tables::sweep_status(entry).into(), short_list(&entry.open));
        let mut row =
            vec![many(entry.p, "site"), cell(entry.objective), cell(entry.mean), status, open];
        row.extend(has_gap.then(|| cell(entry.lower_bound)));
        row.extend(sweep.serve.iter().flat_map(|_| tables::beyond_cells(entry, number)));
        row
    };
    let conditions =
        [("Kept", &sweep.keep), ("Excluded", &sweep.exclude), ("Left out", &sweep.ignore)];
    html! {
        (table(&columns, &sweep.results.iter().map(row).collect::<Vec<_>>()))
        @if let Some(stop) = sweep.results.iter().find_map(|entry| entry.stop) {
            p.note {
                "Not every plan is proven best: " (reason::stopped(stop))
                ". No plan of a size is below its lower bound."
            }
        }
        @for (label, ids) in conditions { @if !ids.is_empty() { p.note { (label) ": " (short_list(ids)) } } }
    }
}

fn plot(unit: &Unit, entries: &[SweepEntry]) -> Option<Markup> {
    let at = |entry: &SweepEntry, length: Option<Length>| Some((entry.p as f64, length?.to_f64()));
    let series = |of: fn(&SweepEntry) -> Option<Length>| -> Vec<_> {
        entries.iter().filter_map(|entry| at(entry, of(entry))).collect()
    };
    let (radii, bounds) = (series(|entry| entry.objective), series(|entry| entry.lower_bound));
    let largest = radii.iter().chain(&bounds).map(|point| point.1).reduce(f64::max)?;
    let (first, last) = (entries.first()?.p as f64, entries.last()?.p as f64);
    let chart = Chart {
        x: Axis::whole("Open sites, p", first, last),
        y: Axis::new(&unit.axis(), 0.0, largest),
    };
    let marks = html! {
        @if has_gap(entries) { path.bound d=(chart.line(&bounds)) {} }
        path.first d=(chart.line(&series(|entry| entry.mean))) {}
        path.radius d=(chart.line(&radii)) {}
        @for entry in entries {
            @if let Some((x, y)) = at(entry, entry.objective).map(|point| chart.place(point)) {
                circle.dot.unproven[!is_proven(entry)] cx=(x) cy=(y) r="3.5" {
                    title { "p = " (entry.p) ": " (cell(entry.objective)) }
                }
            }
        }
    };
    let key = [
        ("dot", "radius, proven best"),
        ("first", "mean"),
        ("dot unproven", "radius, best found"),
        ("bound", "lower bound"),
    ];
    Some(html! {
        (chart.draw("The radius and the mean for each number of sites", marks))
        (legend(if has_gap(entries) { &key } else { &key[..2] }))
    })
}
