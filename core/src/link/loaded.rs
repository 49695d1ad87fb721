//! Turning what a load received into an instance. Every pass over it calls the observer.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use super::InstanceInfo;
use super::surroundings::tick;
use crate::context::{Observer, Pacer};
use crate::model::{
    Cell, Customer, Distance, Error, Instance, Metric, OwnedMatrix, Point, Points, Site, Sorted,
    digest_in_steps, sort_by_key,
};

/// An instance on the heap.
pub(super) struct Loaded {
    pub instance: Box<dyn Instance>,
    pub info: InstanceInfo,
    pub bytes: usize,
}

impl Loaded {
    /// Adds sorted lists if they fit well within `most` bytes.
    pub fn table<C: Cell + 'static>(
        matrix: OwnedMatrix<C>,
        most: usize,
        observer: &mut dyn Observer,
    ) -> Result<Self, Error> {
        tick(observer);
        let (info, bytes) = (describe(&matrix, true, observer), size_of_val(matrix.cells()));
        let with_lists = bytes + size_of::<u16>() * matrix.cells().len();
        // Lists only save time, and past this size the LP misses the memory more.
        if with_lists > most / 2 {
            return Ok(Self { instance: Box::new(matrix), info, bytes });
        }
        let lists = sorted_lists(&matrix, observer)?;
        tick(observer);
        let instance = Box::new(Sorted::with_lists(matrix, lists)?);
        Ok(Self { instance, info: InstanceInfo { sorted: true, ..info }, bytes: with_lists })
    }

    pub fn places(places: Places, observer: &mut dyn Observer) -> Self {
        let (info, bytes) = (describe(&places, false, observer), size_of_val(&places.points[..]));
        Self { instance: Box::new(places), info, bytes }
    }
}

fn describe(instance: &dyn Instance, tabulated: bool, observer: &mut dyn Observer) -> InstanceInfo {
    // The checksum of a distance costs about as much as another look-up.
    let mut pacer = Pacer::new(observer, instance.lookup_work() + 1);
    InstanceInfo {
        customers: instance.customers() as u16,
        sites: instance.sites() as u16,
        digest: digest_in_steps(instance, &mut |lookups| pacer.read(lookups)),
        tabulated,
        sorted: false,
        baked: false,
    }
}

/// The lists that [`Sorted::new`] would make.
fn sorted_lists(instance: &dyn Instance, observer: &mut dyn Observer) -> Result<Vec<u16>, Error> {
    let (mut lists, mut pacer) = (Vec::new(), Pacer::new(observer, instance.lookup_work()));
    let entries = instance.customers() * instance.sites();
    lists.try_reserve_exact(entries).or(Err(Error::InstanceTooLarge))?;
    for customer in Customer::all(instance.customers()) {
        let start = lists.len();
        lists.extend(0..instance.sites() as u16);
        sort_by_key(&mut lists[start..], |&site| {
            pacer.read(1);
            (instance.distance(customer, Site(site.into())), site)
        });
    }
    Ok(lists)
}

/// The distances of [`Points`], for points that are checked already. `Points::new` would check them
/// again, which takes too long to go without the observer.
pub(super) struct Places {
    /// The customers come first and the sites last. They may be the same.
    points: Vec<Point>,
    customers: usize,
    first_site: usize,
    metric: Metric,
    scale: f64,
    lookup_work: u32,
}

impl Places {
    pub fn new(
        points: Vec<Point>,
        (customers, sites): (usize, usize),
        metric: Metric,
        scale: f64,
    ) -> Result<Self, Error> {
        let lookup_work = Points::new(vec![points[0]], None, metric, scale)?.lookup_work();
        Ok(Self { first_site: points.len() - sites, points, customers, metric, scale, lookup_work })
    }

    pub fn tabulate(self, observer: &mut dyn Observer) -> Result<OwnedMatrix<u32>, Error> {
        let mut pacer = Pacer::new(observer, self.lookup_work);
        OwnedMatrix::<u32>::from_fn(self.customers, self.sites(), |customer, site| {
            pacer.read(1);
            self.distance(customer, site)
        })
    }
}

impl Instance for Places {
    fn customers(&self) -> usize {
        self.customers
    }

    fn sites(&self) -> usize {
        self.points.len() - self.first_site
    }

    fn distance(&self, customer: Customer, site: Site) -> Distance {
        let (from, to) = (customer.index(), self.first_site + site.index());
        self.metric.distance(self.points[from], self.points[to], self.scale)
    }

    fn lookup_work(&self) -> u32 {
        self.lookup_work
    }
}
