//! The only place where a node is pruned or a site fixed on the LP's advice.
//!
//! For any multipliers λ ≥ 0, every y that satisfies the rows has
//!
//! ```text
//! Σ y_j  ≥  λ·rhs + Σ_j (1 − λ·column_j) · y_j
//! ```
//!
//! and the right side is least with each y_j at one of its bounds. It is evaluated in integers, so
//! wrong multipliers can only give a weak bound, never a false one. This is the safe bound of
//! Neumaier and Shcherbina, with integers in place of directed rounding.

use alloc::vec;
use alloc::vec::Vec;

use super::simplex::padded;
use super::store::{RowStore, Slot};
use crate::context::{Budget, bytes, vectorised};
use crate::model::{Domain, Site};
use crate::proof::format::ONE;
use crate::proof_log::Term;

pub(super) struct Bound {
    /// The rows last evaluated, with their multipliers in units of [`ONE`].
    multipliers: Vec<(Slot, u32)>,
    /// A row that refutes the node by itself, in their place.
    unmeetable: Option<Slot>,
    /// λ·column for each site.
    loads: Vec<u64>,
    /// How far the bound is below p, or `None` if it is above.
    margin: Option<u64>,
}

impl Bound {
    pub fn bytes(sites: usize, rows: usize) -> u64 {
        bytes::<u64>(padded(sites)) + bytes::<(Slot, u32)>(rows)
    }

    pub fn new(sites: usize, rows: usize) -> Self {
        Self {
            multipliers: Vec::with_capacity(rows),
            unmeetable: None,
            loads: vec![0; padded(sites)],
            margin: Some(u64::MAX),
        }
    }

    /// Evaluates the bound, and returns whether it proves that more than p sites are needed.
    pub fn refutes(
        &mut self,
        multipliers: impl Iterator<Item = (Slot, u32)>,
        rows: &RowStore<'_>,
        domains: &[Domain],
        budget: &mut Budget<'_>,
    ) -> bool {
        self.unmeetable = None;
        self.multipliers.clear();
        self.multipliers.extend(multipliers.filter(|&(_, multiplier)| multiplier > 0));
        // At most 2¹² rows with 8-bit numbers, and one with a 24-bit side: no sum overflows.
        let mut gained = vectorised!(_simd => self.weigh(rows, budget));
        // Saturating here can only weaken the bound.
        let mut allowed = rows.task.p as u64 * ONE;
        for (&load, &domain) in self.loads.iter().zip(domains) {
            if domain == Domain::Open || (domain == Domain::Free && load > ONE) {
                gained += ONE;
                allowed = allowed.saturating_add(load);
            }
        }
        budget.spend(domains.len());
        self.margin = allowed.checked_sub(gained);
        self.margin.is_none()
    }

    /// Returns whether one of these rows fails even with every site open that may be.
    /// Covering rows never conflict, so an infeasible LP has such a row.
    pub fn finds_unmeetable(
        &mut self,
        mut slots: impl Iterator<Item = Slot>,
        rows: &RowStore<'_>,
        domains: &[Domain],
        budget: &mut Budget<'_>,
    ) -> bool {
        self.unmeetable = slots.find(|&slot| {
            budget.spend(domains.len());
            rows.is_unmeetable(slot, domains)
        });
        self.unmeetable.is_some()
    }

    /// What the last refutation or fixing rests on.
    pub fn terms<'t>(&'t self, rows: &'t RowStore<'_>) -> impl Iterator<Item = Term<'t>> {
        let alone = self.unmeetable.map(|slot| (slot, (rows.task.p as u64 + 1) * ONE));
        let together = self
            .multipliers
            .iter()
            .filter(move |_| alone.is_none())
            .map(|&(slot, multiplier)| (slot, multiplier.into()));
        together.chain(alone).map(|(slot, multiplier)| rows.term(slot, multiplier))
    }

    /// Fills `loads` and returns λ·rhs.
    #[inline(always)]
    fn weigh(&mut self, rows: &RowStore<'_>, budget: &mut Budget<'_>) -> u64 {
        let mut total = 0;
        self.loads.fill(0);
        for &(slot, multiplier) in &self.multipliers {
            let (row, multiplier) = (rows.row(slot), u64::from(multiplier));
            total += multiplier * u64::from(row.rhs);
            budget.spend(row.coefficients.len() / 2);
            for (load, &coefficient) in self.loads[row.span].iter_mut().zip(row.coefficients) {
                *load += multiplier * u64::from(coefficient);
            }
        }
        total
    }

    /// What the last evaluation forces on a free site, because the opposite would lift it above p.
    pub fn forces(&self, site: Site) -> Domain {
        let load = self.loads[site.index()];
        match self.margin {
            Some(margin) if ONE.saturating_sub(load) > margin => Domain::Closed,
            Some(margin) if load.saturating_sub(ONE) > margin => Domain::Open,
            _ => Domain::Free,
        }
    }
}
