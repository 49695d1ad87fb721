//! What is known about each p of a range, and how one p helps its neighbours.

use std::ops::RangeInclusive;
use std::time::Duration;

use alphacenter_core::{Error, Problem, Radius, Settings, Status};

use super::growth::{Graded, Growth};
use crate::analysis::Monitor;
use crate::analysis::refine::Refinement;
use crate::input::{Input, Resolution};
use crate::result::StopReason;

/// A shorter run would hardly get beyond its first plan. Some p are then only given the plan before.
const LEAST_SHARE: Duration = Duration::from_millis(50);

/// What is known about one p.
#[derive(Default)]
pub struct Known {
    pub p: usize,
    /// That of the radius and the bound, once there is one.
    pub resolution: Option<Resolution>,
    pub best: Option<Graded>,
    pub bound: Radius,
    pub infeasible: bool,
    pub stop: Option<StopReason>,
    /// The time that its last run was allowed.
    share: Option<Duration>,
}

impl Known {
    pub fn status(&self) -> Status {
        match &self.best {
            Some(best) if best.radius == self.bound => Status::Optimal,
            Some(_) => Status::Feasible,
            None if self.infeasible => Status::Infeasible,
            None => Status::Unknown,
        }
    }

    pub fn is_settled(&self) -> bool {
        matches!(self.status(), Status::Optimal | Status::Infeasible)
    }

    fn needs_time(&self) -> bool {
        !self.is_settled() && self.stop.is_none_or(|stop| stop == StopReason::TimeLimit)
    }

    /// Takes `found` unless it is worse. Returns whether it did.
    fn offer(&mut self, found: Graded) -> bool {
        if found.limiting.is_some() {
            self.bound = found.radius;
        }
        let rank = |graded: &Graded| (graded.radius, graded.mean);
        let is_taken = self.best.as_ref().is_none_or(|best| rank(&found) <= rank(best));
        if is_taken {
            self.best = Some(found);
        }
        is_taken
    }
}

pub struct Range<'a> {
    first: &'a Input,
    /// The input at each other resolution that some p has needed.
    others: Vec<Input>,
    pub problem: &'a Problem,
    /// In ascending order of p.
    pub known: Vec<Known>,
}

impl<'a> Range<'a> {
    pub fn new(first: &'a Input, problem: &'a Problem, range: RangeInclusive<usize>) -> Self {
        let known = range.map(|p| Known { p, ..Known::default() }).collect();
        Self { first, others: Vec::new(), problem, known }
    }

    pub fn input_of(&self, known: &Known) -> &Input {
        at(self.first, &self.others, known.resolution)
    }

    /// Gives each unsettled p an equal share of the time that is left when its turn comes.
    pub fn round(&mut self, settings: &Settings, monitor: &mut Monitor<'_>) -> Result<(), Error> {
        let open: Vec<_> =
            (0..self.known.len()).filter(|&at| self.known[at].needs_time()).collect();
        for (waiting, index) in (1..=open.len() as u32).rev().zip(open) {
            let share = (monitor.time_left() / waiting).max(LEAST_SHARE);
            // A proof starts from nothing, so with no more time it would only repeat itself.
            if monitor.cause().is_none() && self.known[index].share < Some(share) {
                monitor.for_at_most(share, |monitor| self.solve(index, settings, monitor))?;
                self.known[index].share = Some(share);
            }
        }
        Ok(())
    }

    /// Starts from this p's own plan, or else from that of the p before.
    fn solve(
        &mut self,
        index: usize,
        settings: &Settings,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), Error> {
        let mut problem = self.problem.clone();
        problem.p = self.known[index].p;
        let from = self.known[..=index].iter().rev().take(2).find(|known| known.best.is_some());
        let input = self.input_of(from.unwrap_or(&self.known[index]));
        let start = from.and_then(|known| Some(&known.best.as_ref()?.plan));
        let refinement = Refinement::new(settings, &problem).starting_from(start);
        let (solution, rescaled) =
            refinement.run(input, monitor, |mut attempt| attempt.solve(&problem))?;
        let input = rescaled.as_ref().unwrap_or(input);
        let graded = |plan| Growth::new(&*input.instance, &problem, plan).graded();
        let (found, resolution) =
            (solution.plan.as_ref().map(graded).transpose()?, Some(input.resolution));
        let is_new = at(self.first, &self.others, resolution).resolution != input.resolution;
        self.others.extend(rescaled.filter(|_| is_new));
        let known = &mut self.known[index];
        if known.resolution != resolution {
            *known = Known { p: known.p, resolution, ..Known::default() };
        }
        known.stop = solution.stop.map(|stop| monitor.reason(stop.into()));
        known.infeasible = solution.status == Status::Infeasible;
        if !known.infeasible {
            known.bound = known.bound.max(solution.lower_bound);
        }
        found.into_iter().for_each(|found| _ = known.offer(found));
        Ok(())
    }

    /// Opening one more site never raises the radius. So a plan carries over to the next p, and a
    /// bound to the one before, as long as the two have the same resolution.
    pub fn share_findings(&mut self) -> Result<(), Error> {
        let mut growth = None;
        for next in 1..self.known.len() {
            let Ok([fewer, more]) = self.known.get_disjoint_mut([next - 1, next]) else { continue };
            let is_behind = |best: &&Graded| {
                more.resolution.is_none_or(|resolution| fewer.resolution == Some(resolution))
                    && more
                        .best
                        .as_ref()
                        .is_none_or(|own| own.radius > best.radius || more.share.is_none())
            };
            let Some(best) = fewer.best.as_ref().filter(is_behind) else {
                growth = None;
                continue;
            };
            let instance = &*at(self.first, &self.others, fewer.resolution).instance;
            let growing =
                growth.get_or_insert_with(|| Growth::new(instance, self.problem, &best.plan));
            growing.grow();
            more.resolution = fewer.resolution;
            if !more.offer(growing.graded()?) {
                growth = None;
            }
        }
        for next in (1..self.known.len()).rev() {
            let Known { bound, infeasible, resolution, .. } = self.known[next];
            let fewer = &mut self.known[next - 1];
            if fewer.resolution.is_none() || fewer.resolution == resolution {
                (fewer.resolution, fewer.bound) = (resolution, fewer.bound.max(bound));
            }
            fewer.infeasible |= infeasible;
        }
        Ok(())
    }
}

fn at<'a>(first: &'a Input, others: &'a [Input], resolution: Option<Resolution>) -> &'a Input {
    others.iter().find(|other| Some(other.resolution) == resolution).unwrap_or(first)
}
