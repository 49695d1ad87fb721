//! A dual simplex for min Σ y over covering rows, with 0 ≤ y ≤ 1.
//!
//! Few sites are fractional and few rows tight, so the basis is kept as k *basic* sites, k
//! *tight* rows and the dense k×k inverse of their coefficients. Beside them is a short list of
//! *loose* rows, whose slacks are basic. Every other row is left to separation. Pricing is
//! Forrest and Goldfarb's steepest edge over the basic sites and loose rows, and the ratio test is
//! Harris's. Nothing here is trusted: its multipliers go through [the integer check](super::bound).

mod exchange;
mod factor;
mod kernels;
mod loose;
mod pivot;
mod ratio;
mod real;
mod state;

use alloc::vec;
use alloc::vec::Vec;

pub(super) use kernels::{LANES, padded};
pub(super) use pivot::Pivoting;
pub(crate) use real::Real;

use super::store::{RowStore, Slot};
use crate::context::{Budget, Random, bytes};
use crate::model::Domain;
use kernels::Aligned;
use loose::Loose;

/// The dimensions that the simplex is allocated for.
#[derive(Clone, Copy)]
pub(super) struct Capacity {
    pub basis: usize,
    pub loose: usize,
}

pub(super) struct Simplex<F> {
    /// By site, padded with sites that are closed.
    domains: Vec<Domain>,
    costs: Aligned<F>,
    values: Aligned<F>,
    reduced_costs: Aligned<F>,
    /// Which way a site can move: 1 from 0, −1 from 1, and 0 if it is basic or fixed.
    directions: Aligned<F>,
    /// The index of the basic site at each position, and its steepest-edge weight.
    basic: Vec<u32>,
    weights: Aligned<F>,
    /// The tight row at each position, and its multiplier.
    tight: Vec<Slot>,
    multipliers: Aligned<F>,
    /// How each basic site moves with each tight row's slack. Entries beyond k are leftovers,
    /// which only ever meet zeros.
    inverse: Aligned<F>,
    stride: usize,
    /// The largest k since the inverse was last cleared.
    high_water: usize,
    loose: Loose<F>,
    objective: F,
    scratch: Scratch<F>,
}

/// The vectors of one pivot.
struct Scratch<F> {
    /// How the leaving variable moves with each tight row's slack.
    by_slack: Aligned<F>,
    /// How it moves with each site.
    by_site: Aligned<F>,
    /// The entering site's coefficients in the tight rows, negated.
    column: Aligned<F>,
    /// How each basic site moves with the entering variable.
    shifts: Aligned<F>,
    /// Each row of the inverse times `by_slack`, for the steepest-edge update.
    overlaps: Aligned<F>,
}

impl<F: Real> Simplex<F> {
    pub fn bytes(sites: usize, capacity: Capacity) -> u64 {
        let (sites, basis) = (padded(sites), capacity.basis);
        bytes::<Domain>(sites)
            + Aligned::<F>::bytes(5, sites)
            + Aligned::<F>::bytes(6, basis)
            + Aligned::<F>::bytes(1, basis * basis)
            + bytes::<u32>(basis)
            + bytes::<Slot>(basis)
            + Loose::<F>::bytes(capacity)
    }

    /// Both dimensions of `capacity` are multiples of [`LANES`].
    pub fn new(sites: usize, capacity: Capacity) -> Self {
        let zeros = Aligned::zeros;
        let (sites, basis, mut random) = (padded(sites), capacity.basis, Random::new(0));
        let mut costs = zeros(sites);
        costs.fill_with(|| F::from(1.0 - F::PERTURBATION * random.fraction()));
        Self {
            domains: vec![Domain::Closed; sites],
            costs,
            values: zeros(sites),
            reduced_costs: zeros(sites),
            directions: zeros(sites),
            basic: Vec::with_capacity(basis),
            weights: zeros(basis),
            tight: Vec::with_capacity(basis),
            multipliers: zeros(basis),
            inverse: zeros(basis * basis),
            stride: basis,
            high_water: 0,
            loose: Loose::new(capacity),
            objective: F::ZERO,
            scratch: Scratch {
                by_slack: zeros(basis),
                by_site: zeros(sites),
                column: zeros(basis),
                shifts: zeros(basis),
                overlaps: zeros(basis),
            },
        }
    }

    /// Releases every row, and starts again under `domains`.
    pub fn reset(&mut self, domains: &[Domain], rows: &mut RowStore<'_>, budget: &mut Budget<'_>) {
        self.release_rows(rows);
        self.basic.clear();
        self.tight.clear();
        self.loose.clear();
        self.inverse[..self.high_water * self.stride].fill(F::ZERO);
        self.high_water = 0;
        self.reduced_costs.copy_from_slice(&self.costs);
        self.domains[..domains.len()].copy_from_slice(domains);
        (0..domains.len()).for_each(|site| self.move_to_bound(site));
        self.compute_values(rows, budget);
    }

    /// Changes the bounds. The basis stays dual feasible, so solving goes on from here.
    pub fn set_domains(
        &mut self,
        domains: &[Domain],
        rows: &RowStore<'_>,
        budget: &mut Budget<'_>,
    ) {
        let mut moved = false;
        for (site, &domain) in domains.iter().enumerate() {
            if self.domains[site] != domain {
                self.domains[site] = domain;
                if !self.basic.contains(&(site as u32)) {
                    let before = self.values[site];
                    self.move_to_bound(site);
                    moved |= before != self.values[site];
                }
            }
        }
        budget.spend(domains.len());
        if moved {
            self.compute_values(rows, budget);
        }
    }

    pub fn objective(&self) -> f32 {
        self.objective.single()
    }

    pub fn values(&self) -> &[F] {
        &self.values
    }

    /// The indices of the basic sites. Only they can be fractional.
    pub fn basic(&self) -> &[u32] {
        &self.basic
    }

    pub fn multipliers(&self) -> impl Iterator<Item = (Slot, f32)> {
        self.tight
            .iter()
            .zip(self.multipliers.iter())
            .map(|(&slot, multiplier)| (slot, multiplier.single()))
    }

    /// The most that moving one free site off its bound would add to the objective.
    pub fn largest_reduced_cost(&self) -> f32 {
        let signed = self
            .reduced_costs
            .iter()
            .zip(self.directions.iter())
            .map(|(&cost, &direction)| cost * direction);
        signed.fold(F::ZERO, F::at_least).single()
    }

    /// The tight rows, then the loose ones.
    pub fn slots(&self) -> impl Iterator<Item = Slot> {
        self.tight.iter().chain(&self.loose.slots).copied()
    }

    /// [`Self::slots`], each with its row's slack.
    pub fn slacks(&self) -> impl Iterator<Item = (Slot, f32)> {
        let loose = self.loose.slacks.iter().map(|slack| slack.single());
        self.slots().zip(core::iter::repeat_n(0.0, self.tight.len()).chain(loose))
    }

    fn release_rows(&self, rows: &mut RowStore<'_>) {
        self.slots().for_each(|slot| rows.release(slot));
    }

    /// Puts a non-basic site at the bound that its reduced cost prefers.
    fn move_to_bound(&mut self, site: usize) {
        (self.values[site], self.directions[site]) = match self.domains[site] {
            Domain::Closed => (F::ZERO, F::ZERO),
            Domain::Open => (F::ONE, F::ZERO),
            Domain::Free if self.reduced_costs[site] < F::ZERO => (F::ONE, -F::ONE),
            Domain::Free => (F::ZERO, F::ONE),
        };
    }

    /// The padded length of the vectors that have an entry for each position of the basis.
    #[inline]
    fn width(&self) -> usize {
        padded(self.basic.len())
    }
}
