//! A lower bound from the covering LP over every site, by multiplicative weight updates.
//!
//! Each of some thousands of customers has one [row](crate::cover), which is made of discs, and a
//! disc is a few runs of the index. So one pass of running sums gives every row's activity, and
//! every site's *load* λ·column.
//!
//! Each pass multiplies a site's y by a power of its load, and divides a row's λ by a root of its
//! activity. The activity is extrapolated from the last two passes, or the values would oscillate.
//! Loads and activities both approach 1. The λ are then scaled so that no load exceeds 1, and
//! evaluated in integers like the tree's, so an inexact iteration only weakens the bound.

use alloc::vec;
use alloc::vec::Vec;

use super::discs::Discs;
use super::space::Space;
use crate::context::{Budget, Lease, Run, Task, Verdict, bytes};
use crate::model::{Domain, Radius, Ratio, Site, Stop};
use crate::proof::format::ONE;
use crate::proof_log::{Step, Term};
use crate::search::technique::{Outlook, Prospect, Technique, presumed_gap};

/// The most rows for each open site, and in all. More lose less between the customers, and slow
/// every pass.
const ROWS_PER_SITE: usize = 400;
const MOST_ROWS: usize = 14_000;

/// Loads are squared this often, and activities have their root taken as often. The bound is only
/// as good as the heaviest load, so the sites must answer much faster than the rows.
const SQUARINGS: u32 = 4;

/// The first radius to try, as a share of the incumbent's.
const FIRST_RADIUS: Ratio = Ratio(3, 5);

/// The passes of the first round, and of the last. Each round has a quarter more.
const FIRST_PASSES: u32 = 50;
const MOST_PASSES: u32 = 1000;

/// The most rounds that go before all other work.
const FIRST_ROUNDS: u32 = 5;

/// The gap that it claims, for its share of the work: before its first bound, and after.
const FIRST_GAP: f32 = 0.06;
const LATER_GAP: f32 = 0.12;

/// No y and no λ falls below this share of an even spread, so that it can soon come back.
const LEAST_VALUE: f64 = 0.05;
const LEAST_MULTIPLIER: f64 = 0.001;

/// The most that a value changes by in one pass, before any squaring.
const LARGEST_FACTOR: f64 = 2.0;

/// Keeps the numbers finite, even for a row that no free site meets.
const LARGEST: f64 = 1e6;
const TINY: f64 = 1e-9;

pub(super) struct Packing<'a> {
    space: &'a Space,
    task: &'a Task<'a>,
    /// The rows' customers, by their positions in the index.
    customers: Vec<usize>,
    /// By row.
    multipliers: Vec<f64>,
    /// By the position of a site.
    domains: Vec<Domain>,
    values: Vec<f64>,
    /// The radius to try next, and the passes to give it.
    radius: Option<Radius>,
    passes: u32,
    /// The work of the last pass, and of all.
    pass_work: usize,
    work: u64,
    /// The rounds since a radius was refuted, and whether any ever was.
    misses: u32,
    has_bound: bool,
    _lease: Lease<'a>,
}

impl<'a> Packing<'a> {
    pub fn new(space: &'a Space, task: &'a Task<'a>) -> Result<Self, Stop> {
        let (customers, sites) = (
            space.customers.spread(MOST_ROWS.min(ROWS_PER_SITE * task.p)),
            space.sites.places.len(),
        );
        let lease =
            task.memory.lease(bytes::<[u64; 6]>(customers.len()) + bytes::<[u64; 4]>(sites))?;
        let domains: Vec<_> =
            space.sites.places.iter().map(|&(_, site)| task.domain(Site(site))).collect();
        let share = |count: usize| task.p as f64 / count as f64;
        Ok(Self {
            space,
            task,
            multipliers: vec![share(customers.len()); customers.len()],
            work: 0,
            pass_work: 64 * (sites + customers.len()),
            customers,
            values: vec![share(sites); sites],
            domains,
            radius: None,
            passes: FIRST_PASSES,
            misses: 0,
            has_bound: false,
            _lease: lease,
        })
    }

    /// Gives a run that is stopped soon a bound too.
    pub fn find_first_bound(&mut self, run: &mut Run<'_>) -> Result<(), Stop> {
        while !self.has_bound
            && self.misses < FIRST_ROUNDS
            && let Some(target) = run.incumbent.target(self.task.alpha)
        {
            self.round(target, run)?;
        }
        Ok(())
    }

    /// Tries to refute one radius, and picks the next.
    fn round(&mut self, target: Radius, run: &mut Run<'_>) -> Result<(), Stop> {
        let radius = self.radius.unwrap_or(Radius(FIRST_RADIUS.of(target.0)));
        let radius = radius.min(target).max(run.incumbent.lower_bound());
        let discs = Discs::new(self.space, &self.customers, radius, self.task, &mut run.budget)?;
        let (sites, multipliers) = self.balance(&discs, &mut run.budget)?;
        let rounded: Vec<u64> =
            multipliers.iter().map(|multiplier| (multiplier * ONE as f64) as u64).collect();
        self.misses += 1;
        if self.refutes(&discs, &rounded) {
            (self.misses, self.has_bound) = (0, true);
            let used = (0..rounded.len()).filter(|&row| rounded[row] > 0);
            let term =
                |row| Term { slot: row as u16, row: discs.name(row), multiplier: rounded[row] };
            run.log.record(Step::RootBound(&mut used.map(term)));
            run.raise_bound(Radius(radius.0 + 1));
        }
        // In the plane the sites needed go with the inverse square of the radius.
        let factor = libm::sqrt(sites / self.task.p as f64).clamp(0.5, 2.0);
        // They may also stay just short of p over a wide range, so each miss aims lower.
        let margin = f64::from(4u32.saturating_pow(self.misses) - 1) / f64::from(self.passes) / 3.0;
        self.radius = Some(Radius((radius.0 as f64 * factor * (1.0 - margin.min(0.5))) as u64));
        self.passes += self.passes / 4;
        Ok(())
    }

    /// Returns the best bound in sites that the passes came to, and its multipliers.
    fn balance(
        &mut self,
        discs: &Discs<'_>,
        budget: &mut Budget<'_>,
    ) -> Result<(f64, Vec<f64>), Stop> {
        let mut by_site = vec![0.0; self.values.len() + 1];
        let (kept, demands) = self.demands(discs, &mut by_site);
        let (mut now, mut before, mut best) = (demands.clone(), demands.clone(), (0.0, Vec::new()));
        let least = LEAST_MULTIPLIER * self.task.p as f64 / demands.len() as f64;
        for _ in 0..self.passes {
            discs.loads(&self.multipliers, &mut by_site);
            let heaviest = self.follow_loads(&by_site);
            let gained: f64 = self
                .multipliers
                .iter()
                .zip(&demands)
                .map(|(multiplier, demand)| multiplier * demand)
                .sum();
            if kept + gained / heaviest > best.0 {
                let scaled = |&multiplier: &f64| {
                    if multiplier > least { multiplier / heaviest } else { 0.0 }
                };
                best = (kept + gained / heaviest, self.multipliers.iter().map(scaled).collect());
            }
            core::mem::swap(&mut now, &mut before);
            discs.activities(&self.values, &mut by_site, &mut now);
            for (row, multiplier) in self.multipliers.iter_mut().enumerate() {
                let want = demands[row] * (before[row].max(0.0) + TINY)
                    / ((now[row] + TINY) * (now[row] + TINY));
                let factor = limited((0..SQUARINGS).fold(want, |factor, _| libm::sqrt(factor)));
                *multiplier = if demands[row] > 0.0 {
                    (*multiplier * factor).clamp(least, LARGEST)
                } else {
                    0.0
                };
            }
            self.pass_work = 6 * discs.runs() + 16 * (self.values.len() + self.customers.len());
            self.work += self.pass_work as u64;
            budget.spend(self.pass_work);
            budget.poll()?;
        }
        Ok(best)
    }

    /// How many sites are open already, and what each row needs besides them.
    fn demands(&self, discs: &Discs<'_>, by_site: &mut [f64]) -> (f64, Vec<f64>) {
        let open: Vec<f64> =
            self.domains.iter().map(|&domain| f64::from(domain == Domain::Open)).collect();
        let mut met = vec![0.0; self.customers.len()];
        discs.activities(&open, by_site, &mut met);
        (
            open.iter().sum(),
            met.iter().map(|met| (f64::from(discs.quota()) - met).max(0.0)).collect(),
        )
    }

    /// Moves the free sites' values with their loads, and returns the heaviest of those.
    fn follow_loads(&mut self, loads: &[f64]) -> f64 {
        let least = LEAST_VALUE * self.task.p as f64 / self.values.len() as f64;
        let mut heaviest = 1.0 / LARGEST;
        for ((value, &load), &domain) in self.values.iter_mut().zip(loads).zip(&self.domains) {
            let is_free = domain == Domain::Free;
            heaviest = if is_free && load > heaviest { load } else { heaviest };
            let factor = (0..SQUARINGS).fold(limited(load), |factor, _| factor * factor);
            *value = if is_free { (*value * factor).clamp(least, LARGEST) } else { 0.0 };
        }
        heaviest
    }

    /// Whether the multipliers, in units of [`ONE`], show that more than p sites are needed.
    fn refutes(&self, discs: &Discs<'_>, multipliers: &[u64]) -> bool {
        let wide: Vec<i128> = multipliers.iter().map(|&multiplier| multiplier.into()).collect();
        let (mut loads, one) = (vec![0; self.domains.len() + 1], i128::from(ONE));
        discs.loads(&wide, &mut loads);
        let least = |(&load, &domain): (&i128, &Domain)| {
            if domain == Domain::Open { one - load } else { (one - load).min(0) }
        };
        let bound = wide.iter().sum::<i128>() * i128::from(discs.quota())
            + loads.iter().zip(&self.domains).map(least).sum::<i128>();
        bound > self.task.p as i128 * one
    }
}

impl Technique for Packing<'_> {
    fn take_turn(
        &mut self,
        target: Radius,
        _work: u64,
        run: &mut Run<'_>,
    ) -> Result<Verdict, Stop> {
        self.round(target, run).map(|()| Verdict::Paused)
    }

    fn outlook(&self, _target: Radius) -> Option<Outlook> {
        let gap = presumed_gap(if self.has_bound { LATER_GAP } else { FIRST_GAP }, self.work);
        (self.passes <= MOST_PASSES).then_some(Outlook { gap, proof: Prospect::Remote })
    }

    fn least_turn(&self) -> u64 {
        u64::from(self.passes) * self.pass_work as u64
    }
}

fn limited(factor: f64) -> f64 {
    factor.clamp(1.0 / LARGEST_FACTOR, LARGEST_FACTOR)
}
