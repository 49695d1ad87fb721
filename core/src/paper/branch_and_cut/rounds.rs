//! Rounds of separation, at the root and in the tree, under the paper's parameters.

use alloc::vec::Vec;

use super::cut::{Cut, MIN_VIOLATION, Point};
use super::region::Region;
use super::relaxation::Relaxation;
use super::search::Search;
use super::{Setting, lifting, separation};
use crate::model::{Customer, Radius, Stop};

/// `maxNumSepRoot`.
const ROOT_ROUNDS: usize = 150;
/// `maxNumSepTree`.
const TREE_ROUNDS: usize = 5;
/// `maxNumCutsTree`.
const TREE_CUTS: usize = 50;
/// `maxNoImprovements`.
const IDLE_ROUNDS: usize = 5;
/// `numLiftedCustomers`.
const LIFTED_CUSTOMERS: usize = 20;
/// The paper's least improvement is 0.0001, on radii in the hundreds and thousands.
const MIN_GAIN: f64 = 1e-7;
/// The root LP is rebuilt without its slack cuts this often.
const PURGE_ROUNDS: usize = 10;

impl<'a> Search<'a, '_> {
    /// The bound that `point` suggests for its region. Only [`Self::prove`] makes it a fact.
    pub fn estimate(&self, point: &Point) -> Radius {
        self.radii.round_up(point.safe_value).max(self.run.incumbent.lower_bound())
    }

    /// Raises the lower bound as far as the root can. Gives its last LP, unless that failed.
    pub fn solve_root(&mut self, region: &Region) -> Result<Option<Relaxation<'a>>, Stop> {
        let mut next = self.relax(region, &[])?;
        let (mut best, mut idle) = (0.0, 0);
        for round in 1.. {
            let Some(lp) = next else { break };
            self.round(region, &lp.point)?;
            if self.estimate(&lp.point) > self.run.incumbent.lower_bound()
                && let Some(bound) = self.prove(region, &lp)?
            {
                self.raise_bound(bound);
            }
            if self.is_gap_closed() {
                break;
            }
            idle = if lp.point.value > best * (1.0 + MIN_GAIN) { 0 } else { idle + 1 };
            best = lp.point.value.max(best);
            if self.follow_target() && self.setting >= Setting::Heuristics {
                idle = 0;
                next = self.relax(region, &self.tight_cuts(&lp.point))?;
                continue;
            }
            let goes_on = round <= ROOT_ROUNDS && idle < IDLE_ROUNDS;
            let cuts = if goes_on { self.root_cuts(&lp.point)? } else { Vec::new() };
            next = match (cuts.is_empty(), self.pool.is_empty()) {
                (true, true) => return Ok(Some(lp)),
                (true, false) => return self.relax(region, &self.tight_cuts(&lp.point)),
                _ if round % PURGE_ROUNDS == 0 => {
                    self.relax(region, &self.tight_cuts(&lp.point))?
                }
                _ => {
                    let least_z = (self.setting == Setting::Lifting)
                        .then(|| self.run.incumbent.lower_bound());
                    let tight = self.tight_cuts(&lp.point);
                    match self.add_cuts(lp, &cuts, least_z)? {
                        None => self.relax(region, &tight)?,
                        solved => solved,
                    }
                }
            };
        }
        Ok(None)
    }

    /// Separates in a node of the tree. Gives the LP, unless it failed.
    pub fn tighten(&mut self, mut lp: Relaxation<'a>) -> Result<Option<Relaxation<'a>>, Stop> {
        for round in 0.. {
            // A whole point may still lack the linking rows that F1 needs to be right.
            let goes_on = round < TREE_ROUNDS || (lp.point.is_whole() && round < ROOT_ROUNDS);
            if !goes_on || self.prunes(self.estimate(&lp.point)) {
                break;
            }
            let (mut cuts, rest) = self.fresh_cuts(&lp.point, TREE_CUTS);
            cuts.extend(self.pooled_cuts(&rest, &lp.point).take(TREE_CUTS - cuts.len()));
            if cuts.is_empty() {
                break;
            }
            let Some(next) = self.add_cuts(lp, &cuts, None)? else { return Ok(None) };
            lp = next;
        }
        Ok(Some(lp))
    }

    /// One round of all four steps. New cuts join the pool.
    fn root_cuts(&mut self, point: &Point) -> Result<Vec<Cut>, Stop> {
        let (mut cuts, rest) = self.fresh_cuts(point, usize::MAX);
        if self.setting == Setting::Lifting {
            let urgency = |customer| (lifting::urgency(&self.reach, customer, point), customer);
            let mut rest: Vec<_> = rest.into_iter().map(urgency).collect();
            rest.sort_by(|a, b| b.0.total_cmp(&a.0));
            for &(_, customer) in rest.iter().take(LIFTED_CUSTOMERS) {
                let bound = self.run.incumbent.lower_bound();
                let cut =
                    lifting::separate(&self.reach, customer, bound, point, &mut self.run.budget)?;
                cuts.extend(cut.inspect(|cut| cut.count_in(&mut self.report.cuts)));
            }
        }
        self.pool.extend_from_slice(&cuts);
        Ok(cuts)
    }

    /// Steps 1 to 3, for customers in random order. Also gives the customers that got no cut.
    fn fresh_cuts(&mut self, point: &Point, most: usize) -> (Vec<Cut>, Vec<Customer>) {
        let mut order: Vec<Customer> = self.reach.customers().collect();
        (1..order.len()).for_each(|last| order.swap(last, self.random.below(last + 1)));
        let (mut cuts, mut rest) = (Vec::new(), Vec::new());
        for customer in order {
            if cuts.len() == most {
                break;
            }
            match separation::separate(&self.reach, self.setting, customer, point) {
                Some(cut) => cuts.push(cut),
                None => rest.push(customer),
            }
        }
        cuts.iter().for_each(|cut| cut.count_in(&mut self.report.cuts));
        (cuts, rest)
    }

    /// For each of `customers`, the purged cut that `point` violates most.
    fn pooled_cuts(&self, customers: &[Customer], point: &Point) -> impl Iterator<Item = Cut> {
        let mut worst = alloc::vec![(MIN_VIOLATION, None); point.x.len()];
        for cut in &self.pool {
            let (violation, slot) = (cut.violation(point), &mut worst[cut.customer.index()]);
            if violation > slot.0 {
                *slot = (violation, Some(cut));
            }
        }
        customers.iter().filter_map(move |customer| worst[customer.index()].1.cloned())
    }

    /// The pool's cuts that `point` meets with equality, or violates.
    fn tight_cuts(&self, point: &Point) -> Vec<Cut> {
        self.pool.iter().filter(|cut| cut.violation(point) > -MIN_VIOLATION).cloned().collect()
    }
}
