//! What makes the weighting search faster with many sites, on a desktop.
//!
//! Each customer gets a list of its sites within the target, nearest first. A step then reads no whole
//! row for its candidates, and a customer that loses a site finds the next without a look at all p.
//! The search also takes [strides](super::stride).

use alloc::vec::Vec;

use super::adjacency::Adjacency;
use super::stride::Stride;
use crate::context::{Budget, Lists, Task, bytes};
use crate::model::{Customer, Distance, Radius, Site, Stop};

/// The lists are built after this many steps. A search that ends sooner would not gain by them.
const LISTS_AFTER: u64 = 256;

#[derive(Default)]
pub(super) struct Shortcuts<'a> {
    sites_of: Option<Adjacency<'a>>,
    stride: Option<Stride>,
    /// Whether lists would pay, and have yet to be tried.
    wants_lists: bool,
}

impl<'a> Shortcuts<'a> {
    pub fn new(task: &Task<'a>) -> Self {
        // A list has about sites / p entries for each open site, and an entry costs half a distance.
        let wants_lists =
            2 * (task.p as u64).pow(2) >= (task.alpha as u64 + 1) * task.sites() as u64;
        Self { sites_of: None, stride: Stride::new(task.customers(), task.p), wants_lists }
    }

    /// Builds the lists from the sites' own, if they are due at `step` and fit the memory.
    pub fn prepare(
        &mut self,
        step: u64,
        customers_of: Option<&Lists<'_>>,
        target: Radius,
        task: &Task<'a>,
        budget: &mut Budget<'_>,
    ) -> Result<(), Stop> {
        if let Some(customers_of) = customers_of.filter(|_| self.wants_lists && step >= LISTS_AFTER)
        {
            match sorted_sites(customers_of, target, task, budget) {
                Err(Stop::MemoryLimit) => {}
                lists => self.sites_of = Some(lists?),
            }
            self.wants_lists = false;
        }
        Ok(())
    }

    /// The customer's usable sites, nearest first, out to the target or beyond.
    #[inline]
    pub fn sites_of(&self, customer: Customer) -> Option<&[u32]> {
        self.sites_of.as_ref().map(|lists| lists.get(customer.index()))
    }

    /// The radius to search for at `step`, which is at most `target`.
    pub fn aim(&mut self, target: Radius, step: u64) -> Radius {
        self.stride.as_mut().map_or(target, |stride| stride.aim(target, step))
    }

    /// The aim was met at `step`.
    pub fn succeed(&mut self, step: u64) {
        self.stride.iter_mut().for_each(|stride| stride.succeed(step));
    }
}

fn sorted_sites<'a>(
    customers_of: &Lists<'_>,
    radius: Radius,
    task: &Task<'a>,
    budget: &mut Budget<'_>,
) -> Result<Adjacency<'a>, Stop> {
    let mut lists = Adjacency::from_lists(customers_of, Distance::at_most(radius.0), task, budget)?;
    let _lease = task.memory.lease(bytes::<u64>(task.sites()))?;
    let distance = |customer, site| task.instance.distance(Customer(customer), Site(site));
    lists.sort(distance, &mut Vec::with_capacity(task.sites()), budget)?;
    Ok(lists)
}
