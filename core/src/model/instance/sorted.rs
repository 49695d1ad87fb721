//! An instance with each customer's sites stored in order of distance.

use alloc::vec::Vec;

use super::{Instance, pairs};
use crate::model::{Customer, Distance, Error, Neighbour, Site, sort_by_key};

/// Adds sorted site lists to an instance, at two bytes a pair.
///
/// The lists are optional. With memory to spare the solver sorts for itself on every call, and
/// without it scans the distances. Sorting once suits a device that repairs many times, and the
/// lists can sit in flash.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sorted<I, L = Vec<u16>> {
    instance: I,
    lists: L,
}

impl<I: Instance> Sorted<I> {
    /// Sorts the lists into the heap.
    ///
    /// # Errors
    /// If there are more than 65,536 sites, or the lists cannot be allocated.
    pub fn new(instance: I) -> Result<Self, Error> {
        let mut lists = Vec::new();
        lists.try_reserve_exact(list_entries(&instance)?).map_err(|_| Error::InstanceTooLarge)?;
        for customer in Customer::all(instance.customers()) {
            let start = lists.len();
            lists.extend(Site::all(instance.sites()).map(|site| site.0 as u16));
            sort(&instance, customer, &mut lists[start..]);
        }
        Ok(Self { instance, lists })
    }
}

impl<I: Instance, L: AsRef<[u16]>> Sorted<I, L> {
    /// Uses lists that were saved from [`Sorted::lists`].
    ///
    /// # Errors
    /// If they are not the lists of this instance.
    pub fn with_lists(instance: I, lists: L) -> Result<Self, Error> {
        if lists.as_ref().len() != list_entries(&instance)? {
            return Err(Error::WrongTableSize);
        }
        let sites = instance.sites();
        let sorted = Customer::all(instance.customers()).zip(lists.as_ref().chunks(sites)).all(
            |(customer, list)| {
                list.iter().all(|&site| usize::from(site) < sites)
                    && list
                        .iter()
                        .map(|&site| rank(&instance, customer, site))
                        .is_sorted_by(|a, b| a < b)
            },
        );
        if sorted { Ok(Self { instance, lists }) } else { Err(Error::NotSorted) }
    }

    /// Every customer's list, one after another.
    pub fn lists(&self) -> &[u16] {
        self.lists.as_ref()
    }
}

fn list_entries(instance: &impl Instance) -> Result<usize, Error> {
    if instance.sites() > usize::from(u16::MAX) + 1 {
        return Err(Error::InstanceTooLarge);
    }
    pairs(instance.customers(), instance.sites())
}

/// Not generic, so that a firmware holds one copy of it.
fn sort(instance: &dyn Instance, customer: Customer, list: &mut [u16]) {
    sort_by_key(list, |&site| rank(instance, customer, site));
}

fn rank(instance: &dyn Instance, customer: Customer, site: u16) -> (Distance, u16) {
    (instance.distance(customer, Site(site.into())), site)
}

impl<I: Instance, L: AsRef<[u16]> + Sync> Instance for Sorted<I, L> {
    fn customers(&self) -> usize {
        self.instance.customers()
    }

    fn sites(&self) -> usize {
        self.instance.sites()
    }

    #[inline]
    fn distance(&self, customer: Customer, site: Site) -> Distance {
        self.instance.distance(customer, site)
    }

    fn row(&self, customer: Customer, out: &mut [Distance]) {
        self.instance.row(customer, out);
    }

    fn column(&self, site: Site, out: &mut [Distance]) {
        self.instance.column(site, out);
    }

    fn offer_sites(&self, customer: Customer, sites: &[Site], nearest: &mut [Neighbour]) {
        self.instance.offer_sites(customer, sites, nearest);
    }

    fn sorted_sites(&self, customer: Customer) -> Option<&[u16]> {
        self.lists().chunks(self.sites()).nth(customer.index())
    }

    fn lookup_work(&self) -> u32 {
        self.instance.lookup_work()
    }
}
