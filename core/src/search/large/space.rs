//! An index of the customers and one of the usable sites, and the queries that need both.

use alloc::collections::{BTreeSet, BinaryHeap};
use alloc::vec;
use alloc::vec::Vec;

use super::index::{Index, ScaledMetric};
use crate::context::{Budget, Run, Task, bytes};
use crate::model::{
    Customer, Distance, Domain, Instance, Neighbour, OwnedMatrix, Point, Points, Radius, Site,
    Stop, wide_sum,
};
use crate::proof_log::Step;

/// Customers that join a subset together are at least this share of R/α apart.
const SPACING: f64 = 1.0 / 3.0;

/// A customer is compared with this many chosen ones on either side in the index's order.
const COMPARED: usize = 64;

pub(super) struct Space {
    pub customers: Index,
    pub sites: Index,
    pub metric: ScaledMetric,
    alpha: usize,
}

/// The customers that a plan leaves beyond a radius.
pub(super) struct Outside {
    /// The plan's radius, if there are any.
    pub radius: Option<Radius>,
    /// The worst of them, and hardly any two close together.
    pub worst: Vec<Customer>,
}

impl Space {
    pub fn bytes(points: &Points) -> u64 {
        let outside = bytes::<[u64; 2]>(points.customers());
        Index::bytes(points.customers()) + Index::bytes(points.sites()) + outside
    }

    pub fn new(points: &Points, task: &Task<'_>, budget: &mut Budget<'_>) -> Result<Self, Stop> {
        let metric = ScaledMetric { metric: points.metric(), scale: points.scale() };
        let customers = points.customer_points().iter().copied().zip(0..);
        let sites = points.site_points().iter().copied().zip(0..);
        let usable = sites.filter(|&(_, site)| task.domain(Site(site)) != Domain::Closed);
        let are_alike = usable.clone().eq(customers.clone());
        let customers = Index::new(customers.collect(), metric, budget)?;
        let sites = if are_alike {
            customers.clone()
        } else {
            Index::new(usable.collect(), metric, budget)?
        };
        Ok(Self { customers, sites, metric, alpha: task.alpha })
    }

    /// Every customer, with neighbours together.
    pub fn customers_in_order(&self) -> impl Iterator<Item = Customer> {
        self.customers.places.iter().map(|&(_, customer)| Customer(customer))
    }

    /// As [`crate::search::apply_trivial_bound`], without a look at every pair.
    pub fn apply_trivial_bound(&self, task: &Task<'_>, run: &mut Run<'_>) -> Result<(), Stop> {
        let (mut nearest, mut worst) = (vec![Neighbour::NONE; self.alpha], (0, Customer(0)));
        let scanned = self.customers.places.iter().try_for_each(|&(point, customer)| {
            self.sites.nearest(point, &mut nearest, &mut run.budget);
            worst = worst.max((wide_sum(&nearest), Customer(customer)));
            run.budget.poll()
        });
        run.log.record(Step::TrivialBound(worst.1, None, task.instance));
        run.raise_bound(Radius(worst.0));
        scanned
    }

    /// Finds up to `most` customers that the sites at `open` leave beyond `radius`.
    pub fn outside(
        &self,
        open: &[Point],
        radius: Radius,
        most: usize,
        budget: &mut Budget<'_>,
    ) -> Result<Outside, Stop> {
        let mut all = BinaryHeap::new();
        self.visit_outside(open, radius, budget, |total, position| {
            all.push((total, position));
            radius
        })?;
        let mut outside =
            Outside { radius: all.peek().map(|&(total, _)| total), worst: Vec::new() };
        let (places, mut chosen) = (&self.customers.places, BTreeSet::new());
        let spacing = radius.0 as f64 / self.alpha as f64 * SPACING;
        while chosen.len() < most
            && let Some((_, position)) = all.pop()
        {
            let (point, customer) = places[position];
            let before = chosen.range(..position).rev().take(COMPARED);
            let is_apart =
                before.chain(chosen.range(position..).take(COMPARED)).all(|&other: &usize| {
                    budget.spend(self.metric.work());
                    self.metric.length(point, places[other].0) > spacing
                });
            if is_apart {
                chosen.insert(position);
                outside.worst.push(Customer(customer));
            }
            budget.spend(64);
            budget.poll()?;
        }
        Ok(outside)
    }

    /// The radius of the sites at `open`.
    pub fn radius(&self, open: &[Point], budget: &mut Budget<'_>) -> Result<Radius, Stop> {
        self.visit_outside(open, Radius(0), budget, |total, _| total)
    }

    /// The customer that sets that radius.
    pub fn worst(&self, open: &[Point], budget: &mut Budget<'_>) -> Result<Customer, Stop> {
        let mut worst = 0;
        self.visit_outside(open, Radius(0), budget, |total, position| {
            worst = position;
            total
        })?;
        Ok(Customer(self.customers.places[worst].1))
    }

    /// Shows `visit` the α-distance and position of each customer beyond `limit`. What `visit`
    /// returns is the limit from then on. Returns the last limit.
    pub fn visit_outside(
        &self,
        open: &[Point],
        mut limit: Radius,
        budget: &mut Budget<'_>,
        mut visit: impl FnMut(Radius, usize) -> Radius,
    ) -> Result<Radius, Stop> {
        let places = open.iter().copied().zip(0..).collect();
        let (open, mut nearest) =
            (Index::new(places, self.metric, budget)?, vec![Neighbour::NONE; self.alpha]);
        let mut total = |point, budget: &mut Budget<'_>| {
            open.nearest(point, &mut nearest, budget);
            wide_sum(&nearest)
        };
        let mut stack = vec![self.customers.root()];
        while let Some(node) = stack.pop() {
            budget.poll()?;
            let (ball, alpha) = (self.customers.ball(&node), self.alpha as f64);
            if alpha * ball.reach(total(ball.centre, budget) as f64 / alpha)[1] <= limit.0 as f64 {
            } else if let Some(children) = node.children() {
                stack.extend(children);
            } else {
                for position in node.positions {
                    let total = Radius(total(self.customers.places[position].0, budget));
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
pub(super) struct SubInstance<'p> {
    pub customers: Vec<Point>,
    pub sites: &'p [Point],
    pub metric: ScaledMetric,
}

impl SubInstance<'_> {
    /// `None` if the table cannot be allocated.
    pub fn tabulate(&self, budget: &mut Budget<'_>) -> Result<Option<OwnedMatrix>, Stop> {
        let mut cells = Vec::new();
        if cells.try_reserve_exact(self.customers() * self.sites()).is_err() {
            return Ok(None);
        }
        for &customer in &self.customers {
            cells.extend(self.sites.iter().map(|&site| self.metric.distance(customer, site).0));
            budget.spend(self.sites() * self.metric.work());
            budget.poll_observer()?;
        }
        Ok(OwnedMatrix::new(self.customers(), self.sites(), cells).ok())
    }
}

impl Instance for SubInstance<'_> {
    fn customers(&self) -> usize {
        self.customers.len()
    }

    fn sites(&self) -> usize {
        self.sites.len()
    }

    #[inline]
    fn distance(&self, customer: Customer, site: Site) -> Distance {
        self.metric.distance(self.customers[customer.index()], self.sites[site.index()])
    }

    fn lookup_work(&self) -> u32 {
        self.metric.work() as u32
    }
}

/// Where these sites are.
pub(super) fn locate(sites: &[Site], points: &Points) -> Vec<Point> {
    sites.iter().map(|site| points.site_points()[site.index()]).collect()
}
