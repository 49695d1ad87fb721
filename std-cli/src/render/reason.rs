//! Why a run ended as it did, in a planner's words.

use alphacenter_core::Status;

use super::beyond::scope;
use super::words::{amount, counted, short_list};
use crate::input::Length;
use crate::result::Objective;
use crate::result::outcome::{Outcome, StopReason, Task};

pub fn stopped(stop: StopReason) -> &'static str {
    match stop {
        StopReason::TimeLimit => "the time limit was reached",
        StopReason::Interrupted => "the search was interrupted",
        StopReason::WorkLimit => "the work limit was reached",
        StopReason::MemoryLimit => "the memory limit was reached",
        StopReason::Stalled => "the heuristic stopped finding better plans",
    }
}

/// The simplest cause of an outcome that has no radius.
pub fn no_plan(outcome: &Outcome) -> String {
    if outcome.status == Status::Unknown {
        let cause = outcome.stop.map_or("the search ended", stopped);
        return format!("{cause} before a plan was found, though one may exist");
    }
    if outcome.raw.posed.best_effort
        && outcome.raw.plan.is_none()
        && outcome.moves_needed().is_none()
        && outcome.standard.is_none()
    {
        return "no site can be used".into();
    }
    if outcome.raw.has_too_many_unserved && !outcome.best_effort {
        return unserved(outcome);
    }
    if let Some(standard) = &outcome.standard {
        return format!(
            "no plan has a radius within {}{}",
            amount(Length::near(standard.standard), outcome.unit()),
            scope(outcome.serve)
        );
    }
    let sites = counted(outcome.wanted_p, "site");
    match (outcome.moves_needed(), outcome.binding_move_limit()) {
        (Some(needed), _) => format!(
            "{} sites are open or must be kept, but p is {}; that needs --max-moves {needed}",
            outcome.wanted_p + needed,
            outcome.wanted_p
        ),
        (None, limit) => format!(
            "no allowed choice of {sites}{} gives {} a route to {}",
            if limit.is_some() { " within the move limit" } else { "" },
            outcome.serve.map_or("every customer".into(), |share| share.to_string()),
            outcome.alpha
        ),
    }
}

fn unserved(outcome: &Outcome) -> String {
    let count = outcome.unserved.len();
    let kind = if outcome.command == Task::Evaluate { "open" } else { "usable" };
    let reach = if count == 1 { "reaches" } else { "reach" };
    let sites = match outcome.alpha {
        _ if outcome.objective_name == Objective::Next => {
            "no open site that leads to another".into()
        }
        1 => format!("no {kind} site"),
        alpha => format!("fewer than {alpha} {kind} sites"),
    };
    let excess =
        outcome.serve.map_or(String::new(), |share| format!(", too many to serve {share}"));
    let (customers, ids) = (counted(count, "customer"), short_list(&outcome.unserved));
    format!("{customers} {reach} {sites}{excess}: {ids}")
}

/// What stands beside a status if the rounding of the distances matters.
pub fn rounding(error: Length) -> String {
    format!("the rounding of the distances can move the radius by up to {error}")
}
