//! Which method works when. They take turns, measured in work, and each round is longer.

use super::Goal;
use super::descent::Descent;
use super::neighbours::{Neighbours, Reversed};
use super::tree::{Step, Tree};
use super::weighting::Weighting;
use crate::context::{Run, Task};
use crate::model::{Method, Stop};
use crate::search::Strategy;

/// The work of the first turn for each place, and the most work of any turn.
const FIRST_TURN: u64 = 1 << 14;
const LONGEST_TURN: u64 = 1 << 40;

/// A tree that seems near its end gets so many turns for each of the weighting search's.
const PROMISING_TURNS: u64 = 16;

/// The first descent is spread over so many nodes.
const FIRST_SPAN: u64 = 32;

/// Works until the goal is reached or refuted. It fails with [`Stop::MemoryLimit`] if there is no
/// room for its lists.
pub(super) fn pursue(
    goal: &mut Goal,
    task: &Task<'_>,
    strategy: &Strategy<'_>,
    run: &mut Run<'_>,
) -> Result<(), Stop> {
    let Some(target) = goal.target(task, run) else { return Ok(()) };
    let reversed = Reversed(task.instance);
    let neighbours = &Neighbours::new(target, task, &reversed, &mut run.budget)?;
    let mut weighting = None;
    if strategy.method != Method::TreeOnly {
        let start = run.incumbent.with_plan(|plan| task.pad(task.start(plan)));
        let seed = strategy.seed;
        weighting = Some(Weighting::new(&start, target, seed, task, neighbours, &mut run.budget)?);
    }
    let mut turn = FIRST_TURN * task.sites() as u64;
    let mut scheduler = Scheduler {
        task,
        neighbours,
        goal,
        weighting,
        tree: None,
        descent: None,
        span: FIRST_SPAN,
    };
    while scheduler.goal.target(task, run).is_some() {
        scheduler.find_plans(turn, run)?;
        let is_promising = scheduler.tree.as_ref().is_some_and(Tree::is_promising);
        scheduler.prove(if is_promising { PROMISING_TURNS * turn } else { turn }, run)?;
        scheduler.raise_bound(if is_promising { turn } else { turn / 2 }, run)?;
        turn = (turn + turn / 4).min(LONGEST_TURN);
    }
    Ok(())
}

struct Scheduler<'a> {
    task: &'a Task<'a>,
    neighbours: &'a Neighbours<'a>,
    goal: &'a mut Goal,
    weighting: Option<Weighting<'a>>,
    tree: Option<Tree<'a>>,
    descent: Option<Descent<'a>>,
    /// The nodes over which the next descent's target falls to the lower bound.
    span: u64,
}

impl Scheduler<'_> {
    /// Runs the weighting search until it has found nothing for `work`.
    fn find_plans(&mut self, work: u64, run: &mut Run<'_>) -> Result<(), Stop> {
        let Some(weighting) = &mut self.weighting else { return Ok(()) };
        let mut end = run.budget.work() + work;
        while let Some(target) = self.goal.target(self.task, run)
            && run.budget.work() < end
        {
            run.budget.poll()?;
            if let Some(plan) = weighting.step(target, &mut run.budget) {
                self.goal.offer(plan, self.task, run);
                end = run.budget.work() + work;
                // A new tree picks first branches that suit the new target.
                self.tree = None;
            }
        }
        Ok(())
    }

    fn prove(&mut self, work: u64, run: &mut Run<'_>) -> Result<(), Stop> {
        let end = run.budget.work() + work;
        while let Some(target) = self.goal.target(self.task, run)
            && run.budget.work() < end
        {
            let tree = match &mut self.tree {
                Some(tree) => tree,
                none => none.insert(Tree::new(self.task, self.neighbours)?),
            };
            match tree.step(target, &mut run.budget)? {
                Step::Working => {}
                Step::Leaf(plan) => self.goal.offer(plan, self.task, run),
                Step::Exhausted => self.goal.give_up(run),
            }
        }
        Ok(())
    }

    fn raise_bound(&mut self, work: u64, run: &mut Run<'_>) -> Result<(), Stop> {
        let end = run.budget.work() + work;
        while matches!(self.goal, Goal::Least) && run.budget.work() < end {
            if self.descent.is_none() {
                self.descent = Descent::new(self.task, self.neighbours, self.span, run);
            }
            let Some(descent) = &mut self.descent else { break };
            if descent.step(run)?.is_break() {
                self.span = descent.next_span();
                self.descent = None;
            }
        }
        Ok(())
    }
}
