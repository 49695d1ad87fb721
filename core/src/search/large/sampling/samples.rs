//! The weighting search on a sample of the customers and sites, drawn again in every round.
//!
//! The customers are those that earlier plans left outside the target, and they keep their weights.
//! A plan that has the sample within the target is then measured on everyone.

use alloc::vec::Vec;

use super::part::{Part, Parts, Weighted, mean_weight};
use super::{Scored, below};
use crate::context::Budget;
use crate::model::{Customer, Domain, Plan, Radius, Site, Stop};
use crate::search::large::space::locate;

/// For each open site: the customers that the sample starts with, the most that it has, the sites
/// that are drawn, and the steps of a round. More of any makes rounds better and fewer.
const FIRST_CUSTOMERS: usize = 8;
const MOST_CUSTOMERS: usize = 40;
const SITES: usize = 60;
const STEPS: usize = 40;

/// Customers on top of those, which matter when p is small.
const SPARE_CUSTOMERS: usize = 100;

/// The target starts this share below the best radius, and each round that misses it moves it closer.
const FIRST_STRIDE: f64 = 0.05;
const LEAST_STRIDE: f64 = 0.002;
const STRIDE_FACTOR: f64 = 0.8;

pub(super) struct Samples {
    /// Where the next round starts.
    pub plan: Plan,
    /// The sample, oldest first.
    customers: Vec<Weighted>,
    /// The share by which the target is below the best radius.
    stride: f64,
}

impl Samples {
    pub fn new(parts: &Parts<'_>) -> Self {
        let index = &parts.space.customers;
        let spread = index.spread(FIRST_CUSTOMERS * parts.task.p);
        let customers = spread.iter().map(|&at| (Customer(index.places[at].1), 1)).collect();
        Self { plan: Plan::default(), customers, stride: FIRST_STRIDE }
    }

    /// Whether the target is as close as it gets.
    pub fn is_spent(&self) -> bool {
        self.stride <= LEAST_STRIDE
    }

    /// Returns a plan if it has the sample within a target below `radius`.
    pub fn round(
        &mut self,
        radius: Radius,
        parts: &mut Parts<'_>,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Scored>, Stop> {
        let (space, task, target) = (parts.space.clone(), parts.task, below(radius, self.stride));
        let sites = &self.draw_sites(radius, parts, budget)?;
        let (conditions, mut open) = (&task.among(sites), self.plan.sites().to_vec());
        let part = Part { customers: &mut self.customers, sites, conditions, open: &mut open };
        let found = parts.search(part, target, STEPS * task.p, budget)?;
        self.plan = Plan::from_distinct(open);
        if !found {
            self.stride = (self.stride * STRIDE_FACTOR).max(LEAST_STRIDE);
            return Ok(None);
        }
        let open = locate(self.plan.sites(), parts.points);
        let outside = space.outside(&open, target, 2 * task.p, budget)?;
        self.admit(&outside.worst, MOST_CUSTOMERS * task.p + SPARE_CUSTOMERS);
        let radius = outside.radius.map_or_else(|| space.radius(&open, budget), Ok)?;
        Ok(Some((self.plan.clone(), radius)))
    }

    /// The sites of the next round, in order.
    fn draw_sites(
        &self,
        radius: Radius,
        parts: &mut Parts<'_>,
        budget: &mut Budget<'_>,
    ) -> Result<Vec<Site>, Stop> {
        let (task, open) = (parts.task, self.plan.sites());
        let mut sites = parts.draw_sites(open, &self.customers, radius, SITES, budget)?;
        let is_needed = |&site: &Site| task.is_current(site) && task.domain(site) != Domain::Closed;
        sites.extend(Site::all(task.sites()).filter(is_needed));
        sites.extend(open);
        sites.sort_unstable();
        sites.dedup();
        Ok(sites)
    }

    /// Adds customers at the mean weight. The lightest of the older half make room for them.
    fn admit(&mut self, new: &[Customer], most: usize) {
        let (count, mean) = (self.customers.len(), mean_weight(&self.customers));
        if count + new.len() > most {
            self.customers[..count / 2].sort_by_key(|&(_, weight)| weight);
            self.customers.drain(..new.len());
        }
        self.customers.extend(new.iter().map(|&customer| (customer, mean)));
    }
}
