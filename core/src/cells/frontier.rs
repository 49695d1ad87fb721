//! The nodes that wait for a thread, and what the threads have learned for each other.
//!
//! A thread takes a node, searches below it for a moment, and hands back all that is left. So no
//! thread holds a part of the search while it does something else.

use alloc::vec::Vec;

use super::node::Node;
use crate::context::Verdict;
use crate::model::{Customer, Plan, Radius, Ratio, Stop};
use crate::proof_log::{CellSteps, Ticket, WholeProof};

/// The tables are rounded afresh once the target is below this share of their radius.
const RESCALE_BELOW: Ratio = Ratio(3, 4);

/// The share of one thread's memory that the waiting nodes may take.
const WAITING_SHARE: Ratio = Ratio(1, 4);

/// Which of two searches is meant. They share the tree and the tables.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    /// To beat the incumbent, or refute that.
    Target,
    /// To refute a smaller radius.
    Bound,
}

pub(super) struct Frontier {
    radius: Radius,
    /// Tells a search from those before it.
    number: u32,
    /// The last is the deepest, and is taken first.
    waiting: Vec<(Ticket, Node)>,
    waiting_bytes: u64,
    tickets: u64,
    /// How many nodes the threads have taken and not yet handed back.
    taken: usize,
    /// A plan within the radius. No node is given out until the radius is below it.
    found: Option<(Plan, Radius)>,
    steps: Option<CellSteps>,
}

/// A node that one thread has taken.
pub(super) struct Assignment {
    goal: Goal,
    number: u32,
    pub radius: Radius,
    pub steps: Option<CellSteps>,
}

impl Frontier {
    pub fn new(root: Node, radius: Radius, steps: Option<CellSteps>) -> Self {
        let (waiting_bytes, waiting) = (root.bytes(), alloc::vec![(Ticket(0), root)]);
        Self { radius, number: 0, waiting, waiting_bytes, tickets: 1, taken: 0, found: None, steps }
    }
}

pub(super) struct Common {
    /// The customers that every thread watches, and the radius that it rounds for.
    pub watched: Vec<Customer>,
    pub scale: Radius,
    /// By goal.
    frontiers: [Option<Frontier>; 2],
    goal: Goal,
    searches: u32,
    pub is_closed: bool,
}

impl Common {
    pub fn new(watched: Vec<Customer>, scale: Radius) -> Self {
        let frontiers = [None, None];
        Self { watched, scale, frontiers, goal: Goal::Target, searches: 0, is_closed: false }
    }

    /// Turns the threads to `goal`.
    pub fn pursue(&mut self, goal: Goal, radius: Radius, start: impl FnOnce() -> Frontier) {
        self.goal = goal;
        if goal == Goal::Target && radius.0 < RESCALE_BELOW.of(self.scale.0) {
            self.scale = radius;
            self.frontiers[Goal::Bound as usize].take_if(|bound| bound.radius > radius);
        }
        match &mut self.frontiers[goal as usize] {
            // Whatever was refuted or dropped stays so at a lower radius.
            Some(frontier) if goal == Goal::Target || frontier.radius == radius => {
                frontier.radius = radius;
                frontier.found.take_if(|(_, found)| *found > radius);
            }
            other => {
                self.searches += 1;
                *other = Some(Frontier { number: self.searches, ..start() });
            }
        }
    }

    pub fn take(&mut self) -> Option<(Node, Assignment)> {
        let frontier = self.frontiers[self.goal as usize].as_mut();
        let frontier = frontier.filter(|frontier| frontier.found.is_none())?;
        let (ticket, node) = frontier.waiting.pop()?;
        frontier.waiting_bytes -= node.bytes();
        frontier.taken += 1;
        let steps = frontier.steps.as_ref().map(|_| CellSteps::resume(ticket));
        let Frontier { number, radius, .. } = *frontier;
        Some((node, Assignment { goal: self.goal, number, radius, steps }))
    }

    /// Takes back the nodes that are `left` of an assignment, the next to search last.
    pub fn hand_back(&mut self, done: Assignment, left: Vec<Node>, found: Option<(Plan, Radius)>) {
        let frontier = self.frontiers[done.goal as usize].as_mut();
        let Some(frontier) = frontier.filter(|ours| ours.number == done.number) else { return };
        if let (Some(all), Some(steps)) = (&mut frontier.steps, done.steps) {
            all.append(steps, !left.is_empty());
        }
        for node in left {
            frontier.waiting_bytes += node.bytes();
            frontier.waiting.push((Ticket(frontier.tickets), node));
            frontier.tickets += 1;
        }
        frontier.taken -= 1;
        // The radius may have fallen meanwhile.
        let found = found.filter(|(_, radius)| *radius <= frontier.radius);
        frontier.found = frontier.found.take().or(found);
    }

    /// Where the search stands. `memory` is one thread's.
    pub fn verdict(&mut self, memory: u64) -> Result<Verdict, Stop> {
        let Some(frontier) = &self.frontiers[self.goal as usize] else {
            return Ok(Verdict::Paused);
        };
        let is_full = frontier.steps.as_ref().is_some_and(CellSteps::is_full)
            || frontier.waiting_bytes > WAITING_SHARE.of(memory);
        match &frontier.found {
            Some((plan, _)) => Ok(Verdict::Found(plan.clone())),
            None if frontier.waiting.is_empty() && frontier.taken == 0 => Ok(Verdict::Refuted),
            None if is_full => Err(Stop::MemoryLimit),
            None => Ok(Verdict::Paused),
        }
    }

    pub fn end(&mut self, goal: Goal) -> Option<WholeProof> {
        self.frontiers[goal as usize].take()?.steps.map(CellSteps::finish)
    }
}
