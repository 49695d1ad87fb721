//! The direct scan: with at most one site to choose, every plan is tried.
//!
//! Most candidates fail a customer that ruled out an earlier one, and cost a few look-ups. The proof
//! is one by cells, in which each site is dropped for the customer that it fails.

use alloc::vec::Vec;

use super::Found;
use crate::context::{Run, Task};
use crate::heuristic::{Layout, Vacancy};
use crate::model::{Domain, Needs, Plan, Radius, Site, Stop};
use crate::proof_log::{CellStep, Step};

/// Whether the conditions leave no choice, or one site among all that are free.
pub(super) fn applies(task: &Task<'_>) -> bool {
    task.freedom().is_some_and(|freedom| freedom <= 1 && fixed(task).len() + freedom == task.p)
        && !Layout::is_large_for(task)
}

/// Improves the incumbent and the lower bound until they meet.
pub(super) fn minimise(task: &Task<'_>, run: &mut Run<'_>) -> Result<(), Stop> {
    if let Some(target) = run.incumbent.target(task.alpha) {
        best_within(target, task, run)?;
        run.close_gap();
    }
    Ok(())
}

/// The best plan if it is within `target`. It is offered, as is the best so far after a stop. The
/// steps refute every radius up to `target` that is below the plan's.
pub(super) fn best_within(target: Radius, task: &Task<'_>, run: &mut Run<'_>) -> Found {
    let open = fixed(task);
    if open.len() == task.p {
        return Ok(only_plan(open, target, task, run));
    }
    let mut vacancy = Vacancy::new(open, &Needs::all(task.alpha), task, &mut run.budget)?;
    let candidates = Site::all(task.sites()).filter(|&site| task.is_free(site));
    let count = candidates.clone().count() as u32;
    // In this tree each cell's left child is one site.
    let mut tree = candidates.clone().map(|site| site.0).chain((1..count).map(|_| 1));
    run.log.record(Step::Cell(CellStep::Start(&mut tree)));
    let (mut best, mut limit, mut outcome) = (None, target.0, Ok(()));
    for (place, site) in (0..).zip(candidates) {
        let witness = vacancy.witness(site, limit, &mut run.budget).unwrap_or_else(|| {
            vacancy.read(site, &mut run.budget);
            let (total, worst) = vacancy.worst();
            vacancy.add_witness(worst);
            if total <= limit {
                (best, limit) = (Some((site, Radius(total))), total.saturating_sub(1));
            }
            worst
        });
        let leaf = 2 * place + u32::from(place + 1 < count);
        run.log.record(Step::Cell(CellStep::Drop(leaf, witness)));
        // The first plan is completed whatever the budget says.
        if best.is_some() || run.incumbent.radius().is_some() {
            outcome = run.budget.poll();
        }
        if outcome.is_err() {
            break;
        }
    }
    if outcome.is_ok() {
        run.log.record(Step::Cell(CellStep::Count));
        run.log.record(Step::Proven);
    }
    let best = best.map(|(site, radius)| (vacancy.plan_with(site), radius));
    best.iter().for_each(|(plan, radius)| run.offer_scored(plan, Some(*radius)));
    outcome.map(|()| best.map(|(plan, _)| plan))
}

fn only_plan(open: Vec<Site>, target: Radius, task: &Task<'_>, run: &mut Run<'_>) -> Option<Plan> {
    for step in [Step::NewTree(None), Step::Reject(&task.domains, task.instance), Step::Proven] {
        run.log.record(step);
    }
    let plan = Plan::from_distinct(open);
    let radius = task.score(&plan, &mut run.budget).filter(|&radius| radius <= target);
    run.offer_scored(&plan, radius);
    radius.map(|_| plan)
}

fn fixed(task: &Task<'_>) -> Vec<Site> {
    let mut open = Vec::with_capacity(task.p);
    open.extend(Site::all(task.sites()).filter(|&site| task.domain(site) == Domain::Open));
    open
}
