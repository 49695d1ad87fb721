//! An exact lower bound on the number of open sites, from any multipliers of the rows.
//!
//! Subtracting non-negative multiples of the rows' slacks from the number of open sites cannot
//! raise it. What remains is a constant and one reduced cost for each site, and its least value over
//! the domains is the bound. This is Lagrangian duality, used as Neumaier and Shcherbina do to make
//! an inexact LP safe. The sums here are exact, so no error in the LP can prune a plan.

use alloc::vec;
use alloc::vec::Vec;

use super::fixed::Fixed;
use super::row::Row;
use crate::context::Budget;
use crate::model::{Domain, Site};

const ONE: i128 = Fixed::ONE.0 as i128;

pub(super) struct Bound {
    /// How far the bound is below p. A node with less than none is refuted.
    room: i128,
    reduced_costs: Vec<i128>,
}

impl Bound {
    pub fn new<'r>(
        multipliers: impl Iterator<Item = (&'r Row<'r>, Fixed)>,
        domains: &[Domain],
        p: usize,
        budget: &mut Budget<'_>,
    ) -> Self {
        let (mut room, mut reduced_costs) = (p as i128 * ONE, vec![ONE; domains.len()]);
        for (row, multiplier) in multipliers.filter(|&(_, multiplier)| multiplier > Fixed::ZERO) {
            let multiplier = i128::from(multiplier.0);
            room -= multiplier * i128::from(row.least);
            for &(site, factor) in &row.terms {
                reduced_costs[site.index()] -= multiplier * i128::from(factor);
            }
            budget.spend(4 * row.terms.len());
        }
        for (&cost, domain) in reduced_costs.iter().zip(domains) {
            room -= match domain {
                Domain::Free => cost.min(0),
                Domain::Open => cost,
                Domain::Closed => 0,
            };
        }
        budget.spend(8 * domains.len());
        Self { room, reduced_costs }
    }

    pub fn refutes(&self) -> bool {
        self.room < 0
    }

    /// How far the bound is below p, for steering the search.
    pub fn room(&self) -> Fixed {
        Fixed(self.room.clamp(0, i64::MAX.into()) as i64)
    }

    /// What a free site must be, because the opposite would raise the bound above p.
    pub fn forced(&self, site: Site) -> Option<Domain> {
        let cost = self.reduced_costs[site.index()];
        (cost.abs() > self.room).then_some(if cost > 0 { Domain::Closed } else { Domain::Open })
    }
}
