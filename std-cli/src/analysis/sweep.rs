//! How many sites are needed: the best radius for each p of a range, within one time limit.

use std::ops::RangeInclusive;
use std::time::Duration;

use alphacenter_core::{
    Error, Instance, Plan, Problem, Radius, Settings, Site, Status, score, solve,
};
use serde::Serialize;

use crate::analysis::monitor::Watch;
use crate::input::{Input, Length, Measure};
use crate::result::outcome::{StopReason, serialize_status};
use crate::result::plan_file::FORMAT;

#[derive(Debug, Serialize)]
pub struct Sweep {
    format: u64,
    command: &'static str,
    pub alpha: usize,
    pub keep: Vec<String>,
    pub exclude: Vec<String>,
    pub results: Vec<Entry>,
    resolution: Length,
    rounded: bool,
    metric: Measure,
}

#[derive(Debug, Serialize)]
pub struct Entry {
    pub p: usize,
    #[serde(serialize_with = "serialize_status")]
    pub status: Status,
    pub objective: Option<Length>,
    pub lower_bound: Option<Length>,
    pub open: Vec<String>,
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

    fn wants_time(&self) -> bool {
        !self.is_settled() && self.stop.is_none_or(|stop| stop == StopReason::TimeLimit)
    }

    fn offer(&mut self, found: Option<(Radius, Plan)>) {
        self.best = self.best.take().into_iter().chain(found).min_by_key(|&(radius, _)| radius);
    }
}

impl Sweep {
    /// Solves `problem` for each p in `range`, all of which must be valid.
    pub fn run(
        input: &Input,
        problem: &Problem,
        range: RangeInclusive<usize>,
        settings: &Settings,
        watch: &Watch,
    ) -> Result<Self, Error> {
        let mut all: Vec<_> = range.map(|p| (p, Known::default())).collect();
        // The second round hands the time that easy runs left over to those that were cut short.
        for _ in 0..2 {
            round(&*input.instance, problem, &mut all, settings, watch)?;
            share_findings(&*input.instance, problem, &mut all)?;
        }
        let length = |radius| input.resolution.length(radius);
        let entry = |(p, known): &(usize, Known)| Entry {
            p: *p,
            status: known.status(),
            objective: known.best.as_ref().map(|&(radius, _)| length(radius)),
            lower_bound: (!known.infeasible).then(|| length(known.bound)),
            open: input.sites.names(known.best.as_ref().map_or(&[], |(_, plan)| plan.sites())),
            stop: known.stop.or(watch.cause()).filter(|_| !known.is_settled()),
        };
        Ok(Self {
            format: FORMAT,
            command: "sweep",
            alpha: problem.alpha,
            keep: input.sites.names(&problem.keep),
            exclude: input.sites.names(&problem.exclude),
            results: all.iter().map(entry).collect(),
            resolution: input.resolution.step(),
            rounded: !input.resolution.is_exact(),
            metric: input.measure,
        })
    }
}

/// Gives each open p an equal share of the time that is left when its turn comes.
fn round(
    instance: &dyn Instance,
    problem: &Problem,
    all: &mut [(usize, Known)],
    settings: &Settings,
    watch: &Watch,
) -> Result<(), Error> {
    let open: Vec<_> = all.iter_mut().filter(|(_, known)| known.wants_time()).collect();
    let mut problem = problem.clone();
    for (waiting, (p, known)) in (1..=open.len() as u32).rev().zip(open) {
        let share = watch.time_left() / waiting;
        // A run starts from nothing, so with no more time it would only repeat itself.
        if watch.is_over() || known.share >= Some(share) {
            continue;
        }
        problem.p = *p;
        let mut part = watch.next(share);
        let solution = solve(instance, &problem, settings, &mut part)?;
        known.stop = part.finish(solution.stop);
        known.share = Some(share);
        known.infeasible = solution.status == Status::Infeasible;
        if !known.infeasible {
            known.bound = known.bound.max(solution.lower_bound);
        }
        known.offer(solution.radius.zip(solution.plan));
    }
    Ok(())
}

/// One more site never hurts. So a plan carries over to the next p, and a bound to the one before.
fn share_findings(
    instance: &dyn Instance,
    problem: &Problem,
    all: &mut [(usize, Known)],
) -> Result<(), Error> {
    for next in 1..all.len() {
        let (fewer, more) = (&all[next - 1].1, &all[next].1);
        let Some((radius, plan)) = &fewer.best else { continue };
        if more.share.is_none() || more.best.as_ref().is_some_and(|(own, _)| own <= radius) {
            continue;
        }
        let is_spare = |site: &Site| !plan.contains(*site) && !problem.exclude.contains(site);
        let Some(spare) = Site::all(instance.sites()).find(is_spare) else { continue };
        let grown = Plan::new(plan.sites().iter().copied().chain([spare]))?;
        let radius = score(instance, problem.alpha, &grown)?.radius;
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
