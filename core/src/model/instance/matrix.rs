//! A table of distances, one row for each customer: owned, borrowed or of fixed capacity.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::{Instance, pairs};
use crate::model::{Customer, Distance, Error, Neighbour, Site};

/// How a matrix stores one distance: `u32`, or `u16` for half the memory.
/// The type's largest value means no route.
pub trait Cell: Sync + Copy + sealed::Sealed {
    /// The distance that this cell stands for.
    fn distance(self) -> Distance;

    /// The cell for `distance`, if it fits.
    fn from_distance(distance: Distance) -> Option<Self>;
}

mod sealed {
    pub trait Sealed: Into<u32> {}
    impl Sealed for u16 {}
    impl Sealed for u32 {}
}

impl Cell for u32 {
    #[inline]
    fn distance(self) -> Distance {
        Distance(self)
    }

    fn from_distance(distance: Distance) -> Option<Self> {
        Some(distance.0)
    }
}

impl Cell for u16 {
    #[inline]
    fn distance(self) -> Distance {
        if self == Self::MAX { Distance::NO_ROUTE } else { Distance(self.into()) }
    }

    fn from_distance(distance: Distance) -> Option<Self> {
        if distance.is_route() {
            Self::try_from(distance.0).ok().filter(|&cell| cell != Self::MAX)
        } else {
            Some(Self::MAX)
        }
    }
}

/// A row-major table of cells `C` in storage `S`. Use it through [`OwnedMatrix`],
/// [`MatrixView`] or [`FixedMatrix`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Matrix<C, S> {
    customers: usize,
    sites: usize,
    cells: S,
    cell: PhantomData<C>,
}

/// A matrix on the heap.
pub type OwnedMatrix<C = u32> = Matrix<C, Vec<C>>;

/// A matrix read in place, for example from flash.
pub type MatrixView<'a, C = u32> = Matrix<C, &'a [C]>;

/// A matrix of at most `PAIRS` cells that needs no allocator.
pub type FixedMatrix<const PAIRS: usize, C = u16> = Matrix<C, heapless::Vec<C, PAIRS>>;

impl<C: Cell, S: AsRef<[C]>> Matrix<C, S> {
    /// Wraps `cells`, which hold the first customer's distances, then the second's, and so on.
    ///
    /// # Errors
    /// If a dimension is 0 or too large, or `cells` has another length.
    pub fn new(customers: usize, sites: usize, cells: S) -> Result<Self, Error> {
        if cells.as_ref().len() != pairs(customers, sites)? {
            return Err(Error::WrongTableSize);
        }
        Ok(Self { customers, sites, cells, cell: PhantomData })
    }

    /// The cells, row by row.
    pub fn cells(&self) -> &[C] {
        self.cells.as_ref()
    }
}

impl<C: Cell> OwnedMatrix<C> {
    /// Tabulates `distance`.
    ///
    /// # Errors
    /// If a dimension is 0, the table cannot be allocated or a distance does not fit a cell.
    pub fn from_fn(
        customers: usize,
        sites: usize,
        distance: impl FnMut(Customer, Site) -> Distance,
    ) -> Result<Self, Error> {
        let mut cells = Vec::new();
        cells.try_reserve_exact(pairs(customers, sites)?).map_err(|_| Error::InstanceTooLarge)?;
        tabulate::<C>(customers, sites, distance, &mut cells)?;
        Self::new(customers, sites, cells)
    }
}

impl<const PAIRS: usize, C: Cell> FixedMatrix<PAIRS, C> {
    /// Tabulates `distance`.
    ///
    /// # Errors
    /// If a dimension is 0, there are more than `PAIRS` pairs or a distance does not fit a cell.
    pub fn from_fn(
        customers: usize,
        sites: usize,
        distance: impl FnMut(Customer, Site) -> Distance,
    ) -> Result<Self, Error> {
        if pairs(customers, sites)? > PAIRS {
            return Err(Error::InstanceTooLarge);
        }
        let mut cells = heapless::Vec::new();
        tabulate::<C>(customers, sites, distance, &mut cells)?;
        Self::new(customers, sites, cells)
    }
}

fn tabulate<C: Cell>(
    customers: usize,
    sites: usize,
    mut distance: impl FnMut(Customer, Site) -> Distance,
    cells: &mut impl Extend<C>,
) -> Result<(), Error> {
    for customer in Customer::all(customers) {
        for site in Site::all(sites) {
            let cell = C::from_distance(distance(customer, site));
            cells.extend([cell.ok_or(Error::DistanceTooLarge)?]);
        }
    }
    Ok(())
}

impl<C: Cell, S: AsRef<[C]> + Sync> Instance for Matrix<C, S> {
    fn customers(&self) -> usize {
        self.customers
    }

    fn sites(&self) -> usize {
        self.sites
    }

    #[inline]
    fn distance(&self, customer: Customer, site: Site) -> Distance {
        self.cells()[customer.index() * self.sites + site.index()].distance()
    }

    fn row(&self, customer: Customer, out: &mut [Distance]) {
        let row = &self.cells()[customer.index() * self.sites..][..self.sites];
        for (out, cell) in out.iter_mut().zip(row) {
            *out = cell.distance();
        }
    }

    fn column(&self, site: Site, out: &mut [Distance]) {
        let (cells, mut index) = (self.cells(), site.index());
        for out in out {
            (*out, index) = (cells[index].distance(), index + self.sites);
        }
    }

    fn offer_sites(&self, customer: Customer, sites: &[Site], nearest: &mut [Neighbour]) {
        let (row, mut farthest) =
            (&self.cells()[customer.index() * self.sites..][..self.sites], u32::MAX);
        for &site in sites {
            let cell = row[site.index()];
            // The number in a cell is never above its distance, and is quicker to compare.
            if cell.into() < farthest {
                Neighbour { distance: cell.distance(), site }.offer_to(nearest);
                farthest = nearest.last().map_or(0, |last| last.distance.0);
            }
        }
    }
}
