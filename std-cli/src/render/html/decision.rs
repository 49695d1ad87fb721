//! The head of a plan's report: what to do, and what the customers get for it.

use alphacenter_core::Status;
use maud::{Markup, html};

use super::numbers::{Unit, many, percent};
use super::terms::{self, capitalised};
use crate::input::Length;
use crate::render::beyond::{scope, whom};
use crate::render::escape::printable;
use crate::render::view::Service;
use crate::render::words::{first_few, id, series};
use crate::render::{PlanView, reason, text};
use crate::result::outcome::{Outcome, Task};

/// The title names at most this many sites, and counts any more.
const MAX_IN_TITLE: usize = 4;
/// The lists below it name this many. The table of loads has every open site.
const MAX_LISTED: usize = 60;

pub fn title(outcome: &Outcome, unit: &Unit) -> String {
    let (sites, scope) = (many(outcome.p, "site"), scope(outcome.serve));
    let Some(radius) = outcome.objective else { return no_plan(outcome) };
    if let Some(standard) = &outcome.standard {
        let within = unit.amount(Length::near(standard.standard));
        let verb = if outcome.p == 1 { "is" } else { "are" };
        let claim = if standard.fewest_sites { "the fewest" } else { "enough" };
        return format!("{sites} {verb} {claim} for a radius within {within}{scope}");
    }
    if outcome.command == Task::Evaluate {
        return format!("With {sites}, the radius is {}{scope}", unit.amount(radius));
    }
    let (opened, closed) = to_do(outcome);
    match (opened.len(), closed.len()) {
        (0, 0) if outcome.command == Task::Solve => format!("Keep {sites}, and open no other"),
        (open, close) if open + close <= MAX_IN_TITLE => action(&opened, closed),
        (open, 0) if open < outcome.p => format!("Open {open} more sites"),
        (open, 0) => format!("Open {}", many(open, "site")),
        (0, close) => format!("Close {}", many(close, "site")),
        (open, close) => format!("Open {}, and close {close}", many(open, "site")),
    }
}

/// As the terminal says it, but "Open site 4", since "Open 4" reads as a count.
pub fn action(opened: &[String], closed: &[String]) -> String {
    let named = |name: &String| {
        let is_number = name.bytes().all(|byte| byte.is_ascii_digit());
        if is_number { format!("site {name}") } else { name.clone() }
    };
    let [opened, closed] = [opened, closed].map(|ids| ids.iter().map(named).collect::<Vec<_>>());
    text::action(&opened, &closed)
}

fn no_plan(outcome: &Outcome) -> String {
    let whom = whom(outcome.serve);
    match outcome.command {
        Task::Evaluate => format!("The open sites do not serve {whom}"),
        _ if outcome.status == Status::Unknown => "No plan was found".into(),
        Task::Repair => format!("No repair serves {whom}"),
        _ if outcome.standard.is_some() => "No plan meets the standard".into(),
        _ => format!("No plan with {} serves {whom}", many(outcome.wanted_p, "site")),
    }
}

/// The sites to open and those to close.
fn to_do(outcome: &Outcome) -> (Vec<String>, &[String]) {
    let new = || outcome.open.iter().filter(|site| !outcome.keep.contains(site)).cloned().collect();
    match &outcome.changes {
        Some(changes) => (changes.opened.clone(), &changes.closed),
        None => (new(), &[]),
    }
}

pub fn summary(view: &PlanView<'_>, unit: &Unit) -> Markup {
    let outcome = view.outcome;
    let sentences = match outcome.objective {
        Some(radius) => [failure(outcome), Some(promise(view, radius, unit)), None],
        None => [
            failure(outcome),
            Some(capitalised(&reason::no_plan(outcome)) + "."),
            still_served(view),
        ],
    };
    html! {
        @if outcome.objective.is_some() { (site_lists(outcome)) }
        p { (sentences.into_iter().flatten().collect::<Vec<_>>().join(" ")) }
    }
}

/// The sites of the decision, unless the title has named them.
fn site_lists(outcome: &Outcome) -> Markup {
    if outcome.command == Task::Evaluate {
        return site_list("Open", &outcome.open);
    }
    let (opened, closed) = to_do(outcome);
    let is_named = outcome.standard.is_none() && opened.len() + closed.len() <= MAX_IN_TITLE;
    html! {
        @if !is_named { (site_list("Open", &opened)) (site_list("Close", closed)) }
        @if outcome.command == Task::Solve { (site_list("Keep", &outcome.keep)) }
    }
}

fn site_list(label: &str, ids: &[String]) -> Markup {
    html! {
        @if !ids.is_empty() {
            ul.sites {
                li { (label) }
                @for id in ids.iter().take(MAX_LISTED) { li { (printable(id)) } }
                @if ids.len() > MAX_LISTED { li { "and " (ids.len() - MAX_LISTED) " more" } }
            }
        }
    }
}

/// The failed sites. For a repair, only those of the plan that it started from.
pub fn lost(outcome: &Outcome) -> Vec<String> {
    let was_open = |site: &&String| outcome.changes.iter().all(|made| made.previous.contains(site));
    outcome.failed.iter().filter(was_open).cloned().collect()
}

/// `site A`, `sites A and B`.
pub fn named_sites(ids: &[String]) -> String {
    match ids {
        [only] => format!("site {}", id(only)),
        _ if ids.len() > MAX_IN_TITLE => format!("sites {}", first_few(ids, MAX_IN_TITLE)),
        _ => format!("sites {}", series(ids.iter().map(|name| id(name)).collect())),
    }
}

fn failure(outcome: &Outcome) -> Option<String> {
    let lost = lost(outcome);
    let verb = if lost.len() == 1 { "has" } else { "have" };
    (!lost.is_empty()).then(|| capitalised(&format!("{} {verb} failed.", named_sites(&lost))))
}

fn promise(view: &PlanView<'_>, radius: Length, unit: &Unit) -> String {
    let outcome = view.outcome;
    let start = match outcome.command {
        Task::Solve => "with this plan, ",
        Task::Repair => "after this repair, ",
        Task::Evaluate => "",
    };
    let who = outcome.serve.map_or("every".into(), |share| format!("for at least {share}, a"));
    let start = capitalised(&format!("{start}{who}"));
    let but = match outcome.left_out.len() - outcome.raw.beyond.len() {
        0 => String::new(),
        count => format!(", with {} left out", many(count, "customer")),
    };
    let distance = terms::distance(outcome.objective_name, outcome.alpha, unit.noun());
    format!(
        "{start} customer's {distance} is at most {}{but}. That is the radius.",
        unit.explained(unit.amount(radius), radius)
    )
}

/// Whom the sites that work today serve, when there is no plan.
fn still_served(view: &PlanView<'_>) -> Option<String> {
    let (coverage, weights) = (&view.coverage, &view.weights);
    let served =
        || coverage.customers().filter(|(_, route)| view.service(route) == Service::Served);
    let share = percent(served().map(|(who, _)| weights.of(who)).sum(), weights.total);
    let share = weights.is_demand.then(|| format!(", with {share} of the demand"));
    let is_partly =
        |route: &&_| view.service(route) == Service::Unserved && !route.sites.is_empty();
    let partly = match coverage.routes.iter().filter(is_partly).count() {
        0 => String::new(),
        count => format!(", and {count} more without the full backup"),
    };
    let working = coverage.plan.sites().len();
    (working > 0).then(|| {
        format!(
            "The {} still {} {} of {} in full{}{partly}. The figures below are for {}.",
            many(working, "working site"),
            if working == 1 { "serves" } else { "serve" },
            served().count(),
            many(coverage.routes.len(), "customer"),
            share.unwrap_or_default(),
            if working == 1 { "that site" } else { "those sites" },
        )
    })
}
