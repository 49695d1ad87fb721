//! The exact distance from a customer to the nearest site of some cells.
//!
//! It is kept for the large cells, for each customer that a step has named. A small cell is scanned,
//! unless the large cell that holds it is no nearer than what was found already.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use super::tree::{Cell, Tree};
use crate::model::{Customer, Distance, Instance};
use crate::proof::Refusal;
use crate::proof::limits::Limits;

/// A large cell has at least one in so many of the sites.
const FINEST: usize = 1 << 13;

/// The most distances that are kept. Beyond that, all are forgotten.
const MOST_KEPT: usize = 1 << 26;

/// What a customer is charged besides its distances.
const CUSTOMER_OVERHEAD: usize = 32;

pub(super) struct Nearest<'a> {
    tree: &'a Tree,
    instance: &'a dyn Instance,
    alpha: usize,
    radius: u64,
    /// The large cells and, for every cell, the place among them of the smallest that holds it.
    large: Vec<Cell>,
    holders: Vec<u32>,
    known: BTreeMap<Customer, Known>,
}

struct Known {
    /// By the place of a large cell.
    least: Vec<Distance>,
    /// To the α nearest fixed sites.
    fixed: Vec<Distance>,
}

/// The cells as one customer sees them.
pub(super) struct View<'v> {
    nearest: &'v Nearest<'v>,
    customer: Customer,
    known: &'v Known,
}

impl<'a> Nearest<'a> {
    pub fn new(tree: &'a Tree, instance: &'a dyn Instance, alpha: usize, radius: u64) -> Self {
        let (mut large, mut holders) = (Vec::new(), vec![0; tree.cells().len()]);
        for cell in tree.cells() {
            if tree.span(cell).len() > tree.sites.len() / FINEST {
                holders[cell] = large.len() as u32;
                large.push(cell);
            }
            tree.children(cell)
                .into_iter()
                .flatten()
                .for_each(|child| holders[child] = holders[cell]);
        }
        Self { tree, instance, alpha, radius, large, holders, known: BTreeMap::new() }
    }

    pub fn of(&mut self, customer: Customer, limits: &mut Limits) -> Result<View<'_>, Refusal> {
        if !self.known.contains_key(&customer) {
            limits.spend(self.instance.sites())?;
            let each = self.large.len() + self.alpha + CUSTOMER_OVERHEAD;
            if self.known.len() >= MOST_KEPT / each {
                self.known.clear();
            }
            self.known.insert(customer, self.measure(customer));
        }
        Ok(View { nearest: self, customer, known: &self.known[&customer] })
    }

    fn measure(&self, customer: Customer) -> Known {
        let (tree, mut row) = (self.tree, vec![Distance(0); self.instance.sites()]);
        self.instance.row(customer, &mut row);
        let mut least = vec![Distance(0); tree.cells().len()];
        for cell in tree.cells().rev() {
            least[cell] = match tree.children(cell) {
                Some([left, right]) => least[left].min(least[right]),
                None => row[tree.sites[tree.span(cell).start].index()],
            };
        }
        let mut fixed: Vec<Distance> = tree.fixed.iter().map(|site| row[site.index()]).collect();
        fixed.sort_unstable();
        let fixed = fixed.iter().take(self.alpha).copied().collect();
        Known { least: self.large.iter().map(|&cell| least[cell]).collect(), fixed }
    }
}

impl View<'_> {
    pub fn to_fixed(&self) -> Vec<Distance> {
        self.known.fixed.clone()
    }

    /// The distance to the nearest site of `cells`.
    pub fn least(&self, cells: &[Cell], limits: &mut Limits) -> Result<Distance, Refusal> {
        let Nearest { tree, instance, large, holders, .. } = self.nearest;
        let mut least = Distance::NO_ROUTE;
        for &cell in cells {
            let holder = holders[cell] as usize;
            if self.known.least[holder] >= least {
            } else if large[holder] == cell {
                least = self.known.least[holder];
            } else {
                let sites = &tree.sites[tree.span(cell)];
                limits.spend(sites.len())?;
                let distances = sites.iter().map(|&site| instance.distance(self.customer, site));
                least = distances.fold(least, Distance::min);
            }
        }
        Ok(least)
    }

    /// Whether the customer is beyond the radius if no open site is nearer than its one of `lengths`.
    pub fn is_beyond(&self, mut lengths: Vec<Distance>) -> bool {
        lengths.sort_unstable();
        lengths.truncate(self.nearest.alpha);
        // At most 2³² lengths of 32 bits: the sum fits.
        lengths.iter().any(|length| !length.is_route())
            || lengths.iter().map(|length| u64::from(length.0)).sum::<u64>() > self.nearest.radius
    }
}
