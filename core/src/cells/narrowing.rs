//! Refuting a node, or dropping the cells that its groups cannot use.
//!
//! Take a customer, and give each open site the least distance v of its group. Let m₁ ≤ m₂ ≤ … be
//! those and the fixed sites' distances, and let the *slack* be R − m₁ − … − m_α. If that is
//! negative, the node is refuted. If m_{α+1} > v + slack, the customer *needs* each open site of
//! that group within v + slack, for no other site can stand in. A cell beyond that is dropped, which
//! raises the group's distances to other customers, and so on.

use alloc::vec;
use alloc::vec::Vec;

use fearless_simd::{i16x16, prelude::*};

use super::node::{Group, Node};
use super::table::{LANES, Table, Vector};
use super::tree::{Cell, CellTree};
use super::weighing::Weights;
use crate::context::{Budget, Task};
use crate::model::{Customer, Radius, Ratio};
use crate::proof_log::CellSteps;

/// A cell with more than this share of its group's area is tested as its two children.
const LARGEST_CELL: Ratio = Ratio(1, 5);

/// There is another pass while a group shrinks below this share of its area.
const SHRUNK: Ratio = Ratio(9, 10);

/// The work of one operation on a vector, and of looking up a cell.
const VECTOR_WORK: usize = 2;
const CELL_WORK: usize = 12;

pub(super) enum Refutation {
    /// This customer is beyond the radius.
    Customer(Customer),
    /// The customers beyond the radius weigh too much.
    Weight,
    /// The node has no plan at all.
    Count,
}

/// The buffers that one thread uses at every node.
#[derive(Default)]
pub(super) struct Narrowing {
    /// For each vector of customers: the slack, and m_{α+1} less the slack.
    margins: Vec<[Vector; 2]>,
    /// The vectors with a customer that needs the group, and how near it needs it.
    limits: Vec<(usize, Vector)>,
    untested: Vec<Cell>,
    exact: Vec<u64>,
    /// How much more weight may lie beyond the radius.
    spare: u64,
}

/// What is fixed while a node is narrowed.
pub(super) struct Narrower<'n, 't, 'b> {
    pub task: &'t Task<'t>,
    pub tree: &'n CellTree,
    pub radius: Radius,
    pub weights: Option<&'n Weights>,
    pub table: &'n mut Table<'t>,
    pub buffers: &'n mut Narrowing,
    pub steps: &'n mut Option<CellSteps>,
    pub budget: &'n mut Budget<'b>,
}

#[inline(always)]
pub(super) fn load<S: Simd>(simd: S, vector: &Vector) -> i16x16<S> {
    i16x16::load_array_ref(simd, &vector.0)
}

impl Narrower<'_, '_, '_> {
    /// Drops cells until little changes.
    #[inline(always)]
    pub fn narrow<S: Simd>(&mut self, simd: S, node: &mut Node) -> Result<(), Refutation> {
        if node.near.is_empty() {
            self.measure_node(simd, node);
        }
        loop {
            if !node.has_plans(self.tree) {
                return Err(Refutation::Count);
            }
            let least_slack = self.find_margins(simd, node)?;
            if let Some(weights) = self.weights {
                let Narrowing { margins, spare, .. } = self.buffers;
                self.budget.spend(4 * VECTOR_WORK * margins.len());
                *spare = weights.spare(simd, margins).ok_or(Refutation::Weight)?;
            }
            let mut has_shrunk = false;
            for place in 0..node.groups.len() {
                let area = node.groups[place].area;
                if area > 0 {
                    self.narrow_group(simd, node, place)?;
                    let left = node.groups[place].area * u64::from(SHRUNK.1);
                    has_shrunk |= left < area * u64::from(SHRUNK.0);
                }
            }
            if !has_shrunk {
                return match node.has_plans(self.tree) {
                    true if !self.is_close(simd, least_slack) => Ok(()),
                    true => self.check_unrounded(node),
                    false => Err(Refutation::Count),
                };
            }
        }
    }

    /// Whether rounding could hide a refutation.
    #[inline(always)]
    fn is_close<S: Simd>(&self, simd: S, least_slack: i16) -> bool {
        let (Narrowing { margins, spare, .. }, alpha) = (&*self.buffers, self.task.alpha as i16);
        match self.weights {
            _ if least_slack >= alpha || self.table.scale.is_exact() => false,
            Some(weights) => weights.are_close(simd, margins, alpha, *spare),
            None => true,
        }
    }

    /// Writes the least of the rows of `cells`, of which there is at least one.
    #[inline(always)]
    pub fn measure<S: Simd>(&mut self, simd: S, cells: &[Cell], near: &mut [Vector]) {
        near.fill(Vector([i16::MAX; LANES]));
        for &cell in cells {
            for (near, row) in near.iter_mut().zip(self.table.row(cell, self.budget)) {
                load(simd, near).min(load(simd, row)).store_array(&mut near.0);
            }
        }
        self.budget.spend(cells.len() * (CELL_WORK + VECTOR_WORK * near.len()));
    }

    #[inline(always)]
    fn measure_node<S: Simd>(&mut self, simd: S, node: &mut Node) {
        let width = self.table.width();
        node.near.resize(node.groups.len() * width, Vector::default());
        for (group, near) in node.groups.iter().zip(node.near.chunks_exact_mut(width)) {
            self.measure(simd, &node.cells[group.range()], near);
        }
    }

    /// Returns the least slack. The usual α keep their sorted distances in registers.
    #[inline(always)]
    fn find_margins<S: Simd>(&mut self, simd: S, node: &Node) -> Result<i16, Refutation> {
        let zero = i16x16::splat(simd, 0);
        match self.task.alpha {
            1 if cfg!(not(target_os = "none")) => self.margins_with(simd, node, &mut [zero; 2]),
            2 if cfg!(not(target_os = "none")) => self.margins_with(simd, node, &mut [zero; 3]),
            3 if cfg!(not(target_os = "none")) => self.margins_with(simd, node, &mut [zero; 4]),
            alpha => self.margins_with(simd, node, &mut vec![zero; alpha + 1]),
        }
    }

    /// `sorted` has room for m₁ to m_{α+1}.
    #[inline(always)]
    fn margins_with<S: Simd>(
        &mut self,
        simd: S,
        node: &Node,
        sorted: &mut [i16x16<S>],
    ) -> Result<i16, Refutation> {
        let (table, alpha, width) = (&*self.table, sorted.len() - 1, self.table.width());
        let radius = i16x16::splat(simd, table.scale.round(self.radius.0));
        let mut least = radius;
        self.buffers.margins.resize(width, Default::default());
        self.budget.spend(VECTOR_WORK * width * (node.groups.len() + 2) * (alpha + 1));
        for (vector, margins) in self.buffers.margins.iter_mut().enumerate() {
            for (sorted, fixed) in sorted.iter_mut().zip(&table.fixed[vector * alpha..][..alpha]) {
                *sorted = load(simd, fixed);
            }
            sorted[alpha] = i16x16::splat(simd, table.scale.far);
            for (place, group) in node.groups.iter().enumerate() {
                let near = load(simd, &node.near[place * width + vector]);
                insert(near, sorted);
                for _ in 1..(group.count as usize).min(alpha + 1) {
                    insert(near, sorted);
                }
            }
            let mut slack = radius;
            for &distance in &sorted[..alpha] {
                slack -= distance;
            }
            let beyond = slack.simd_lt(0);
            if self.weights.is_none() && beyond.any_true() {
                let lane = beyond.to_bitmask().trailing_zeros() as usize;
                return Err(Refutation::Customer(table.watched[vector * LANES + lane]));
            }
            least = least.min(slack);
            *margins = [Vector(slack.to_array()), Vector((sorted[alpha] - slack).to_array())];
        }
        Ok(least.reduce_min())
    }

    #[inline(always)]
    fn narrow_group<S: Simd>(
        &mut self,
        simd: S,
        node: &mut Node,
        place: usize,
    ) -> Result<(), Refutation> {
        let (width, group) = (self.table.width(), node.groups[place]);
        let near = &mut node.near[place * width..][..width];
        let needed_by = self.find_limits(simd, near);
        node.groups[place].needed_by = needed_by;
        if needed_by == 0 {
            return Ok(());
        }
        let start = node.cells.len();
        let has_dropped = self.sift(simd, group, &mut node.cells);
        let range = start..node.cells.len();
        if range.is_empty() {
            return Err(Refutation::Count);
        } else if has_dropped {
            self.measure(simd, &node.cells[range.clone()], near);
        }
        node.groups[place] =
            Group { needed_by, ..Group::of(group.count, &node.cells, range, self.tree) };
        Ok(())
    }

    /// Returns how many customers need the group whose distances are `near`.
    #[inline(always)]
    fn find_limits<S: Simd>(&mut self, simd: S, near: &[Vector]) -> u32 {
        let Narrowing { margins, limits, .. } = self.buffers;
        let (unlimited, mut needed_by) = (i16x16::splat(simd, i16::MAX), 0);
        limits.clear();
        for (vector, (near, [slack, stand_in])) in near.iter().zip(&*margins).enumerate() {
            let near = load(simd, near);
            let needs = load(simd, stand_in).simd_gt(near);
            if needs.any_true() {
                needed_by += needs.to_bitmask().count_ones();
                let limit = needs.select(near + load(simd, slack), unlimited);
                limits.push((vector, Vector(limit.to_array())));
            }
        }
        self.budget.spend(4 * VECTOR_WORK * near.len());
        needed_by
    }

    /// Appends the cells of `group` that are within the limits, and returns whether any was not.
    #[inline(always)]
    fn sift<S: Simd>(&mut self, simd: S, group: Group, cells: &mut Vec<Cell>) -> bool {
        let Narrowing { limits, untested, spare, .. } = self.buffers;
        let (largest, mut has_dropped, mut tested) = (LARGEST_CELL.of(group.area), false, 0);
        untested.extend(cells[group.range()].iter().rev());
        while let Some(cell) = untested.pop() {
            tested += 1;
            let row = self.table.row(cell, self.budget);
            let is_unusable = match self.weights {
                Some(weights) => weights.exceed(simd, row, limits, *spare),
                None => any_beyond(simd, row, limits),
            };
            if is_unusable {
                has_dropped = true;
                if let Some(steps) = self.steps {
                    let lane = match self.weights {
                        Some(_) => None,
                        None => Some(first_beyond(simd, row, limits)),
                    };
                    steps.drop_cell(cell.0, lane.map(|lane| self.table.watched[lane]));
                }
            } else if u64::from(self.tree.extent(cell).area) > largest
                && let Some([left, right]) = self.tree.children(cell)
            {
                untested.extend([right, left]);
            } else {
                cells.push(cell);
            }
        }
        self.budget.spend(tested * (2 * CELL_WORK + VECTOR_WORK * limits.len()));
        has_dropped
    }

    /// Rounding can hide an excess of less than α steps. Without this, every plan that ties with the
    /// incumbent would be reached one by one.
    #[inline(never)]
    fn check_unrounded(&mut self, node: &Node) -> Result<(), Refutation> {
        let (table, alpha) = (&*self.table, self.task.alpha);
        let Narrowing { margins, exact, spare, .. } = self.buffers;
        let slacks = margins.iter().flat_map(|[slack, _]| slack.0);
        for (lane, (slack, &customer)) in slacks.zip(&table.watched).enumerate() {
            if !(0..alpha as i16).contains(&slack) {
                continue;
            }
            exact.clear();
            exact.resize(table.unneeded(customer), 0);
            let fixed = self.tree.fixed.iter();
            exact.extend(fixed.map(|&site| self.task.instance.distance(customer, site).wide()));
            self.budget.spend_lookups(exact.len(), self.task);
            for group in &node.groups {
                let least =
                    node.cells[group.range()].iter().fold(self.radius.0 + 1, |least, &cell| {
                        table.exact_least(cell, lane, least, self.budget)
                    });
                exact.extend(core::iter::repeat_n(least, group.count as usize));
            }
            exact.sort_unstable();
            if exact.get(..alpha).is_none_or(|least| least.iter().sum::<u64>() > self.radius.0) {
                let weights = self.weights.ok_or(Refutation::Customer(customer))?;
                *spare = spare.checked_sub(weights.of(lane)).ok_or(Refutation::Weight)?;
            }
        }
        Ok(())
    }
}

/// Puts each lane of `distance` into its place in `sorted`, whose last drops out.
#[inline(always)]
fn insert<S: Simd>(mut distance: i16x16<S>, sorted: &mut [i16x16<S>]) {
    for sorted in sorted {
        (*sorted, distance) = ((*sorted).min(distance), (*sorted).max(distance));
    }
}

/// Whether a lane of `row` is above its limit.
#[inline(always)]
fn any_beyond<S: Simd>(simd: S, row: &[Vector], limits: &[(usize, Vector)]) -> bool {
    let mut excess = i16x16::splat(simd, 0);
    for (vector, limit) in limits {
        excess = excess.max(load(simd, &row[*vector]) - load(simd, limit));
    }
    excess.simd_gt(0).any_true()
}

/// The first lane of `row` that is above its limit.
#[inline(always)]
fn first_beyond<S: Simd>(simd: S, row: &[Vector], limits: &[(usize, Vector)]) -> usize {
    for (vector, limit) in limits {
        let beyond = load(simd, &row[*vector]).simd_gt(load(simd, limit));
        if beyond.any_true() {
            return vector * LANES + beyond.to_bitmask().trailing_zeros() as usize;
        }
    }
    0
}
