//! Following a proof by cells.
//!
//! A *node* is some disjoint groups of cells, each with a count. It stands for the plans that open
//! the fixed sites and that many sites of each group. Every plan within the radius belongs to some
//! open or deferred node: at first to the root, and no step loses one. So the proof is complete
//! when there are none.

mod nearest;
mod tree;
mod weights;

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;
use core::iter::repeat_n;

use super::Refusal;
use super::format::{Numbers, Statement, cell_step};
use super::limits::{Held, Limits};
use super::share::Demand;
use crate::model::{Customer, Instance};
use nearest::Nearest;
use tree::{Cell, Tree};
use weights::Weights;

#[derive(Clone)]
struct Group {
    count: usize,
    /// Disjoint, and in order.
    cells: Vec<Cell>,
}

struct Node {
    groups: Vec<Group>,
    held: Held,
}

/// Reads a tree, and then steps until they have shown that no plan is within `radius`.
pub(super) fn refute(
    input: &mut Numbers<impl Iterator<Item = u8>>,
    instance: &dyn Instance,
    statement: &Statement,
    demand: Option<&Demand>,
    radius: u64,
    mut limits: Limits,
) -> Result<(), Refusal> {
    let tree = &Tree::read(input, statement)?;
    let root = Node::new(vec![Group { count: tree.to_place, cells: vec![0] }], &mut limits)?;
    let nearest = Nearest::new(tree, instance, statement.alpha, radius);
    let weights = demand.map(|it| Weights::new(tree, instance, it, statement.alpha, radius));
    let (deferred, customers) = (BTreeMap::from([(0, root)]), instance.customers());
    let (open, tickets, last_cell) = (Vec::new(), 1, 0);
    Checker { input, tree, nearest, weights, limits, customers, open, deferred, tickets, last_cell }
        .run()
}

struct Checker<'c, I> {
    input: &'c mut Numbers<I>,
    tree: &'c Tree,
    nearest: Nearest<'c>,
    /// For a share of the demand, these decide in place of any one customer.
    weights: Option<Weights<'c>>,
    limits: Limits,
    customers: usize,
    /// The steps are about the last.
    open: Vec<Node>,
    deferred: BTreeMap<u64, Node>,
    tickets: u64,
    last_cell: Cell,
}

impl<I: Iterator<Item = u8>> Checker<'_, I> {
    fn run(mut self) -> Result<(), Refusal> {
        while !self.open.is_empty() || !self.deferred.is_empty() {
            let step = self.input.number()?;
            self.weights
                .iter_mut()
                .filter(|_| step < cell_step::DROP)
                .for_each(Weights::leave_node);
            match step {
                cell_step::RESUME => {
                    let node = self.deferred.remove(&self.input.number()?);
                    self.open.push(node.ok_or(Refusal::Malformed)?);
                    self.last_cell = 0;
                }
                cell_step::DEFER => {
                    let first = self.tickets;
                    self.tickets += self.open.len() as u64;
                    self.limits.spend(self.open.len())?;
                    self.deferred.extend((first..).zip(self.open.drain(..)));
                }
                step => {
                    let node = self.open.pop().ok_or(Refusal::Malformed)?;
                    self.limits.spend(node.size())?;
                    self.follow(step, node)?;
                }
            }
        }
        Ok(())
    }

    /// Opens what is left of `node` after the step.
    fn follow(&mut self, step: u64, mut node: Node) -> Result<(), Refusal> {
        let is_justified = match step {
            cell_step::BRANCH => return self.branch(node),
            cell_step::COUNT => !self.has_plans(&node),
            cell_step::REFUTE => {
                let customer = if self.weights.is_some() { 0 } else { self.input.number()? };
                self.is_beyond(customer, &node, None)?
            }
            _ => {
                let (group, place) = self.isolate(&mut node)?;
                let cell = node.groups[group].cells[place];
                let is_beyond =
                    self.is_beyond(step - cell_step::DROP, &node, Some((group, cell)))?;
                node.groups[group].cells.remove(place);
                node.held = self.limits.hold(node.size())?;
                self.open.push(node);
                is_beyond
            }
        };
        if is_justified { Ok(()) } else { Err(Refusal::WeakStep) }
    }

    /// Cuts a group before a cell, and opens a node for each way to share its count.
    fn branch(&mut self, mut node: Node) -> Result<(), Refusal> {
        let (group, place) = self.isolate(&mut node)?;
        let Group { count, cells } = node.groups.remove(group);
        let (first, second) = cells.split_at(place);
        let [in_first, in_second] = [first, second].map(|cells| self.tree.count(cells).sites);
        for first_count in count.saturating_sub(in_second)..=count.min(in_first) {
            let parts = [(first_count, first), (count - first_count, second)];
            let parts = parts.into_iter().filter(|&(count, _)| count > 0);
            let mut groups = node.groups.clone();
            groups.splice(
                group..group,
                parts.map(|(count, cells)| Group { count, cells: cells.into() }),
            );
            let child = Node::new(groups, &mut self.limits)?;
            self.limits.spend(child.size())?;
            self.open.push(child);
        }
        Ok(())
    }

    /// Reads a cell that lies within a group, and lists it there by itself, which changes no
    /// group's sites. Returns the group and the cell's place in it.
    fn isolate(&mut self, node: &mut Node) -> Result<(usize, usize), Refusal> {
        let jump = self.input.index(usize::MAX)?;
        let cell = match jump % 2 {
            0 => self.last_cell.checked_add(jump / 2),
            _ => self.last_cell.checked_sub(jump / 2),
        };
        self.last_cell = cell.ok_or(Refusal::Malformed)?;
        let (cell, tree) = (self.last_cell, self.tree);
        let holder = |(group, Group { cells, .. }): (usize, &Group)| {
            let place = cells.partition_point(|&other| other <= cell).checked_sub(1)?;
            tree.holds(cells[place], cell).then_some((group, place))
        };
        let found = node.groups.iter().enumerate().find_map(holder);
        let (group, mut place) = found.ok_or(Refusal::Malformed)?;
        let cells = &mut node.groups[group].cells;
        while cells[place] != cell {
            self.limits.spend(cells.len() - place)?;
            let [left, right] = tree.children(cells[place]).ok_or(Refusal::Malformed)?;
            cells[place] = left;
            cells.insert(place + 1, right);
            place += usize::from(cell >= right);
        }
        Ok((group, place))
    }

    /// Whether each group has enough sites, and enough current ones can be open.
    fn has_plans(&self, node: &Node) -> bool {
        let counts =
            || node.groups.iter().map(|group| (group.count, self.tree.count(&group.cells)));
        counts().all(|(count, has)| count <= has.sites)
            && counts().map(|(count, has)| count.min(has.current)).sum::<usize>()
                >= self.tree.must_stay
    }

    /// Whether the customer is beyond the radius in every plan of `node` or, given a group and one
    /// of its cells, in every such plan with a site in that cell.
    fn is_beyond(
        &mut self,
        customer: u64,
        node: &Node,
        placed: Option<(usize, Cell)>,
    ) -> Result<bool, Refusal> {
        match &mut self.weights {
            Some(weights) if customer == 0 => {
                return weights.is_too_heavy(&node.groups, placed, &mut self.limits);
            }
            None if customer < self.customers as u64 => {}
            _ => return Err(Refusal::Malformed),
        }
        let view = self.nearest.of(Customer(customer as u32), &mut self.limits)?;
        let mut lengths = view.to_fixed();
        for (index, Group { count, cells }) in node.groups.iter().enumerate() {
            let others = count - usize::from(placed.is_some_and(|(group, _)| group == index));
            if others > 0 {
                lengths.extend(repeat_n(view.least(cells, &mut self.limits)?, others));
            }
        }
        if let Some((_, cell)) = placed {
            lengths.push(view.least(&[cell], &mut self.limits)?);
        }
        self.limits.spend(lengths.len())?;
        Ok(view.is_beyond(lengths))
    }
}

impl Node {
    /// What a group is charged besides its cells, as a number of cells.
    const GROUP_OVERHEAD: usize = 6;

    fn new(groups: Vec<Group>, limits: &mut Limits) -> Result<Self, Refusal> {
        let mut node = Self { groups, held: Held::default() };
        node.held = limits.hold(node.size())?;
        Ok(node)
    }

    fn size(&self) -> usize {
        self.groups.iter().map(|group| group.cells.len() + Self::GROUP_OVERHEAD).sum()
    }
}
