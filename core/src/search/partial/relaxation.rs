//! The least weight that the covering LP leaves beyond a radius, by a first-order method.
//!
//! A customer satisfies its rows a·y ≥ q, or is left out. So for multipliers λ ≥ 0, a plan leaves
//! out at least Σ min(w, Σ λ·q) over the customers, less the *loads* λ·column of its sites.
//!
//! Sites and customers answer each other by optimistic multiplicative weights, after Rakhlin and
//! Sridharan. A site's y grows with its load. A customer spreads its weight over its rows and "none
//! binds", and moves it to where the activity is least. A running mean of the λ gives the bound,
//! which is evaluated in integers, so an inexact iteration only weakens it.

use alloc::vec;
use alloc::vec::Vec;
use core::iter::Sum;

use super::rows::Rows;
use crate::context::{Budget, Lease, Lists, Task, bytes};
use crate::model::{Allowance, Customer, Domain, Site, Stop};
use crate::proof::format::ONE;
use crate::proof_log::ShareSteps;

/// The step sizes of the customers and of the sites. With a product much above 1 they oscillate.
const ROW_STEP: f32 = 0.25;
const SITE_STEP: f32 = 3.0;

/// The running means look back over about one in so many of the passes.
const RECENCY: f32 = 4.0;

/// No share of a weight and no y falls below this, so that it can soon come back. Up to a few
/// times as much, a multiplier counts as 0.
const LEAST: f32 = 1e-5;
const NEGLIGIBLE: f32 = 4.0 * LEAST;

pub(super) struct Relaxation<'a> {
    task: &'a Task<'a>,
    allowance: &'a Allowance,
    /// The customers that have rows, and those that are beyond the radius in every plan.
    customers: Vec<Customer>,
    lost: Vec<Customer>,
    /// The free sites that a plan must partly keep, and the others.
    free: [Vec<Site>; 2],
    fixed: Vec<Site>,
    /// By customer and row: the share of the weight, its running mean, and the last activity.
    shares: Vec<f32>,
    mean_shares: Vec<f32>,
    activities: Vec<f32>,
    /// By site: y, the last load, and the running mean of the loads.
    values: Vec<f32>,
    loads: Vec<f32>,
    mean_loads: Vec<f32>,
    passes: u32,
    _lease: Lease<'a>,
}

/// The LP's least weight beyond the radius lies between these, up to rounding.
#[derive(Clone, Copy)]
pub(super) struct Estimate {
    pub dual: f64,
    pub primal: f64,
}

impl<'a> Relaxation<'a> {
    pub fn new(allowance: &'a Allowance, task: &'a Task<'a>) -> Result<Self, Stop> {
        let (rows, sites) = (Rows::per_customer(task), task.sites());
        let own = bytes::<[f32; 3]>(rows + 1) * task.customers() as u64 + bytes::<[u64; 10]>(sites);
        let with = |domain| Site::all(sites).filter(move |&site| task.domain(site) == domain);
        let is_limited = |site: &Site| task.must_stay > 0 && task.is_current(*site);
        let mut relaxation = Self {
            _lease: task.memory.lease(own)?,
            task,
            allowance,
            customers: Vec::new(),
            lost: Vec::new(),
            free: with(Domain::Free).partition(is_limited).into(),
            fixed: with(Domain::Open).collect(),
            shares: vec![0.1 / rows as f32; rows * task.customers()],
            mean_shares: vec![0.0; rows * task.customers()],
            activities: vec![1.0; rows * task.customers()],
            values: task.domains.iter().map(|&it| f32::from(it != Domain::Closed)).collect(),
            loads: vec![0.0; sites],
            mean_loads: vec![0.0; sites],
            passes: 0,
        };
        relaxation.normalise();
        Ok(relaxation)
    }

    /// Goes on from its values at another radius, which the `lost` customers cannot be within.
    pub fn restart(&mut self, lost: impl Iterator<Item = Customer>) {
        self.lost = lost.collect();
        self.lost.sort_unstable();
        let has_rows = |customer: &Customer| {
            self.allowance.needs.of(*customer) == self.task.alpha
                && self.lost.binary_search(customer).is_err()
        };
        self.customers = Customer::all(self.task.customers()).filter(has_rows).collect();
        self.passes = 0;
    }

    /// One answer of the customers, and one of the sites.
    pub fn pass(
        &mut self,
        rows: &Rows<'_>,
        lists: &Lists<'_>,
        budget: &mut Budget<'_>,
    ) -> Result<Estimate, Stop> {
        let (count, quota) = (Rows::per_customer(self.task), f32::from(rows.quota()));
        let [mut sums, mut by_end, mut loads] = [(); 3].map(|()| rows.buffer(self.values.len()));
        let (mut activities, mut multipliers) = (vec![0.0; count], vec![0.0; count]);
        let lost = self.lost.iter().map(|&customer| self.allowance.weight(customer)).sum::<u64>();
        let (mut gained, mut primal) = (lost as f64, lost as f64);
        self.passes += 1;
        let recent = (RECENCY / self.passes as f32).min(1.0);
        for &customer in &self.customers {
            let (list, weight) =
                (lists.get(customer.index()), self.allowance.weight(customer) as f32);
            let own = customer.index() * count..(customer.index() + 1) * count;
            let mut work =
                rows.activities((customer, list), &self.values, &mut sums, &mut activities);
            activities.iter_mut().for_each(|activity| *activity /= quota);
            primal += f64::from(weight * (1.0 - activities.iter().fold(1f32, |a, &b| a.min(b))));
            let shares = &mut self.shares[own.clone()];
            follow_activities(shares, &activities, &mut self.activities[own.clone()]);
            let mut mean_sum = 0.0;
            for ((mean, multiplier), &share) in
                self.mean_shares[own].iter_mut().zip(&mut multipliers).zip(&*shares)
            {
                let share = if share > NEGLIGIBLE { share } else { 0.0 };
                *mean += recent * (share - *mean);
                (*multiplier, mean_sum) = (share * weight / quota, mean_sum + *mean);
            }
            gained += f64::from(weight * mean_sum);
            work += rows.add_loads((customer, list), &multipliers, &mut by_end, &mut loads);
            budget.spend(work + 16 * count);
            budget.poll()?;
        }
        self.mean_loads
            .iter_mut()
            .zip(&loads)
            .for_each(|(mean, now)| *mean += recent * (now - *mean));
        self.follow_loads(&loads);
        budget.spend(64 * self.values.len());
        let heaviest: f64 = self.heaviest(|site| self.mean_loads[site.index()].into());
        Ok(Estimate { dual: gained - heaviest, primal })
    }

    fn follow_loads(&mut self, loads: &[f32]) {
        let free = || self.free.iter().flatten().map(|site| site.index());
        let placed: f32 = free().map(|site| self.values[site]).sum();
        let price = free().map(|site| self.values[site] * loads[site]).sum::<f32>() / placed;
        for site in free().filter(|_| price > 0.0) {
            let expected =
                2.0 * loads[site] - core::mem::replace(&mut self.loads[site], loads[site]);
            self.values[site] *=
                libm::expf((SITE_STEP * (expected / price - 1.0)).clamp(-2.0, 2.0));
        }
        self.normalise();
    }

    /// Scales the y of the free sites to meet p and the move limit.
    fn normalise(&mut self) {
        let ([current, others], [staying, placed]) = (&self.free, self.to_place());
        scale_to(placed, current.iter().chain(others), &mut self.values);
        if current.iter().map(|site| self.values[site.index()]).sum::<f32>() < staying as f32 {
            scale_to(staying, current.iter(), &mut self.values);
            scale_to(placed - staying, others.iter(), &mut self.values);
        }
    }

    /// How many of the free sites of a plan are current at least, and how many there are.
    fn to_place(&self) -> [usize; 2] {
        let task = self.task;
        [task.must_stay.saturating_sub(task.staying(&self.fixed)), task.p - self.fixed.len()]
    }

    /// The most that the loads of a plan's sites add up to.
    fn heaviest<T: Copy + PartialOrd + Sum>(&self, load: impl Fn(Site) -> T) -> T {
        let descending = |loads: &mut Vec<T>| {
            loads.sort_unstable_by(|a, b| b.partial_cmp(a).unwrap_or(core::cmp::Ordering::Equal));
        };
        let [mut current, mut others] = self
            .free
            .each_ref()
            .map(|sites| sites.iter().map(|&site| load(site)).collect::<Vec<_>>());
        let [staying, placed] = self.to_place();
        descending(&mut current);
        others.extend(current.drain(staying..));
        descending(&mut others);
        others.truncate(placed - staying);
        self.fixed.iter().map(|&site| load(site)).chain(current).chain(others).sum()
    }

    /// The steps of a proof, if the mean multipliers refute the radius when they are made integers.
    pub fn refutation(
        &self,
        rows: &Rows<'_>,
        lists: &Lists<'_>,
        budget: &mut Budget<'_>,
    ) -> Result<Option<ShareSteps>, Stop> {
        let (count, quota, one) = (Rows::per_customer(self.task), rows.quota(), u128::from(ONE));
        let [mut by_end, mut loads] = [(); 2].map(|()| rows.buffer::<u128>(self.values.len()));
        let weight = |customer| u128::from(self.allowance.weight(customer)) * one;
        let mut steps = ShareSteps::new(self.lost.iter().copied());
        let mut gained: u128 = self.lost.iter().map(|&customer| weight(customer)).sum();
        for &customer in &self.customers {
            let whole = weight(customer) as f64 / f64::from(quota);
            let round = |&share| if share > LEAST { (f64::from(share) * whole) as u128 } else { 0 };
            let shares = &self.mean_shares[customer.index() * count..][..count];
            let multipliers: Vec<u128> = shares.iter().map(round).collect();
            for (row, &multiplier) in multipliers.iter().enumerate().filter(|(_, it)| **it > 0) {
                steps.add_row(rows.name(customer, row), multiplier as u64);
            }
            gained += weight(customer).min(multipliers.iter().sum::<u128>() * u128::from(quota));
            let list = lists.get(customer.index());
            budget
                .spend(2 * rows.add_loads((customer, list), &multipliers, &mut by_end, &mut loads));
            budget.poll()?;
        }
        let allowed = u128::from(self.allowance.most) * one;
        Ok((gained > allowed + self.heaviest(|site| loads[site.index()])).then_some(steps))
    }
}

/// Moves one customer's weight towards the rows whose activity, as extrapolated, is below 1.
fn follow_activities(shares: &mut [f32], activities: &[f32], last: &mut [f32]) {
    let unbound = (1.0 - shares.iter().sum::<f32>()).max(LEAST);
    for ((share, &now), last) in shares.iter_mut().zip(activities).zip(last) {
        let exponent =
            (ROW_STEP * (1.0 - 2.0 * now + core::mem::replace(last, now))).clamp(-1.5, 1.5);
        // Close to its exponential, and quicker.
        *share = (*share * (2.0 + exponent) / (2.0 - exponent)).max(LEAST);
    }
    let scale = 1.0 / (unbound + shares.iter().sum::<f32>());
    shares.iter_mut().for_each(|share| *share *= scale);
}

/// Scales the `values` of `sites`, none above 1, until they add up to about `total`.
fn scale_to<'s>(total: usize, sites: impl Iterator<Item = &'s Site> + Clone, values: &mut [f32]) {
    const ROUNDS: usize = 6;
    for _ in 0..ROUNDS {
        let sum: f32 = sites.clone().map(|site| values[site.index()].min(1.0)).sum();
        let below = sites.clone().map(|site| values[site.index()]).filter(|&value| value < 1.0);
        let slope = below.sum::<f32>();
        let factor = if sum > total as f32 || slope == 0.0 {
            total as f32 / sum
        } else {
            1.0 + (total as f32 - sum) / slope
        };
        sites
            .clone()
            .for_each(|site| values[site.index()] = (values[site.index()] * factor).max(LEAST));
    }
    sites.for_each(|site| values[site.index()] = values[site.index()].min(1.0));
}
