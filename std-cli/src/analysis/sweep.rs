//! How many sites are needed: the best radius for each p of a range, within one time limit.

use std::ops::{ControlFlow, RangeInclusive};
use std::time::{Duration, Instant};

use alphacenter_core::{
    Error, Instance, Observer, Plan, Problem, ProblemParts, Progress, Radius, Settings, Site,
    Status, score, solve,
};
use serde::Serialize;

use super::Monitor;
use crate::input::{Input, Length, Measure};
use crate::result::StopReason;
use crate::result::outcome::serialize_status;
use crate::result::plan_file::FORMAT;

/// The best radius for each number of sites in a range.
#[derive(Debug, Serialize)]
pub struct Sweep {
    format: u64,
    command: &'static str,
    pub(crate) alpha: usize,
    pub(crate) keep: Vec<String>,
    pub(crate) exclude: Vec<String>,
    /// One entry for each p, in ascending order.
    pub results: Vec<SweepEntry>,
    resolution: Length,
    rounded: bool,
    metric: Measure,
}

/// The result for one p.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct SweepEntry {
    /// How many sites are opened.
    pub p: usize,
    /// What is known about the radius.
    #[serde(serialize_with = "serialize_status")]
    pub status: Status,
    /// The radius of the best plan, if any was found.
    pub objective: Option<Length>,
    /// No plan of this size has a smaller radius. `None` if the status is infeasible.
    pub lower_bound: Option<Length>,
    /// The IDs of the best plan's sites.
    pub open: Vec<String>,
    /// Why this p is not settled, if it is not.
    pub stop: Option<StopReason>,
}

/// What is known about one p.
#[derive(Default)]
struct Known {
    best: Option<(Radius, Plan)>,
    bound: Radius,
    infeasible: bool,
    stop: Option<StopReason>,
    /// The time that its last run was allowed.
    share: Option<Duration>,
}

impl Known {
    fn status(&self) -> Status {
        match self.best {
            Some((radius, _)) if radius == self.bound => Status::Optimal,
            Some(_) => Status::Feasible,
            None if self.infeasible => Status::Infeasible,
            None => Status::Unknown,
        }
    }

    fn is_settled(&self) -> bool {
        matches!(self.status(), Status::Optimal | Status::Infeasible)
    }

    fn needs_time(&self) -> bool {
        !self.is_settled() && self.stop.is_none_or(|stop| stop == StopReason::TimeLimit)
    }

    fn offer(&mut self, found: Option<(Radius, Plan)>) {
        self.best = self.best.take().into_iter().chain(found).min_by_key(|&(radius, _)| radius);
    }
}

impl Sweep {
    /// Solves `problem` for each p in `range`, sharing the monitor's time among them. It refuses
    /// a range with a p for which the problem is not valid.
    pub fn run(
        input: &Input,
        problem: &Problem,
        range: RangeInclusive<usize>,
        settings: &Settings,
        monitor: &mut Monitor<'_>,
    ) -> Result<Self, Error> {
        for p in [range.start(), range.end()] {
            with_p(problem, *p).validate(&*input.instance)?;
        }
        let mut all: Vec<_> = range.map(|p| (p, Known::default())).collect();
        // The second round gives the remaining time to the runs that the first one stopped.
        for _ in 0..2 {
            round(&*input.instance, problem, &mut all, settings, monitor)?;
            share_findings(&*input.instance, problem, &mut all)?;
        }
        let cause = monitor.cause();
        let length = |radius| input.resolution.length(radius);
        let entry = |(p, known): &(usize, Known)| SweepEntry {
            p: *p,
            status: known.status(),
            objective: known.best.as_ref().map(|&(radius, _)| length(radius)),
            lower_bound: (!known.infeasible).then(|| length(known.bound)),
            open: input.sites.names(known.best.as_ref().map_or(&[], |(_, plan)| plan.sites())),
            stop: known.stop.or(cause).filter(|_| !known.is_settled()),
        };
        let ProblemParts { alpha, keep, exclude, p: _, move_limit: _ } = problem.parts();
        Ok(Self {
            format: FORMAT,
            command: "sweep",
            alpha,
            keep: input.sites.names(keep),
            exclude: input.sites.names(exclude),
            results: all.iter().map(entry).collect(),
            resolution: input.resolution.step(),
            rounded: !input.resolution.is_exact(),
            metric: input.measure,
        })
    }
}

fn with_p(problem: &Problem, p: usize) -> Problem {
    let mut problem = problem.clone();
    problem.p = p;
    problem
}

/// Gives each unsettled p an equal share of the time that is left when its turn comes.
fn round(
    instance: &dyn Instance,
    problem: &Problem,
    all: &mut [(usize, Known)],
    settings: &Settings,
    monitor: &mut Monitor<'_>,
) -> Result<(), Error> {
    let open: Vec<_> = all.iter_mut().filter(|(_, known)| known.needs_time()).collect();
    for (waiting, (p, known)) in (1..=open.len() as u32).rev().zip(open) {
        let share = monitor.time_left() / waiting;
        // A run starts from nothing, so with no more time it would only repeat itself.
        if monitor.cause().is_some() || known.share >= Some(share) {
            continue;
        }
        let started = Instant::now();
        let mut within_share = |progress: &Progress<'_>| {
            monitor.observe(progress)?;
            if started.elapsed() < share {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        };
        let solution = solve(instance, &with_p(problem, *p), settings, &mut within_share)?;
        known.stop = solution.stop.map(|stop| monitor.reason(stop.into()));
        known.share = Some(share);
        known.infeasible = solution.status == Status::Infeasible;
        if !known.infeasible {
            known.bound = known.bound.max(solution.lower_bound);
        }
        known.offer(solution.radius.zip(solution.plan));
    }
    Ok(())
}

/// Opening one more site never raises the radius. So a plan carries over to the next p, and a
/// bound to the one before.
fn share_findings(
    instance: &dyn Instance,
    problem: &Problem,
    all: &mut [(usize, Known)],
) -> Result<(), Error> {
    // One more site breaks no condition, unless that site is excluded.
    let ProblemParts { alpha, exclude, p: _, keep: _, move_limit: _ } = problem.parts();
    for next in 1..all.len() {
        let (fewer, more) = (&all[next - 1].1, &all[next].1);
        let Some((radius, plan)) = &fewer.best else { continue };
        if more.share.is_none() || more.best.as_ref().is_some_and(|(own, _)| own <= radius) {
            continue;
        }
        let is_spare = |site: &Site| !plan.contains(*site) && !exclude.contains(site);
        let Some(spare) = Site::all(instance.sites()).find(is_spare) else { continue };
        let grown = Plan::new(plan.sites().iter().copied().chain([spare]))?;
        let radius = score(instance, alpha, &grown)?.radius;
        all[next].1.offer(radius.map(|radius| (radius, grown)));
    }
    for next in (1..all.len()).rev() {
        let Known { bound, infeasible, .. } = all[next].1;
        let fewer = &mut all[next - 1].1;
        fewer.bound = fewer.bound.max(bound);
        fewer.infeasible |= infeasible;
    }
    Ok(())
}
