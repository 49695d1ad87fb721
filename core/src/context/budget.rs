//! The work that a run has done and may still do, and the calls of its observer.

use super::{Event, Incumbent, Memory, Observer, Progress, Task};
use crate::model::{Statistics, Stop};

/// Work between two calls of the observer: some 20 µs on a desktop, and some 100,000 instructions
/// on a Cortex-M4. It affects no result.
pub(super) const TICK_WORK: u64 = if cfg!(feature = "std") { 1 << 16 } else { 1 << 12 };

pub(crate) struct Budget<'a> {
    pub statistics: Statistics,
    pub(super) work_limit: u64,
    next_tick: u64,
    is_interrupted: bool,
    /// The most that the workers have held together.
    workers_memory: u64,
    observer: &'a mut dyn Observer,
    /// These two are only read, to tell the observer.
    memory: &'a Memory,
    incumbent: &'a Incumbent,
}

impl<'a> Budget<'a> {
    pub fn new(
        work_limit: Option<u64>,
        observer: &'a mut dyn Observer,
        memory: &'a Memory,
        incumbent: &'a Incumbent,
    ) -> Self {
        Self {
            statistics: Statistics::default(),
            work_limit: work_limit.unwrap_or(u64::MAX),
            next_tick: TICK_WORK,
            is_interrupted: false,
            workers_memory: 0,
            observer,
            memory,
            incumbent,
        }
    }

    pub fn work(&self) -> u64 {
        self.statistics.work
    }

    /// Without `std` the processor is slow, so this also calls the observer when that is due.
    #[cfg_attr(feature = "std", inline)]
    #[cfg_attr(not(feature = "std"), inline(never))]
    pub fn spend(&mut self, work: usize) {
        self.statistics.work += work as u64;
        if !cfg!(feature = "std") {
            self.tick();
        }
    }

    /// Pays for reading `count` distances from the task's instance.
    #[cfg_attr(feature = "std", inline)]
    #[cfg_attr(not(feature = "std"), inline(never))]
    pub fn spend_lookups(&mut self, count: usize, task: &Task<'_>) {
        self.statistics.work += count as u64 * u64::from(task.lookup_work);
        if !cfg!(feature = "std") {
            self.tick();
        }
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
        if self.is_interrupted {
            Err(Stop::Observer)
        } else if self.work() >= self.work_limit {
            Err(Stop::WorkLimit)
        } else {
            Ok(())
        }
    }

    /// Whether the observer has asked to stop, for the middle of a long step. The work limit is not
    /// looked at, so that it ends a run at the same place on every target. Without `std` no step
    /// is long, and this is false.
    #[inline]
    pub fn should_stop(&mut self) -> bool {
        cfg!(feature = "std") && {
            self.tick();
            self.is_interrupted
        }
    }

    /// Fails if the run [should stop](Self::should_stop).
    #[inline]
    pub fn poll_observer(&mut self) -> Result<(), Stop> {
        if self.should_stop() { Err(Stop::Observer) } else { Ok(()) }
    }

    /// Runs `body`, which meets [`Stop::WorkLimit`] after at most `work` more.
    pub fn for_at_most<T>(&mut self, work: u64, body: impl FnOnce(&mut Self) -> T) -> T {
        let whole = self.limit_to(work);
        let result = body(self);
        self.work_limit = whole;
        result
    }

    /// Returns the limit before.
    pub(super) fn limit_to(&mut self, work: u64) -> u64 {
        let limit = self.work_limit.min(self.work().saturating_add(work));
        core::mem::replace(&mut self.work_limit, limit)
    }

    /// The counts so far, with the peak memory of all threads, and of any earlier run.
    pub(super) fn totals(&self) -> Statistics {
        let peak_memory = self.statistics.peak_memory.max(self.memory.peak() + self.workers_memory);
        Statistics { peak_memory, ..self.statistics }
    }

    pub(super) fn notify(&mut self, event: Event) {
        let (incumbent, statistics) = (self.incumbent, self.totals());
        let (radius, lower_bound) = (incumbent.radius(), incumbent.lower_bound());
        let answer = incumbent.with_plan(|plan| {
            self.observer.observe(&Progress { event, plan, radius, lower_bound, statistics })
        });
        self.is_interrupted |= answer.is_break();
    }
}

#[cfg(feature = "std")]
impl Budget<'_> {
    /// Polls while waiting on something that counts no work.
    pub fn poll_idle(&mut self) -> Result<(), Stop> {
        self.notify(Event::Tick);
        self.poll()
    }

    /// On a worker: moves its counts to those that the main thread has yet to collect.
    pub fn move_counts_to(&mut self, pending: &mut Statistics) {
        move_counts(&mut self.statistics, pending);
    }

    /// On the main thread: takes the workers' counts. Their peak memory is a total, and stays.
    pub fn collect_counts(&mut self, pending: &mut Statistics) {
        self.workers_memory = self.workers_memory.max(pending.peak_memory);
        move_counts(pending, &mut self.statistics);
    }
}

#[cfg(feature = "std")]
fn move_counts(from: &mut Statistics, to: &mut Statistics) {
    let Statistics { work, nodes, pivots, swaps, peak_memory } = *from;
    *from = Statistics { peak_memory, ..Statistics::default() };
    to.work += work;
    to.nodes += nodes;
    to.pivots += pivots;
    to.swaps += swaps;
}
