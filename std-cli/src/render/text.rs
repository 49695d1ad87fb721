//! An outcome as text: what a planner asks first, one fact a line.

use alphacenter_core::Status;

use super::words::{counted, id, list, series};
use super::{reason, tables};
use crate::input::{Length, Measure};
use crate::result::Objective;
use crate::result::assignment::{Cuts, Report};
use crate::result::outcome::{Changes, Outcome, Task, Worst};

/// The summary that the command prints, with the what-if table if the outcome has one.
pub fn outcome_text(outcome: &Outcome) -> String {
    let line = |(label, fact)| format!("{:12}{fact}\n", format!("{label}:"));
    let text: String = facts(outcome).into_iter().map(line).collect();
    match &outcome.what_if {
        Some(failures) => format!("{text}\n{}", tables::what_if(failures).text()),
        None if outcome.command == Task::Evaluate
            && outcome.objective_name != Objective::Closest =>
        {
            format!("{text}\n{}\n", tables::no_what_if(outcome.objective_name))
        }
        None => text,
    }
}

pub fn facts(outcome: &Outcome) -> Vec<(&'static str, String)> {
    let mut facts = Vec::new();
    if !outcome.open.is_empty() {
        facts.push(("Open sites", list(&outcome.open)));
    }
    if !outcome.failed.is_empty() {
        facts.push(("Failed", list(&outcome.failed)));
    }
    if let (Some(radius), Some(worst)) = (outcome.objective, &outcome.worst) {
        facts.extend(outcome.changes.iter().flat_map(changes));
        facts.extend(shortfall(outcome).map(|note| ("Short plan", note)));
        facts.push(("Radius", format!("{radius} ({})", radius_meaning(outcome))));
        facts.push(("Worst off", worst_off(worst, outcome.objective_name)));
        let caveat = outcome.rounding_error.map(|error| format!("; {}", reason::rounding(error)));
        facts.push(("Status", proof(outcome, radius) + &caveat.unwrap_or_default()));
        facts.push(("Distances", distances(outcome)));
    } else {
        let label = if outcome.command == Task::Evaluate { "Unserved" } else { "No plan" };
        facts.push((label, reason::no_plan(outcome)));
    }
    facts.extend(outcome.assignment.iter().flat_map(assignment));
    facts
}

fn changes(changes: &Changes) -> [(&'static str, String); 2] {
    let moves = counted(changes.closed.len(), "move");
    let closed = match (list(&changes.closed), changes.fewest_moves) {
        (none, _) if changes.closed.is_empty() => none,
        (closed, true) => format!("{closed} ({moves}, the fewest for this radius)"),
        (closed, false) => format!("{closed} ({moves}; fewer may give the same radius)"),
    };
    [("Opened", list(&changes.opened)), ("Closed", closed)]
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

fn worst_off(worst: &Worst, objective: Objective) -> String {
    let customer = id(&worst.customer);
    let sites = worst.sites.iter().map(|near| format!("{} at {}", id(&near.site), near.distance));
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
    let limit = outcome.changes.as_ref().and_then(|changes| changes.move_limit.as_ref());
    let scope = match limit.filter(|limit| limit.max_moves < limit.sites.len()) {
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

fn distances(outcome: &Outcome) -> String {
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
