//! The customers and the usable sites, each in an index, and the questions that span both.

use alloc::vec;
use alloc::vec::Vec;

use super::index::{Index, Ruler};
use crate::certify::Step;
use crate::conditions::{Conditions, Domain};
use crate::memory::bytes;
use crate::score::{Neighbour, wide_sum};
use crate::{Customer, Distance, Instance, OwnedMatrix, Point, Points, Radius, Run, Site, Stop};

/// Customers that join a subset together are at least this part of R/α apart.
const SPACING_PARTS: f64 = 3.0;

pub(super) struct Space {
    pub customers: Index,
    pub sites: Index,
    pub ruler: Ruler,
    alpha: usize,
}

/// The customers that a plan leaves beyond a radius.
pub(super) struct Outside {
    /// The plan's radius, if there are any.
    pub radius: Option<Radius>,
    /// The worst of them, no two close together.
    pub worst: Vec<Customer>,
}

impl Space {
    pub fn bytes(points: &Points) -> u64 {
        let outside = bytes::<[u64; 2]>(points.customers());
        Index::bytes(points.customers()) + Index::bytes(points.sites()) + outside
    }

    pub fn new(
        points: &Points,
        conditions: &Conditions<'_>,
        run: &mut Run<'_>,
    ) -> Result<Self, Stop> {
        let ruler = Ruler { metric: points.metric(), scale: points.scale() };
        let customers = points.customer_points().iter().copied().zip(0..);
        let sites = points.site_points().iter().copied().zip(0..);
        let usable = sites.filter(|&(_, site)| conditions.domain(Site(site)) != Domain::Closed);
        Ok(Self {
            customers: Index::new(customers.collect(), ruler, run)?,
            sites: Index::new(usable.collect(), ruler, run)?,
            ruler,
            alpha: conditions.alpha,
        })
    }

    /// As [`crate::floor::apply_trivial_bound`], without a look at every pair.
    pub fn apply_trivial_bound(&self, run: &mut Run<'_>) -> Result<(), Stop> {
        let (mut nearest, mut worst) = (vec![Neighbour::NONE; self.alpha], (0, Customer(0)));
        let scanned = self.customers.places.iter().try_for_each(|&(point, customer)| {
            self.sites.nearest(point, &mut nearest, run);
            worst = worst.max((wide_sum(&nearest), Customer(customer)));
            run.poll()
        });
        run.certify(Step::TrivialBound(worst.1));
        run.raise_bound(Radius(worst.0));
        scanned
    }

    /// Finds up to `most` customers that the sites at `open` leave beyond `radius`.
    pub fn outside(
        &self,
        open: &[Point],
        radius: Radius,
        most: usize,
        run: &mut Run<'_>,
    ) -> Result<Outside, Stop> {
        let mut all = Vec::new();
        self.visit_outside(open, radius, run, |total, position| {
            all.push((total, position));
            radius
        })?;
        all.sort_unstable_by(|a, b| b.cmp(a));
        let spacing = radius.0 as f64 / self.alpha as f64 / SPACING_PARTS;
        let mut chosen: Vec<(Point, u32)> = Vec::new();
        for &(_, position) in &all {
            let place = self.customers.places[position];
            if chosen.len() == most {
                break;
            } else if chosen.iter().all(|other| self.ruler.length(place.0, other.0) > spacing) {
                chosen.push(place);
            }
            run.spend(chosen.len() * self.ruler.work() / 2);
            run.poll()?;
        }
        let worst = chosen.iter().map(|&(_, customer)| Customer(customer)).collect();
        Ok(Outside { radius: all.first().map(|&(total, _)| total), worst })
    }

    /// The radius of the sites at `open`.
    pub fn radius(&self, open: &[Point], run: &mut Run<'_>) -> Result<Radius, Stop> {
        self.visit_outside(open, Radius(0), run, |total, _| total)
    }

    /// Shows `visit` the α-distance and position of each customer beyond `limit`. It gives the
    /// limit to go on with, and the last is returned.
    fn visit_outside(
        &self,
        open: &[Point],
        mut limit: Radius,
        run: &mut Run<'_>,
        mut visit: impl FnMut(Radius, usize) -> Radius,
    ) -> Result<Radius, Stop> {
        let places = open.iter().copied().zip(0..).collect();
        let (open, mut nearest) =
            (Index::new(places, self.ruler, run)?, vec![Neighbour::NONE; self.alpha]);
        let mut total = |point, run: &mut Run<'_>| {
            open.nearest(point, &mut nearest, run);
            wide_sum(&nearest)
        };
        let mut stack = vec![self.customers.root()];
        while let Some(node) = stack.pop() {
            run.poll()?;
            let (ball, alpha) = (self.customers.ball(&node), self.alpha as f64);
            if alpha * ball.reach(total(ball.centre, run) as f64 / alpha)[1] <= limit.0 as f64 {
            } else if let Some(children) = node.children() {
                stack.extend(children);
            } else {
                for position in node.positions {
                    let total = Radius(total(self.customers.places[position].0, run));
                    if total > limit {
                        limit = visit(total, position);
                    }
                }
            }
        }
        Ok(limit)
    }
}

/// Some customers and some sites, as an instance.
pub(super) struct Part<'p> {
    pub customers: Vec<Point>,
    pub sites: &'p [Point],
    pub ruler: Ruler,
}

impl Part<'_> {
    pub fn tabulate(&self, run: &mut Run<'_>) -> Option<OwnedMatrix> {
        run.spend(self.customers() * self.sites() * self.ruler.work());
        OwnedMatrix::from_fn(self.customers(), self.sites(), |customer, site| {
            self.distance(customer, site)
        })
        .ok()
    }
}

impl Instance for Part<'_> {
    fn customers(&self) -> usize {
        self.customers.len()
    }

    fn sites(&self) -> usize {
        self.sites.len()
    }

    #[inline]
    fn distance(&self, customer: Customer, site: Site) -> Distance {
        self.ruler.distance(self.customers[customer.index()], self.sites[site.index()])
    }

    fn lookup_work(&self) -> u32 {
        self.ruler.work() as u32
    }
}

/// Where these sites are.
pub(super) fn locate(sites: &[Site], points: &Points) -> Vec<Point> {
    sites.iter().map(|site| points.site_points()[site.index()]).collect()
}
