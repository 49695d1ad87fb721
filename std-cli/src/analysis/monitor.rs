//! Time limits and stop requests. The solver's own calls check them, so no thread is needed.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use alphacenter_core::{Observer, Progress, Radius};

use crate::result::outcome::Moment;
use crate::result::{Outcome, StopReason};

/// The observer of one search or analysis. It stops the run at a time limit or on request, and
/// records how the radius and the bound changed.
pub struct Monitor<'a> {
    started: Instant,
    time_limit: Duration,
    should_stop: Box<dyn FnMut() -> bool + 'a>,
    observer: Box<dyn Observer + 'a>,
    is_interrupted: bool,
    history: Vec<Moment>,
}

impl<'a> Monitor<'a> {
    /// Allows `time_limit` from now. `Duration::MAX` is no limit.
    pub fn new(time_limit: Duration) -> Self {
        let (should_stop, observer) = (Box::new(|| false), Box::new(()));
        let (started, history) = (Instant::now(), Vec::new());
        Self { started, time_limit, should_stop, observer, is_interrupted: false, history }
    }

    /// Interrupts the run once `should_stop` returns true. It is called often, so keep it cheap.
    pub fn stop_when(self, should_stop: impl FnMut() -> bool + 'a) -> Self {
        Self { should_stop: Box::new(should_stop), ..self }
    }

    /// Passes the solver's progress on to `observer`, which can also interrupt the run.
    pub fn with_observer(self, observer: impl Observer + 'a) -> Self {
        Self { observer: Box::new(observer), ..self }
    }

    /// Completes the outcome of the monitored search: it gets the history that a report plots, and
    /// its stop reason tells an interruption from the time limit.
    pub fn conclude(mut self, mut outcome: Outcome) -> Outcome {
        self.record(outcome.raw.bounds);
        outcome.stop = outcome.stop.map(|stop| self.reason(stop));
        outcome.raw.history = self.history;
        outcome
    }

    pub(crate) fn time_left(&self) -> Duration {
        self.time_limit.saturating_sub(self.started.elapsed())
    }

    /// Why a run would be stopped now.
    pub(crate) fn cause(&mut self) -> Option<StopReason> {
        self.is_interrupted = self.is_interrupted || (self.should_stop)();
        if self.is_interrupted {
            return Some(StopReason::Interrupted);
        }
        self.time_left().is_zero().then_some(StopReason::TimeLimit)
    }

    /// The solver does not know why its observer stopped it, so every such stop arrives as the
    /// time limit. This corrects it after an interruption.
    pub(crate) fn reason(&self, stop: StopReason) -> StopReason {
        match stop {
            StopReason::TimeLimit if self.is_interrupted => StopReason::Interrupted,
            other => other,
        }
    }

    fn record(&mut self, (radius, bound): (Option<Radius>, Radius)) {
        self.history.push(Moment { elapsed: self.started.elapsed(), radius, bound });
    }
}

impl Observer for Monitor<'_> {
    fn observe(&mut self, progress: &Progress<'_>) -> ControlFlow<()> {
        let bounds = (progress.radius, progress.lower_bound);
        if self.history.last().is_none_or(|last| (last.radius, last.bound) != bounds) {
            self.record(bounds);
        }
        if self.cause().is_some() {
            return ControlFlow::Break(());
        }
        let flow = self.observer.observe(progress);
        self.is_interrupted = flow.is_break();
        flow
    }
}
