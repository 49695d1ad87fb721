//! Point sets with too many pairs to look at each.
//!
//! Three things take turns: a [search](sampling) for plans on samples, a [bound](packing) from
//! the LP, and the [branch-and-cut](subset) on a subset of the customers, which ends the run if it
//! can. The [workers](workers) search all the time.

mod accept;
mod discs;
mod first_plan;
mod index;
mod packing;
mod sampling;
mod scheduler;
mod space;
mod subset;
mod workers;

#[cfg(test)]
mod tests;

use alloc::sync::Arc;

use crate::context::{Run, Task, Threads};
use crate::model::{Method, Plan, Points, Radius, Stop};
use crate::search::{Found, Strategy};
use first_plan::first_plan;
use scheduler::Scheduler;
use space::Space;
use subset::Subset;
use workers::Workers;

/// Up to this many pairs, the whole instance is solved at once. The unit tests come here with
/// instances that they can enumerate.
const FEW_PAIRS: u64 = if cfg!(test) { 0 } else { 4_000_000 };

/// Up to this many it still is, if an open site has so few customers that a subset would need them all.
const MANY_PAIRS: u64 = 1 << 28;
const FEW_CUSTOMERS_PER_SITE: usize = 32;

/// The points of an instance that is better solved here.
pub(super) fn points_of<'a>(task: &Task<'a>, strategy: &Strategy<'_>) -> Option<&'a Points> {
    let pairs = task.customers() as u64 * task.sites() as u64;
    let is_crowded = task.customers() < FEW_CUSTOMERS_PER_SITE * task.p;
    let is_large = pairs > if is_crowded { MANY_PAIRS } else { FEW_PAIRS };
    let is_fit = is_large && strategy.method != Method::TreeOnly && task.freedom().is_some();
    task.instance.points().filter(|_| is_fit)
}

/// Lowers the radius until that is refuted. Some p sites must meet the side conditions.
pub(super) fn minimise(
    points: &Points,
    task: &Task<'_>,
    strategy: &Strategy<'_>,
    threads: Threads<'_>,
    run: &mut Run<'_>,
) -> Result<(), Stop> {
    match first_plan(points, task, strategy.start, strategy.seed, &mut run.budget) {
        Ok(first) => first.accept(task, run)?,
        Err(Stop::MemoryLimit) => run.offer(&strategy.fallback_plan(task), task),
        Err(stop) => return Err(stop),
    }
    let _lease = task.memory.lease(Space::bytes(points))?;
    let space = Arc::new(Space::new(points, task, &mut run.budget)?);
    let workers = Workers::start(&space, task, strategy.seed, threads, run.incumbent);
    let ended = space.apply_trivial_bound(task, run).and_then(|()| {
        Scheduler::new(&space, points, task, strategy, run.incumbent)
            .minimise(workers.as_ref(), run)
    });
    ended.and(workers.map_or(Ok(()), |workers| workers.exchange(task, run)))
}

/// A plan within `target`, from a `start` that meets the conditions, or `None` if there is none.
pub(super) fn find_within(
    points: &Points,
    start: Plan,
    target: Radius,
    task: &Task<'_>,
    strategy: &Strategy<'_>,
    run: &mut Run<'_>,
) -> Found {
    let _lease = task.memory.lease(Space::bytes(points))?;
    let space = Space::new(points, task, &mut run.budget)?;
    if run.incumbent.radius().is_none() {
        space.apply_trivial_bound(task, run)?;
    }
    if run.incumbent.rules_out(target) {
        return Ok(None);
    }
    Subset::new(&space, points, task).find_within(start, target, strategy, run)
}
