//! The report on one plan, from `solve`, `repair` or `evaluate`.

use std::path::Path;

use alphacenter_core::Status;
use anyhow::Result;
use maud::{Markup, html};

use super::numbers::{Unit, many, number};
use super::page::{page, section};
use super::table::{Column, table};
use super::{bounds, decision, figures, map, notes, places, shares, terms};
use crate::analysis::coverage::Coverage;
use crate::render::words::short_list;
use crate::render::{PlanView, tables, text};
use crate::result::Objective;
use crate::result::outcome::Outcome;

impl PlanView<'_> {
    /// The report, as one page that works offline and names the file `source`. It has a what-if
    /// table if the outcome has one, and plots the bounds of a monitored search that was long or
    /// is not proven.
    pub fn html(&self, source: &Path) -> Result<String> {
        let unit = Unit::of(self.input);
        let (title, summary) =
            (decision::title(self.outcome, &unit), decision::summary(self, &unit));
        Ok(page(&title, summary, source, self.input, sections(self, &unit)?))
    }

    /// The report with only its decision, its notes and its map, if the input has coordinates.
    #[doc(hidden)]
    pub fn map_html(&self, source: &Path) -> Result<Option<String>> {
        let Some(points) = &self.input.points else { return Ok(None) };
        let (unit, before) = (Unit::of(self.input), self.before()?);
        let body = html! { (notes::notes(self, &unit)) (map::section(self, &unit, points, before.as_ref())) };
        let title = decision::title(self.outcome, &unit);
        Ok(Some(page(&title, decision::summary(self, &unit), source, self.input, body)))
    }

    /// Who was served from where before a repair.
    fn before(&self) -> Result<Option<Coverage>> {
        Ok(self.outcome.raw.previous.as_ref().map(|plan| self.coverage_of(plan)).transpose()?)
    }
}

fn sections(view: &PlanView<'_>, unit: &Unit) -> Result<Markup> {
    let PlanView { input, outcome, coverage, .. } = view;
    let before = view.before()?;
    Ok(html! {
        (figures::headline(view, unit, before.as_ref())?)
        (notes::notes(view, unit))
        @if let Some(points) = &input.points { (map::section(view, unit, points, before.as_ref())) }
        @if !coverage.plan.sites().is_empty() {
            (shares::section(view, unit))
            (places::loads(view, unit))
            (places::worst_off(view, unit))
        }
        @if outcome.objective.is_some() { (what_if(outcome, unit)) }
        (basis(view, unit))
        (bounds::section(input, outcome, unit))
    })
}

fn what_if(outcome: &Outcome, unit: &Unit) -> Markup {
    let title = "What if a site fails?";
    let lead = "Each open site failing alone, the worst first. \
                A replacement opens one other site and moves none.";
    let Some(failures) = &outcome.what_if else {
        let why = tables::no_what_if(outcome.objective_name);
        return html! { @if !outcome.allows_what_if() { (section("what-if", title, &why, html! {})) } };
    };
    let shared = tables::what_if(failures, outcome.serve, number);
    let column = |column: &tables::Column| match column {
        tables::Column::Text(title) => Column::text(*title),
        tables::Column::Number(title) => Column::number(unit.title(title)),
    };
    let skipped = failures.iter().filter(|row| row.replacement.status == Status::Unknown).count();
    let body = html! {
        (table(&shared.columns.iter().map(column).collect::<Vec<_>>(), &shared.rows))
        @if skipped > 0 {
            p.note { "The search stopped early, so replacements are left out for " (skipped) " of " (many(failures.len(), "site")) "." }
        }
    };
    section("what-if", title, lead, body)
}

/// What was asked, and how to read the figures.
fn basis(view: &PlanView<'_>, unit: &Unit) -> Markup {
    let outcome = view.outcome;
    let (objective, alpha) = (outcome.objective_name, outcome.alpha);
    let conditions =
        [("Kept", &outcome.keep), ("Excluded", &outcome.exclude), ("Failed", &outcome.failed)];
    html! {
        section #basis {
            h2 { "What the figures rest on" }
            dl {
                @if objective == Objective::Closest && alpha > 1 {
                    dt { "α-distance" }
                    dd {
                        "a customer's " (terms::distance(objective, alpha, unit.noun()))
                        ", which is short only if a backup is near too"
                    }
                }
                dt { "Radius" } dd { (text::radius_meaning(outcome)) }
                dt { "Means and shares" }
                dd { @if view.weights.is_demand { "weighted by demand" } @else { "every customer counts the same" } }
                dt { "Distances" } dd { (text::distances(outcome)) }
                @for (label, ids) in conditions {
                    @if !ids.is_empty() { dt { (label) } dd { (short_list(ids)) } }
                }
                @if view.input.points.is_none() { dt { "Map" } dd { "none, as the input has no coordinates" } }
            }
        }
    }
}
