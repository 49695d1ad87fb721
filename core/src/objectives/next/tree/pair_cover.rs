//! The rows of the LP, which this project derives from a customer's pairs.
//!
//! A *pair* is a first site and a backup that give the customer a route within the target, where
//! the backup is no nearer to the customer than the first. A plan within the target opens both
//! sites of some pair. So if coefficients of 0, 1 or 2 sum to at least 2 on each pair, they sum to
//! at least 2 over the open sites.
//!
//! If some site, the *condition*, is open, then the first site is no further than that one, and
//! only such pairs need the sum. The row then asks for 2 times the condition's value. These rows
//! express that a customer must take its nearest site, and ties need no special case.

use alloc::vec;
use alloc::vec::Vec;

use super::Node;
use super::fixed::Fixed;
use super::simplex::Simplex;
use crate::context::Budget;
use crate::model::{Customer, Domain, Site};

/// The bytes for each site of the instance.
pub(super) const BYTES_PER_SITE: u64 = 24;

/// The pairs that a row is about.
#[derive(Clone, Copy)]
pub(super) struct Scope {
    pub customer: Customer,
    /// A site, and its distance from the customer.
    pub condition: Option<(Site, u64)>,
}

pub(super) struct PairCover {
    coefficients: Vec<u8>,
    /// The sites with a coefficient above 0.
    members: Vec<Site>,
    /// The distances from the customer to the sites that were passed so far. Others have the largest.
    lengths: Vec<u64>,
    terms: Vec<(Site, i32)>,
}

impl PairCover {
    pub fn new(sites: usize) -> Self {
        Self {
            coefficients: vec![0; sites],
            members: Vec::with_capacity(sites),
            lengths: vec![u64::MAX; sites],
            terms: Vec::with_capacity(sites),
        }
    }

    /// Raises the `proposed` coefficients until they cover every pair, and returns the row's terms
    /// and its least sum. The row is valid whatever is proposed.
    pub fn complete(
        &mut self,
        proposed: impl Iterator<Item = (Site, u8)>,
        scope: Scope,
        node: Node<'_>,
        lp: &Simplex<'_>,
        budget: &mut Budget<'_>,
    ) -> (&[(Site, i32)], i32) {
        self.members.drain(..).for_each(|site| self.coefficients[site.index()] = 0);
        proposed.for_each(|(site, coefficient)| self.raise(site, coefficient));
        // Sites without a value are raised first, since that keeps the row violated.
        let has_value = |site: Site| lp.values()[site.index()] > Fixed::TOLERANCE;
        self.for_each_pair(scope, node, budget, |cover, first, backup| {
            match (has_value(first), has_value(backup)) {
                (true, false) => cover.make_up(backup, first),
                (false, true) => cover.make_up(first, backup),
                _ => {}
            }
        });
        // A row lasts longer if it counts the sites that the LP is least likely to open.
        self.for_each_pair(scope, node, budget, |cover, first, backup| {
            let is_bare = [first, backup].iter().all(|site| cover.coefficients[site.index()] == 0);
            if is_bare || lp.reduced_cost(first) >= lp.reduced_cost(backup) {
                cover.make_up(first, backup);
            } else {
                cover.make_up(backup, first);
            }
        });
        self.row(scope.condition.map(|(site, _)| site), node.domains)
    }

    /// Raises `site` until it sums to 2 with `partner`.
    #[inline]
    fn make_up(&mut self, site: Site, partner: Site) {
        self.raise(site, 2u8.saturating_sub(self.coefficients[partner.index()]));
    }

    #[inline]
    fn raise(&mut self, site: Site, least: u8) {
        let coefficient = &mut self.coefficients[site.index()];
        if *coefficient < least && core::mem::replace(coefficient, least) == 0 {
            self.members.push(site);
        }
    }

    /// Visits the pairs of sites that are not closed, unless the first already has a 2.
    fn for_each_pair(
        &mut self,
        Scope { customer, condition }: Scope,
        Node { neighbours, domains, target }: Node<'_>,
        budget: &mut Budget<'_>,
        visit: impl Fn(&mut Self, Site, Site),
    ) {
        let reach = condition.map_or(target.0, |(_, length)| length);
        let is_usable = |&(site, _): &(Site, u64)| domains[site.index()] != Domain::Closed;
        for (first, length) in neighbours.sites(customer, reach).filter(is_usable) {
            self.lengths[first.index()] = length;
            for (backup, _) in neighbours.backups(first, target.0 - length).filter(is_usable) {
                if self.coefficients[first.index()] == 2 {
                    break;
                }
                if self.lengths[backup.index()] >= length {
                    visit(self, first, backup);
                }
                budget.spend(12);
            }
            budget.spend(24);
        }
        neighbours
            .sites(customer, reach)
            .for_each(|(site, _)| self.lengths[site.index()] = u64::MAX);
    }

    /// Open sites and the condition meet part of the sum. No other site need count for more than
    /// the rest.
    fn row(&mut self, condition: Option<Site>, domains: &[Domain]) -> (&[(Site, i32)], i32) {
        let is_given =
            |site: Site| Some(site) == condition || domains[site.index()] == Domain::Open;
        let terms = self.members.iter().map(|&site| (site, self.coefficients[site.index()].into()));
        let given: i32 = terms.clone().filter(|&(site, _)| is_given(site)).map(|term| term.1).sum();
        let rest = (2 - given).max(0);
        self.terms.clear();
        let others = terms.filter(|&(site, _)| !is_given(site));
        self.terms.extend(others.map(|(site, coefficient)| (site, rest.min(coefficient))));
        self.terms.extend(condition.map(|site| (site, -rest)));
        (&self.terms, if condition.is_some() { 0 } else { rest })
    }
}
