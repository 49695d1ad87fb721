//! Customers that are spread out, and the sites' places as a few of them see them.
//!
//! They are chosen by Gonzalez's farthest-first rule. Distances between customers are not known, so
//! each stands for its nearest site. The choice affects only speed.

use alloc::vec;
use alloc::vec::Vec;

use super::table::LANES;
use crate::context::{Budget, Lease, Task, bytes};
use crate::model::{Customer, Distance, Radius, Site, Stop};

/// So many customers give a site its coordinates.
pub(super) const DIMENSIONS: usize = 16;

/// The largest coordinate. A sum of products of two then fits an `i32`.
const LARGEST_COORDINATE: u64 = 8191;

/// A distance beyond this many times R/α tells no more than that it is far.
const REACH: u64 = 8;

/// The customers to watch from the start: so many for each site to place, and so many besides.
const WATCHED_PER_SITE: usize = 10;
const WATCHED_BESIDES: usize = 32;
const MOST_WATCHED: usize = 256;

/// They are chosen from a sample of at most this many.
const MOST_CANDIDATES: usize = 1 << 14;

pub(super) type Coordinates = [i16; DIMENSIONS];

pub(super) struct Landmarks<'a> {
    /// By site.
    pub coordinates: Vec<Coordinates>,
    /// Each with its nearest free site.
    pub customers: Vec<(Customer, Site)>,
    _lease: Lease<'a>,
}

impl<'a> Landmarks<'a> {
    pub fn choose(
        count: usize,
        task: &Task<'a>,
        radius: Radius,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        let (instance, stride) = (task.instance, task.customers().div_ceil(MOST_CANDIDATES));
        let own = bytes::<(Coordinates, Distance, [u32; 2])>(task.sites());
        let lease = task.memory.lease(own + bytes::<[u32; 2]>(task.customers() / stride + 1))?;
        let coordinates = vec![[0; DIMENSIONS]; task.sites()];
        let mut landmarks =
            Self { coordinates, customers: Vec::with_capacity(count), _lease: lease };
        let (mut row, mut reach) = (vec![Distance(0); task.sites()], None);
        // Each with how much farther it is from the chosen sites than their own customers are.
        let sample = Customer::all(task.customers()).step_by(stride);
        let mut candidates: Vec<_> = sample.map(|customer| (u32::MAX, customer)).collect();
        for dimension in 0..count.min(candidates.len()) {
            let farthest = (0..candidates.len()).max_by_key(|&place| candidates[place]);
            let (_, customer) = candidates.swap_remove(farthest.unwrap_or(0));
            task.read_row(customer, &mut row, budget);
            let free = Site::all(row.len()).filter(|&site| task.is_free(site));
            let site = free.min_by_key(|site| row[site.index()]).unwrap_or(Site(0));
            for (excess, other) in &mut candidates {
                let distance = instance.distance(*other, site).0;
                *excess = (*excess).min(distance.saturating_sub(row[site.index()].0));
                budget.spend_lookups(1, task);
            }
            if dimension < DIMENSIONS {
                let reach = *reach.get_or_insert_with(|| useful_reach(&row, radius, task.alpha));
                landmarks.set_coordinates(dimension, &row, reach);
            }
            landmarks.customers.push((customer, site));
            budget.poll()?;
        }
        Ok(landmarks)
    }

    fn set_coordinates(&mut self, dimension: usize, row: &[Distance], reach: u64) {
        let factor = (LARGEST_COORDINATE << 32) / reach;
        for (coordinates, distance) in self.coordinates.iter_mut().zip(row) {
            coordinates[dimension] = ((u64::from(distance.0).min(reach) * factor) >> 32) as i16;
        }
    }
}

/// How many customers to watch from the start.
pub(super) fn to_watch(to_place: usize) -> usize {
    (WATCHED_PER_SITE * to_place + WATCHED_BESIDES).next_multiple_of(LANES).min(MOST_WATCHED)
}

/// The length that gets the largest coordinate. In a metric, no distance is above twice the
/// longest in one `row`.
fn useful_reach(row: &[Distance], radius: Radius, alpha: usize) -> u64 {
    let longest = row.iter().filter(|distance| distance.is_route()).max();
    let twice_longest = longest.map_or(u64::MAX, |distance| 2 * u64::from(distance.0));
    twice_longest.min(radius.0.saturating_mul(REACH) / alpha as u64).max(1)
}
