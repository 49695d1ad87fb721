//! The p-next-center problem of Albareda-Sambola, Hinojosa, Marín and Puerto.
//!
//! A customer goes to its *first* site, the nearest open one, and from there to that site's
//! *backup*. Opening a site can make a route longer, because the new first site may have a distant
//! backup. So the default objective's methods do not apply, and this one has its own.
//!
//! | File | Job |
//! |---|---|
//! | `route` | Scores a customer from the instance |
//! | `goal` | Says which radius is wanted, and takes the plans |
//! | `scheduler` | Shares the work among the methods |
//! | `weighting`, `service` | Find plans |
//! | `tree` | Proves that there is none |
//! | `descent`, `trivial_bound` | Raise the lower bound |
//! | `enumeration` | Finds and proves in little memory |

mod descent;
mod enumeration;
mod goal;
mod neighbours;
mod route;
mod scheduler;
mod service;
#[cfg(test)]
mod tests;
mod tree;
mod trivial_bound;
mod weighting;

use super::Objective;
use crate::context::{Run, Task};
use crate::heuristic::swap_search;
use crate::model::{Radius, Stop};
use crate::search::{Found, Strategy};
use goal::Goal;
pub(super) use route::route;
use trivial_bound::apply_trivial_bound;

pub(super) fn minimise(
    task: &Task<'_>,
    strategy: &Strategy<'_>,
    run: &mut Run<'_>,
) -> Result<(), Stop> {
    if let Some(mut layout) = strategy.first_layout(task, &mut run.budget)? {
        Objective::Next.improve(&layout.plan(), task, run);
        swap_search(&mut layout, &mut run.budget)?;
        Objective::Next.improve(&layout.plan(), task, run);
    }
    apply_trivial_bound(task, run)?;
    pursue(&mut Goal::Least, task, strategy, run)
}

/// Looks for a plan within `target`.
pub(super) fn find_within(
    target: Radius,
    task: &Task<'_>,
    strategy: &Strategy<'_>,
    run: &mut Run<'_>,
) -> Found {
    let mut goal = Goal::Within(target);
    pursue(&mut goal, task, strategy, run)?;
    Ok(goal.into_plan())
}

fn pursue(
    goal: &mut Goal,
    task: &Task<'_>,
    strategy: &Strategy<'_>,
    run: &mut Run<'_>,
) -> Result<(), Stop> {
    if task.freedom().is_none() {
        goal.give_up(run);
    }
    match scheduler::pursue(goal, task, strategy, run) {
        Err(Stop::MemoryLimit) => enumeration::pursue(goal, task, run),
        outcome => outcome,
    }
}
