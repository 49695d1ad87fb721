//! The ways to choose the current sites that stay open, with the fewest moves first.
//!
//! In the proof, the current sites are cut off their group one by one, and each is open before it is
//! closed. That is the order in which the ways come.

use alloc::vec;
use alloc::vec::Vec;

use crate::cells::tree::CellTree;
use crate::context::{Budget, Lease, Task, bytes, large_block};
use crate::model::{Customer, Distance, Neighbour, Site, Stop, nearest_of};
use crate::proof_log::{CellStep, ProofLog, Step};

pub(super) struct Ways<'a> {
    /// The current sites in the tree's order, and then the fixed ones.
    sites: Vec<Site>,
    /// The cells of the current sites.
    leaves: Vec<u32>,
    /// By site: whether it is one of `sites`, and open in this way.
    is_open: Vec<bool>,
    /// How many current sites are.
    staying: u32,
    /// For each customer, enough of its nearest `sites` that α are open in every way.
    nearest: Vec<Neighbour>,
    width: usize,
    _lease: Lease<'a>,
}

impl<'a> Ways<'a> {
    pub fn new(tree: &CellTree, task: &Task<'a>, budget: &mut Budget<'_>) -> Result<Self, Stop> {
        let sites = [&tree.sites[..tree.current as usize], &tree.fixed].concat();
        let width = (task.alpha + (tree.current - tree.must_stay) as usize).min(sites.len());
        let by_site = bytes::<[u32; 2]>(sites.len() + 1) + bytes::<bool>(task.sites());
        let lease =
            task.memory.lease(bytes::<Neighbour>(width) * task.customers() as u64 + by_site)?;
        let mut nearest = large_block(Neighbour::NONE, width * task.customers())?;
        for customer in Customer::all(task.customers()) {
            let own = &mut nearest[customer.index() * width..][..width];
            nearest_of(task.instance, customer, &sites, own);
            budget.spend_lookups(sites.len(), task);
            budget.poll()?;
        }
        let mut is_open = vec![false; task.sites()];
        tree.fixed.iter().for_each(|site| is_open[site.index()] = true);
        let mut leaves = Vec::with_capacity(tree.current as usize);
        let singles = tree.cells().filter(|&cell| tree.children(cell).is_none());
        singles.take(tree.current as usize).for_each(|cell| leaves.push(cell.0));
        let staying = tree.to_place.min(tree.current);
        Ok(Self { sites, leaves, is_open, staying, nearest, width, _lease: lease })
    }

    /// Takes the first way, and returns how many other sites it leaves to place.
    pub fn first(&mut self, tree: &CellTree, log: &mut ProofLog<'_>) -> u32 {
        if (1..tree.sites.len() as u32).contains(&tree.current) {
            log.record(Step::Cell(CellStep::Branch(tree.others().0)));
        }
        self.fill(0, self.staying, tree, log)
    }

    /// As [`Self::first`] for the next way, if there is one.
    pub fn next(&mut self, tree: &CellTree, log: &mut ProofLog<'_>) -> Option<u32> {
        let (mut open_after, mut is_any_closed) = (0, false);
        for place in (0..tree.current as usize).rev() {
            let is_open = &mut self.is_open[self.sites[place].index()];
            if *is_open && is_any_closed {
                *is_open = false;
                return Some(self.fill(place + 1, open_after + 1, tree, log));
            }
            (open_after, is_any_closed) =
                (open_after + u32::from(*is_open), is_any_closed | !*is_open);
        }
        let least = tree.to_place.saturating_sub(tree.sites.len() as u32 - tree.current);
        if self.staying > least.max(tree.must_stay) {
            self.staying -= 1;
            return Some(self.fill(0, self.staying, tree, log));
        }
        (least..self.staying).for_each(|_| log.record(Step::Cell(CellStep::Count)));
        None
    }

    /// Opens `count` current sites from the place `start` on, and closes the rest.
    fn fill(&mut self, start: usize, count: u32, tree: &CellTree, log: &mut ProofLog<'_>) -> u32 {
        let current = tree.current as usize;
        for place in start..current {
            let is_open = place < start + count as usize;
            self.is_open[self.sites[place].index()] = is_open;
            if is_open && place + 1 < current {
                log.record(Step::Cell(CellStep::Branch(self.leaves[place + 1])));
            }
        }
        tree.to_place - self.staying
    }

    pub fn open_sites(&self) -> impl Iterator<Item = Site> {
        self.sites.iter().copied().filter(|site| self.is_open[site.index()])
    }

    /// The customer's distances to the sites that are open in this way, the α least at least, in order.
    #[inline(always)]
    pub fn distances(&self, customer: Customer) -> impl Iterator<Item = Distance> {
        let nearest = self.nearest[customer.index() * self.width..][..self.width].iter();
        let is_open = |near: &&Neighbour| self.is_open.get(near.site.index()) == Some(&true);
        nearest.filter(is_open).map(|near| near.distance)
    }
}
