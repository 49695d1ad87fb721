//! A weighting search with tabu, for a plan within a fixed target.
//!
//! Each step picks a customer beyond the target, tries the sites that could help it, and makes the
//! swap that leaves the least weight unserved. Those still unserved then gain weight, which drives
//! the search out of a local minimum. It only proposes plans, and each swap keeps the side
//! conditions. The scheme is the vertex weighting of Zhang, Lü, Su and others for the p-center
//! problem (IJCAI 2020).

use alloc::vec;
use alloc::vec::Vec;

use super::neighbours::Neighbours;
use super::service::Service;
use crate::context::{Budget, Lease, Random, Task, bytes};
use crate::model::{Customer, Domain, Plan, Radius, Site, Stop};

/// The most sites that one step tries to open.
const CANDIDATES: usize = 12;

/// A site that was swapped stays as it is for 1 to this many steps.
const LONGEST_TABU: usize = 3;

/// The best swap is the least: by the weight left unserved, and then by how long its sites rested.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Swap {
    penalty: i64,
    last_moved: [u64; 2],
    opening: Site,
    closing: Site,
}

pub(super) struct Weighting<'a> {
    task: &'a Task<'a>,
    neighbours: &'a Neighbours<'a>,
    service: Service<'a>,
    random: Random,
    step: u64,
    /// The last step at which each site may not move.
    tabu_until: Vec<u64>,
    unserved: Vec<Customer>,
    candidates: Vec<Site>,
    is_candidate: Vec<bool>,
    _lease: Lease<'a>,
}

impl<'a> Weighting<'a> {
    /// `start` meets the side conditions.
    pub fn new(
        start: &Plan,
        target: Radius,
        seed: u64,
        task: &'a Task<'a>,
        neighbours: &'a Neighbours<'a>,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        let places = task.sites();
        let _lease = task.memory.lease(bytes::<[u8; 17]>(places))?;
        let mut service = Service::new(task, neighbours)?;
        service.load(start.sites(), target, budget);
        Ok(Self {
            task,
            neighbours,
            service,
            random: Random::new(seed),
            step: 0,
            tabu_until: vec![0; places],
            unserved: Vec::with_capacity(places),
            candidates: Vec::with_capacity(places),
            is_candidate: vec![false; places],
            _lease,
        })
    }

    /// Returns the plan if it is within `target`, and otherwise makes one step.
    pub fn step(&mut self, target: Radius, budget: &mut Budget<'_>) -> Option<Plan> {
        if target != self.service.target() {
            self.service.load(self.plan().sites(), target, budget);
        }
        self.step += 1;
        self.unserved.clear();
        self.unserved.extend(self.service.unserved());
        budget.spend(2 * self.task.customers());
        if self.unserved.is_empty() {
            return Some(self.plan());
        }
        self.unserved.iter().for_each(|&customer| self.service.raise_weight(customer));
        let customer = self.unserved[self.random.below(self.unserved.len())];
        self.list_candidates(customer, budget);
        if let Some(swap) = self.best_swap(budget) {
            self.make(swap, budget);
        }
        None
    }

    fn plan(&self) -> Plan {
        Plan::from_distinct(self.service.open().to_vec())
    }

    /// Lists the sites that could be the customer's first site, or a backup of its present ones.
    fn list_candidates(&mut self, customer: Customer, budget: &mut Budget<'_>) {
        let (neighbours, target) = (self.neighbours, self.service.target().0);
        let firsts = self.service.firsts(customer);
        let nearer = neighbours
            .sites(customer, firsts.first().map_or(target, |&(_, length)| length))
            .filter(|&(site, length)| neighbours.backups(site, target - length).next().is_some());
        let backups =
            firsts.iter().flat_map(|&(first, length)| neighbours.backups(first, target - length));
        self.candidates.drain(..).for_each(|site| self.is_candidate[site.index()] = false);
        for (site, _) in nearer.chain(backups) {
            if self.may_open(site) && !self.is_candidate[site.index()] {
                self.is_candidate[site.index()] = true;
                self.candidates.push(site);
            }
            budget.spend(8);
        }
        // Only a closing can help now, and that needs some site to open.
        if self.candidates.is_empty() {
            let site = Site(self.random.below(self.task.sites()) as u32);
            self.candidates.extend(self.may_open(site).then_some(site));
        }
    }

    fn may_open(&self, site: Site) -> bool {
        !self.service.is_open(site)
            && self.task.domain(site) != Domain::Closed
            && self.tabu_until[site.index()] < self.step
    }

    /// The best swap that opens one of a sample of the candidates.
    fn best_swap(&mut self, budget: &mut Budget<'_>) -> Option<Swap> {
        let (task, tabu_until, step) = (self.task, &self.tabu_until, self.step);
        let has_move = task.staying(self.service.open()) > task.must_stay;
        let count = self.candidates.len();
        let swaps = (0..count.min(CANDIDATES)).filter_map(|drawn| {
            self.candidates.swap(drawn, drawn + self.random.below(count - drawn));
            let opening = self.candidates[drawn];
            let may_close = |&&site: &&Site| {
                site != opening
                    && task.is_free(site)
                    && tabu_until[site.index()] < step
                    && (has_move || task.is_current(opening) || !task.is_current(site))
            };
            budget.spend(8 * task.p);
            self.service.try_site(opening, budget, |service| {
                let swaps = service.open().iter().filter(may_close).map(|&closing| Swap {
                    penalty: service.penalty_without(closing),
                    last_moved: [opening, closing].map(|site| tabu_until[site.index()]),
                    opening,
                    closing,
                });
                swaps.min()
            })
        });
        swaps.min()
    }

    fn make(&mut self, Swap { opening, closing, .. }: Swap, budget: &mut Budget<'_>) {
        self.service.open_site(opening, budget);
        self.service.close_site(closing, budget);
        for site in [opening, closing] {
            self.tabu_until[site.index()] = self.step + 1 + self.random.below(LONGEST_TABU) as u64;
        }
        budget.statistics.swaps += 1;
    }
}
