//! The headline figures of a plan, and for a repair those that it is compared with.

use alphacenter_core::Status;
use anyhow::Result;
use maud::{Markup, html};

use super::numbers::{Unit, many, percent};
use super::page::figure;
use super::{decision, terms};
use crate::analysis::coverage::{Coverage, Route};
use crate::input::Length;
use crate::render::beyond::scope;
use crate::render::service::Spread;
use crate::render::words::id;
use crate::render::{PlanView, reason};
use crate::result::judgement::survivors;
use crate::result::outcome::{Outcome, Task};

pub fn headline(view: &PlanView<'_>, unit: &Unit, before: Option<&Coverage>) -> Result<Markup> {
    let outcome = view.outcome;
    let figures = match (before, outcome.objective) {
        (Some(before), _) => repair(view, unit, before)?,
        (None, Some(radius)) => plan(view, unit, radius),
        (None, None) => return Ok(html! {}),
    };
    let proof = outcome.objective.map(|radius| proof(outcome, unit, radius));
    Ok(html! { div.figures { (figures) @if let Some(proof) = proof { (proof) } } })
}

fn plan(view: &PlanView<'_>, unit: &Unit, radius: Length) -> Markup {
    let PlanView { input, outcome, coverage, weights } = view;
    let totals = || Spread::new(coverage.counted(), weights, |route| route.total);
    let mean = outcome.mean.or_else(|| Some(input.mean_length(totals().mean()?)));
    let name = terms::name(outcome.objective_name, outcome.alpha).to_lowercase();
    let worst = outcome.worst.as_ref().map(|worst| format!("worst off: {}", id(&worst.customer)));
    let whose = outcome.serve.map(|share| format!("for {share}")).or(worst);
    let details: Vec<_> = [name.clone()].into_iter().chain(whose).collect();
    let among = if outcome.raw.beyond.is_empty() { "" } else { ", for those within the radius" };
    let weighted =
        if weights.is_demand { "weighted by demand" } else { "each customer counts once" };
    html! {
        (length_figure("Radius", radius, unit, &details, true))
        @if let Some(mean) = mean { (length_figure("Mean", mean, unit, &[name, weighted.into()], false)) }
        @if let Some((largest, mean)) = nearest(view, coverage) {
            @let details = [format!("at most{among}; the mean is {}", unit.amount(mean))];
            (length_figure("Nearest site alone", largest, unit, &details, false))
        }
    }
}

/// Response times are judged in minutes, so those stand beside a figure in seconds.
fn length_figure(
    label: &str,
    length: Length,
    unit: &Unit,
    details: &[String],
    is_main: bool,
) -> Markup {
    let value = html! {
        (unit.amount(length))
        @if let Some(minutes) = unit.in_minutes(length) { " " small { (minutes) } }
    };
    figure(label, value, details, is_main)
}

/// The largest and the mean distance to the nearest site, unless they are the radius and the mean.
fn nearest(view: &PlanView<'_>, coverage: &Coverage) -> Option<(Length, Length)> {
    let (input, spread) =
        (view.input, Spread::new(coverage.counted(), &view.weights, Route::nearest));
    let is_known = coverage.counted().all(|(_, route)| route.nearest().is_some());
    let largest =
        spread.largest().filter(|&largest| is_known && !input.may_be_saturated(largest))?;
    let mean = input.mean_length(spread.mean()?);
    (view.outcome.alpha > 1).then_some((input.resolution.length(largest), mean))
}

fn repair(view: &PlanView<'_>, unit: &Unit, before: &Coverage) -> Result<Markup> {
    let outcome = view.outcome;
    let Some(changes) = &outcome.changes else { return Ok(html! {}) };
    let stage = |label, coverage: &Coverage, radius: Option<Length>, mean, is_main| {
        let details = stage_details(view, unit, coverage, mean);
        match radius {
            Some(radius) => length_figure(label, radius, unit, &details, is_main),
            None => figure(label, "Not all served", &details, is_main),
        }
    };
    let has_failure = !decision::lost(outcome).is_empty();
    let first = if has_failure { "Radius before the failure" } else { "Radius before" };
    Ok(html! {
        (stage(first, before, changes.before, changes.before_mean, false))
        @if has_failure {
            @let working = view.coverage_of(&survivors(&before.plan, &outcome.raw.failed))?;
            (stage("Without a repair", &working, changes.unrepaired, changes.unrepaired_mean, false))
        }
        @if outcome.objective.is_some() {
            (stage("After the repair", &view.coverage, outcome.objective, outcome.mean, true))
        }
    })
}

fn stage_details(
    view: &PlanView<'_>,
    unit: &Unit,
    coverage: &Coverage,
    mean: Option<Length>,
) -> Vec<String> {
    let alpha = view.outcome.alpha;
    let is_short = |route: &&Route| route.sites.len() < alpha;
    let short = coverage.routes.iter().filter(is_short).count();
    let lack = if alpha == 1 { "no site".into() } else { format!("fewer than {alpha} sites") };
    let beyond = coverage.routes.iter().filter(|route| route.is_beyond).count();
    let details = [
        (beyond > 0).then(|| format!("{} beyond it", many(beyond, "customer"))),
        mean.map(|mean| format!("mean {}", unit.amount(mean))),
        nearest(view, coverage)
            .filter(|_| beyond == 0)
            .map(|(most, _)| format!("nearest site within {}", unit.amount(most))),
        (short > 0).then(|| format!("{} with {lack}", many(short, "customer"))),
    ];
    details.into_iter().flatten().collect()
}

fn proof(outcome: &Outcome, unit: &Unit, radius: Length) -> Markup {
    let (value, detail) = if outcome.command == Task::Evaluate {
        ("Evaluated", "a better plan may exist".into())
    } else if outcome.raw.leaves_needs_unmet {
        ("Best found", "a plan that leaves out fewer customers may exist".into())
    } else if let Some(error) = outcome.rounding_error {
        ("Not proven", reason::rounding(error))
    } else if outcome.standard.as_ref().is_some_and(|standard| !standard.fewest_sites) {
        ("Not proven", "fewer sites may meet the standard".into())
    } else if let Some(bound) = outcome.lower_bound.filter(|_| outcome.status != Status::Optimal) {
        let (rivals, gap) = (rivals(outcome), percent(radius.gap_percent(bound), 100.0));
        ("Not proven", format!("no {rivals} is below {}, a gap of {gap}", unit.amount(bound)))
    } else {
        let scope = scope(outcome.serve);
        ("Proven best", format!("no {} has a smaller radius{scope}", rivals(outcome)))
    };
    figure("Status", value, &[detail], false)
}

/// The plans that the proof is about.
fn rivals(outcome: &Outcome) -> String {
    let allowed =
        if outcome.keep.is_empty() && outcome.exclude.is_empty() { "" } else { "allowed " };
    match outcome.binding_move_limit().map(|limit| limit.max_moves) {
        None => format!("{allowed}plan with {}", many(outcome.p, "site")),
        Some(0) => format!("{allowed}repair that keeps the working sites open"),
        Some(moves) => {
            format!("{allowed}repair that closes at most {}", many(moves, "working site"))
        }
    }
}
