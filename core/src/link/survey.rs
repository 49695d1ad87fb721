//! What a plan does for the customers, as [`assess`](crate::assess) judges it under best effort.
//!
//! Unlike that function, it takes no memory for each customer, so it works on any instance that a
//! device can hold.

use alloc::vec;
use alloc::vec::Vec;

use super::{Roll, Service, Setup, sites_of};
use crate::context::{Observer, Pacer};
use crate::model::{Customer, Instance, Neighbour, Site, sorted, wide_sum};

/// The work of a look-up with its place among the nearest, on top of the instance's own.
const RANKING_WORK: u32 = 1;

/// `radius` is the plan's, if a run has just scored it. Unless a customer is short of sites, that
/// saves all but α look-ups for each.
#[inline(never)]
pub(super) fn survey(
    instance: &dyn Instance,
    setup: &Setup,
    radius: Option<u64>,
    observer: &mut dyn Observer,
) -> Service {
    let works = |site: &Site| !setup.failed.contains(&(site.0 as u16));
    let open: Vec<Site> = sites_of(&setup.open).filter(works).collect();
    let unusable = sorted(sites_of(&setup.failed).chain(sites_of(&setup.exclude)).collect());
    let mut service = Service {
        below_p: open.len() < setup.p.into(),
        holds_failed: open.len() < setup.open.len(),
        ..Service::default()
    };
    let mut nearest = vec![Neighbour::NONE; setup.alpha.into()];
    let work = instance.lookup_work() + RANKING_WORK + u32::from(setup.alpha) / 8;
    let mut pacer = Pacer::new(observer, work);
    let is_served =
        |customer| reaches(instance, customer, open.iter().copied(), nearest.len(), &mut pacer);
    if radius.is_some() && Customer::all(instance.customers()).all(is_served) {
        return Service { radius, ..service };
    }
    let usable =
        || Site::all(instance.sites()).filter(|site| unusable.binary_search(site).is_err());
    for customer in Customer::all(instance.customers()) {
        nearest.fill(Neighbour::NONE);
        for &site in &open {
            Neighbour { distance: instance.distance(customer, site), site }.offer_to(&mut nearest);
            pacer.read(1);
        }
        pacer.read(1);
        let reached = nearest.partition_point(|near| near.distance.is_route());
        let is_short = reached < nearest.len();
        if reached == 0
            || is_short && reaches(instance, customer, usable(), reached + 1, &mut pacer)
        {
            service.left_out.add(customer);
            continue;
        }
        if is_short {
            service.short.add(customer);
        }
        service.radius = service.radius.max(Some(wide_sum(&nearest[..reached])));
    }
    service
}

/// Whether `customer` has a route to at least `count` of `sites`.
fn reaches(
    instance: &dyn Instance,
    customer: Customer,
    sites: impl Iterator<Item = Site>,
    count: usize,
    pacer: &mut Pacer<'_>,
) -> bool {
    let serves = |site: &Site| {
        pacer.read(1);
        instance.distance(customer, *site).is_route()
    };
    sites.filter(serves).take(count).count() == count
}

impl Roll {
    fn add(&mut self, customer: Customer) {
        self.count += 1;
        // A full roll only counts.
        _ = self.first.push(customer.0 as u16);
    }
}
