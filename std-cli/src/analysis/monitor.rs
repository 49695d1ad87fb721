//! Time limits and stop requests. The solver's own calls check them, so no thread is needed.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use alphacenter_core::{Observer, Progress, Radius};

use crate::input::{Input, Length, Resolution};
use crate::result::outcome::Moment;
use crate::result::{Outcome, StopReason};

/// Hears of the radius and the lower bound, in the input's units.
struct Listener<'a> {
    resolution: Resolution,
    listen: Box<dyn FnMut(Option<Length>, Length) + 'a>,
}

/// The observer of one search or analysis. It stops the run at a time limit or on request, and
/// records how the radius and the bound changed.
pub struct Monitor<'a> {
    pub(super) started: Instant,
    time_limit: Duration,
    should_stop: Box<dyn FnMut() -> bool + 'a>,
    listener: Option<Listener<'a>>,
    is_interrupted: bool,
    history: Vec<Moment>,
}

impl<'a> Monitor<'a> {
    /// Allows `time_limit` from now. `Duration::MAX` is no limit.
    pub fn new(time_limit: Duration) -> Self {
        let (should_stop, listener) = (Box::new(|| false), None);
        let (started, history) = (Instant::now(), Vec::new());
        Self { started, time_limit, should_stop, listener, is_interrupted: false, history }
    }

    /// Interrupts the run once `should_stop` returns true. It is called often, so keep it cheap.
    pub fn stop_when(self, should_stop: impl FnMut() -> bool + 'a) -> Self {
        Self { should_stop: Box::new(should_stop), ..self }
    }

    /// Tells `listen` the radius so far and the lower bound of a search on `input`. It is called
    /// often, so keep it cheap.
    pub fn with_progress(
        self,
        input: &Input,
        listen: impl FnMut(Option<Length>, Length) + 'a,
    ) -> Self {
        let listener = Listener { resolution: input.resolution, listen: Box::new(listen) };
        Self { listener: Some(listener), ..self }
    }

    /// Completes the outcome of the monitored search: it gets the history that a report plots, and
    /// its stop reason tells an interruption from the time limit.
    pub fn conclude(mut self, mut outcome: Outcome) -> Outcome {
        self.record(outcome.raw.bounds);
        outcome.stop = outcome.stop.map(|stop| self.reason(stop));
        outcome.raw.history = self.history;
        outcome
    }

    /// Starts the history again, for a search at `resolution`.
    pub(crate) fn begin(&mut self, resolution: Resolution) {
        self.history.clear();
        self.listener.iter_mut().for_each(|listener| listener.resolution = resolution);
    }

    /// Runs `search` with no more than `share` of the time that is left.
    pub(crate) fn for_at_most<T>(
        &mut self,
        share: Duration,
        search: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let whole = self.time_limit;
        self.time_limit = whole.min(self.started.elapsed().saturating_add(share));
        let result = search(self);
        self.time_limit = whole;
        result
    }

    /// [`Self::for_at_most`] for a search that is not the result's, and leaves no trace here.
    pub(crate) fn aside<T>(&mut self, share: Duration, search: impl FnOnce(&mut Self) -> T) -> T {
        let (history, listener) = (std::mem::take(&mut self.history), self.listener.take());
        let result = self.for_at_most(share, search);
        (self.history, self.listener) = (history, listener);
        result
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
        if let Some(Listener { resolution, listen }) = &mut self.listener {
            listen(bounds.0.map(|radius| resolution.length(radius)), resolution.length(bounds.1));
        }
        ControlFlow::Continue(())
    }
}
