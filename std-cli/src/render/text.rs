//! An outcome as text: what a planner asks first, one fact a line.

use std::collections::HashSet;

use alphacenter_core::Status;

use super::words::{MEAN_DIGITS, amount, counted, id, list, series, short_list};
use super::{advice, beyond, reason, tables};
use crate::input::{Length, Measure};
use crate::result::Objective;
use crate::result::assignment::{Cuts, Report};
use crate::result::outcome::{Changes, Outcome, Task, Worst};

/// The summary that the command prints, with the what-if table if the outcome has one.
pub fn outcome_text(outcome: &Outcome) -> String {
    let line = |(label, fact)| format!("{:12}{fact}\n", format!("{label}:"));
    let text: String = facts(outcome).into_iter().map(line).collect();
    match &outcome.what_if {
        Some(failures) => {
            format!(
                "{text}\n{}",
                tables::what_if(failures, outcome.serve, |length| length.to_string()).text()
            )
        }
        None if outcome.command == Task::Evaluate
            && outcome.objective_name != Objective::Closest =>
        {
            format!("{text}\n{}\n", tables::no_what_if(outcome.objective_name))
        }
        None => text,
    }
}

pub fn facts(outcome: &Outcome) -> Vec<(&'static str, String)> {
    let (mut facts, unit) = (Vec::new(), outcome.unit());
    let sites = [("Open sites", &outcome.open), ("Failed", &outcome.failed)];
    let sites =
        sites.into_iter().filter(|(_, ids)| !ids.is_empty()).map(|(label, ids)| (label, list(ids)));
    if let Some(radius) = outcome.objective {
        facts.extend(outcome.changes.iter().map(|changes| ("Action", decision(changes))));
        facts.extend(fewest_sites(outcome).map(|fact| ("Sites", fact)));
        facts.extend(outcome.changes.iter().flat_map(|changes| earlier(changes, outcome)));
        facts.extend(sites.clone().filter(|_| outcome.changes.is_none()));
        facts.push(("Radius", format!("{} ({})", amount(radius, unit), radius_meaning(outcome))));
        facts.extend(outcome.mean.map(|mean| ("Mean", mean_of(mean, outcome))));
        facts.extend(sites.filter(|_| outcome.changes.is_some()));
        facts.extend(shortfall(outcome).map(|note| ("Short plan", note)));
        let label = if outcome.serve.is_some() { "At radius" } else { "Worst off" };
        facts.extend(outcome.worst.iter().map(|worst| (label, worst_off(worst, outcome))));
        facts.extend(beyond_radius(outcome));
        facts.extend(left_out(outcome));
        let caveat = outcome.rounding_error.map(|error| format!("; {}", reason::rounding(error)));
        facts.push(("Status", proof(outcome, radius) + &caveat.unwrap_or_default()));
        facts.push(("Distances", distances(outcome)));
    } else {
        let label = if outcome.command == Task::Evaluate { "Unserved" } else { "No plan" };
        facts.extend(sites.chain([(label, reason::no_plan(outcome))]));
        facts.extend(outcome.changes.iter().flat_map(|changes| earlier(changes, outcome)));
    }
    facts.extend(outcome.assignment.iter().flat_map(assignment));
    facts.extend(advice::sentences(outcome).into_iter().map(|sentence| ("Hint", sentence)));
    facts
}

/// What an operator is to do.
pub fn action(opened: &[String], closed: &[String]) -> String {
    let all = |ids: &[String]| series(ids.iter().map(|name| id(name)).collect());
    match (opened, closed) {
        ([], []) => "Change nothing".into(),
        (_, []) => format!("Open {}", all(opened)),
        ([], _) => format!("Close {}", all(closed)),
        _ => format!("Open {}, and close {}", all(opened), all(closed)),
    }
}

fn decision(changes: &Changes) -> String {
    let (action, moves) =
        (action(&changes.opened, &changes.closed), counted(changes.closed.len(), "move"));
    match changes.fewest_moves {
        _ if changes.closed.is_empty() => action,
        true => format!("{action} ({moves}, the fewest for this radius)"),
        false => format!("{action} ({moves}; fewer may give the same radius)"),
    }
}

/// The previous plan's figures and, if one of its sites has failed, those of the others.
fn earlier(changes: &Changes, outcome: &Outcome) -> Vec<(&'static str, String)> {
    let figures = |radius: Option<Length>, mean: Option<Length>| {
        let mean = mean
            .map(|mean| format!(", mean {}", amount(mean.shortened(MEAN_DIGITS), outcome.unit())));
        Some(format!("radius {}{}", amount(radius?, outcome.unit()), mean.unwrap_or_default()))
    };
    let mut facts =
        Vec::from_iter(figures(changes.before, changes.before_mean).map(|fact| ("Before", fact)));
    if changes.previous.iter().any(|site| outcome.failed.contains(site)) {
        let short = (changes.unrepaired_unserved > 0).then(|| {
            let customers = counted(changes.unrepaired_unserved, "customer");
            match outcome.alpha {
                1 => format!("{customers} with no working site"),
                alpha => format!("{customers} with fewer than {alpha} working sites"),
            }
        });
        let parts = figures(changes.unrepaired, changes.unrepaired_mean).into_iter().chain(short);
        facts.push(("Unrepaired", parts.collect::<Vec<_>>().join("; ")));
    }
    facts
}

fn fewest_sites(outcome: &Outcome) -> Option<String> {
    let standard = outcome.standard.as_ref()?;
    let within = amount(Length::near(standard.standard), outcome.unit());
    let proof = if standard.fewest_sites { "proven the fewest" } else { "not proven the fewest" };
    let added = match outcome.keep.len() {
        0 => String::new(),
        kept => format!(": {kept} kept and {} to add", outcome.p.saturating_sub(kept)),
    };
    Some(format!("{} for a radius within {within}, {proof}{added}", outcome.p))
}

fn mean_of(mean: Length, outcome: &Outcome) -> String {
    let weighted = if outcome.raw.problem.demand.is_empty() { "" } else { ", weighted by demand" };
    let has_farther = outcome.beyond.as_ref().is_some_and(|beyond| beyond.farthest.is_some());
    let with = if has_farther { ", with those beyond the radius" } else { "" };
    format!("{}{weighted}{with}", amount(mean.shortened(MEAN_DIGITS), outcome.unit()))
}

fn beyond_radius(outcome: &Outcome) -> Vec<(&'static str, String)> {
    let Some((rest, serve)) = outcome.beyond.as_ref().zip(outcome.serve) else { return Vec::new() };
    let show = |length| amount(length, outcome.unit());
    let Some(worst) = beyond::worst(rest, outcome.alpha, show) else {
        return vec![("Beyond", "nobody".into())];
    };
    let ignored: HashSet<_> = outcome.ignore.iter().collect();
    let ids: Vec<_> = outcome.left_out.iter().filter(|id| !ignored.contains(id)).cloned().collect();
    let who = format!("{}: {}", beyond::extent(rest, serve), short_list(&ids));
    vec![("Beyond", who), ("Worst off", worst)]
}

/// The customers that have fewer than α sites but count, and those that do not count.
fn left_out(outcome: &Outcome) -> Vec<(&'static str, String)> {
    let left_out: HashSet<_> = outcome.left_out.iter().collect();
    let short: Vec<_> =
        outcome.unserved.iter().filter(|who| !left_out.contains(who)).cloned().collect();
    let fewer = format!(" with fewer than {} sites", outcome.alpha);
    // Those beyond the radius have their own line.
    let uncounted = if outcome.serve.is_some() { &outcome.ignore } else { &outcome.left_out };
    let lists = [("Short", &short, fewer.as_str()), ("Left out", uncounted, "")];
    let fact = |(label, ids, note): (_, &Vec<String>, &str)| {
        (!ids.is_empty()).then(|| {
            (label, format!("{}{note}: {}", counted(ids.len(), "customer"), short_list(ids)))
        })
    };
    lists.into_iter().filter_map(fact).collect()
}

fn shortfall(outcome: &Outcome) -> Option<String> {
    let Outcome { p, wanted_p, .. } = *outcome;
    (outcome.command == Task::Repair && p < wanted_p)
        .then(|| format!("{wanted_p} sites are wanted, but only {p} can be used; all are open"))
}

fn assignment(report: &Report) -> [(&'static str, String); 2] {
    let mut method = format!("assignment {}, with floating-point LPs; ", report.setting);
    method.extend(report.root_bound.map(|bound| format!("root bound {bound}, ")));
    method += &counted(report.nodes as usize, "node");
    if report.failed_lps > 0 {
        method += &format!(", {} set aside", counted(report.failed_lps as usize, "failed LP"));
    }
    let Cuts { fixing, linking, simple_upper_bound, general_upper_bound, lifted } = report.cuts;
    let cuts = format!(
        "{fixing} fixing, {linking} linking, {simple_upper_bound} simple and \
         {general_upper_bound} general upper-bound, {lifted} lifted"
    );
    [("Method", method), ("Cuts", cuts)]
}

pub fn radius_meaning(outcome: &Outcome) -> String {
    match (outcome.serve, outcome.alpha) {
        (None, _) => radius_meaning_for_everyone(outcome),
        (Some(share), 1) => format!("for {share}, the nearest open site is within it"),
        (Some(share), alpha) => {
            format!("for {share}, the distances to the {alpha} nearest open sites sum to no more")
        }
    }
}

fn radius_meaning_for_everyone(outcome: &Outcome) -> String {
    match (outcome.objective_name, outcome.alpha) {
        (Objective::Next, _) => "the longest way to a nearest open site and on to the next".into(),
        (_, 1) => "the longest distance from a customer to its nearest open site".into(),
        (Objective::Neighbor, alpha) => {
            format!("every place that hosts no site has {alpha} open sites within it")
        }
        (Objective::Closest, alpha) => {
            format!("the largest sum of a customer's distances to its {alpha} nearest open sites")
        }
    }
}

fn worst_off(worst: &Worst, outcome: &Outcome) -> String {
    let (customer, objective) = (id(&worst.customer), outcome.objective_name);
    let sites = worst
        .sites
        .iter()
        .map(|near| format!("{} at {}", id(&near.site), amount(near.distance, outcome.unit())));
    let sites: Vec<String> = sites.collect();
    match (objective, sites.as_slice()) {
        (_, []) => format!("customer {customer}, which hosts a site"),
        (Objective::Next, [first, next]) => {
            format!("customer {customer}, served by {first} and from there by {next}")
        }
        _ => format!("customer {customer}, served by {}", series(sites)),
    }
}

fn proof(outcome: &Outcome, radius: Length) -> String {
    let seconds = outcome.statistics.seconds;
    if outcome.command == Task::Evaluate {
        return "evaluated only; `solve` tells whether a better plan exists".into();
    }
    if outcome.raw.leaves_needs_unmet {
        let unmet = match outcome.serve {
            Some(_) => "no plan gives enough customers the sites that they need",
            None => "no plan gives every customer the sites that it needs",
        };
        let cause = outcome.stop.map_or(unmet, reason::stopped);
        return format!(
            "not proven: {cause}, so as few are left out as a search of {seconds:.2} s found"
        );
    }
    let scope = match outcome.binding_move_limit() {
        None => String::new(),
        Some(limit) if limit.max_moves == 0 => " with no moves".into(),
        Some(limit) => format!(" with at most {}", counted(limit.max_moves, "move")),
    };
    match outcome.lower_bound {
        Some(bound) if outcome.status != Status::Optimal => format!(
            "not proven: no plan{scope} is below {bound}, a gap of {}; {} after {seconds:.2} s",
            percent(radius.gap_percent(bound)),
            outcome.stop.map_or("the search ended", reason::stopped)
        ),
        _ if outcome.rounding_error.is_some() => {
            format!("optimal{scope} for the rounded distances only, in {seconds:.2} s")
        }
        _ => format!("proven optimal{scope}, in {seconds:.2} s"),
    }
}

/// An open gap never reads as 0.00%.
fn percent(gap: f64) -> String {
    if gap < 0.01 { "under 0.01%".into() } else { format!("{gap:.2}%") }
}

pub fn distances(outcome: &Outcome) -> String {
    let source = match outcome.metric {
        Measure::Matrix => "as given",
        Measure::ShortestPath => "shortest paths",
        Measure::Euclidean => "straight lines",
        Measure::GreatCircle => "great-circle metres",
        Measure::Tsplib => "as TSPLIB rounds them",
    };
    let precision = if outcome.rounded { "rounded to" } else { "exact in steps of" };
    format!("{source}, {precision} {}", outcome.resolution)
}
