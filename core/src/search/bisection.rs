//! A lower bound by bisection on the root LP.
//!
//! If the root LP refutes a radius, no plan is within it. Smaller radii are refuted sooner than
//! the target, so a run that is stopped before its tree ends still has a useful bound.

use super::{Strategy, apply_trivial_bound};
use crate::context::{Incumbent, Run, Task, Threads};
use crate::cover::Prover;
use crate::model::{Radius, Stop};

pub(super) struct RootBisection {
    /// The least radius that the root LP did not refute.
    unrefuted: Radius,
}

impl RootBisection {
    pub fn new() -> Self {
        Self { unrefuted: Radius(u64::MAX) }
    }

    /// By how much the lower bound could still rise on its way to `target`.
    pub fn width(&self, target: Radius, incumbent: &Incumbent) -> u64 {
        self.unrefuted.min(target).0.saturating_sub(incumbent.lower_bound().0)
    }

    /// Halves the width. A radius whose LP was stopped counts as not refuted.
    pub fn step(
        &mut self,
        target: Radius,
        prover: &mut dyn Prover,
        run: &mut Run<'_>,
    ) -> Result<(), Stop> {
        let middle = Radius(run.incumbent.lower_bound().0 + self.width(target, run.incumbent) / 2);
        let refuted = prover.root_refutes(middle, &mut run.budget, &mut run.log);
        match refuted {
            Ok(true) => run.raise_bound(Radius(middle.0 + 1)),
            _ => self.unrefuted = middle,
        }
        refuted.map(drop)
    }
}

/// Raises the lower bound to the least radius that the root LP does not refute.
pub(crate) fn bound_by_root(
    strategy: &Strategy<'_>,
    task: &Task<'_>,
    run: &mut Run<'_>,
) -> Result<(), Stop> {
    if let Some(layout) = strategy.first_layout(task, &mut run.budget)? {
        run.offer(&layout.plan(), task);
    }
    apply_trivial_bound(task, run)?;
    let Some(target) = run.incumbent.target(task.alpha) else { return Ok(()) };
    let mut prover =
        (strategy.new_prover)(task, target, Threads::default(), &mut run.budget, &mut run.log)?;
    if prover.root_refutes(target, &mut run.budget, &mut run.log)? {
        run.close_gap();
        return Ok(());
    }
    let mut bisection = RootBisection::new();
    while bisection.width(target, run.incumbent) > 0 {
        bisection.step(target, &mut *prover, run)?;
    }
    Ok(())
}
