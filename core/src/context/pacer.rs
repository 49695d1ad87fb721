//! Calling an observer during long work that is no run, such as building or assessing.

use super::budget::TICK_WORK;
use super::{Event, Observer, Progress};
use crate::model::{Radius, Statistics};

/// The work goes on whatever the observer answers.
pub(crate) struct Pacer<'a> {
    observer: &'a mut dyn Observer,
    statistics: Statistics,
    lookup_work: u64,
    since_tick: u64,
}

impl<'a> Pacer<'a> {
    /// For work on distances that each cost [`lookup_work`](crate::Instance::lookup_work).
    pub fn new(observer: &'a mut dyn Observer, lookup_work: u32) -> Self {
        let statistics = Statistics::default();
        Self { observer, statistics, lookup_work: lookup_work.into(), since_tick: 0 }
    }

    /// Shows the observer these counts.
    pub fn after(self, statistics: Statistics) -> Self {
        Self { statistics, ..self }
    }

    /// Notes that so many distances were read, and calls the observer if that is due.
    #[inline]
    pub fn read(&mut self, lookups: usize) {
        self.since_tick += lookups as u64 * self.lookup_work;
        if self.since_tick >= TICK_WORK {
            self.tick();
        }
    }

    fn tick(&mut self) {
        self.since_tick = 0;
        let (event, lower_bound, statistics) = (Event::Tick, Radius(0), self.statistics);
        let progress = Progress { event, plan: None, radius: None, lower_bound, statistics };
        _ = self.observer.observe(&progress);
    }
}
