//! The watched customers' distances to the cells of the sites that are not current.
//!
//! A customer is watched once it has refuted a plan. When the memory is full, it takes the place of
//! the one that has been of no use for longest.

use alloc::vec::Vec;

use super::ways::Ways;
use crate::cells::tree::{Cell, CellTree};
use crate::context::{Budget, Lease, Task, bytes, large_block};
use crate::model::{Customer, Distance, Radius, Stop};

/// With fewer rows the search would spend its time on watching. More than these are hardly used.
const LEAST_ROWS: u64 = 8;
const MOST_ROWS: u64 = 96;

#[derive(Clone, Copy)]
pub(super) struct Row {
    pub customer: Customer,
    /// Where its distances start: to its α nearest sites of the way, and then to each cell.
    pub start: u32,
    /// The node at which it last refuted or narrowed.
    pub used: u32,
}

pub(super) struct Watched<'a> {
    task: &'a Task<'a>,
    /// The first `active` are those that the way alone leaves beyond the radius.
    pub rows: Vec<Row>,
    pub active: usize,
    pub distances: Vec<Distance>,
    pub width: usize,
    _lease: Lease<'a>,
}

impl<'a> Watched<'a> {
    /// About what it needs at least, for a look before the tree is built.
    pub fn least_bytes(task: &Task<'_>) -> u64 {
        LEAST_ROWS.min(task.customers() as u64) * bytes::<[Distance; 2]>(task.sites() - task.p)
    }

    pub fn new(tree: &CellTree, task: &'a Task<'a>) -> Result<Self, Stop> {
        let width = task.alpha + tree.extents.len() - tree.others().index();
        let each = bytes::<Distance>(width) + bytes::<Row>(1);
        let count = (task.memory.available() / each).clamp(LEAST_ROWS, MOST_ROWS);
        let count = task.customers().min(count as usize);
        Ok(Self {
            _lease: task.memory.lease(each * count as u64)?,
            task,
            rows: Vec::with_capacity(count),
            active: 0,
            distances: large_block(Distance(0), width * count)?,
            width,
        })
    }

    /// Takes up a new way or radius.
    pub fn activate(&mut self, ways: &Ways<'_>, radius: Radius, budget: &mut Budget<'_>) {
        self.active = 0;
        for place in 0..self.rows.len() {
            if self.measure_way(self.rows[place], ways) > radius.0 {
                self.rows.swap(self.active, place);
                self.active += 1;
            }
        }
        budget.spend(3 * self.task.alpha * self.rows.len());
    }

    /// Returns the wide sum.
    fn measure_way(&mut self, row: Row, ways: &Ways<'_>) -> u64 {
        let (mut staying, mut total) = (ways.distances(row.customer), 0);
        for distance in &mut self.distances[row.start as usize..][..self.task.alpha] {
            *distance = staying.next().unwrap_or(Distance::NO_ROUTE);
            total += distance.wide();
        }
        total
    }

    /// Watches a customer that the way alone leaves beyond the radius.
    pub fn watch(
        &mut self,
        customer: Customer,
        ways: &Ways<'_>,
        tree: &CellTree,
        budget: &mut Budget<'_>,
    ) {
        if self.rows.iter().any(|row| row.customer == customer) {
            return;
        }
        let (mut start, used) = (self.rows.len() * self.width, budget.statistics.nodes as u32);
        if start == self.distances.len() {
            let age = |&place: &usize| used.wrapping_sub(self.rows[place].used);
            let oldest = (0..self.rows.len()).max_by_key(age).unwrap_or(0);
            start = self.rows.remove(oldest).start as usize;
            self.active -= usize::from(oldest < self.active);
        }
        let row = Row { customer, start: start as u32, used };
        self.rows.insert(0, row);
        self.active += 1;
        self.measure_way(row, ways);
        let (task, first) = (self.task, tree.others().index());
        let cells = &mut self.distances[start..][task.alpha..self.width];
        for at in (0..cells.len()).rev() {
            let cell = Cell((first + at) as u32);
            cells[at] = match tree.children(cell) {
                Some([_, right]) => cells[at + 1].min(cells[right.index() - first]),
                None => {
                    budget.spend_lookups(1, task);
                    task.instance.distance(customer, tree.sites_of(cell)[0])
                }
            };
        }
        budget.spend(2 * cells.len());
    }
}
