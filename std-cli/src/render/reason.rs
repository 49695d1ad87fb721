//! Why a run ended as it did, in a planner's words.

use std::collections::HashSet;

use alphacenter_core::Status;

use super::words::{counted, short_list};
use crate::input::Length;
use crate::result::Objective;
use crate::result::outcome::{MoveLimit, Outcome, StopReason, Task};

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
    if !outcome.unserved.is_empty() {
        return unserved(outcome);
    }
    let limit = outcome.changes.as_ref().and_then(|changes| changes.move_limit.as_ref());
    let limit = limit.filter(|limit| limit.max_moves < limit.sites.len());
    limit.and_then(|limit| too_few_moves(outcome, limit)).unwrap_or_else(|| {
        let mut remedies = String::from("a larger -p");
        if !outcome.keep.is_empty() {
            remedies += " or fewer kept sites";
        }
        if limit.is_some() {
            remedies += " or a larger --max-moves";
        }
        format!(
            "no allowed choice of {} gives every customer a route to {}; try {remedies}",
            counted(outcome.wanted_p, "site"),
            outcome.alpha
        )
    })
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
    format!("{} {reach} {sites}: {}", counted(count, "customer"), short_list(&outcome.unserved))
}

/// The survivors and the kept sites together may exceed p by more than may close.
fn too_few_moves(outcome: &Outcome, limit: &MoveLimit) -> Option<String> {
    let kept = outcome.keep.iter().filter(|site| !outcome.failed.contains(site));
    let claims = kept.chain(&limit.sites).collect::<HashSet<_>>().len();
    let needed = claims.saturating_sub(outcome.wanted_p);
    (needed > limit.max_moves).then(|| {
        format!(
            "{claims} sites are open or must be kept, but p is {}; that needs --max-moves {needed}",
            outcome.wanted_p
        )
    })
}

/// What stands beside a status if the rounding of the distances matters.
pub fn rounding(error: Length) -> String {
    format!("the rounding of the distances can move the radius by up to {error}")
}
