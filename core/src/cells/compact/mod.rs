//! The cell search in a few kilobytes, for a processor without vectors.
//!
//! It takes each [way](ways) to choose the current sites that stay, and searches depth first for the
//! other sites. A node has one cell for each of them, so a change is undone from a trail. Distances
//! are exact, few customers are [watched](watched), and the steps are written as they are taken.

mod node;
mod watched;
mod ways;

use alloc::vec::Vec;

use super::landmarks::{DIMENSIONS, Landmarks};
use super::tree::CellTree;
use super::{clustering, sites_to_place};
use crate::context::{Budget, Lease, Task, bytes};
use crate::model::{Customer, Distance, Neighbour, Plan, Radius, Stop, wide_sum};
use crate::proof_log::{CellStep, ProofLog, Step};
use node::{Node, Refutation};
use watched::Watched;
use ways::Ways;

pub(crate) struct CompactSearch<'a> {
    task: &'a Task<'a>,
    tree: CellTree,
    ways: Ways<'a>,
    node: Node<'a>,
    watched: Watched<'a>,
    /// What the watched customers were last chosen for, unless the way has changed since.
    radius: Option<Radius>,
    nearest: Vec<Neighbour>,
    _lease: Lease<'a>,
}

impl<'a> CompactSearch<'a> {
    /// Whether there are sites to choose.
    pub fn applies(task: &Task<'_>) -> bool {
        sites_to_place(task, usize::MAX).is_some()
    }

    /// A search for radii up to `radius`, on a task to which it [applies](Self::applies).
    #[inline(never)]
    pub fn new(
        task: &'a Task<'a>,
        radius: Radius,
        budget: &mut Budget<'_>,
        log: &mut ProofLog<'_>,
    ) -> Result<Self, Stop> {
        let own = bytes::<[u32; 4]>(task.p + DIMENSIONS) + bytes::<Neighbour>(task.alpha);
        let _lease = task.memory.lease(CellTree::bytes(task.sites()) + own)?;
        // The tree is allocated first, so that the landmarks leave no gap in a small heap.
        let mut tree = clustering::unsplit(task);
        let landmarks = Landmarks::choose(DIMENSIONS, task, radius, budget)?;
        clustering::cluster(&mut tree, landmarks, budget)?;
        let (mut ways, mut node) = (Ways::new(&tree, task, budget)?, Node::new(&tree, task)?);
        let watched = Watched::new(&tree, task)?;
        let mut numbers = tree.sites.iter().map(|site| site.0).chain(tree.left_sizes());
        log.record(Step::Cell(CellStep::Start(&mut numbers)));
        drop(numbers);
        node.start(ways.first(&tree, log), &tree);
        let nearest = alloc::vec![Neighbour::NONE; task.alpha];
        Ok(Self { task, tree, ways, node, watched, radius: None, nearest, _lease })
    }

    /// Finds a plan within `radius`, which falls between calls, or that there is none.
    pub fn search(
        &mut self,
        radius: Radius,
        budget: &mut Budget<'_>,
        log: &mut ProofLog<'_>,
    ) -> Result<Option<Plan>, Stop> {
        loop {
            budget.poll()?;
            budget.statistics.nodes += 1;
            if self.radius.replace(radius) != Some(radius) {
                self.watched.activate(&self.ways, radius, budget);
            }
            let narrowed = self.node.narrow(&mut self.watched, radius, &self.tree, budget, log);
            let step = match narrowed {
                Ok(()) if self.node.branch(&self.tree, log) => continue,
                Ok(()) => match self.worst_beyond(radius, budget) {
                    Some(worst) => {
                        self.watched.watch(worst, &self.ways, &self.tree, budget);
                        CellStep::Refute(worst)
                    }
                    None => return Ok(Some(self.plan())),
                },
                Err(Refutation::Customer(customer)) => CellStep::Refute(customer),
                Err(Refutation::Count) => CellStep::Count,
            };
            log.record(Step::Cell(step));
            if !self.node.backtrack(&self.tree) {
                let Some(to_place) = self.ways.next(&self.tree, log) else { break };
                self.node.start(to_place, &self.tree);
                self.radius = None;
            }
        }
        log.record(Step::Proven);
        Ok(None)
    }

    /// At a node of single sites: the customer that is worst off, if it is beyond `radius`.
    fn worst_beyond(&mut self, radius: Radius, budget: &mut Budget<'_>) -> Option<Customer> {
        let (task, mut worst, mut largest) = (self.task, None, radius.0);
        for customer in Customer::all(task.customers()) {
            let mut staying = self.ways.distances(customer);
            for near in &mut self.nearest {
                near.distance = staying.next().unwrap_or(Distance::NO_ROUTE);
            }
            if wide_sum(&self.nearest) > largest {
                for site in self.node.sites(&self.tree) {
                    let distance = task.instance.distance(customer, site);
                    Neighbour { distance, site }.offer_to(&mut self.nearest);
                    budget.spend_lookups(2, task);
                }
                if wide_sum(&self.nearest) > largest {
                    (worst, largest) = (Some(customer), wide_sum(&self.nearest));
                }
            }
        }
        budget.spend(2 * task.alpha * task.customers());
        worst
    }

    fn plan(&self) -> Plan {
        let mut open = Vec::with_capacity(self.task.p);
        self.ways.open_sites().chain(self.node.sites(&self.tree)).for_each(|site| open.push(site));
        Plan::from_distinct(open)
    }
}
