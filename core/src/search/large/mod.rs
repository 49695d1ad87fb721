//! Point sets with too many pairs to look at each.
//!
//! A ball tree stands in for the matrix. The [search](sampling) for plans works on samples. Beside
//! the cell search, a [bound](packing) comes from the LP, and the [branch-and-cut](subset) works on
//! a subset of the customers.

mod accept;
mod discs;
mod first_plan;
mod index;
mod packing;
mod sampling;
mod search;
mod space;
mod subset;

#[cfg(test)]
mod tests;

use alloc::boxed::Box;
use alloc::sync::Arc;

use super::scheduler::Techniques;
use super::technique::Technique;
use super::trees::cell_search;
use super::{Found, Scheduler, Strategy};
use crate::cells::{FindWorst, sites_to_place};
use crate::context::{Budget, Run, Task, Threads};
use crate::model::{Method, Plan, Points, Radius, Stop};
use accept::accept;
use first_plan::{FirstPlan, first_plan};
use packing::Packing;
use search::SamplingSearch;
use space::{Space, locate};
use subset::Subset;

/// Up to this many pairs, the whole instance is solved at once. The unit tests come here with
/// instances that they can enumerate.
const FEW_PAIRS: u64 = if cfg!(test) { 0 } else { 4_000_000 };

/// Up to this many it still is, if an open site has so few customers that a subset would need them all.
const MANY_PAIRS: u64 = 1 << 28;
const FEW_CUSTOMERS_PER_SITE: usize = 32;

/// Up to so many sites to place, the cell search is the first to give a bound.
const FEW_SITES: usize = 8;

fn pairs(task: &Task<'_>) -> u64 {
    task.customers() as u64 * task.sites() as u64
}

/// The points of an instance that is better solved here.
pub(super) fn points_of<'a>(task: &Task<'a>, strategy: &Strategy<'_>) -> Option<&'a Points> {
    let is_fit = pairs(task) > FEW_PAIRS && strategy.has_heuristics() && task.freedom().is_some();
    task.instance.points().filter(|_| is_fit)
}

/// Whether such an instance takes only its first bounds from here.
pub(super) fn is_crowded(task: &Task<'_>) -> bool {
    task.customers() < FEW_CUSTOMERS_PER_SITE * task.p && pairs(task) <= MANY_PAIRS
}

/// Lowers the radius until that is refuted. Some p sites must meet the side conditions.
pub(super) fn minimise(
    points: &Points,
    task: &Task<'_>,
    strategy: &Strategy<'_>,
    threads: Threads<'_>,
    run: &mut Run<'_>,
) -> Result<(), Stop> {
    let start = start(points, task, strategy, &mut run.budget)?.accept(task, run);
    let _lease = task.memory.lease(Space::bytes(points))?;
    let space = Arc::new(Space::new(points, task, &mut run.budget)?);
    space.apply_trivial_bound(task, run)?;
    let bound = first_bound(&space, task, strategy, run)?;
    let mut scheduler = if is_crowded(task) {
        let layout = strategy.improved_layout(&start, task, run);
        strategy.whole_scheduler(task, layout?, Techniques::from_iter(bound), threads)
    } else {
        let mut techniques = provers(&space, points, &start, task, strategy, threads);
        techniques.extend(bound);
        let search = SamplingSearch::boxed(&space, task, &start, strategy.seed, &mut run.budget)?;
        Scheduler::of(task, Some(Ok(search)), techniques, strategy, threads)
    };
    scheduler.minimise(&|plan, run| accept(plan, space.customers_in_order(), task, run), run)
}

/// A plan within `target`, or `None` if there is none.
pub(super) fn find_within(
    points: &Points,
    target: Radius,
    task: &Task<'_>,
    strategy: &Strategy<'_>,
    threads: Threads<'_>,
    run: &mut Run<'_>,
) -> Found {
    let start = start(points, task, strategy, &mut run.budget)?.into_plan();
    let _lease = task.memory.lease(Space::bytes(points))?;
    let space = Arc::new(Space::new(points, task, &mut run.budget)?);
    if run.incumbent.radius().is_none() {
        space.apply_trivial_bound(task, run)?;
    }
    if run.incumbent.rules_out(target) {
        return Ok(None);
    }
    let techniques = provers(&space, points, &start, task, strategy, threads);
    let search = SamplingSearch::boxed(&space, task, &start, strategy.seed, &mut run.budget)?;
    Scheduler::of(task, Some(Ok(search)), techniques, strategy, threads).find_within(target, run)
}

fn start<'a>(
    points: &Points,
    task: &Task<'a>,
    strategy: &Strategy<'_>,
    budget: &mut Budget<'_>,
) -> Result<FirstPlan<'a>, Stop> {
    match first_plan(points, task, strategy.start, strategy.seed, budget) {
        Err(Stop::MemoryLimit) => Ok(FirstPlan::unindexed(strategy.fallback_plan(task))),
        first => first,
    }
}

/// The technique for the bound, if it fits the memory. It goes first, unless the cell search will
/// soon do better.
fn first_bound<'a>(
    space: &'a Space,
    task: &'a Task<'a>,
    strategy: &Strategy<'_>,
    run: &mut Run<'_>,
) -> Result<Option<Box<dyn Technique + 'a>>, Stop> {
    let has_few_sites = sites_to_place(task, FEW_SITES).is_some();
    let started = Packing::new(space, task).and_then(|mut packing| {
        if strategy.method != Method::Heuristic && !has_few_sites {
            packing.find_first_bound(run)?;
        }
        Ok(packing)
    });
    match started {
        Err(Stop::MemoryLimit) => Ok(None),
        packing => Ok(Some(Box::new(packing?))),
    }
}

/// The techniques that can refute the target.
fn provers<'a>(
    space: &'a Arc<Space>,
    points: &'a Points,
    start: &Plan,
    task: &'a Task<'a>,
    strategy: &'a Strategy<'a>,
    threads: Threads<'a>,
) -> Techniques<'a> {
    let subset = Box::new(Subset::new(space, points, task, start.clone(), strategy));
    let index = space.clone();
    let find_worst: FindWorst = Arc::new(move |plan, task, budget| {
        index.worst(&locate(plan.sites(), task.instance.points()?), budget).ok()
    });
    [subset as _].into_iter().chain(cell_search(task, Some(find_worst), threads)).collect()
}
