//! The distances of a table while it is read, and their conversion to an instance.

mod same_places;
mod warnings;

use alphacenter_core::MAX_NODES;
use anyhow::{Result, ensure};

use super::{Ids, Input, Measure, Options, check_pairs};
pub use same_places::Repairs;

/// A table that grows in both directions. A cell is NaN while the file gives nothing for it, and
/// infinite where the file says that there is no route.
#[derive(Default)]
pub struct Grid {
    lengths: Vec<f64>,
    customers: usize,
    sites: usize,
    /// The room in each row.
    stride: usize,
    /// Whether the format says that a customer and a site with one ID are one place.
    pub shares_ids: bool,
}

impl Grid {
    /// A grid of this size, with its `lengths` row by row.
    pub fn of((customers, sites): (usize, usize), lengths: Vec<f64>) -> Result<Self> {
        let mut grid = Self { lengths, stride: sites, ..Self::default() };
        grid.grow(customers, sites).map(|()| grid)
    }

    /// Makes room for this many customers and sites, which are no fewer than before.
    pub fn grow(&mut self, customers: usize, sites: usize) -> Result<()> {
        check_pairs(customers, sites)?;
        ensure!(customers.max(sites) <= MAX_NODES, "the limit is {MAX_NODES} customers or sites");
        if sites > self.stride {
            // Spare room keeps the total cost of moving rows linear. A single row needs none.
            let spare = if self.customers > 1 { self.stride / 4 } else { 0 };
            self.widen(sites + spare);
        }
        (self.customers, self.sites) = (customers, sites);
        self.lengths.resize(customers * self.stride, f64::NAN);
        Ok(())
    }

    fn widen(&mut self, stride: usize) {
        self.lengths.resize(self.customers * stride, f64::NAN);
        for row in (0..self.customers).rev() {
            if row > 0 {
                let old = row * self.stride;
                self.lengths.copy_within(old..old + self.stride, row * stride);
            }
            self.lengths[row * stride..][self.stride..stride].fill(f64::NAN);
        }
        self.stride = stride;
    }

    pub fn row(&mut self, customer: usize) -> &mut [f64] {
        &mut self.lengths[customer * self.stride..][..self.sites]
    }

    /// How many customers and sites there are.
    pub fn size(&self) -> (usize, usize) {
        (self.customers, self.sites)
    }

    pub fn cell(&self, customer: usize, site: usize) -> f64 {
        self.lengths[customer * self.stride + site]
    }

    /// A grid of this size, with each `cell` by its customer and site.
    pub fn from_fn(size: (usize, usize), cell: impl Fn(usize, usize) -> f64) -> Result<Self> {
        let mut grid = Self::default();
        grid.grow(size.0, size.1)?;
        for customer in 0..size.0 {
            let cells = grid.row(customer).iter_mut().enumerate();
            cells.for_each(|(site, length)| *length = cell(customer, site));
        }
        Ok(grid)
    }

    /// `ids` are those of the rows and the columns, and `--transpose` makes the rows the sites.
    pub fn into_input(self, ids: (Ids, Ids), options: &Options) -> Result<Input> {
        Ok(self.into_repaired(ids, options.transpose, options)?.0)
    }

    /// The input, whose `layout` is a note on the repairs for the reader to append to its own.
    pub fn into_repaired(
        mut self,
        mut ids: (Ids, Ids),
        transpose: bool,
        options: &Options,
    ) -> Result<(Input, Repairs)> {
        if transpose {
            self = Self::from_fn((self.sites, self.customers), |row, at| self.cell(at, row))?;
            ids = (ids.1, ids.0);
        }
        let repairs = same_places::repair(&mut self, &mut ids, options.as_given)?;
        let warnings = warnings::about(&self, &ids);
        for row in (1..self.customers).filter(|_| self.stride > self.sites) {
            let start = row * self.stride;
            self.lengths.copy_within(start..start + self.sites, row * self.sites);
        }
        self.lengths.truncate(self.customers * self.sites);
        let mut input = Input::from_lengths(self.lengths, ids, Measure::Matrix)?;
        input.warnings.extend(repairs.warnings.iter().cloned().chain(warnings));
        input.layout = repairs.note();
        Ok((input, repairs))
    }
}
