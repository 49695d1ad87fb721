//! Finding the rows that an LP solution violates most.
//!
//! Only the sites with a positive value matter, and only those that are nearest to a customer:
//! once their values add up to α, every row that reaches farther is satisfied.

mod general;
mod pairs;
mod shortlist;

use alloc::vec;
use alloc::vec::Vec;
use core::slice::ChunksExact;

use super::cuts::Pool;
use super::neighbours::Share;
use super::store::RowStore;
use crate::context::{Budget, Task, bytes};
use crate::model::{Customer, Distance, Site, Stop};
use crate::proof_log::{CoverRow, RowName};
use shortlist::Shortlist;

/// A row violated by less is not worth a pivot. It is above the simplex's own tolerance, so a row
/// that the simplex accepts is not found again.
const LEAST_VIOLATION: f32 = 4e-3;

/// A smaller value counts as 0.
const LEAST_VALUE: f32 = 1e-5;

pub(super) struct Separator {
    values: Vec<f32>,
    support: Vec<Site>,
    most_support: usize,
    shares: Vec<Share>,
    /// The total value of the first so many shares.
    totals: Vec<f32>,
    skipped: Vec<u32>,
    shortlist: Shortlist,
}

/// The sites with a positive value near one customer, nearest first.
struct CustomerView<'o> {
    customer: Customer,
    radius: u64,
    shares: &'o [Share],
    totals: &'o [f32],
}

impl Separator {
    /// For at most `support` positive values and `rows` rows at a time.
    pub fn bytes(task: &Task<'_>, support: usize, rows: usize) -> u64 {
        bytes::<f32>(task.sites())
            + bytes::<(Site, Share, f32)>(support + 1)
            + bytes::<u32>(2 * task.alpha)
            + Shortlist::bytes(task.alpha, rows)
    }

    pub fn new(task: &Task<'_>, support: usize, rows: usize) -> Self {
        Self {
            values: vec![0.0; task.sites()],
            support: Vec::with_capacity(support),
            most_support: support,
            shares: Vec::with_capacity(support),
            totals: Vec::with_capacity(support + 1),
            skipped: Vec::with_capacity(2 * task.alpha),
            shortlist: Shortlist::new(task.alpha, rows),
        }
    }

    /// Takes the solution that is to be separated.
    pub fn load(&mut self, values: impl Iterator<Item = f32>, budget: &mut Budget<'_>) {
        self.support.clear();
        for ((site, out), value) in Site::all(self.values.len()).zip(&mut self.values).zip(values) {
            let counts = value > LEAST_VALUE && self.support.len() < self.most_support;
            *out = if counts { value } else { 0.0 };
            if counts {
                self.support.push(site);
            }
        }
        budget.spend(2 * self.values.len());
    }

    pub fn values(&self) -> &[f32] {
        &self.values
    }

    /// The packed names of the rows that the last scan found.
    pub fn names(&self) -> ChunksExact<'_, u32> {
        self.shortlist.names()
    }

    /// Finds the `most` cuts of the pool that are violated most.
    pub fn scan_cuts(&mut self, most: usize, pool: &mut Pool, budget: &mut Budget<'_>) {
        self.shortlist.clear(most);
        pool.scan(&self.values, budget, |id, depth| self.shortlist.offer(RowName::Cut(id), depth));
    }

    /// Finds the `most` covering rows that are violated most.
    pub fn scan_customers(
        &mut self,
        most: usize,
        rows: &RowStore<'_>,
        budget: &mut Budget<'_>,
    ) -> Result<(), Stop> {
        let (task, radius) = (rows.task, rows.radius().0);
        self.shortlist.clear(most);
        let staying = self.support.iter().filter(|&&site| task.is_current(site));
        let shortfall =
            task.must_stay as f32 - staying.map(|site| self.values[site.index()]).sum::<f32>();
        if shortfall > LEAST_VIOLATION {
            self.shortlist.offer(RowName::Moves, f32::MAX);
        }
        let range = (Distance::at_most(radius), task.alpha as f32 - LEAST_VIOLATION);
        for customer in Customer::all(task.customers()) {
            if rows.implied.get(customer.index()) == Some(&true) {
                continue;
            }
            budget.poll()?;
            let solution = (&self.values[..], &self.support[..]);
            let enough =
                rows.neighbours.shares(customer, solution, range, &mut self.shares, budget);
            let reach = self.shares.last().map_or(0, |share| share.distance.wide());
            if !enough || task.alpha as u64 * reach > radius {
                self.examine(customer, task.alpha, radius, budget);
            }
        }
        Ok(())
    }

    fn examine(&mut self, customer: Customer, alpha: usize, radius: u64, budget: &mut Budget<'_>) {
        self.totals.clear();
        self.totals.push(0.0);
        self.totals.extend(self.shares.iter().scan(0.0, |total, share| {
            *total += share.value;
            Some(*total)
        }));
        let view = CustomerView { customer, radius, shares: &self.shares, totals: &self.totals };
        budget.spend(4 * self.shares.len());
        match alpha {
            1 => {
                let row = CoverRow { customer, threshold: radius + 1, skipped: &[], quota: 1 };
                self.shortlist.offer(RowName::Cover(row), depth(1, self.totals[self.shares.len()]));
            }
            2 => pairs::separate(&view, &mut self.shortlist),
            _ => general::separate(&view, alpha, &mut self.skipped, &mut self.shortlist, budget),
        }
    }
}

/// Ranks rows of different quotas against each other, or is 0 for a row that holds.
fn depth(quota: u8, activity: f32) -> f32 {
    let violation = f32::from(quota) - activity;
    if violation > LEAST_VIOLATION { violation * 2.0 / (f32::from(quota) + 1.0) } else { 0.0 }
}
