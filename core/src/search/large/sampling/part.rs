//! The weighting search on some of the customers and sites, and the drawing of those sites.
//!
//! The sites lie between the open ones and the customers near them, at every scale, so that a search
//! can move a site both a little and far.

use alloc::sync::Arc;
use alloc::vec::Vec;

use crate::context::{Budget, Random, Task, bytes};
use crate::heuristic::{Layout, Weighting};
use crate::model::{
    Conditions, Customer, Distance, Instance, Neighbour, Point, Points, Radius, Ratio, Site, Stop,
};
use crate::search::large::space::{Space, SubInstance, locate};

/// A site moves towards a customer within this many times R/α, by 2⁻⁵ to all of the way.
const REACH: f64 = 1.2;
const OCTAVES: f32 = 5.0;

/// The share of the memory that a table of a part's distances may take.
const TABLE_SHARE: Ratio = Ratio(1, 4);

/// A customer and its weight in the search.
pub(super) type Weighted = (Customer, u32);

/// A problem to search, which changes its open sites and its weights.
pub(super) struct Part<'p> {
    pub customers: &'p mut [Weighted],
    /// In order. The `conditions` are by place in this list.
    pub sites: &'p [Site],
    pub conditions: &'p Conditions,
    pub open: &'p mut Vec<Site>,
}

/// What the parts are taken from.
pub(super) struct Parts<'a> {
    pub space: Arc<Space>,
    pub points: &'a Points,
    pub task: &'a Task<'a>,
    pub random: Random,
}

impl Parts<'_> {
    /// Draws `count` usable sites around each of `open`, for a plan of about this `radius`.
    pub fn draw_sites(
        &mut self,
        open: &[Site],
        customers: &[Weighted],
        radius: Radius,
        count: usize,
        budget: &mut Budget<'_>,
    ) -> Result<Vec<Site>, Stop> {
        let (metric, customers) = (self.space.metric, self.locate_customers(customers));
        let reach = REACH * radius.0 as f64 / self.task.alpha as f64;
        let (mut sites, mut nearest) = (Vec::new(), [Neighbour::NONE]);
        for from in locate(open, self.points) {
            let is_near = |&&customer: &&Point| metric.length(customer, from) <= reach;
            let near: Vec<&Point> = customers.iter().filter(is_near).collect();
            budget.spend(customers.len() * metric.work());
            for _ in 0..count {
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
        Ok(sites)
    }

    /// Takes up to `steps` steps, and returns whether the part's customers are then within `target`.
    pub fn search(
        &mut self,
        part: Part<'_>,
        target: Radius,
        steps: usize,
        budget: &mut Budget<'_>,
    ) -> Result<bool, Stop> {
        let Part { customers, sites, conditions, open } = part;
        let memory = self.task.memory;
        let _lease = memory.lease(bytes::<[u8; 32]>(sites.len()))?;
        let sub = SubInstance {
            customers: self.locate_customers(customers),
            sites: &locate(sites, self.points),
            metric: self.space.metric,
        };
        let room = bytes::<Distance>(sub.customers()) * sub.sites() as u64;
        let lease = memory.lease(room).ok().filter(|_| room < TABLE_SHARE.of(memory.available()));
        let table = if lease.is_some() { sub.tabulate(budget)? } else { None };
        let task = self.task.on(table.as_ref().map_or(&sub as &dyn Instance, |it| it), conditions);

        let mut layout = Layout::new(&task)?;
        let place = |site| Site(sites.partition_point(|other| other < site) as u32);
        layout.load(&open.iter().map(place).collect::<Vec<_>>(), budget)?;
        let mut search = Weighting::new(layout, target, Random::new(self.random.next()), budget)?;
        search.set_weights(customers.iter().map(|&(_, weight)| weight));
        let found = search.search(target, steps as u64, budget)?.is_some();
        customers.iter_mut().zip(search.weights()).for_each(|(ours, weight)| ours.1 = weight);
        *open = search.open().iter().map(|site| sites[site.index()]).collect();
        Ok(found)
    }

    fn locate_customers(&self, customers: &[Weighted]) -> Vec<Point> {
        let points = self.points.customer_points();
        customers.iter().map(|(customer, _)| points[customer.index()]).collect()
    }
}

/// The weight for a customer that joins these.
pub(super) fn mean_weight(customers: &[Weighted]) -> u32 {
    let total: u64 = customers.iter().map(|&(_, weight)| u64::from(weight)).sum();
    total.checked_div(customers.len() as u64).unwrap_or(1) as u32
}
