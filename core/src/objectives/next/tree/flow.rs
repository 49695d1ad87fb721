//! The cheapest way to give sites coefficients of 0, 1 or 2 so that each given pair sums to 2.
//!
//! That is twice a fractional vertex cover, which Nemhauser and Trotter find as a minimum cut. Each
//! site has a left and a right copy with its LP value as capacity, and a pair joins the left copy of
//! either site to the right copy of the other. A site's coefficient is the number of its copies in
//! the cut. Pairs may be added between the questions.

use alloc::vec;
use alloc::vec::Vec;

use super::fixed::Fixed;
use crate::context::Budget;
use crate::model::Site;

/// The most pairs that are held, for each site of the instance.
const PAIRS_PER_SITE: usize = 8;

/// The bytes for each site of the instance.
pub(super) const BYTES_PER_SITE: u64 = 48 + 32 * PAIRS_PER_SITE as u64;

struct Arc {
    /// A left copy and a right copy. Site s has the copies 2s and 2s + 1.
    ends: [u32; 2],
    flow: Fixed,
}

/// How the search for a path came to a copy.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Label {
    Unreached,
    Source,
    Arc(u32),
}

pub(super) struct Flow {
    sites: Vec<Site>,
    is_present: Vec<bool>,
    spare: Vec<Fixed>,
    labels: Vec<Label>,
    arcs: Vec<Arc>,
    total: Fixed,
}

impl Flow {
    pub fn new(sites: usize) -> Self {
        Self {
            sites: Vec::with_capacity(sites),
            is_present: vec![false; sites],
            spare: vec![Fixed::ZERO; 2 * sites],
            labels: vec![Label::Unreached; 2 * sites],
            arcs: Vec::with_capacity(2 * PAIRS_PER_SITE * sites),
            total: Fixed::ZERO,
        }
    }

    pub fn clear(&mut self) {
        self.sites.drain(..).for_each(|site| self.is_present[site.index()] = false);
        self.arcs.clear();
        self.total = Fixed::ZERO;
    }

    /// A lower bound on the cost of the coefficients.
    pub fn total(&self) -> Fixed {
        self.total
    }

    /// Adds the pair, unless there is no room.
    #[inline]
    pub fn add(&mut self, [first, backup]: [Site; 2], values: &[Fixed]) {
        if self.arcs.len() >= 2 * PAIRS_PER_SITE * values.len() {
            return;
        }
        for site in [first, backup] {
            if !core::mem::replace(&mut self.is_present[site.index()], true) {
                self.sites.push(site);
                self.spare[2 * site.index()..][..2].fill(values[site.index()]);
            }
        }
        for ends in [[2 * first.0, 2 * backup.0 + 1], [2 * backup.0, 2 * first.0 + 1]] {
            let flow = self.spare[ends[0] as usize].min(self.spare[ends[1] as usize]);
            ends.iter().for_each(|&end| self.spare[end as usize] -= flow);
            self.total += flow;
            self.arcs.push(Arc { ends, flow });
        }
    }

    /// Whether all coefficients cost at least `wanted`.
    pub fn reaches(&mut self, wanted: Fixed, budget: &mut Budget<'_>) -> bool {
        while self.total < wanted {
            let Some(end) = self.find_path(budget) else { return false };
            self.augment(end);
        }
        true
    }

    /// The cheapest coefficients, after [`Self::reaches`] has failed.
    pub fn coefficients(&self) -> impl Iterator<Item = (Site, u8)> {
        self.sites.iter().map(|&site| {
            let is_reached = |copy| self.labels[2 * site.index() + copy] != Label::Unreached;
            (site, u8::from(!is_reached(0)) + u8::from(is_reached(1)))
        })
    }

    /// Labels what the left copies with spare capacity reach, up to a right copy with some.
    fn find_path(&mut self, budget: &mut Budget<'_>) -> Option<usize> {
        for left in self.sites.iter().map(|site| 2 * site.index()) {
            let is_source = self.spare[left] > Fixed::TOLERANCE;
            self.labels[left] = if is_source { Label::Source } else { Label::Unreached };
            self.labels[left + 1] = Label::Unreached;
        }
        let mut has_grown = true;
        while core::mem::take(&mut has_grown) {
            budget.spend(8 * self.arcs.len());
            for (index, arc) in (0..).zip(&self.arcs) {
                let [left, right] = arc.ends.map(|end| end as usize);
                let reached = match [left, right].map(|end| self.labels[end] != Label::Unreached) {
                    [true, false] => right,
                    [false, true] if arc.flow > Fixed::TOLERANCE => left,
                    _ => continue,
                };
                (self.labels[reached], has_grown) = (Label::Arc(index), true);
                if reached == right && self.spare[right] > Fixed::TOLERANCE {
                    return Some(right);
                }
            }
        }
        None
    }

    /// Sends all that fits along the labelled path to `end`.
    fn augment(&mut self, end: usize) {
        let (mut copy, mut amount) = (end, self.spare[end]);
        while let Label::Arc(index) = self.labels[copy] {
            let arc = &self.arcs[index as usize];
            if copy % 2 == 0 {
                amount = amount.min(arc.flow);
            }
            copy = arc.ends[1 - copy % 2] as usize;
        }
        amount = amount.min(self.spare[copy]);
        self.spare[copy] -= amount;
        self.spare[end] -= amount;
        self.total += amount;
        copy = end;
        while let Label::Arc(index) = self.labels[copy] {
            let arc = &mut self.arcs[index as usize];
            arc.flow += if copy % 2 == 0 { -amount } else { amount };
            copy = arc.ends[1 - copy % 2] as usize;
        }
    }
}
