//! A node with one cell for each site to place, and the path that led to it.
//!
//! Sites in the same cell stand side by side, and are a group. A group is [narrowed](crate::cells)
//! to one child of its cell whenever a customer that needs it cannot use the other.

use alloc::vec;
use alloc::vec::Vec;

use super::watched::Watched;
use crate::cells::tree::{Cell, CellTree};
use crate::context::{Budget, Lease, Task, bytes};
use crate::model::{Customer, Distance, Radius, Site, Stop};
use crate::proof_log::{CellStep, ProofLog, Step};

pub(super) enum Refutation {
    Customer(Customer),
    /// A group has more sites than its cell.
    Count,
}

#[derive(Clone, Copy)]
struct Slot {
    cell: Cell,
    /// How many watched customers limit where its site can be.
    needed_by: u32,
}

/// A group as it was before it was narrowed or split.
#[derive(Clone, Copy)]
struct Change {
    cell: Cell,
    first: u16,
    count: u16,
    /// How many of its sites the left child has, and the fewest that it is still to have.
    left: u16,
    least_left: u16,
}

pub(super) struct Node<'a> {
    slots: Vec<Slot>,
    trail: Vec<Change>,
    /// One customer's α + 1 least distances.
    sorted: Vec<Distance>,
    _lease: Lease<'a>,
}

impl<'a> Node<'a> {
    pub fn new(tree: &CellTree, task: &Task<'a>) -> Result<Self, Stop> {
        let most = (tree.to_place - tree.must_stay) as usize;
        let changes = most * tree.height();
        let own =
            bytes::<Slot>(most) + bytes::<Change>(changes) + bytes::<Distance>(task.alpha + 1);
        Ok(Self {
            _lease: task.memory.lease(if most > u16::MAX.into() { u64::MAX } else { own })?,
            slots: Vec::with_capacity(most),
            trail: Vec::with_capacity(changes),
            sorted: vec![Distance(0); task.alpha + 1],
        })
    }

    /// Becomes the root for so many sites that are not current.
    pub fn start(&mut self, count: u32, tree: &CellTree) {
        self.slots.clear();
        self.slots.resize(count as usize, Slot { cell: tree.others(), needed_by: 0 });
    }

    /// The sites of a node whose cells are single ones.
    pub fn sites(&self, tree: &CellTree) -> impl Iterator<Item = Site> {
        self.slots.iter().map(|slot| tree.sites_of(slot.cell)[0])
    }

    /// Shows the node to each active customer in turn, until a whole round changes nothing.
    #[inline(never)]
    pub fn narrow(
        &mut self,
        watched: &mut Watched<'_>,
        radius: Radius,
        tree: &CellTree,
        budget: &mut Budget<'_>,
        log: &mut ProofLog<'_>,
    ) -> Result<(), Refutation> {
        self.slots.iter_mut().for_each(|slot| slot.needed_by = 0);
        let (alpha, first, now) = (self.sorted.len() - 1, tree.others(), budget.statistics.nodes);
        let (mut place, mut unchanged, mut looks) = (0, 0, 0);
        let mut outcome = Ok(());
        while unchanged < watched.active && outcome.is_ok() {
            let row = &mut watched.rows[place];
            let distances = &watched.distances[row.start as usize..][..watched.width];
            let (fixed, cells) = distances.split_at(alpha);
            let view = View { customer: row.customer, cells, first };
            let changes = self.trail.len();
            outcome = match self.margins(fixed, view, radius) {
                Some(margins) => self.descend(view, margins, tree, log),
                None => Err(Refutation::Customer(row.customer)),
            };
            (unchanged, looks) = (unchanged + 1, looks + 1);
            if outcome.is_err() || self.trail.len() > changes {
                (row.used, unchanged) = (now as u32, 1);
                watched.rows.swap(place, if outcome.is_err() { place / 2 } else { place });
                budget.spend(core::mem::take(&mut looks) * (alpha + 2 * self.slots.len()));
            }
            place = if place + 1 == watched.active { 0 } else { place + 1 };
        }
        budget.spend(16 + looks * (alpha + 2 * self.slots.len()));
        outcome
    }

    /// The customer's slack, and the distance below which it needs a group. `None` if it is beyond
    /// the radius. The usual α keeps its distances in registers.
    #[inline(always)]
    fn margins(&mut self, fixed: &[Distance], view: View<'_>, radius: Radius) -> Option<[u32; 2]> {
        let distances = self.slots.iter().map(|slot| view.to(slot.cell));
        let (sum, last, stand_in) = if let [mut first, mut second] = *fixed {
            let mut third = Distance::NO_ROUTE;
            for distance in distances {
                if distance < third {
                    third = second.max(distance);
                    second = second.min(first.max(distance));
                    first = first.min(distance);
                }
            }
            (u64::from(first.0) + u64::from(second.0), second, third)
        } else {
            sort_in(fixed, distances, &mut self.sorted)
        };
        let slack = radius.0.checked_sub(sum).filter(|_| last.is_route())?;
        let slack = slack.min(u32::MAX.into()) as u32;
        Some([slack, if stand_in.is_route() { stand_in.0.saturating_sub(slack) } else { u32::MAX }])
    }

    /// Narrows each group that the customer needs, for as long as it can use only one child.
    #[inline(always)]
    fn descend(
        &mut self,
        view: View<'_>,
        [slack, needed_below]: [u32; 2],
        tree: &CellTree,
        log: &mut ProofLog<'_>,
    ) -> Result<(), Refutation> {
        for place in 0..self.slots.len() {
            let Slot { cell, needed_by } = &mut self.slots[place];
            let near = view.to(*cell).0;
            if near >= needed_below {
                continue;
            }
            *needed_by += 1;
            let limit = Distance(near.saturating_add(slack)).min(Distance::MAX);
            while let Some([left, right]) = tree.children(self.slots[place].cell) {
                let (dropped, kept) = if view.to(left) > limit {
                    (left, right)
                } else if view.to(right) > limit {
                    (right, left)
                } else {
                    break;
                };
                log.record(Step::Cell(CellStep::Drop(dropped.0, view.customer)));
                self.move_group(place, kept, tree)?;
            }
        }
        Ok(())
    }

    /// Gives the group that starts at `first` a child of its cell.
    #[inline(never)]
    fn move_group(&mut self, first: usize, child: Cell, tree: &CellTree) -> Result<(), Refutation> {
        let change = self.group(first);
        self.slots[first..][..change.count.into()].iter_mut().for_each(|slot| slot.cell = child);
        self.trail.push(change);
        if tree.extent(child).size < change.count.into() { Err(Refutation::Count) } else { Ok(()) }
    }

    fn group(&self, first: usize) -> Change {
        let cell = self.slots[first].cell;
        let count = self.slots[first..].iter().take_while(|slot| slot.cell == cell).count();
        Change { cell, first: first as u16, count: count as u16, left: 0, least_left: 0 }
    }

    /// Splits the group whose size and whose customers promise most, and goes to its first child.
    /// Returns false if every cell is a single site.
    pub fn branch(&mut self, tree: &CellTree, log: &mut ProofLog<'_>) -> bool {
        let (mut best, mut most) = (None, 0);
        for (place, slot) in self.slots.iter().enumerate() {
            let promise = u64::from(tree.extent(slot.cell).area) * (u64::from(slot.needed_by) + 2);
            if let Some(children) = tree.children(slot.cell).filter(|_| promise > most) {
                (best, most) = (Some((place, children)), promise);
            }
        }
        let Some((first, children)) = best else { return false };
        log.record(Step::Cell(CellStep::Branch(children[1].0)));
        let group = self.group(first);
        let [in_left, in_right] =
            children.map(|child| tree.extent(child).size.min(group.count.into()));
        self.split(
            Change { left: in_left as u16, least_left: group.count - in_right as u16, ..group },
            tree,
        );
        true
    }

    /// Goes to the next node that is open. Returns false if there is none.
    pub fn backtrack(&mut self, tree: &CellTree) -> bool {
        while let Some(change) = self.trail.pop() {
            if change.left > change.least_left {
                self.split(Change { left: change.left - 1, ..change }, tree);
                return true;
            }
            let group = &mut self.slots[change.first.into()..][..change.count.into()];
            group.iter_mut().for_each(|slot| slot.cell = change.cell);
        }
        false
    }

    fn split(&mut self, change: Change, tree: &CellTree) {
        let children = tree.children(change.cell).unwrap_or([change.cell; 2]);
        let group = &mut self.slots[change.first.into()..][..change.count.into()];
        for (place, slot) in (0..).zip(group) {
            slot.cell = children[usize::from(place >= change.left)];
        }
        self.trail.push(change);
    }
}

/// The cells as one customer sees them.
#[derive(Clone, Copy)]
struct View<'w> {
    customer: Customer,
    cells: &'w [Distance],
    first: Cell,
}

impl View<'_> {
    #[inline(always)]
    fn to(self, cell: Cell) -> Distance {
        self.cells[cell.index() - self.first.index()]
    }
}

/// Of the `fixed` and the other `distances`: the sum of the α least, the last of those, and the next.
#[inline(never)]
fn sort_in(
    fixed: &[Distance],
    distances: impl Iterator<Item = Distance>,
    sorted: &mut [Distance],
) -> (u64, Distance, Distance) {
    let alpha = fixed.len();
    sorted.iter_mut().zip(fixed).for_each(|(sorted, &fixed)| *sorted = fixed);
    sorted[alpha] = Distance::NO_ROUTE;
    for mut distance in distances {
        for sorted in &mut *sorted {
            (*sorted, distance) = (distance.min(*sorted), distance.max(*sorted));
        }
    }
    (sorted[..alpha].iter().map(|it| u64::from(it.0)).sum(), sorted[alpha - 1], sorted[alpha])
}
