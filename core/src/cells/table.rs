//! The least distance from each watched customer to each cell, rounded down to 16 bits.
//!
//! A cell has a *row* of vectors, with a lane for each customer. Rounding down keeps every bound
//! true. Large cells always have their rows. Where all would not fit, those of small cells are
//! computed when they are needed, and dropped when the memory is full.

use alloc::vec;
use alloc::vec::Vec;

use super::tree::{Cell, CellTree};
use crate::context::{Budget, Handle, Task, bytes};
use crate::model::{Customer, Distance, Neighbour, Radius, Stop, nearest_of};

pub(super) const LANES: usize = 16;

/// The most customers that are watched. A checker keeps about so many.
const MOST_WATCHED: usize = 2048;

/// The permanent rows are few enough to grow to this many vectors in half of the memory.
const USUAL_VECTORS: usize = 32;

/// Rows grow by so many vectors at once.
const GROWTH: usize = 2;

const NO_ROW: u32 = u32::MAX;

#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub(super) struct Vector(pub [i16; LANES]);

/// The rounding of distances for radii up to some R.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    pub radius: Radius,
    /// In units of 2⁻⁴⁸.
    factor: u64,
    /// Stands for all that is beyond R. A lane holds α of these, and at least two.
    pub far: i16,
}

impl Scale {
    const ONE: u64 = 1 << 48;

    fn new(radius: Radius, alpha: usize) -> Self {
        let far = i16::MAX / alpha.max(2) as i16;
        let factor = ((far as u64 - 1) * Self::ONE / radius.0.max(1)).min(Self::ONE);
        Self { radius, factor, far }
    }

    /// A sum of rounded lengths that is above a rounded radius is above it unrounded too.
    #[inline(always)]
    pub fn round(self, length: u64) -> i16 {
        if length > self.radius.0 { self.far } else { (length * self.factor / Self::ONE) as i16 }
    }

    pub fn is_exact(self) -> bool {
        self.factor == Self::ONE
    }
}

pub(super) struct Table<'a> {
    task: &'a Task<'a>,
    pub tree: Handle<CellTree>,
    pub scale: Scale,
    pub watched: Vec<Customer>,
    /// The row of each cell and the cell of each row, the `permanent` ones first.
    rows: Vec<u32>,
    cells: Vec<Cell>,
    permanent: usize,
    /// The rows, `stride` apart.
    vectors: Vec<Vector>,
    stride: usize,
    most_vectors: usize,
    /// For each vector of customers, α that hold their nearest fixed sites in order.
    pub fixed: Vec<Vector>,
    /// One customer's distances.
    distances: Vec<Distance>,
}

impl<'a> Table<'a> {
    /// A table within `memory` bytes that watches nobody yet.
    pub fn new(tree: Handle<CellTree>, task: &'a Task<'a>, memory: u64) -> Result<Self, Stop> {
        let count = tree.extents.len();
        let own = bytes::<Distance>(task.sites()) + bytes::<[u32; 2]>(count);
        let room = memory.checked_sub(own).ok_or(Stop::MemoryLimit)?;
        let most_vectors = (room / bytes::<Vector>(1)).min(1 << 26) as usize;
        let everyone = task.customers().div_ceil(LANES).next_multiple_of(GROWTH);
        let usual = if task.allowance().is_some() { everyone } else { USUAL_VECTORS.min(everyone) };
        let cells = permanent_cells(&tree, most_vectors / usual);
        if cells.is_empty() || (cells.len() + task.alpha) * usual > most_vectors {
            return Err(Stop::MemoryLimit);
        }
        let mut rows = vec![NO_ROW; count];
        (0..).zip(&cells).for_each(|(row, cell)| rows[cell.index()] = row);
        Ok(Self {
            task,
            tree,
            scale: Scale::new(Radius(0), task.alpha),
            watched: Vec::new(),
            rows,
            permanent: cells.len(),
            cells,
            vectors: Vec::new(),
            stride: 0,
            most_vectors,
            fixed: Vec::new(),
            distances: vec![Distance(0); task.sites()],
        })
    }

    /// The vectors of a row that are in use.
    #[inline(always)]
    pub fn width(&self) -> usize {
        self.watched.len().div_ceil(LANES)
    }

    /// Whether another customer can be watched.
    pub fn has_room(&self) -> bool {
        let stride = (self.watched.len() + 1).div_ceil(LANES).next_multiple_of(GROWTH);
        (self.watched.len() < MOST_WATCHED || self.task.allowance().is_some())
            && (self.permanent + self.task.alpha) * stride <= self.most_vectors
    }

    /// Watches nobody, and rounds for radii up to `radius` from now on.
    pub fn rescale(&mut self, radius: Radius) {
        self.scale = Scale::new(radius, self.task.alpha);
        self.drop_temporary_rows();
        self.watched.clear();
        self.fixed.clear();
        self.vectors.fill(Vector::default());
    }

    /// Makes room for `count` customers at once, which saves moving the rows again and again.
    pub fn reserve(&mut self, count: usize) {
        let stride = count.div_ceil(LANES).next_multiple_of(GROWTH);
        if stride <= self.stride || self.permanent * stride > self.most_vectors {
            return;
        }
        if self.cells.len() * stride > self.most_vectors {
            self.drop_temporary_rows();
        }
        self.vectors.resize(self.cells.len() * stride, Vector::default());
        for row in (0..self.cells.len()).rev() {
            self.vectors.copy_within(row * self.stride..(row + 1) * self.stride, row * stride);
            self.vectors[row * stride + self.stride..(row + 1) * stride].fill(Vector::default());
        }
        self.stride = stride;
    }

    /// Adds a lane, for which the table [has room](Self::has_room).
    pub fn watch(&mut self, customer: Customer, budget: &mut Budget<'_>) {
        let (vector, lane) = (self.watched.len() / LANES, self.watched.len() % LANES);
        self.reserve(self.watched.len() + 1);
        self.measure_rows(customer, vector, lane, budget);
        let (Task { instance, .. }, alpha) = (self.task, self.task.alpha);
        let mut nearest = vec![Neighbour::NONE; alpha];
        let (unneeded, needed) = nearest.split_at_mut(self.unneeded(customer));
        unneeded.iter_mut().for_each(|near| near.distance = Distance(0));
        nearest_of(*instance, customer, &self.tree.fixed, needed);
        self.fixed.resize((vector + 1) * alpha, Vector::default());
        for (fixed, near) in self.fixed[vector * alpha..].iter_mut().zip(nearest) {
            fixed.0[lane] = self.scale.round(near.distance.wide());
        }
        self.watched.push(customer);
    }

    /// How many fewer than α sites the customer needs. It has that many fixed ones at no distance.
    pub fn unneeded(&self, customer: Customer) -> usize {
        self.task.allowance().map_or(0, |it| self.task.alpha - it.needs.of(customer))
    }

    /// Backwards, so that a permanent row comes after its children's.
    fn measure_rows(
        &mut self,
        customer: Customer,
        vector: usize,
        lane: usize,
        budget: &mut Budget<'_>,
    ) {
        let Self { tree, rows, vectors, distances, stride, permanent, .. } = self;
        self.task.instance.row(customer, distances);
        budget.spend_lookups(distances.len(), self.task);
        for (row, &cell) in self.cells.iter().enumerate().rev() {
            let children =
                tree.children(cell).map(|pair| pair.map(|child| rows[child.index()] as usize));
            let of = |row: usize| vectors[row * *stride + vector].0[lane];
            vectors[row * *stride + vector].0[lane] = match children {
                Some([left, right]) if left.max(right) < *permanent => of(left).min(of(right)),
                _ => {
                    let sites = tree.sites_of(cell);
                    budget.spend(4 * sites.len());
                    let least = sites.iter().map(|site| distances[site.index()]).min();
                    self.scale.round(least.unwrap_or(Distance::NO_ROUTE).wide())
                }
            };
        }
        budget.spend(16 * self.cells.len());
    }

    #[inline(always)]
    pub fn row(&mut self, cell: Cell, budget: &mut Budget<'_>) -> &[Vector] {
        let row = match self.rows[cell.index()] {
            NO_ROW => self.add_row(cell, budget),
            row => row as usize,
        };
        &self.vectors[row * self.stride..][..self.watched.len().div_ceil(LANES)]
    }

    #[cold]
    #[inline(never)]
    fn add_row(&mut self, cell: Cell, budget: &mut Budget<'_>) -> usize {
        if self.vectors.len() + self.stride > self.most_vectors {
            self.drop_temporary_rows();
        }
        let (row, sites, instance) =
            (self.cells.len(), self.tree.sites_of(cell), self.task.instance);
        self.vectors.resize((row + 1) * self.stride, Vector::default());
        let lanes = self.vectors[row * self.stride..].iter_mut().flat_map(|vector| &mut vector.0);
        for (lane, &customer) in lanes.zip(&self.watched) {
            let least = sites.iter().map(|&site| instance.distance(customer, site)).min();
            *lane = self.scale.round(least.unwrap_or(Distance::NO_ROUTE).wide());
        }
        budget.spend_lookups(sites.len() * self.watched.len(), self.task);
        budget.tick();
        self.rows[cell.index()] = row as u32;
        self.cells.push(cell);
        row
    }

    fn drop_temporary_rows(&mut self) {
        self.cells.drain(self.permanent..).for_each(|cell| self.rows[cell.index()] = NO_ROW);
        self.vectors.truncate(self.permanent * self.stride);
    }

    /// The unrounded distance from the customer in `lane` to the nearest site of `cell`, or `least`
    /// if that is less. The rounded ones show where to look.
    pub fn exact_least(&self, cell: Cell, lane: usize, least: u64, budget: &mut Budget<'_>) -> u64 {
        let row = Some(self.rows[cell.index()]).filter(|&row| row != NO_ROW);
        let rounded = |row| self.vectors[row as usize * self.stride + lane / LANES].0[lane % LANES];
        budget.spend(8);
        match (row.map(rounded), self.tree.children(cell)) {
            (Some(rounded), _) if rounded > self.scale.round(least) => least,
            (Some(_), Some(children)) => children
                .iter()
                .fold(least, |least, &child| self.exact_least(child, lane, least, budget)),
            _ => {
                let (sites, customer) = (self.tree.sites_of(cell), self.watched[lane]);
                budget.spend_lookups(sites.len(), self.task);
                let lengths = sites.iter().map(|&site| self.task.instance.distance(customer, site));
                lengths.map(Distance::wide).fold(least, u64::min)
            }
        }
    }
}

/// All cells if they fill at most half of `most` rows, or else the largest, which fill a quarter.
fn permanent_cells(tree: &CellTree, most: usize) -> Vec<Cell> {
    let at_least = |size| tree.cells().filter(move |&cell| tree.extent(cell).size >= size);
    let mut least_size = 1;
    while at_least(least_size).count() > if least_size == 1 { most / 2 } else { most / 4 } {
        least_size *= 2;
    }
    at_least(least_size).collect()
}
