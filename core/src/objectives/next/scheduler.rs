//! Which method works when. They take turns, measured in work, and each round is longer.

use super::Goal;
use super::neighbours::{Neighbours, Reversed};
use super::tree::{Step, Tree};
use super::weighting::Weighting;
use crate::context::{Run, Task};
use crate::model::{Method, Radius, Stop};
use crate::search::Strategy;

/// The work of the first turn for each place, and the most work of any turn.
const FIRST_TURN: u64 = 1 << 14;
const LONGEST_TURN: u64 = 1 << 40;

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
    let mut scheduler = Scheduler { task, neighbours, goal, weighting, tree: None, stride: None };
    let mut turn = FIRST_TURN * task.sites() as u64;
    while scheduler.goal.target(task, run).is_some() {
        scheduler.find_plans(turn, run)?;
        scheduler.prove(2 * turn, run)?;
        scheduler.raise_bound(turn / 4, run)?;
        turn = (turn + turn / 2).min(LONGEST_TURN);
    }
    Ok(())
}

struct Scheduler<'a> {
    task: &'a Task<'a>,
    neighbours: &'a Neighbours<'a>,
    goal: &'a mut Goal,
    weighting: Option<Weighting<'a>>,
    tree: Option<Tree<'a>>,
    /// How far above the lower bound the next attempt to raise it aims.
    stride: Option<u64>,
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

    /// Refutes radii below the target, so that a stopped run has a good bound.
    fn raise_bound(&mut self, work: u64, run: &mut Run<'_>) -> Result<(), Stop> {
        let end = run.budget.work() + work;
        while let (Goal::Least, Some(radius)) = (&self.goal, run.incumbent.radius()) {
            let bound = run.incumbent.lower_bound().0;
            let half_gap = (radius.0 - bound) / 2;
            let stride = self.stride.unwrap_or(half_gap).min(half_gap);
            if stride == 0 {
                break;
            }
            let is_first_attempt = run.budget.work() + work == end;
            if self.refutes(Radius(bound + stride - 1), end, run)? {
                run.raise_bound(Radius(bound + stride));
                self.stride = Some(2 * stride);
            } else {
                self.stride = Some(if is_first_attempt { stride.div_ceil(2) } else { stride });
                break;
            }
        }
        Ok(())
    }

    /// Whether a new tree shows, before the work reaches `end`, that no plan is within `radius`.
    fn refutes(&mut self, radius: Radius, end: u64, run: &mut Run<'_>) -> Result<bool, Stop> {
        let Ok(mut tree) = Tree::new(self.task, self.neighbours) else { return Ok(false) };
        while run.budget.work() < end && run.incumbent.radius() > Some(radius) {
            match tree.step(radius, &mut run.budget)? {
                Step::Working => {}
                Step::Leaf(plan) => self.goal.offer(plan, self.task, run),
                Step::Exhausted => return Ok(true),
            }
        }
        Ok(false)
    }
}
