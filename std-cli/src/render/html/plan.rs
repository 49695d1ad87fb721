//! The report on one plan, from `solve`, `repair` or `evaluate`.

use std::path::Path;

use alphacenter_core::{Plan, Status};
use anyhow::Result;
use maud::{Markup, html};

use super::page::{figure, many, page, section, table, units};
use super::{map, plots};
use crate::analysis::coverage::Coverage;
use crate::input::Scored;
use crate::render::PlanView;
use crate::render::escape::printable;
use crate::render::words::{first_few, short_list};
use crate::render::{reason, tables, text};
use crate::result::Objective;
use crate::result::outcome::{Outcome, Task};

impl PlanView<'_> {
    /// The report, as one page that works offline. Its heading names the file `source`. It has a
    /// what-if table if the outcome has one, and plots the bounds if the search was monitored.
    pub fn html(&self, source: &Path) -> Result<String> {
        Ok(page(&title(self.outcome), source, self.input, self.outcome.alpha, sections(self)?))
    }
}

fn sections(view: &PlanView<'_>) -> Result<Markup> {
    let PlanView { input, outcome, coverage } = view;
    let before = outcome.raw.previous.as_ref().map(|plan| view.coverage_of(plan)).transpose()?;
    Ok(html! {
        @if outcome.objective.is_some() {
            div.figures { (headline(view, before.as_ref())?) }
        } @else {
            p.alert { "No plan serves every customer here: " (reason::no_plan(outcome)) "." }
        }
        @if let Some(points) = &input.points {
            (map::section(view, points, before.as_ref()))
        }
        div.pair {
            (plots::spread(input, coverage))
            @if outcome.command != Task::Evaluate { (plots::bounds(input, &outcome.raw.history)) }
        }
        @if outcome.objective.is_some() { (what_if(outcome)) }
        section #details {
            h2 { "Details" }
            dl {
                @for (label, fact) in text::facts(outcome) { dt { (label) } dd { (fact) } }
                @if !outcome.keep.is_empty() { dt { "Kept" } dd { (short_list(&outcome.keep)) } }
                @if !outcome.exclude.is_empty() {
                    dt { "Excluded" } dd { (short_list(&outcome.exclude)) }
                }
                @if input.points.is_none() { dt { "Map" } dd { "none, as the input has no coordinates" } }
            }
        }
    })
}

fn title(outcome: &Outcome) -> String {
    let sites = many(outcome.p, "site");
    match outcome.command {
        _ if outcome.p == 0 => format!("No plan with {}", many(outcome.wanted_p, "site")),
        Task::Solve => format!("A plan with {sites}"),
        Task::Repair => format!("A repaired plan with {sites}"),
        Task::Evaluate => format!("Review of a plan with {sites}"),
    }
}

fn headline(view: &PlanView<'_>, before: Option<&Coverage>) -> Result<Markup> {
    let (input, outcome) = (view.input, view.outcome);
    let units = units(input).map_or(String::new(), |units| units + ", ");
    let radius = tables::length(outcome.objective);
    let second = match before {
        Some(before) => earlier(view, before)?,
        None => figure("Open sites", &outcome.p.to_string(), &few(&outcome.open)),
    };
    Ok(html! {
        (figure("Radius", &radius, &format!("{units}{}", meaning(outcome))))
        (second)
        @if let Some(worst) = &outcome.worst {
            @let sites: Vec<_> = worst.sites.iter().map(|near| near.site.clone()).collect();
            (figure("Worst-off customer", &printable(&worst.customer), &format!("served by {}", few(&sites))))
        }
        (proof(outcome))
    })
}

fn meaning(outcome: &Outcome) -> String {
    match (outcome.objective_name, outcome.alpha) {
        (Objective::Closest, alpha @ 2..) => {
            format!("the worst customer's summed distance to its {alpha} nearest sites")
        }
        _ => text::radius_meaning(outcome),
    }
}

/// The radius before a repair, and what it would be without one.
fn earlier(view: &PlanView<'_>, before: &Coverage) -> Result<Markup> {
    let (objective, problem) = (view.outcome.objective_name.into(), &view.outcome.raw.problem);
    let radius = |coverage: &Coverage| {
        let scored =
            Scored { plan: &coverage.plan, objective, problem, radius: coverage.radius()? };
        Some(view.input.precise_radius(scored).to_string())
    };
    let working = before.plan.sites().iter().filter(|site| !view.outcome.raw.failed.contains(site));
    let detail = match radius(&view.coverage_of(&Plan::new(working.copied())?)?) {
        None => "without a repair, customers would be unserved".into(),
        Some(radius) => format!("without a repair it would now be {radius}"),
    };
    Ok(figure("Radius before", &radius(before).unwrap_or("no radius".into()), &detail))
}

fn proof(outcome: &Outcome) -> Markup {
    let scope = if outcome.command == Task::Repair { " within the move limit" } else { "" };
    if outcome.command == Task::Evaluate {
        figure("Status", "Evaluated", "a better plan may exist")
    } else if let Some(error) = outcome.rounding_error {
        figure("Status", "Not proven", &reason::rounding(error))
    } else if outcome.status == Status::Optimal {
        figure("Status", "Proven optimal", &format!("no plan{scope} has a smaller radius"))
    } else {
        let bound = tables::length(outcome.lower_bound);
        figure("Status", "Not proven", &format!("no plan{scope} is below {bound}"))
    }
}

/// As many IDs as fit under a headline figure.
fn few(ids: &[String]) -> String {
    first_few(ids, 6)
}

fn what_if(outcome: &Outcome) -> Markup {
    let title = "What if a site fails?";
    let lead = "Each open site failing alone, the worst first. \
                A replacement opens one other site and moves none.";
    match &outcome.what_if {
        Some(failures) => section("what-if", title, lead, table(&tables::what_if(failures))),
        None if outcome.allows_what_if() => html! {},
        None => section("what-if", title, &tables::no_what_if(outcome.objective_name), html! {}),
    }
}
