//! A first plan for a point set of any size: Gonzalez's farthest-first traversal, on a ball tree.
//!
//! Like the [`greedy`], it keeps opening the site nearest to the customer that is worst off. Each ball
//! knows its worst customer, and a new site visits only the balls in which it can help someone. So
//! the work grows with log p, not with p. It begins with the sites that the side conditions ask for
//! and opens no excluded one, so its plan is valid.

use alloc::vec;
use alloc::vec::Vec;

use super::accept::accept;
use super::index::{Index, Node};
use super::space::Space;
use crate::context::{Budget, Lease, Random, Run, Task, bytes};
use crate::heuristic::{Layout, greedy};
use crate::model::{Customer, Distance, FAR, Neighbour, Plan, Point, Points, Site, Stop};

/// The traversal looks at this many customers divided by α², or at this many for each site to open
/// if that is more. They are spread evenly.
const MOST_CUSTOMERS: usize = 1 << 21;
const CUSTOMERS_PER_SITE: usize = 8;

/// The most that one of them takes in an index and in the summaries.
const CUSTOMER_BYTES: u64 = 64;

/// A plan that has yet to be scored from the instance.
pub(super) struct FirstPlan<'a> {
    plan: Plan,
    /// The index, if one was built. Scoring is several times faster in its order.
    space: Option<(Space, Lease<'a>)>,
}

impl FirstPlan<'_> {
    pub fn unindexed(plan: Plan) -> Self {
        Self { plan, space: None }
    }

    /// Frees the index.
    pub fn into_plan(self) -> Plan {
        self.plan
    }

    /// Scores the plan from the instance, and offers it to the run.
    pub fn accept(self, task: &Task<'_>, run: &mut Run<'_>) -> Plan {
        match &self.space {
            Some((space, _)) => accept(&self.plan, space.customers_in_order(), task, run),
            None => accept(&self.plan, Customer::all(task.customers()), task, run),
        }
        self.plan
    }
}

/// Some p sites must meet the side conditions. The `start` need not.
pub(super) fn first_plan<'a>(
    points: &Points,
    task: &Task<'a>,
    start: Option<&Plan>,
    seed: u64,
    budget: &mut Budget<'_>,
) -> Result<FirstPlan<'a>, Stop> {
    let random = &mut Random::new(seed);
    if Layout::is_large_for(task) {
        match traverse(points, task, task.start(start), random, budget) {
            Err(Stop::MemoryLimit) => {}
            traversed => return traversed,
        }
    }
    let mut layout = Layout::new(task)?;
    greedy(&mut layout, task.start(start), random, budget)?;
    Ok(FirstPlan::unindexed(layout.plan()))
}

/// Adds sites to `open` until they are a plan.
pub(super) fn traverse<'a>(
    points: &Points,
    task: &Task<'a>,
    mut open: Vec<Site>,
    random: &mut Random,
    budget: &mut Budget<'_>,
) -> Result<FirstPlan<'a>, Stop> {
    let lease = task.memory.lease(Space::bytes(points))?;
    let space = Space::new(points, task, budget)?;
    // In order of a coordinate, each of the given sites would be the nearest to half of everyone.
    (1..open.len()).for_each(|last| open.swap(last, random.below(last + 1)));
    open_farthest_first(&mut open, &space, points, task, budget)?;
    Ok(FirstPlan { plan: task.pad(open), space: Some((space, lease)) })
}

/// Adds sites to `open` until they are p, or no site helps anyone.
fn open_farthest_first(
    open: &mut Vec<Site>,
    space: &Space,
    points: &Points,
    task: &Task<'_>,
    budget: &mut Budget<'_>,
) -> Result<(), Stop> {
    let _lease = task.memory.lease(bytes::<bool>(task.sites()))?;
    let sample = thin_out(&space.customers, task, budget)?;
    let customers = sample.as_ref().map_or(&space.customers, |(sample, _)| sample);
    let mut service = Service::new(customers, task)?;
    let mut is_open = vec![false; task.sites()];
    for site in open.iter() {
        is_open[site.index()] = true;
        service.open(points.site_points()[site.index()], &customers.root(), budget)?;
    }
    let mut nearest = vec![Neighbour::NONE; task.alpha];
    while open.len() < task.p
        && let Some(worst) = service.worst()
    {
        space.sites.nearest(customers.places[worst].0, &mut nearest, budget);
        let helps = |near: &&Neighbour| near.distance < service.horizon(worst);
        match nearest.iter().filter(helps).find(|near| !is_open[near.site.index()]) {
            Some(&Neighbour { site, .. }) => {
                is_open[site.index()] = true;
                open.push(site);
                service.open(points.site_points()[site.index()], &customers.root(), budget)?;
            }
            None => service.settle(worst, &customers.root(), budget),
        }
        budget.poll()?;
    }
    Ok(())
}

/// An index of some of the customers, if all would take too much work or memory.
fn thin_out<'a>(
    customers: &Index,
    task: &Task<'a>,
    budget: &mut Budget<'_>,
) -> Result<Option<(Index, Lease<'a>)>, Stop> {
    let wanted = (MOST_CUSTOMERS / task.alpha / task.alpha).max(CUSTOMERS_PER_SITE * task.p);
    let affordable = task.memory.available() / (bytes::<Distance>(task.alpha) + CUSTOMER_BYTES);
    let count = (wanted as u64).min(affordable).max(1) as usize;
    if count >= customers.places.len() {
        return Ok(None);
    }
    let positions = customers.spread(count);
    let lease = task.memory.lease(Index::bytes(positions.len()) + bytes::<u64>(positions.len()))?;
    let places = positions.iter().map(|&at| customers.places[at]).collect();
    Ok(Some((Index::new(places, customers.metric, budget)?, lease)))
}

/// What a ball knows of its customers that can still be helped.
#[derive(Clone, Copy, Default)]
struct Summary {
    /// The largest α-distance, and the position of a customer that has it.
    worst: (u64, u32),
    /// A site must be nearer than this to help any of them.
    horizon: u32,
}

impl Summary {
    fn join(self, other: Self) -> Self {
        Self { worst: self.worst.max(other.worst), horizon: self.horizon.max(other.horizon) }
    }
}

/// How well the open sites serve the customers of an index.
struct Service<'a> {
    customers: &'a Index,
    alpha: usize,
    /// By position: the distances to the α nearest open sites, or zeros if none can be shorter.
    distances: Vec<Distance>,
    summaries: Vec<Summary>,
    _lease: Lease<'a>,
}

impl<'a> Service<'a> {
    fn new(customers: &'a Index, task: &Task<'a>) -> Result<Self, Stop> {
        let (count, alpha) = (customers.places.len(), task.alpha);
        let room = bytes::<Distance>(count) * alpha as u64 + bytes::<Summary>(customers.nodes());
        let unserved = Summary { worst: (FAR, 0), horizon: Distance::NO_ROUTE.0 };
        Ok(Self {
            _lease: task.memory.lease(room)?,
            customers,
            alpha,
            distances: vec![Distance::NO_ROUTE; count * alpha],
            summaries: vec![unserved; customers.nodes()],
        })
    }

    /// The position of the customer that is worst off, among those that may still be helped.
    fn worst(&self) -> Option<usize> {
        let (total, position) = self.summaries[self.customers.root().number()].worst;
        (total > 0).then_some(position as usize)
    }

    /// A site helps the customer at `position` if it is nearer than this.
    fn horizon(&self, position: usize) -> Distance {
        self.distances[(position + 1) * self.alpha - 1]
    }

    /// Offers a site to the customers of `node`.
    fn open(&mut self, site: Point, node: &Node, budget: &mut Budget<'_>) -> Result<(), Stop> {
        let (metric, ball) = (self.customers.metric, self.customers.ball(node));
        budget.spend(metric.work() + 16);
        let [least, _] = ball.reach(metric.length(site, ball.centre));
        if least >= self.summaries[node.number()].horizon.into() {
            return Ok(());
        }
        if let Some(children) = node.children() {
            children.iter().try_for_each(|child| self.open(site, child, budget))?;
        } else {
            for position in node.positions.clone() {
                let mut offered = metric.distance(self.customers.places[position].0, site);
                for held in &mut self.distances[position * self.alpha..][..self.alpha] {
                    (*held, offered) = (offered.min(*held), offered.max(*held));
                }
            }
            budget.spend(node.positions.len() * (metric.work() + 2 * self.alpha));
        }
        self.summarise(node);
        budget.poll()
    }

    /// Gives up on the customer at `position` in `node`, whose nearest sites are all open.
    fn settle(&mut self, position: usize, node: &Node, budget: &mut Budget<'_>) {
        match node.children() {
            Some([first, second]) => {
                let child = if first.positions.contains(&position) { first } else { second };
                self.settle(position, &child, budget);
            }
            None => self.distances[position * self.alpha..][..self.alpha].fill(Distance(0)),
        }
        self.summarise(node);
        budget.spend(16);
    }

    fn summarise(&mut self, node: &Node) {
        let of_customer = |position: usize| {
            let distances = &self.distances[position * self.alpha..][..self.alpha];
            let total = distances.iter().map(|distance| distance.wide()).sum();
            Summary { worst: (total, position as u32), horizon: self.horizon(position).0 }
        };
        self.summaries[node.number()] = match node.children() {
            Some([a, b]) => self.summaries[a.number()].join(self.summaries[b.number()]),
            None => node.positions.clone().map(of_customer).fold(Summary::default(), Summary::join),
        };
    }
}
