//! Scoring many open sites among points, without a look at every pair.
//!
//! Only the worst customer matters, so the scan for any other may end once α sites serve it within
//! the largest α-distance so far. It ends early if it goes outwards from the customer along one
//! axis. The coordinates choose only that order: every distance is read from the instance.
//!
//! For a mean every customer matters. Its scan ends where the axis alone puts a site too far.

use alloc::vec::Vec;

use super::{Customer, Instance, Metric, Neighbour, Point, Points, Site, nearest_of, wide_sum};

/// Fewer open sites are scanned as they come.
const LEAST_SITES: usize = 32;

pub(crate) struct Sweep<'a> {
    instance: &'a dyn Instance,
    open: &'a [Site],
    axis: Option<Axis<'a>>,
}

/// The open sites in order of one coordinate.
struct Axis<'a> {
    points: &'a Points,
    coordinate: fn(&Point) -> f64,
    sites: Vec<Site>,
}

impl<'a> Sweep<'a> {
    /// Without `std` it always scans every site, which saves a firmware the code.
    pub fn new(instance: &'a dyn Instance, open: &'a [Site]) -> Self {
        let is_worthwhile = cfg!(feature = "std") && open.len() >= LEAST_SITES;
        let points = if is_worthwhile { instance.points() } else { None };
        Self { instance, open, axis: points.map(|points| Axis::widest(points, open)) }
    }

    /// One for [`Self::nearest`]. On the globe, only latitudes bound a distance.
    pub fn exact(instance: &'a dyn Instance, open: &'a [Site]) -> Self {
        let mut sweep = Self::new(instance, open);
        if let Some(axis) =
            sweep.axis.as_mut().filter(|axis| axis.points.metric() != Metric::Euclidean)
        {
            *axis = Axis::along(|point| point.y, axis.points, open);
        }
        sweep
    }

    /// As [`nearest_of`], but of equally near sites any may be taken.
    pub fn nearest(&self, customer: Customer, nearest: &mut [Neighbour]) -> u64 {
        let Some(axis) = self.axis.as_ref().filter(|_| cfg!(feature = "std")) else {
            return nearest_of(self.instance, customer, self.open, nearest);
        };
        nearest.fill(Neighbour::NONE);
        let (below, above) = axis.split(customer);
        for step in 0..below.len().max(above.len()) {
            let mut is_beyond = true;
            for &site in below.iter().nth_back(step).into_iter().chain(above.get(step)) {
                if axis.gap(customer, site)
                    <= nearest[nearest.len() - 1].distance.wide() as f64 + 1.0
                {
                    Neighbour { distance: self.instance.distance(customer, site), site }
                        .offer_to(nearest);
                    is_beyond = false;
                }
            }
            if is_beyond {
                break;
            }
        }
        wide_sum(nearest)
    }

    /// As [`nearest_of`] if the result is above `enough`. Otherwise any α sites within it may be taken.
    pub fn serve(&self, customer: Customer, enough: u64, nearest: &mut [Neighbour]) -> u64 {
        let Some(axis) = self.axis.as_ref().filter(|_| cfg!(feature = "std")) else {
            return nearest_of(self.instance, customer, self.open, nearest);
        };
        nearest.fill(Neighbour::NONE);
        let (below, above) = axis.split(customer);
        for step in 0..below.len().max(above.len()) {
            for &site in below.iter().nth_back(step).into_iter().chain(above.get(step)) {
                Neighbour { distance: self.instance.distance(customer, site), site }
                    .offer_to(nearest);
            }
            if wide_sum(nearest) <= enough {
                break;
            }
        }
        wide_sum(nearest)
    }
}

impl<'a> Axis<'a> {
    /// The axis along which the middle half of the sites is spread more.
    fn widest(points: &'a Points, open: &[Site]) -> Self {
        let coordinates: [fn(&Point) -> f64; 2] = [|point| point.x, |point| point.y];
        let [(x_spread, x), (y_spread, y)] = coordinates.map(|coordinate| {
            let axis = Self::along(coordinate, points, open);
            let of = |at: usize| coordinate(&points.site_points()[axis.sites[at].index()]);
            (of(open.len() * 3 / 4) - of(open.len() / 4), axis)
        });
        if x_spread >= y_spread { x } else { y }
    }

    fn along(coordinate: fn(&Point) -> f64, points: &'a Points, open: &[Site]) -> Self {
        let of = |site: &Site| coordinate(&points.site_points()[site.index()]);
        let mut sites = open.to_vec();
        sites.sort_unstable_by(|a, b| of(a).total_cmp(&of(b)));
        Self { points, coordinate, sites }
    }

    /// The scaled length along this axis alone, which the distance is not below.
    fn gap(&self, customer: Customer, site: Site) -> f64 {
        let Self { points, coordinate, .. } = self;
        let ends =
            [&points.customer_points()[customer.index()], &points.site_points()[site.index()]];
        points.metric().span(ends.map(|end| Point { x: 0.0, y: coordinate(end) })) * points.scale()
    }

    /// The sites before the customer, and the others.
    fn split(&self, customer: Customer) -> (&[Site], &[Site]) {
        let Self { points, coordinate, sites } = self;
        let own = coordinate(&points.customer_points()[customer.index()]);
        sites.split_at(
            sites.partition_point(|site| coordinate(&points.site_points()[site.index()]) < own),
        )
    }
}
