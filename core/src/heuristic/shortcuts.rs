//! What makes the weighting search faster with many sites, on a desktop.
//!
//! Each customer gets a list of its sites within the target, nearest first. A step then reads no whole
//! row for its candidates, and a customer that loses a site finds the next without a look at all p.
//! The search also takes [strides](super::stride).

use alloc::vec::Vec;

use super::adjacency::Adjacency;
use super::stride::Stride;
use crate::context::{Budget, Task, bytes};
use crate::model::{Customer, Distance, Radius, Site, Stop};

/// The lists are built after one step for this many customers, when scans have cost about as much.
const CUSTOMERS_PER_STEP: usize = 4;

#[derive(Default)]
pub(super) struct Shortcuts<'a> {
    sites_of: Option<Adjacency<'a>>,
    stride: Option<Stride>,
    /// The step at which the lists are due, if they would pay.
    lists_due: Option<u64>,
}

impl<'a> Shortcuts<'a> {
    pub fn new(task: &Task<'a>) -> Self {
        // A list has about sites / p entries for each open site, and an entry costs half a distance.
        let pays = 2 * (task.p as u64).pow(2) >= (task.alpha as u64 + 1) * task.sites() as u64;
        let lists_due = pays.then_some((task.customers() / CUSTOMERS_PER_STEP) as u64);
        Self { sites_of: None, stride: Stride::new(task.customers(), task.p), lists_due }
    }

    /// Builds the lists if they are due at `step` and fit the memory.
    pub fn prepare(
        &mut self,
        step: u64,
        target: Radius,
        task: &Task<'a>,
        budget: &mut Budget<'_>,
    ) -> Result<(), Stop> {
        if self.lists_due.is_some_and(|due| step >= due) {
            match sorted_sites(target, task, budget) {
                Err(Stop::MemoryLimit) => {}
                lists => self.sites_of = Some(lists?),
            }
            self.lists_due = None;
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
    radius: Radius,
    task: &Task<'a>,
    budget: &mut Budget<'_>,
) -> Result<Adjacency<'a>, Stop> {
    let mut lists = Adjacency::of_customers(Distance::at_most(radius.0), task, budget)?;
    let _lease = task.memory.lease(bytes::<u64>(task.sites()))?;
    let distance = |customer, site| task.instance.distance(Customer(customer), Site(site));
    lists.sort(distance, &mut Vec::with_capacity(task.sites()), budget)?;
    Ok(lists)
}
