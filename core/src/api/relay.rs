//! The caller's observer, as the runs of one call hear from it.

use core::ops::ControlFlow;

use crate::context::{Event, Observer, Progress};
use crate::model::{Plan, Radius, Solution};

#[derive(Default)]
pub(super) struct Relay<'a> {
    observer: Option<&'a mut dyn Observer>,
    /// A request to stop holds for every later run.
    is_stopped: bool,
    /// What the observer is shown while the runs are about another problem.
    pub fixed: Option<Bounds>,
}

#[derive(Default)]
pub(super) struct Bounds {
    plan: Option<Plan>,
    radius: Option<Radius>,
    lower_bound: Radius,
}

impl Bounds {
    pub fn of(solution: &Solution) -> Self {
        let Solution { ref plan, radius, lower_bound, .. } = *solution;
        Self { plan: plan.clone(), radius, lower_bound }
    }
}

impl<'a> Relay<'a> {
    pub fn new(observer: Option<&'a mut dyn Observer>) -> Self {
        Self { observer, ..Self::default() }
    }

    /// Tells of a plan that was found while the bounds were fixed.
    pub fn announce(&mut self, solution: &Solution) {
        let Solution { ref plan, radius, lower_bound, statistics, .. } = *solution;
        let (event, plan) = (Event::BetterPlan, plan.as_ref());
        _ = self.observe(&Progress { event, plan, radius, lower_bound, statistics });
    }
}

impl Observer for Relay<'_> {
    fn observe(&mut self, progress: &Progress<'_>) -> ControlFlow<()> {
        let shown = match self.fixed {
            Some(Bounds { ref plan, radius, lower_bound }) => Progress {
                event: Event::Tick,
                plan: plan.as_ref(),
                radius,
                lower_bound,
                ..*progress
            },
            None => *progress,
        };
        self.is_stopped |= self.observer.as_mut().is_some_and(|to| to.observe(&shown).is_break());
        if self.is_stopped { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}
