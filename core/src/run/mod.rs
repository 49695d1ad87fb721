//! What one call of the solver has achieved and spent, and whether it may go on.

#[cfg(feature = "std")]
mod lend;

use alloc::vec::Vec;

use crate::certify::{Recorder, Step};
use crate::cover::{NewProver, prover_for};
use crate::score::score_sites;
use crate::{
    Event, Instance, Memory, Observer, Plan, Progress, Radius, Settings, Site, Solution,
    Statistics, Status, Stop,
};

/// Work between two calls of the observer: some 20 µs on a desktop, 3 ms on a Cortex-M4.
const TICK_WORK: u64 = 1 << 16;

/// The best plan and bound, the counters and the observer.
pub(crate) struct Run<'a> {
    pub instance: &'a dyn Instance,
    pub memory: &'a Memory,
    pub statistics: Statistics,
    pub new_prover: NewProver,
    pub recorder: Option<&'a mut dyn Recorder>,
    #[cfg(feature = "std")]
    pub crew: Option<crate::crew::Crew<'a>>,
    /// The most that other threads have held.
    helpers_memory: u64,
    observer: &'a mut dyn Observer,
    lookup_work: u64,
    work_limit: u64,
    next_tick: u64,
    interrupted: bool,
    best: Option<(Plan, Radius)>,
    /// Room for the best plan, taken before anything else so that it never splits a small heap.
    spare: Vec<Site>,
    lower_bound: Radius,
    infeasible: bool,
}

impl<'a> Run<'a> {
    #[inline(always)]
    pub fn new(
        instance: &'a dyn Instance,
        memory: &'a Memory,
        settings: &Settings,
        observer: &'a mut dyn Observer,
    ) -> Self {
        Self {
            instance,
            memory,
            statistics: Statistics::default(),
            new_prover: prover_for(settings),
            recorder: None,
            #[cfg(feature = "std")]
            crew: None,
            helpers_memory: 0,
            observer,
            lookup_work: instance.lookup_work().into(),
            work_limit: settings.work_limit.unwrap_or(u64::MAX),
            next_tick: TICK_WORK,
            interrupted: false,
            best: None,
            spare: Vec::new(),
            lower_bound: Radius(0),
            infeasible: false,
        }
    }

    pub fn reserve_plan(&mut self, p: usize) {
        self.spare.reserve_exact(p);
    }

    pub fn work(&self) -> u64 {
        self.statistics.work
    }

    #[inline]
    pub fn spend(&mut self, work: usize) {
        self.statistics.work += work as u64;
    }

    /// Pays for reading `count` distances from the instance.
    #[inline]
    pub fn spend_lookups(&mut self, count: usize) {
        self.statistics.work += count as u64 * self.lookup_work;
    }

    /// Calls the observer if that is due. For work that is finished even if it asks to stop.
    #[inline]
    pub fn tick(&mut self) {
        if self.work() >= self.next_tick {
            self.next_tick = self.work() + TICK_WORK;
            self.notify(Event::Tick);
        }
    }

    /// Fails once the work budget is spent or the observer has asked to stop.
    #[inline]
    pub fn poll(&mut self) -> Result<(), Stop> {
        self.tick();
        if self.interrupted {
            Err(Stop::Observer)
        } else if self.work() >= self.work_limit {
            Err(Stop::WorkLimit)
        } else {
            Ok(())
        }
    }

    /// Polls while waiting on something that counts no work.
    #[cfg(feature = "std")]
    pub fn poll_idle(&mut self) -> Result<(), Stop> {
        self.notify(Event::Tick);
        self.poll()
    }

    /// Passes a step of the proof to the certificate, if one is being written.
    pub fn certify(&mut self, step: Step<'_, '_>) {
        if let Some(recorder) = &mut self.recorder {
            recorder.record(step, self.instance);
        }
    }

    pub fn plan(&self) -> Option<&Plan> {
        self.best.as_ref().map(|(plan, _)| plan)
    }

    pub fn radius(&self) -> Option<Radius> {
        self.best.as_ref().map(|&(_, radius)| radius)
    }

    pub fn lower_bound(&self) -> Radius {
        self.lower_bound
    }

    /// The largest radius that would be an improvement, or `None` once the question is settled.
    pub fn target(&self, alpha: usize) -> Option<Radius> {
        match self.radius() {
            Some(radius) => (radius > self.lower_bound).then(|| Radius(radius.0 - 1)),
            None => (!self.infeasible).then(|| Radius::ceiling(alpha)),
        }
    }

    /// The radius of `plan`, straight from the instance.
    pub fn score(&mut self, plan: &Plan, alpha: usize) -> Option<Radius> {
        self.statistics.work +=
            self.instance.customers() as u64 * plan.sites().len() as u64 * self.lookup_work;
        score_sites(self.instance, alpha, plan.sites()).radius
    }

    /// Takes `plan` as the best unless it is worse. No search is trusted with its own radius.
    pub fn offer(&mut self, plan: Plan, alpha: usize) {
        if self.plan() == Some(&plan) {
            return;
        }
        let Some(radius) = self.score(&plan, alpha) else { return };
        if self.radius().is_none_or(|best| radius <= best) {
            self.record(&plan, radius);
        }
    }

    /// Takes `plan`, which the caller has scored, as the best.
    pub fn record(&mut self, plan: &Plan, radius: Radius) {
        let mut sites = self
            .best
            .take()
            .map_or_else(|| core::mem::take(&mut self.spare), |(best, _)| best.into_sites());
        sites.clear();
        sites.extend_from_slice(plan.sites());
        self.best = Some((Plan::from_distinct(sites), radius));
        self.notify(Event::BetterPlan);
    }

    /// Records that no plan has a radius below `bound`.
    pub fn raise_bound(&mut self, bound: Radius) {
        if bound > self.lower_bound {
            self.lower_bound = bound;
            self.notify(Event::BetterBound);
        }
    }

    /// Records that no plan beats the best one or, without one, that there is no plan.
    pub fn settle(&mut self) {
        match self.radius() {
            Some(radius) => self.raise_bound(radius),
            None => self.infeasible = true,
        }
    }

    pub fn finish(mut self, stop: Option<Stop>) -> Solution {
        self.statistics.peak_memory = self.memory.peak() + self.helpers_memory;
        let radius = self.radius();
        let status = match radius {
            Some(radius) if radius == self.lower_bound => Status::Optimal,
            Some(_) => Status::Feasible,
            None if self.infeasible => Status::Infeasible,
            None => Status::Unknown,
        };
        let Self { best, lower_bound, statistics, .. } = self;
        Solution { status, plan: best.map(|(plan, _)| plan), radius, lower_bound, stop, statistics }
    }

    fn notify(&mut self, event: Event) {
        self.statistics.peak_memory = self.memory.peak() + self.helpers_memory;
        let progress = Progress {
            event,
            plan: self.best.as_ref().map(|(plan, _)| plan),
            radius: self.best.as_ref().map(|&(_, radius)| radius),
            lower_bound: self.lower_bound,
            statistics: self.statistics,
        };
        self.interrupted |= self.observer.observe(&progress).is_break();
    }
}
