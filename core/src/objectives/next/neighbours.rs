//! Each place's neighbours in both directions, nearest first. A place is a customer and a site.

use crate::context::{Budget, Entry, Lists, Task};
use crate::model::{Customer, Distance, Instance, Radius, Site, Stop};

/// A square instance with every route turned around.
pub(super) struct Reversed<'i>(pub &'i dyn Instance);

impl Instance for Reversed<'_> {
    fn customers(&self) -> usize {
        self.0.sites()
    }

    fn sites(&self) -> usize {
        self.0.customers()
    }

    fn distance(&self, customer: Customer, site: Site) -> Distance {
        self.0.distance(Customer(site.0), Site(customer.0))
    }

    fn row(&self, customer: Customer, out: &mut [Distance]) {
        self.0.column(Site(customer.0), out);
    }

    fn lookup_work(&self) -> u32 {
        self.0.lookup_work()
    }
}

pub(super) struct Neighbours<'a> {
    outward: Lists<'a>,
    inward: Lists<'a>,
}

impl<'a> Neighbours<'a> {
    /// Lists the routes within `radius`. No later question may reach further.
    pub fn new(
        radius: Radius,
        task: &'a Task<'a>,
        reversed: &'a Reversed<'a>,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        let mut list = |task| Lists::of_customers(radius, &task, budget)?.ok_or(Stop::MemoryLimit);
        let outward = list(task.on(task.instance, task))?;
        Ok(Self { outward, inward: list(task.on(reversed, task))? })
    }

    /// The sites that are at most `reach` from `customer`.
    #[inline]
    pub fn sites(&self, customer: Customer, reach: u64) -> impl Iterator<Item = (Site, u64)> {
        within(self.outward.get(customer.index()), reach).map(|(site, length)| (Site(site), length))
    }

    /// The other sites that are at most `reach` from `first`.
    #[inline]
    pub fn backups(&self, first: Site, reach: u64) -> impl Iterator<Item = (Site, u64)> {
        self.sites(Customer(first.0), reach).filter(move |&(site, _)| site != first)
    }

    /// The customers from which `site` is at most `reach`.
    #[inline]
    pub fn customers(&self, site: Site, reach: u64) -> impl Iterator<Item = (Customer, u64)> {
        within(self.inward.get(site.index()), reach).map(|(from, length)| (Customer(from), length))
    }

    /// How many sites are listed for `customer`.
    pub fn count(&self, customer: Customer) -> usize {
        self.outward.get(customer.index()).len()
    }
}

#[inline]
fn within(list: &[Entry], reach: u64) -> impl Iterator<Item = (u32, u64)> {
    let lengths = list.iter().map(|entry| (entry.index, u64::from(entry.distance.0)));
    lengths.take_while(move |&(_, length)| length <= reach)
}
