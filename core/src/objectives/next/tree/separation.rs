//! The search for rows that the LP's solution violates.
//!
//! For each customer, the pairs of sites with a value join a flow in the order of their first site's
//! distance. The flow is the least sum of any row over those pairs. After each distance it must
//! reach twice the value of each site so far, and in the end 2. Where it does not, its cut is the
//! start of a violated row, which `pair_cover` makes valid.

use alloc::vec;
use alloc::vec::Vec;

use super::Node;
use super::fixed::Fixed;
use super::flow::{self, Flow};
use super::pair_cover::{self, PairCover, Scope};
use super::row::Row;
use super::simplex::Simplex;
use crate::context::{Budget, Lease, Task};
use crate::model::{Customer, Domain, Site, Stop};

/// A row that is violated by less is not worth its pivots.
const LEAST_VIOLATION: Fixed = Fixed::one_in(12);

/// A round ends with so many rows.
const MOST_ROWS: usize = 16;

pub(super) struct Separation<'a> {
    task: &'a Task<'a>,
    flow: Flow,
    cover: PairCover,
    /// The sites that are nearer to the customer than those now joining the flow.
    is_nearer: Vec<bool>,
    /// The customer's sites that have a value, nearest first.
    firsts: Vec<(Site, u64)>,
    /// The customer at which the last round ended.
    cursor: u32,
    _lease: Lease<'a>,
}

impl<'a> Separation<'a> {
    pub fn new(task: &'a Task<'a>) -> Result<Self, Stop> {
        let (sites, each) = (task.sites(), flow::BYTES_PER_SITE + pair_cover::BYTES_PER_SITE + 17);
        let _lease = task.memory.lease(each * sites as u64)?;
        let (flow, cover) = (Flow::new(sites), PairCover::new(sites));
        let (is_nearer, firsts) = (vec![false; sites], Vec::with_capacity(sites));
        Ok(Self { task, flow, cover, is_nearer, firsts, cursor: 0, _lease })
    }

    /// Adds violated rows to `lp`, and tells whether there were any.
    pub fn add_rows(
        &mut self,
        lp: &mut Simplex<'a>,
        node: Node<'_>,
        budget: &mut Budget<'_>,
    ) -> Result<bool, Stop> {
        let (customers, mut added) = (self.task.customers(), 0);
        for _ in 0..customers {
            self.cursor = (self.cursor + 1) % customers as u32;
            let values = lp.values();
            if let Some(scope) = self.violated_scope(Customer(self.cursor), node, values, budget) {
                let proposed = self.flow.coefficients();
                let (terms, least) = self.cover.complete(proposed, scope, node, lp, budget);
                let row = Row::new(terms, least, self.task);
                if let Some(row) = row.filter(|row| row.violation(values) > Fixed::TOLERANCE) {
                    lp.add(row);
                    added += 1;
                }
            }
            budget.poll()?;
            if added == MOST_ROWS {
                break;
            }
        }
        Ok(added > 0)
    }

    fn violated_scope(
        &mut self,
        customer: Customer,
        node: Node<'_>,
        values: &[Fixed],
        budget: &mut Budget<'_>,
    ) -> Option<Scope> {
        let enough = |value: Fixed| value.times(2) - LEAST_VIOLATION;
        let counts = |&(site, _): &(Site, u64)| {
            values[site.index()] > Fixed::TOLERANCE && node.domains[site.index()] != Domain::Closed
        };
        self.flow.clear();
        self.firsts.drain(..).for_each(|(site, _)| self.is_nearer[site.index()] = false);
        self.firsts.extend(node.neighbours.sites(customer, node.target.0).filter(counts));
        budget.spend(4 * node.neighbours.count(customer));
        for tie in self.firsts.chunk_by(|one, other| one.1 == other.1) {
            for &(first, length) in tie {
                for backup in node.neighbours.backups(first, node.target.0 - length) {
                    if counts(&backup) && !self.is_nearer[backup.0.index()] {
                        self.flow.add([first, backup.0], values);
                        budget.spend(32);
                    }
                    budget.spend(8);
                }
                if self.flow.total() >= enough(Fixed::ONE) {
                    return None;
                }
            }
            tie.iter().for_each(|(site, _)| self.is_nearer[site.index()] = true);
            let condition = tie.iter().copied().max_by_key(|(site, _)| values[site.index()]);
            let value = condition.map_or(Fixed::ZERO, |(site, _)| values[site.index()]);
            if !self.flow.reaches(enough(value.min(Fixed::ONE)), budget) {
                return Some(Scope { customer, condition });
            }
        }
        let is_covered = self.flow.reaches(enough(Fixed::ONE), budget);
        (!is_covered).then_some(Scope { customer, condition: None })
    }
}
