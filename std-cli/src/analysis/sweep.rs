//! How many sites are needed: the best radius for each p of a range, within one time limit.

use std::ops::RangeInclusive;
use std::time::Duration;

use alphacenter_core::{
    Error, Objective, Plan, Problem, ProblemParts, Radius, Settings, Site, Status, score,
};
use serde::Serialize;

use super::Monitor;
use super::refine::Refinement;
use super::search::with_marks;
use crate::input::{Input, Length, Measure, Resolution, Scored};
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
    /// The coarsest of any entry.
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
    /// By how much rounding can have moved the radius, if that is more than one part in 100,000.
    pub rounding_error: Option<Length>,
    /// Why this p is not settled, if it is not.
    pub stop: Option<StopReason>,
}

/// What is known about one p.
#[derive(Default)]
struct Known {
    /// That of the radius and the bound, once a search has run.
    resolution: Option<Resolution>,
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

/// The input at each resolution that some p has needed.
struct Inputs<'a> {
    first: &'a Input,
    others: Vec<Input>,
}

impl Inputs<'_> {
    fn at(&self, resolution: Option<Resolution>) -> &Input {
        self.others.iter().find(|other| Some(other.resolution) == resolution).unwrap_or(self.first)
    }

    fn add(&mut self, input: Input) {
        if self.at(Some(input.resolution)).resolution != input.resolution {
            self.others.push(input);
        }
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
        let problem = &with_marks(problem, input);
        for p in [range.start(), range.end()] {
            with_p(problem, *p).validate(&*input.instance)?;
        }
        let mut all: Vec<_> = range.map(|p| (p, Known::default())).collect();
        let mut inputs = Inputs { first: input, others: Vec::new() };
        // The second round gives the remaining time to the runs that the first one stopped.
        for _ in 0..2 {
            round(&mut inputs, problem, &mut all, settings, monitor)?;
            share_findings(&inputs, problem, &mut all)?;
        }
        let cause = monitor.cause();
        let entry = |(p, known): &(usize, Known)| {
            let (input, best) = (inputs.at(known.resolution), known.best.as_ref());
            let (objective, alpha) = (Objective::Closest, problem.alpha);
            let scored = best.map(|&(radius, ref plan)| Scored { plan, objective, alpha, radius });
            SweepEntry {
                p: *p,
                status: known.status(),
                objective: best.map(|&(radius, _)| input.resolution.length(radius)),
                lower_bound: (!known.infeasible).then(|| input.resolution.length(known.bound)),
                open: input.sites.names(best.map_or(&[], |(_, plan)| plan.sites())),
                rounding_error: scored.and_then(|scored| input.rounding_error(scored)),
                stop: known.stop.or(cause).filter(|_| !known.is_settled()),
            }
        };
        let used = all.iter().filter_map(|(_, known)| known.resolution);
        let coarsest = used.reduce(|a, b| if a.is_finer_than(b) { b } else { a });
        let ProblemParts { alpha, keep, exclude, p: _, move_limit: _ } = problem.parts();
        Ok(Self {
            format: FORMAT,
            command: "sweep",
            alpha,
            keep: input.sites.names(keep),
            exclude: input.sites.names(exclude),
            results: all.iter().map(entry).collect(),
            resolution: coarsest.unwrap_or(input.resolution).step(),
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
    inputs: &mut Inputs<'_>,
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
        let (input, problem) = (inputs.at(known.resolution), with_p(problem, *p));
        let refinement =
            Refinement { settings, objective: Objective::Closest, alpha: problem.alpha };
        let (solution, rescaled) = monitor.for_at_most(share, |monitor| {
            refinement.run(input, monitor, |mut attempt| attempt.solve(&problem))
        })?;
        let resolution = Some(rescaled.as_ref().unwrap_or(input).resolution);
        if known.resolution != resolution {
            *known = Known { resolution, ..Known::default() };
        }
        rescaled.into_iter().for_each(|rescaled| inputs.add(rescaled));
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
/// bound to the one before, as long as the two have the same resolution.
fn share_findings(
    inputs: &Inputs<'_>,
    problem: &Problem,
    all: &mut [(usize, Known)],
) -> Result<(), Error> {
    // One more site breaks no condition, unless that site is excluded.
    let ProblemParts { alpha, exclude, p: _, keep: _, move_limit: _ } = problem.parts();
    for next in 1..all.len() {
        let (fewer, more) = (&all[next - 1].1, &all[next].1);
        let Some((radius, plan)) = &fewer.best else { continue };
        if more.share.is_none()
            || more.resolution != fewer.resolution
            || more.best.as_ref().is_some_and(|(own, _)| own <= radius)
        {
            continue;
        }
        let instance = &*inputs.at(more.resolution).instance;
        let is_spare = |site: &Site| !plan.contains(*site) && !exclude.contains(site);
        let Some(spare) = Site::all(instance.sites()).find(is_spare) else { continue };
        let grown = Plan::new(plan.sites().iter().copied().chain([spare]))?;
        let radius = score(instance, alpha, &grown)?.radius;
        all[next].1.offer(radius.map(|radius| (radius, grown)));
    }
    for next in (1..all.len()).rev() {
        let Known { bound, infeasible, resolution, .. } = all[next].1;
        let fewer = &mut all[next - 1].1;
        if fewer.resolution.is_none() || fewer.resolution == resolution {
            (fewer.resolution, fewer.bound) = (resolution, fewer.bound.max(bound));
        }
        fewer.infeasible |= infeasible;
    }
    Ok(())
}
