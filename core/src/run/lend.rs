//! A run that goes on with other threads, or with things that do not live as long as it does.

use core::mem::take;

use super::Run;
use crate::certify::{Recorder, Scribe};
use crate::crew::Crew;
use crate::{Instance, Statistics};

impl Run<'_> {
    pub fn scribe(&mut self) -> Option<&mut Scribe> {
        self.recorder.as_mut().map(|recorder| recorder.scribe())
    }

    /// Moves a helper's counts to `total`.
    pub fn hand_in(&mut self, total: &mut Statistics) {
        self.next_tick = self.next_tick.saturating_sub(self.work());
        total.add(take(&mut self.statistics));
    }

    /// Takes over the counts of other threads. Their `peak_memory` is a running total, and stays.
    pub fn count_helpers(&mut self, theirs: &mut Statistics) {
        self.helpers_memory = self.helpers_memory.max(theirs.peak_memory);
        self.statistics.add(*theirs);
        *theirs = Statistics { peak_memory: theirs.peak_memory, ..Statistics::default() };
    }

    /// Lets `body` carry the run on over `instance` and with `crew`, for at most `work`.
    pub fn lend<T>(
        &mut self,
        instance: &dyn Instance,
        crew: Option<Crew<'_>>,
        work: u64,
        body: impl FnOnce(&mut Run<'_>) -> T,
    ) -> T {
        let mut inner = Run {
            instance,
            lookup_work: instance.lookup_work().into(),
            work_limit: self.work_limit.min(self.work().saturating_add(work)),
            recorder: self.recorder.as_mut().map(|recorder| &mut **recorder as &mut dyn Recorder),
            observer: &mut *self.observer,
            best: self.best.take(),
            spare: take(&mut self.spare),
            crew,
            ..*self
        };
        let result = body(&mut inner);
        let Run {
            statistics,
            helpers_memory,
            next_tick,
            interrupted,
            best,
            spare,
            lower_bound,
            infeasible,
            ..
        } = inner;
        (self.statistics, self.helpers_memory, self.next_tick) =
            (statistics, helpers_memory, next_tick);
        (self.best, self.spare, self.lower_bound) = (best, spare, lower_bound);
        (self.interrupted, self.infeasible) = (interrupted, infeasible);
        result
    }
}

impl Statistics {
    fn add(&mut self, other: Self) {
        self.work += other.work;
        self.nodes += other.nodes;
        self.pivots += other.pivots;
        self.swaps += other.swaps;
    }
}
