//! Which method works when, in a solve and in a repair.
//!
//! [`solve`] and [`repair`] drive any [`Algorithm`]. [`Strategy`] is the default one: it gives a
//! [`Scheduler`] a search for plans, some techniques that refute radii, and falling targets.

mod bisection;
mod compact;
#[cfg(feature = "std")]
mod large;
#[cfg(feature = "std")]
mod partial;
mod plans;
mod reduction;
mod rising;
mod scan;
mod scheduler;
#[cfg(feature = "std")]
mod shape;
mod shares;
mod strategy;
mod technique;
mod trees;
mod trivial_bound;

use crate::context::lease_conditions;
use crate::context::{Memory, Run, Task};
use crate::model::{Customer, Instance, Plan, Problem, Radius, Stop, distinct};
use crate::proof_log::{ProofLog, Step};
pub(crate) use bisection::bound_by_root;
#[cfg(feature = "std")]
pub(crate) use partial::Partial;
pub(crate) use reduction::{Plain, Reduction};
pub(crate) use scheduler::Scheduler;
pub(crate) use strategy::Strategy;
pub(crate) use trivial_bound::apply_trivial_bound;

/// A plan within a target, or `None` if there is provably none.
pub(crate) type Found = Result<Option<Plan>, Stop>;

/// A way to find and prove the best plan under one objective.
pub(crate) trait Algorithm {
    /// Improves the incumbent and the lower bound until they meet.
    fn minimise(&mut self, task: &Task<'_>, run: &mut Run<'_>) -> Result<(), Stop>;

    /// Looks for a plan within `target`.
    fn find_within(&self, target: Radius, task: &Task<'_>, run: &mut Run<'_>) -> Found;

    /// Scores `plan` under the objective, and makes it the incumbent unless it is worse.
    fn offer(&self, plan: &Plan, task: &Task<'_>, run: &mut Run<'_>);

    /// Takes back those of the incumbent's moves that are quickly seen to be needless.
    fn undo_needless_moves(&self, _task: &Task<'_>, _run: &mut Run<'_>) -> Result<(), Stop> {
        Ok(())
    }
}

/// What is to be solved, and how. The problem is [`Plain`].
pub(crate) struct Request<'a> {
    pub instance: &'a dyn Instance,
    pub problem: &'a Problem,
    pub start: Option<&'a Plan>,
    pub algorithm: &'a mut dyn Algorithm,
    pub memory: &'a Memory,
}

/// Finds the least radius. A stop that comes after the proof is not reported.
pub(crate) fn solve(request: Request<'_>, run: &mut Run<'_>) -> Result<(), Stop> {
    let Request { instance, problem, start, algorithm, memory } = request;
    if closes_at_once(problem, run) {
        return Ok(());
    }
    let (conditions, _lease) = lease_conditions(problem, instance.sites(), memory)?;
    let outcome = minimise(algorithm, start, &Task::new(instance, &conditions, memory), run);
    if run.incumbent.target(problem.alpha).is_some() { outcome } else { Ok(()) }
}

/// Finds the least radius, and then the fewest moves at that radius. The problem may have fewer
/// usable sites than α, which is then its p.
pub(crate) fn repair(request: Request<'_>, run: &mut Run<'_>) -> Result<(), Stop> {
    let Request { instance, problem, start, algorithm, memory } = request;
    if problem.p + problem.exclude.len() > instance.sites() {
        run.log.record(Step::TrivialBound(Customer(0), None, instance));
        run.close_gap();
        return Ok(());
    }
    if closes_at_once(problem, run) {
        return Ok(());
    }
    let (mut conditions, _lease) = lease_conditions(problem, instance.sites(), memory)?;
    let task = Task::new(instance, &conditions, memory);
    let minimised = minimise(algorithm, start, &task, run);
    // The certificate speaks of the radius only.
    run.log = ProofLog::default();
    let undone = algorithm.undo_needless_moves(&task, run);
    if run.incumbent.target(problem.alpha).is_some() {
        return minimised.and(undone);
    }
    // The proof ignores plans that tie, so ask again at the best radius for one move fewer.
    while let Some(fewer) = run.incumbent.with_plan(|plan| conditions.moves(plan?).checked_sub(1))
        && let Some(radius) = run.incumbent.radius()
    {
        conditions.limit_moves(fewer);
        let task = Task::new(instance, &conditions, memory);
        let Some(plan) = algorithm.find_within(radius, &task, run)? else { break };
        algorithm.offer(&plan, &task, run);
        algorithm.undo_needless_moves(&task, run)?;
    }
    Ok(())
}

/// Finds a plan within `radius`, or raises the lower bound above it.
pub(crate) fn meet(radius: Radius, request: Request<'_>, run: &mut Run<'_>) -> Result<(), Stop> {
    let Request { instance, problem, algorithm, memory, .. } = request;
    if closes_at_once(problem, run) {
        return Ok(());
    }
    let (conditions, _lease) = lease_conditions(problem, instance.sites(), memory)?;
    let task = Task::new(instance, &conditions, memory);
    match algorithm.find_within(radius, &task, run)? {
        Some(plan) => algorithm.offer(&plan, &task, run),
        None => run.raise_bound(Radius(radius.0 + 1)),
    }
    Ok(())
}

/// The needs of best effort can keep more than p sites. No algorithm runs then.
fn closes_at_once(problem: &Problem, run: &mut Run<'_>) -> bool {
    let keeps_too_many = distinct(&problem.keep).len() > problem.p;
    if keeps_too_many {
        run.close_gap();
    }
    keeps_too_many
}

fn minimise(
    algorithm: &mut dyn Algorithm,
    start: Option<&Plan>,
    task: &Task<'_>,
    run: &mut Run<'_>,
) -> Result<(), Stop> {
    run.incumbent.reserve(task.p);
    if start.is_some() && task.freedom().is_some() {
        algorithm.offer(&task.pad(task.start(start)), task, run);
    }
    algorithm.minimise(task, run)
}
