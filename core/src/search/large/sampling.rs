//! The weighting search on a sample of the customers and sites, drawn again in every round.
//!
//! The customers are those that earlier plans left outside the target, and they keep their
//! weights. The sites lie between the plan's and the customers near them, at every scale, so that
//! a round can move a site both a little and far.

use alloc::sync::Arc;
use alloc::vec::Vec;

use super::space::{Space, SubInstance, locate};
use crate::context::{Budget, Random, Task, bytes};
use crate::heuristic::{Layout, Weighting};
use crate::model::{
    Customer, Distance, Domain, Instance, Neighbour, Plan, Point, Points, Radius, Ratio, Site, Stop,
};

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

/// A site moves towards a customer within this many times R/α, by 2⁻⁵ to all of the way.
const REACH: f64 = 1.2;
const OCTAVES: f32 = 5.0;

/// The share of the memory that a table of the sample's distances may take.
const TABLE_SHARE: Ratio = Ratio(1, 4);

pub(super) struct Sampling<'a> {
    space: Arc<Space>,
    points: &'a Points,
    task: &'a Task<'a>,
    random: Random,
    /// The sample, oldest first, with the weights.
    customers: Vec<(Customer, u32)>,
    plan: Plan,
    /// The least radius known, and the share by which the target is below it.
    radius: Radius,
    stride: f64,
    /// Rounds since the radius fell.
    pub idle_rounds: u32,
}

impl<'a> Sampling<'a> {
    pub fn new(space: Arc<Space>, points: &'a Points, task: &'a Task<'a>, seed: u64) -> Self {
        let spread = space.customers.spread(FIRST_CUSTOMERS * task.p);
        Self {
            points,
            task,
            random: Random::new(seed),
            customers: spread
                .iter()
                .map(|&at| (Customer(space.customers.places[at].1), 1))
                .collect(),
            space,
            plan: Plan::default(),
            radius: Radius(u64::MAX),
            stride: FIRST_STRIDE,
            idle_rounds: 0,
        }
    }

    /// Goes on from `plan` if it beats all that this search has seen.
    pub fn follow(&mut self, plan: &Plan, radius: Radius) {
        if radius < self.radius {
            (self.plan, self.radius, self.idle_rounds) = (plan.clone(), radius, 0);
        }
    }

    /// Returns a better plan and its radius by the index, if the round finds one.
    pub fn round(&mut self, budget: &mut Budget<'_>) -> Result<Option<(Plan, Radius)>, Stop> {
        let target =
            Radius(self.radius.0.saturating_sub(1 + (self.radius.0 as f64 * self.stride) as u64));
        self.idle_rounds += 1;
        let sites = self.draw_sites(budget)?;
        let located = locate(&sites, self.points);
        let sub = SubInstance {
            customers: self.customer_points(),
            sites: &located,
            metric: self.space.metric,
        };
        let room = bytes::<Distance>(sub.customers()) * sub.sites() as u64;
        let lease = self
            .task
            .memory
            .lease(room)
            .ok()
            .filter(|_| room < TABLE_SHARE.of(self.task.memory.available()));
        let table = if lease.is_some() { sub.tabulate(budget)? } else { None };
        let sample = table.as_ref().map_or(&sub as &dyn Instance, |table| table);
        if !self.search(sample, &sites, target, budget)? {
            self.stride = (self.stride * STRIDE_FACTOR).max(LEAST_STRIDE);
            return Ok(None);
        }
        let open = locate(self.plan.sites(), self.points);
        let outside = self.space.outside(&open, target, 2 * self.task.p, budget)?;
        self.admit(&outside.worst);
        let radius = outside.radius.map_or_else(|| self.space.radius(&open, budget), Ok)?;
        if radius >= self.radius {
            return Ok(None);
        }
        (self.radius, self.idle_rounds) = (radius, 0);
        Ok(Some((self.plan.clone(), radius)))
    }

    /// Moves the plan among `sites`, and returns whether it has the sample within `target`.
    fn search(
        &mut self,
        sample: &dyn Instance,
        sites: &[Site],
        target: Radius,
        budget: &mut Budget<'_>,
    ) -> Result<bool, Stop> {
        let _lease = self.task.memory.lease(bytes::<[u8; 32]>(sites.len()))?;
        let conditions = self.task.among(sites);
        let task = self.task.on(sample, &conditions);
        let mut layout = Layout::new(&task)?;
        let position = |site| Site(sites.partition_point(|other| other < site) as u32);
        layout.load(&self.plan.sites().iter().map(position).collect::<Vec<_>>(), budget)?;
        let mut search = Weighting::new(layout, target, Random::new(self.random.next()), budget)?;
        search.set_weights(self.customers.iter().map(|&(_, weight)| weight));
        let found = search.search(target, (STEPS * task.p) as u64, budget)?.is_some();
        self.customers.iter_mut().zip(search.weights()).for_each(|(ours, weight)| ours.1 = weight);
        self.plan =
            Plan::from_distinct(search.open().iter().map(|site| sites[site.index()]).collect());
        Ok(found)
    }

    /// The sites of the next round, in order.
    fn draw_sites(&mut self, budget: &mut Budget<'_>) -> Result<Vec<Site>, Stop> {
        let (task, metric) = (self.task, self.space.metric);
        let is_needed = |&site: &Site| task.is_current(site) && task.domain(site) != Domain::Closed;
        let mut sites: Vec<Site> = Site::all(task.sites()).filter(is_needed).collect();
        sites.extend(self.plan.sites());
        let reach = REACH * self.radius.0 as f64 / task.alpha as f64;
        let customers = self.customer_points();
        let mut nearest = [Neighbour::NONE];
        for from in locate(self.plan.sites(), self.points) {
            let near: Vec<&Point> = customers
                .iter()
                .filter(|&&customer| metric.length(customer, from) <= reach)
                .collect();
            budget.spend(customers.len() * metric.work());
            for _ in 0..SITES {
                let to = near.get(self.random.below(near.len())).map_or(from, |&&to| to);
                let share = libm::exp2(-f64::from(OCTAVES * self.random.fraction()));
                let between = Point {
                    x: from.x + share * (to.x - from.x),
                    y: from.y + share * (to.y - from.y),
                };
                self.space.sites.nearest(between, &mut nearest, budget);
                sites.push(nearest[0].site);
            }
            budget.poll()?;
        }
        sites.sort_unstable();
        sites.dedup();
        Ok(sites)
    }

    fn customer_points(&self) -> Vec<Point> {
        let points = self.points.customer_points();
        self.customers.iter().map(|(customer, _)| points[customer.index()]).collect()
    }

    /// Adds customers at the mean weight. The lightest of the older half make room for them.
    fn admit(&mut self, new: &[Customer]) {
        let count = self.customers.len();
        let mean =
            self.customers.iter().map(|&(_, weight)| u64::from(weight)).sum::<u64>() / count as u64;
        if count + new.len() > MOST_CUSTOMERS * self.task.p + SPARE_CUSTOMERS {
            self.customers[..count / 2].sort_by_key(|&(_, weight)| weight);
            self.customers.drain(..new.len());
        }
        self.customers.extend(new.iter().map(|&customer| (customer, mean as u32)));
    }
}
