//! Hearing of progress, and stopping a run. The solver reads no clock: a time limit is an observer.

use core::ops::ControlFlow;

use crate::model::{Plan, Radius, Statistics};

/// Hears of every better plan and bound, and is called at short intervals of work in between.
///
/// `()` is the observer that never stops a run, and a closure over `&Progress` is one too.
pub trait Observer {
    /// Returns `Break` to end the run with its best plan and bound.
    fn observe(&mut self, progress: &Progress<'_>) -> ControlFlow<()>;
}

impl Observer for () {
    fn observe(&mut self, _progress: &Progress<'_>) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
}

impl<F: FnMut(&Progress<'_>) -> ControlFlow<()>> Observer for F {
    fn observe(&mut self, progress: &Progress<'_>) -> ControlFlow<()> {
        self(progress)
    }
}

/// The state of a run.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress<'a> {
    /// Why the observer is called.
    pub event: Event,
    /// The best plan so far.
    pub plan: Option<&'a Plan>,
    /// The radius of `plan`.
    pub radius: Option<Radius>,
    /// No plan has a smaller radius.
    pub lower_bound: Radius,
    /// The cost so far.
    pub statistics: Statistics,
}

/// Why an observer is called.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Event {
    /// The plan has a smaller radius, or the same with fewer moves or a smaller mean.
    BetterPlan,
    /// The lower bound rose.
    BetterBound,
    /// Some work was done.
    Tick,
}
