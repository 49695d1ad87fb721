//! One thread's depth-first search below a node of the frontier.

use alloc::vec::Vec;

use fearless_simd::Simd;

use super::Shared;
use super::frontier::Assignment;
use super::narrowing::{Narrower, Narrowing, Refutation};
use super::node::Node;
use super::table::{Table, Vector};
use crate::context::{Budget, Lease, Task, vectorised};
use crate::model::{Customer, Plan, Radius, Ratio, Score, Stop, assign_sites};

/// The most work below one node before the rest is handed back. Less serves idle threads sooner,
/// and measures more nodes afresh.
const SLICE: u64 = 1 << 22;

/// The shares of the memory for the table and for the stack. The waiting nodes have the rest.
const TABLE_SHARE: Ratio = Ratio(5, 8);
const STACK_SHARE: Ratio = Ratio(1, 8);

/// The nodes whose buffers are kept from one assignment to the next.
const MOST_SPARE: usize = 32;

pub(super) struct Explorer<'a> {
    task: &'a Task<'a>,
    table: Table<'a>,
    narrowing: Narrowing,
    /// The open nodes, the next last, and those whose buffers can be used again.
    stack: Vec<Node>,
    spare: Vec<Node>,
    stack_memory: u64,
    /// The rows of the two parts of a split.
    parts: Vec<Vector>,
    _lease: Lease<'a>,
}

impl<'a> Explorer<'a> {
    pub fn new(shared: &Shared, task: &'a Task<'a>) -> Result<Self, Stop> {
        Ok(Self {
            _lease: task.memory.lease(shared.memory)?,
            task,
            table: Table::new(shared.tree.clone(), task, TABLE_SHARE.of(shared.memory))?,
            narrowing: Narrowing::default(),
            stack: Vec::new(),
            spare: Vec::new(),
            stack_memory: STACK_SHARE.of(shared.memory),
            parts: Vec::new(),
        })
    }

    /// Works on one waiting node for at most about `work`, and returns whether there was any.
    pub fn explore(
        &mut self,
        shared: &Shared,
        work: u64,
        budget: &mut Budget<'_>,
    ) -> Result<bool, Stop> {
        self.update_table(shared, budget)?;
        let Some((node, mut assignment)) = shared.common.with(|common| common.take()) else {
            return Ok(false);
        };
        self.stack.push(node);
        let pause_at = budget.work() + work.min(SLICE);
        let found = self.search(shared, &mut assignment, pause_at, budget);
        let left = self.stack.iter().map(Node::without_distances).collect();
        self.spare.append(&mut self.stack);
        self.spare.truncate(MOST_SPARE);
        shared.common.with(|common| common.hand_back(assignment, left, found));
        budget.poll().map(|()| true)
    }

    /// Watches what the other threads do, at their scale.
    fn update_table(&mut self, shared: &Shared, budget: &mut Budget<'_>) -> Result<(), Stop> {
        let table = &mut self.table;
        let (scale, count) = shared.common.with(|common| (common.scale, common.watched.len()));
        if scale != table.scale.radius {
            table.rescale(scale);
        }
        table.reserve(count);
        while table.watched.len() < count && table.has_room() {
            let next = table.watched.len();
            table.watch(shared.common.with(|common| common.watched[next]), budget);
            budget.poll()?;
        }
        Ok(())
    }

    /// Returns a plan within the radius, whose node then stays open.
    fn search(
        &mut self,
        shared: &Shared,
        assignment: &mut Assignment,
        pause_at: u64,
        budget: &mut Budget<'_>,
    ) -> Option<(Plan, Radius)> {
        let plan = vectorised!(simd => self.next_plan(simd, shared, assignment, pause_at, budget))?;
        let Score { radius, worst } = self.score(&plan, shared, budget);
        if let Some(radius) = radius.filter(|&radius| radius <= assignment.radius) {
            return Some((plan, radius));
        }
        self.spare.extend(self.stack.pop());
        assignment
            .steps
            .iter_mut()
            .for_each(|steps| steps.refute(Some(worst).filter(|_| shared.weights.is_none())));
        self.have_watched(worst, shared);
        None
    }

    fn score(&self, plan: &Plan, shared: &Shared, budget: &mut Budget<'_>) -> Score {
        let task = self.task;
        match shared.find_worst.as_ref().and_then(|find| find(plan, task, budget)) {
            Some(worst) => Score {
                radius: assign_sites(task.instance, task.alpha, plan.sites(), worst).total,
                worst,
            },
            None => task.score_in_full(plan, budget),
        }
    }

    fn have_watched(&self, customer: Customer, shared: &Shared) {
        shared.common.with(|common| {
            if self.table.has_room() && !common.watched.contains(&customer) {
                common.watched.push(customer);
            }
        });
    }

    /// Searches until the last node of the stack is a plan that suits the watched customers.
    #[inline(always)]
    fn next_plan<S: Simd>(
        &mut self,
        simd: S,
        shared: &Shared,
        Assignment { radius, steps, .. }: &mut Assignment,
        pause_at: u64,
        budget: &mut Budget<'_>,
    ) -> Option<Plan> {
        let Self { task, table, narrowing: buffers, stack, spare, parts, .. } = self;
        let (tree, radius, width) = (&*shared.tree, *radius, table.width());
        let weights = shared.weights.as_ref().filter(|_| cfg!(feature = "std"));
        let mut narrower = Narrower { task, tree, radius, weights, table, buffers, steps, budget };
        parts.resize(2 * width, Vector::default());
        loop {
            let mut node = stack.pop()?;
            narrower.budget.statistics.nodes += 1;
            if let Err(refutation) = narrower.narrow(simd, &mut node) {
                narrower.steps.iter_mut().for_each(|steps| match refutation {
                    Refutation::Customer(customer) => steps.refute(Some(customer)),
                    Refutation::Weight => steps.refute(None),
                    Refutation::Count => steps.refute_by_count(),
                });
            } else if let Some(split) = node.split(tree) {
                let parting = node.cells[split.parts[1].start as usize];
                narrower.steps.iter_mut().for_each(|steps| steps.branch(parting.0));
                for (part, near) in split.parts.iter().zip(parts.chunks_exact_mut(width)) {
                    narrower.measure(simd, &node.cells[part.range()], near);
                }
                for first_count in split.first_counts() {
                    let mut child = spare.pop().unwrap_or_default();
                    child.become_child(&node, &split, first_count, parts);
                    narrower.budget.spend(child.bytes() as usize / 8);
                    stack.push(child);
                }
            } else {
                let plan = node.plan(tree);
                stack.push(node);
                return Some(plan);
            }
            let is_full = node.bytes() * stack.len() as u64 > self.stack_memory;
            spare.push(node);
            if is_full || narrower.budget.work() >= pause_at || narrower.budget.poll().is_err() {
                return None;
            }
        }
    }
}
