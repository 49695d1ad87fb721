//! Raises the lower bound, for a run that stops before its proof.
//!
//! A second tree aims at the middle of the gap, and its target falls with each node until the tree
//! ends. What is refuted for one target is refuted for all below, so no node is searched twice, and
//! the last target is refuted. It is bisection that cannot stall on a hard radius. The idea is this
//! project's.

use core::ops::ControlFlow;

use super::neighbours::Neighbours;
use super::tree::{Step, Tree};
use crate::context::{Run, Task};
use crate::model::{Radius, Stop};
use crate::objectives::Objective;

pub(super) struct Descent<'a> {
    task: &'a Task<'a>,
    tree: Tree<'a>,
    top: Radius,
    bottom: Radius,
    /// The nodes after which the target is at the bottom, and how many of them are left.
    span: u64,
    left: u64,
}

impl<'a> Descent<'a> {
    /// A descent, if it has memory and a radius to refute below the main tree's. `span` is not 0.
    pub fn new(
        task: &'a Task<'a>,
        neighbours: &'a Neighbours<'a>,
        span: u64,
        run: &Run<'_>,
    ) -> Option<Self> {
        let bottom = run.incumbent.lower_bound();
        let radius = run.incumbent.radius().filter(|radius| radius.0 > bottom.0 + 1)?;
        let top = Radius(bottom.0.midpoint(radius.0 - 1));
        let tree = Tree::new(task, neighbours).ok()?;
        Some(Self { task, tree, top, bottom, span, left: span })
    }

    /// Does a short piece of work, and breaks when the descent is over.
    pub fn step(&mut self, run: &mut Run<'_>) -> Result<ControlFlow<()>, Stop> {
        let Some(wanted) = run.incumbent.target(self.task.alpha) else {
            return Ok(ControlFlow::Break(()));
        };
        let (target, before) = (self.target().min(wanted), run.budget.statistics.nodes);
        match self.tree.step(target, &mut run.budget)? {
            Step::Working => {}
            Step::Leaf(plan) => Objective::Next.improve(&plan, self.task, run),
            // A leaf within the target would have become the incumbent, which is beyond it.
            Step::Exhausted => {
                run.raise_bound(Radius(target.0 + 1));
                return Ok(ControlFlow::Break(()));
            }
        }
        self.left = self.left.saturating_sub(run.budget.statistics.nodes - before);
        Ok(ControlFlow::Continue(()))
    }

    /// The span for the next descent: longer if this one had to branch.
    pub fn next_span(&self) -> u64 {
        if self.left < self.span { self.span.saturating_mul(2) } else { self.span }
    }

    fn target(&self) -> Radius {
        let height = u128::from(self.top.0 - self.bottom.0) * u128::from(self.left);
        Radius(self.bottom.0 + height.div_ceil(self.span.into()) as u64)
    }
}
