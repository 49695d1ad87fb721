//! The distances from customers to sites, however they are stored.

mod matrix;
mod points;
mod sorted;

pub use matrix::{Cell, FixedMatrix, Matrix, MatrixView, OwnedMatrix};
pub use points::{Metric, Point, Points};
pub use sorted::Sorted;

use crate::model::{Customer, Distance, Error, Neighbour, Site};

/// The most customers, and the most sites, in an instance.
pub const MAX_NODES: usize = 1 << 24;

/// Distances from customers to sites. They need not be symmetric or obey the triangle inequality.
///
/// Every answer must stay the same while the solver runs. The methods may panic on a customer
/// or site out of range; the solver never passes one.
pub trait Instance: Sync {
    /// How many customers there are.
    fn customers(&self) -> usize;

    /// How many candidate sites there are.
    fn sites(&self) -> usize;

    /// How far `customer` is from `site`, or [`Distance::NO_ROUTE`].
    fn distance(&self, customer: Customer, site: Site) -> Distance;

    /// Writes the distance from `customer` to each site.
    fn row(&self, customer: Customer, out: &mut [Distance]) {
        for (site, cell) in out.iter_mut().enumerate() {
            *cell = self.distance(customer, Site(site as u32));
        }
    }

    /// Writes the distance from each customer to `site`.
    fn column(&self, site: Site, out: &mut [Distance]) {
        for (customer, cell) in out.iter_mut().enumerate() {
            *cell = self.distance(Customer(customer as u32), site);
        }
    }

    /// Keeps those of `sites` that are `nearest` to `customer`, in one call. Not part of the API.
    #[doc(hidden)]
    fn offer_sites(&self, customer: Customer, sites: &[Site], nearest: &mut [Neighbour]) {
        for &site in sites {
            Neighbour { distance: self.distance(customer, site), site }.offer_to(nearest);
        }
    }

    /// Every site's index, nearest to `customer` first, if that order is stored; see [`Sorted`].
    fn sorted_sites(&self, _customer: Customer) -> Option<&[u16]> {
        None
    }

    /// The points whose distances these are, if any. With the `std` feature, the solver then
    /// need not look at every pair of a large instance.
    fn points(&self) -> Option<&Points> {
        None
    }

    /// The work that one distance costs, where a look-up in a table costs 1.
    fn lookup_work(&self) -> u32 {
        1
    }
}

pub(crate) fn check_size(customers: usize, sites: usize) -> Result<(), Error> {
    if customers == 0 || sites == 0 {
        Err(Error::EmptyInstance)
    } else if customers > MAX_NODES || sites > MAX_NODES {
        Err(Error::InstanceTooLarge)
    } else {
        Ok(())
    }
}

/// The number of pairs in an instance of a valid size.
fn pairs(customers: usize, sites: usize) -> Result<usize, Error> {
    check_size(customers, sites)?;
    customers.checked_mul(sites).ok_or(Error::InstanceTooLarge)
}
