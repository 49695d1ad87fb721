//! The weight of the customers that are beyond the radius in a node, for a share of the demand.
//!
//! Every step concerns every customer, so this works on whole *columns*: each customer's distance to
//! the nearest site of some cells. Work is counted in passes over the customers.

use alloc::collections::BTreeMap;
use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use super::Group;
use super::tree::{Cell, Tree};
use crate::model::{Distance, Instance, Site};
use crate::proof::Refusal;
use crate::proof::limits::Limits;
use crate::proof::share::Demand;

/// The most distances that are kept for single cells, and for groups. Beyond that, all are forgotten.
const MOST_FOR_CELLS: usize = 1 << 26;
const MOST_FOR_GROUPS: usize = 1 << 19;

/// What a column is charged besides its distances.
const COLUMN_OVERHEAD: usize = 32;

type Column = Rc<[u32]>;

pub(super) struct Weights<'a> {
    tree: &'a Tree,
    instance: &'a dyn Instance,
    demand: &'a Demand,
    radius: u64,
    /// The α least distances to the fixed sites, in order. A customer that needs fewer sites has
    /// zeros in place of the others.
    fixed: Vec<Vec<u32>>,
    of_cells: BTreeMap<Cell, Column>,
    of_groups: BTreeMap<Vec<Cell>, Column>,
    /// What was worked out for the last cell that was dropped, until the node or the group changes.
    reach: Option<(usize, Reach)>,
}

/// What one more site must do, given all the others.
struct Reach {
    /// A customer is within the radius only if that site is nearer than this.
    limits: Vec<u32>,
    /// Its weight, or 0 if it is within the radius without that site.
    weights: Vec<u32>,
}

impl<'a> Weights<'a> {
    pub fn new(
        tree: &'a Tree,
        instance: &'a dyn Instance,
        demand: &'a Demand,
        alpha: usize,
        radius: u64,
    ) -> Self {
        let unused = |rank: usize| {
            let distance = |&need| if rank + need < alpha { 0 } else { Distance::NO_ROUTE.0 };
            demand.needs.iter().map(distance).collect()
        };
        let mut fixed: Vec<Vec<u32>> = (0..alpha).map(unused).collect();
        tree.fixed.iter().for_each(|&site| insert(&nearest(instance, &[site]), &mut fixed));
        let (of_cells, of_groups) = Default::default();
        Self { tree, instance, demand, radius, fixed, of_cells, of_groups, reach: None }
    }

    /// The next step is about another node.
    pub fn leave_node(&mut self) {
        self.reach = None;
    }

    /// Whether too much weight is beyond the radius in every plan of the `groups` or, given one of
    /// them and one of its cells, in every such plan with a site in that cell.
    pub fn is_too_heavy(
        &mut self,
        groups: &[Group],
        placed: Option<(usize, Cell)>,
        limits: &mut Limits,
    ) -> Result<bool, Refusal> {
        let allowance = self.demand.allowance;
        let Some((group, cell)) = placed else {
            let Reach { weights, .. } = self.reach(groups, None, limits)?;
            return Ok(weights.iter().map(|&weight| u64::from(weight)).sum::<u64>() > allowance);
        };
        let column = self.of_cell(cell, limits)?;
        // Dropping cells only lengthens distances, so an earlier reach in this node is still true.
        let known = self.reach.as_ref().filter(|(known, _)| *known == group);
        if known.is_some_and(|(_, reach)| reach.beyond(&column) > allowance) {
            return Ok(true);
        }
        let reach = self.reach(groups, Some(group), limits)?;
        Ok(self.reach.insert((group, reach)).1.beyond(&column) > allowance)
    }

    /// The reach of a site besides those of `groups`, less one of the group `without`.
    fn reach(
        &mut self,
        groups: &[Group],
        without: Option<usize>,
        limits: &mut Limits,
    ) -> Result<Reach, Refusal> {
        let mut sorted = self.fixed.clone();
        for (index, Group { count, cells }) in groups.iter().enumerate() {
            let copies = (count - usize::from(without == Some(index))).min(sorted.len());
            if copies > 0 {
                let column = self.of_group(cells, limits)?;
                limits.spend(copies)?;
                (0..copies).for_each(|_| insert(&column, &mut sorted));
            }
        }
        // A customer's α-th distance, or the new site's in its place, must be below its limit.
        let last = sorted.pop().ok_or(Refusal::Malformed)?;
        let mut left = vec![self.radius.saturating_add(1); last.len()];
        for distances in &sorted {
            for (left, &distance) in left.iter_mut().zip(distances) {
                let is_route = Distance(distance).is_route();
                *left = if is_route { left.saturating_sub(distance.into()) } else { 0 };
            }
        }
        let limit = |&left: &u64| u32::try_from(left).unwrap_or(Distance::NO_ROUTE.0);
        let limits: Vec<u32> = left.iter().map(limit).collect();
        let weights = last.iter().zip(&limits).zip(&self.demand.weights);
        let weights = weights.map(|((last, limit), &weight)| if last < limit { 0 } else { weight });
        Ok(Reach { weights: weights.collect(), limits })
    }

    fn of_group(&mut self, cells: &[Cell], limits: &mut Limits) -> Result<Column, Refusal> {
        if let [cell] = *cells {
            return self.of_cell(cell, limits);
        } else if let Some(column) = self.of_groups.get(cells) {
            return Ok(column.clone());
        }
        let mut least = vec![Distance::NO_ROUTE.0; self.instance.customers()];
        for &cell in cells {
            lower(&mut least, &self.of_cell(cell, limits)?);
        }
        if self.of_groups.len() * (least.len() + cells.len() + COLUMN_OVERHEAD) > MOST_FOR_GROUPS {
            self.of_groups.clear();
        }
        Ok(self.of_groups.entry(cells.into()).or_insert(least.into()).clone())
    }

    fn of_cell(&mut self, cell: Cell, limits: &mut Limits) -> Result<Column, Refusal> {
        if let Some(column) = self.of_cells.get(&cell) {
            return Ok(column.clone());
        }
        let sites = &self.tree.sites[self.tree.span(cell)];
        limits.spend(sites.len())?;
        if self.of_cells.len() * (self.instance.customers() + COLUMN_OVERHEAD) > MOST_FOR_CELLS {
            self.of_cells.clear();
        }
        Ok(self.of_cells.entry(cell).or_insert(nearest(self.instance, sites).into()).clone())
    }
}

impl Reach {
    fn beyond(&self, column: &[u32]) -> u64 {
        let customers = column.iter().zip(&self.limits).zip(&self.weights);
        customers.map(|((far, limit), &weight)| u64::from(weight * u32::from(far >= limit))).sum()
    }
}

fn nearest(instance: &dyn Instance, sites: &[Site]) -> Vec<u32> {
    let mut column = vec![Distance(0); instance.customers()];
    let mut least = vec![Distance::NO_ROUTE.0; column.len()];
    for &site in sites {
        instance.column(site, &mut column);
        least.iter_mut().zip(&column).for_each(|(least, far)| *least = far.0.min(*least));
    }
    least
}

fn lower(least: &mut [u32], column: &[u32]) {
    least.iter_mut().zip(column).for_each(|(least, &far)| *least = far.min(*least));
}

/// Puts each customer's distance in `column` into its place among the `sorted` ones.
fn insert(column: &[u32], sorted: &mut [Vec<u32>]) {
    for rank in (1..sorted.len()).rev() {
        let (before, rest) = sorted.split_at_mut(rank);
        for ((own, &before), &far) in rest[0].iter_mut().zip(&before[rank - 1]).zip(column) {
            *own = far.max(before).min(*own);
        }
    }
    sorted.iter_mut().take(1).for_each(|first| lower(first, column));
}
