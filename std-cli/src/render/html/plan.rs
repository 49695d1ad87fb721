//! The report on one plan, from `solve`, `repair` or `evaluate`.

use alphacenter_core::{Plan, Radius, Status};
use anyhow::Result;
use maud::{Markup, html};

use super::page::{figure, many, page, section, table, units};
use super::{map, plots};
use crate::analysis::coverage::Coverage;
use crate::analysis::what_if::Failure;
use crate::cli::output::views::Subject;
use crate::cli::terminal::printable;
use crate::render::words::short_list;
use crate::render::{reason, tables, text};
use crate::result::objective::Objective;
use crate::result::outcome::{Outcome, Task};

pub fn plan_page(
    subject: &Subject<'_>,
    coverage: &Coverage<'_>,
    failures: Option<&[Failure]>,
) -> Result<String> {
    let (input, outcome) = (subject.question.input, subject.outcome);
    let before = subject.previous.map(|plan| subject.coverage(plan)).transpose()?;
    let body = html! {
        @if outcome.objective.is_some() {
            div.figures { (headline(subject, before.as_ref())?) }
        } @else {
            p.alert { "No plan serves every customer here: " (reason::no_plan(outcome)) "." }
        }
        @if let Some(points) = &input.points {
            (map::section(subject, points, coverage, before.as_ref()))
        }
        div.pair {
            (plots::spread(input, coverage))
            @if outcome.command != Task::Evaluate { (plots::bounds(input, subject.watch.history())) }
        }
        @if outcome.objective.is_some() { (what_if(outcome, failures)) }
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
    };
    Ok(page(&title(outcome), subject.source, input, outcome.alpha, body))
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

fn headline(subject: &Subject<'_>, before: Option<&Coverage<'_>>) -> Result<Markup> {
    let (input, outcome) = (subject.question.input, subject.outcome);
    let units = units(input).map_or(String::new(), |units| units + ", ");
    let radius = tables::length(outcome.objective);
    let second = match before {
        Some(before) => earlier(subject, before)?,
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
fn earlier(subject: &Subject<'_>, before: &Coverage<'_>) -> Result<Markup> {
    let Subject { question, .. } = subject;
    let show = |radius: Option<Radius>| {
        radius.map_or("no radius".into(), |radius| {
            question.input.resolution.length(radius).to_string()
        })
    };
    let working = before.plan.sites().iter().filter(|site| !question.failed.contains(site));
    let detail = match subject.coverage(&Plan::new(working.copied())?)?.radius() {
        None => "without a repair, customers would be unserved".into(),
        radius => format!("without a repair it would now be {}", show(radius)),
    };
    Ok(figure("Radius before", &show(before.radius()), &detail))
}

fn proof(outcome: &Outcome) -> Markup {
    let scope = if outcome.command == Task::Repair { " within the move limit" } else { "" };
    if outcome.command == Task::Evaluate {
        figure("Status", "Evaluated", "a better plan may exist")
    } else if outcome.status == Status::Optimal {
        figure("Status", "Proven optimal", &format!("no plan{scope} has a smaller radius"))
    } else {
        let bound = tables::length(outcome.lower_bound);
        figure("Status", "Not proven", &format!("no plan{scope} is below {bound}"))
    }
}

/// As many IDs as fit under a headline figure.
fn few(ids: &[String]) -> String {
    match ids.split_at_checked(6) {
        Some((first, rest)) if !rest.is_empty() => {
            format!("{} and {} more", short_list(first), rest.len())
        }
        _ => short_list(ids),
    }
}

fn what_if(outcome: &Outcome, failures: Option<&[Failure]>) -> Markup {
    let title = "What if a site fails?";
    let lead = "Each open site failing alone, the worst first. \
                A replacement opens one other site and moves none.";
    match failures {
        Some(failures) => section("what-if", title, lead, table(&tables::what_if(failures))),
        None => section("what-if", title, &tables::no_what_if(outcome.objective_name), html! {}),
    }
}
