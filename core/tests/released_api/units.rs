//! Indices, distances, plans and errors.

use std::hash::Hash;

use alphacenter_core::{Customer, Distance, Error, Plan, Radius, Site};

use crate::macros::{Auto, Data};

signatures! {
    Customer: fn(u32) -> Customer;
    Site: fn(u32) -> Site;
    Distance: fn(u32) -> Distance;
    Radius: fn(u64) -> Radius;
    Customer::index: fn(Customer) -> usize;
    Site::index: fn(Site) -> usize;
    Distance::is_route: fn(Distance) -> bool;
    Plan::sites: fn(&Plan) -> &[Site];
    Plan::contains: fn(&Plan, Site) -> bool;
}

const _: () = assert!(matches!(Distance::NO_ROUTE, Distance(4_294_967_295)));
const _: () = assert!(matches!(Distance::MAX, Distance(4_294_967_294)));

compiles! {
    const fn in_constants() -> (usize, usize, bool) {
        (Customer(0).index(), Site(0).index(), Distance(0).is_route())
    }
    fn all_customers(count: usize) -> impl DoubleEndedIterator<Item = Customer> + Clone + Auto {
        Customer::all(count)
    }
    fn all_sites(count: usize) -> impl DoubleEndedIterator<Item = Site> + Clone + Auto {
        Site::all(count)
    }
    fn new_plan(sites: impl IntoIterator<Item = Site>) -> Result<Plan, Error> {
        Plan::new(sites)
    }
}

variants! {
    Error: EmptyInstance, InstanceTooLarge, WrongTableSize, DistanceTooLarge, BadCoordinate,
    NotSorted, AlphaOutOfRange, AlphaExceedsP { alpha: usize, p: usize },
    TooFewSites { p: usize, usable: usize }, TooManyKept { p: usize, kept: usize },
    UnknownSite(Site), UnknownCustomer(Customer), RepeatedSite(Site), KeptAndExcluded(Site),
    NotSquare,
}

implements!([Customer, Site, Distance, Radius]: Data + Copy + Ord + Hash);
implements!([Radius, Plan]: Data + Eq + Hash + Default);
implements!([Error]: Data + Copy + Eq + std::error::Error);
#[cfg(feature = "defmt")]
implements!([Customer, Site, Distance, Radius, Plan, Error]: defmt::Format);
