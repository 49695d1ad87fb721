//! A lower bound by bisection on the root LP.
//!
//! If the root LP refutes a radius, no plan is within it. Smaller radii are refuted sooner than
//! the target, so a run that is stopped before its tree ends still has a useful bound.

use alloc::boxed::Box;
use alloc::vec;

use super::scheduler::Techniques;
use super::technique::{Outlook, Prospect, Technique};
use super::trees::LP_GAP;
use super::{Strategy, apply_trivial_bound};
use crate::context::{Incumbent, Run, Task, Threads, Verdict};
use crate::cover::{NewProver, Prover};
use crate::model::{Radius, Ratio, Stop};
use crate::proof_log::Step;

/// The bisection's work for each unit of the tree's, and what its first step is taken to cost.
const BISECTION_SHARE: Ratio = Ratio(1, 16);
const FIRST_STEP_WORK: u64 = 1 << 18;

/// Bisection ends when it could close at most this share of the gap.
const LEAST_GAIN: Ratio = Ratio(1, 16);

/// The LP's tree for the target, whose LP serves the bisection too. It needs the least memory.
pub(super) struct BisectingTree<'a> {
    task: &'a Task<'a>,
    new_prover: NewProver,
    threads: Threads<'a>,
    tree: Option<Box<dyn Prover + 'a>>,
    bisection: Option<RootBisection>,
    tree_work: u64,
    bisection_work: u64,
}

impl<'a> BisectingTree<'a> {
    pub fn new(task: &'a Task<'a>, strategy: &Strategy<'_>, threads: Threads<'a>) -> Self {
        let (new_prover, bisection) = (strategy.new_prover, Some(RootBisection::new()));
        Self { task, new_prover, threads, tree: None, bisection, tree_work: 0, bisection_work: 0 }
    }

    pub fn alone(
        task: &'a Task<'a>,
        strategy: &Strategy<'_>,
        threads: Threads<'a>,
    ) -> Techniques<'a> {
        vec![Box::new(Self::new(task, strategy, threads))]
    }

    pub fn without_bisection(self) -> Self {
        Self { bisection: None, ..self }
    }

    /// Takes one step of bisection. Returns false if there is too little left to gain.
    fn bisect(&mut self, target: Radius, run: &mut Run<'_>) -> Result<bool, Stop> {
        let (Some(bisection), Some(tree), Some(radius)) =
            (&mut self.bisection, &mut self.tree, run.incumbent.radius())
        else {
            return Ok(false);
        };
        let (gap, before) = (radius.0 - run.incumbent.lower_bound().0, run.budget.work());
        if bisection.width(target, run.incumbent) <= LEAST_GAIN.of(gap) {
            return Ok(false);
        }
        let stepped = bisection.step(target, &mut **tree, run);
        self.bisection_work += run.budget.work() - before;
        // A smaller radius may still fit the memory.
        if stepped == Err(Stop::MemoryLimit) { Ok(true) } else { stepped.map(|()| true) }
    }
}

impl Technique for BisectingTree<'_> {
    fn take_turn(&mut self, target: Radius, work: u64, run: &mut Run<'_>) -> Result<Verdict, Stop> {
        let Run { budget, log, .. } = run;
        let tree = match &mut self.tree {
            Some(tree) => tree,
            none => none.insert((self.new_prover)(self.task, target, self.threads, budget, log)?),
        };
        let before = budget.work();
        let verdict = tree.search(target, work, budget, log)?;
        self.tree_work += budget.work() - before;
        let is_due = BISECTION_SHARE.whole(self.bisection_work + FIRST_STEP_WORK) < self.tree_work;
        match verdict {
            Verdict::Refuted => log.record(Step::Proven),
            Verdict::Paused if is_due => _ = self.bisect(target, run)?,
            _ => {}
        }
        Ok(verdict)
    }

    fn outlook(&self, _target: Radius) -> Option<Outlook> {
        Some(Outlook { gap: LP_GAP, proof: Prospect::Plausible })
    }

    fn free_memory(&mut self) {
        self.tree = None;
    }

    fn give_up(&mut self, target: Radius, run: &mut Run<'_>) -> Result<(), Stop> {
        while self.bisect(target, run)? {}
        Ok(())
    }
}

struct RootBisection {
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
