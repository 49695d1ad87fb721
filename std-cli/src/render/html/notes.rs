//! What a client must know beside the decision: who is left out, and what would do better.
//!
//! The terminal gives the same advice with the flags that follow it, which a client has no use for.

use maud::{Markup, html};

use super::decision::{action, lost, named_sites};
use super::numbers::{Unit, many, percent};
use crate::input::Length;
use crate::render::view::Service;
use crate::render::words::{id, short_list};
use crate::render::{PlanView, beyond};
use crate::result::advice::Advice;
use crate::result::outcome::{Outcome, Task};

/// A heading and its text.
type Note = (&'static str, String);

pub fn notes(view: &PlanView<'_>, unit: &Unit) -> Markup {
    let outcome = view.outcome;
    let advice = outcome.advice.iter().filter_map(|advice| advised(outcome, advice, unit));
    let others = [restoring(outcome, unit), shortfall(outcome)].into_iter().flatten();
    let notes: Vec<_> = beyond_radius(view, unit)
        .into_iter()
        .chain(lacking(view))
        .chain(advice)
        .chain(others)
        .collect();
    html! {
        @if !notes.is_empty() {
            div #notes { @for (heading, text) in notes { p { b { (heading) "." } " " (text) } } }
        }
    }
}

fn beyond_radius(PlanView { input, outcome, .. }: &PlanView<'_>, unit: &Unit) -> Option<Note> {
    let (rest, serve) = outcome.beyond.as_ref().zip(outcome.serve)?;
    let worst = beyond::worst(rest, outcome.alpha, |length| unit.amount(length))?;
    let names = short_list(&input.customer_names(&outcome.raw.beyond));
    Some((
        "Beyond the radius",
        format!("{}: {names}. At worst, {worst}.", beyond::extent(rest, serve)),
    ))
}

/// The customers that do not get what the others do, by name.
fn lacking(view: &PlanView<'_>) -> impl Iterator<Item = Note> {
    let kinds = [
        (Service::LeftOut, "Left out", "The radius and the mean do not cover"),
        (Service::Short, "Short of a backup", "Only the sites within reach count for"),
        (Service::Unserved, "Unserved", "Too few working sites are within reach of"),
    ];
    let has_sites = !view.coverage.plan.sites().is_empty();
    kinds.into_iter().filter(move |_| has_sites).filter_map(|(service, heading, start)| {
        let those = view.coverage.customers().filter(|(_, route)| view.service(route) == service);
        let those: Vec<_> = those.map(|(customer, _)| customer).collect();
        let weight = those.iter().map(|&customer| view.weights.of(customer)).sum();
        let share = format!(", with {} of the demand", percent(weight, view.weights.total));
        let share = if view.weights.is_demand { share.as_str() } else { "" };
        let (count, names) = (many(those.len(), "customer"), view.input.customer_names(&those));
        let text = format!("{start} {count}{share}: {}.", short_list(&names));
        (!those.is_empty()).then_some((heading, text))
    })
}

fn advised(outcome: &Outcome, advice: &Advice, unit: &Unit) -> Option<Note> {
    Some(match advice {
        Advice::BestEffort => {
            ("What can be done", "A plan can still be made for those who can be served.".into())
        }
        Advice::Ignore { .. } => return None,
        Advice::RemoteCustomer { customer, others } => (
            "One remote customer sets the radius",
            format!(
                "No site can do more for customer {}. Every other is within {}.",
                id(customer),
                unit.amount(*others)
            ),
        ),
        Advice::Moves { objective, opened, closed, .. } => (
            "Moving a site would help",
            format!(
                "The alternative: {}. That {}.",
                action(opened, closed),
                gain(outcome, *objective, unit)
            ),
        ),
        Advice::Standard { customer, objective } => (
            "What can be met",
            format!(
                "The least radius is {}, which customer {} has with every usable site open.",
                unit.amount(*objective),
                id(customer)
            ),
        ),
    })
}

/// What a plan with the radius `better` would do.
fn gain(outcome: &Outcome, better: Length, unit: &Unit) -> String {
    let amount = unit.amount(better);
    match outcome.objective {
        Some(radius) => {
            format!("lowers the radius by {}, to {amount}", unit.saving(radius, better))
        }
        None => format!("gives a plan with a radius of {amount}"),
    }
}

/// What the failed sites would give back. Under best effort the two radii may cover different customers.
fn restoring(outcome: &Outcome, unit: &Unit) -> Option<Note> {
    let (before, lost) = (outcome.changes.as_ref()?.before?, lost(outcome));
    let helps = outcome.objective.is_none_or(|radius| before.to_f64() < radius.to_f64());
    (helps && !lost.is_empty() && !outcome.best_effort).then(|| {
        let (sites, gain) = (named_sites(&lost), gain(outcome, before, unit));
        ("Restoring would help", format!("With {sites} working again, the earlier plan {gain}."))
    })
}

fn shortfall(outcome: &Outcome) -> Option<Note> {
    let Outcome { p, wanted_p, .. } = *outcome;
    (outcome.command == Task::Repair && outcome.objective.is_some() && p < wanted_p).then(|| {
        ("Too few sites", format!("{wanted_p} are wanted, but only {p} can be used. All are open."))
    })
}
