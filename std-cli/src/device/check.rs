//! Comparing a device's answer with the desktop's.

use alphacenter_core::link::{Outcome, sites_of};
use alphacenter_core::{
    Instance, Plan, Problem, ProblemParts, Radius, Repaired, Site, Status, assess,
};

/// The names of all that differs between a device's run and its [mirror](super::Job::mirror).
pub fn differences(device: &Outcome, mirror: &Repaired) -> Vec<&'static str> {
    let (solution, counts) = (&mirror.solution, device.counts);
    let (open, cost) = (solution.plan.as_ref().map_or(&[][..], Plan::sites), solution.statistics);
    failing([
        (sites_of(&device.open).eq(open.iter().copied()), "plan"),
        (device.radius.map(Radius) == solution.radius, "radius"),
        (Radius(device.lower_bound) == solution.lower_bound, "bound"),
        (device.status == solution.status, "status"),
        (device.stop == solution.stop, "stop"),
        (device.fewest_moves == mirror.fewest_moves, "fewest moves"),
        (counts.work == cost.work, "work"),
        (counts.nodes == cost.nodes, "nodes"),
        (counts.pivots == cost.pivots, "pivots"),
        (counts.swaps == cost.swaps, "swaps"),
        (counts.peak_memory == cost.peak_memory, "solver memory"),
    ])
}

/// What cannot be true of both a device's run and the desktop's, whatever their budgets.
pub fn contradictions(
    instance: &dyn Instance,
    device: &Outcome,
    desktop: &Repaired,
) -> Vec<&'static str> {
    let (ours, bound) = (&desktop.solution, Radius(device.lower_bound));
    let problem = &desktop.problem;
    // Best effort may leave out a customer that has a site. No bound speaks of such a plan.
    let meets_needs =
        |plan: &Plan| assess(instance, problem, plan).is_ok_and(|it| !it.misses_needs);
    let our_radius = ours.radius.filter(|_| ours.plan.as_ref().is_some_and(meets_needs));
    let mut found = failing([
        (
            ours.radius.is_none() || device.status != Status::Infeasible,
            "the device says that there is no plan, but the desktop has one",
        ),
        (
            our_radius.is_none_or(|radius| bound <= radius),
            "the device's bound is above the desktop's radius",
        ),
    ]);
    let Some(radius) = device.radius.map(Radius) else { return found };
    let Ok(plan) = Plan::new(sites_of(&device.open)) else {
        return [found, vec!["the device's plan lists a site twice"]].concat();
    };
    let scored = assess(instance, problem, &plan).ok().and_then(|assessed| assessed.radius);
    let is_partial = problem.best_effort && !meets_needs(&plan);
    let is_best = device.status == Status::Optimal;
    let (moves, our_moves) = (moves(problem, &plan), desktop.closed.len());
    found.extend(failing([
        (scored == Some(radius), "the device's plan does not have the radius that it reports"),
        (is_allowed(problem, &plan), "the device's plan breaks the problem's conditions"),
        (
            ours.status != Status::Infeasible,
            "the desktop says that there is no plan, but the device has one",
        ),
        (
            is_partial || radius >= ours.lower_bound,
            "the device's radius is below the desktop's bound",
        ),
        (
            !is_best || !is_partial,
            "the device calls its plan optimal, but leaves out a customer that has a usable site",
        ),
        (
            !is_best || our_radius.is_none_or(|ours| radius <= ours),
            "the device calls its plan optimal, but the desktop has a better one",
        ),
        (
            our_radius != Some(radius)
                || is_partial
                || !(device.fewest_moves && moves > our_moves
                    || desktop.fewest_moves && our_moves > moves),
            "one side claims the fewest moves, but the other makes fewer",
        ),
    ]));
    found
}

fn is_allowed(problem: &Problem, plan: &Plan) -> bool {
    let ProblemParts {
        p,
        keep,
        exclude,
        move_limit,
        alpha: _,
        ignore: _,
        best_effort: _,
        demand: _,
        serve: _,
    } = problem.parts();
    let is_open = |&site: &Site| plan.contains(site);
    plan.sites().len() == p
        && keep.iter().all(is_open)
        && !exclude.iter().any(is_open)
        && move_limit.is_none_or(|limit| moves(problem, plan) <= limit.max_moves)
}

fn moves(problem: &Problem, plan: &Plan) -> usize {
    let survivors = problem.move_limit.iter().flat_map(|limit| &limit.sites);
    survivors.filter(|&&site| !plan.contains(site)).count()
}

fn failing<const N: usize>(checks: [(bool, &'static str); N]) -> Vec<&'static str> {
    checks.into_iter().filter(|&(holds, _)| !holds).map(|(_, name)| name).collect()
}
