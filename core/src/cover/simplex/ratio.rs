//! Choosing what leaves the basis, and what enters it.

use fearless_simd::prelude::*;

use super::kernels::load;
use super::{Real, Simplex};
use crate::model::Domain;

/// A smaller violation is left alone. Only the multipliers matter, and they are valid regardless.
pub(super) const FEASIBILITY: f32 = 1e-3;

#[derive(Clone, Copy)]
pub(super) enum Leaving {
    /// The basic site at this position goes to a bound.
    Site(usize),
    /// The loose row at this place becomes tight.
    Row(usize),
}

#[derive(Clone, Copy)]
pub(super) enum Entering {
    /// The site with this index becomes basic.
    Site(usize),
    /// The tight row at this position becomes loose.
    Slack(usize),
}

impl<F: Real> Simplex<F> {
    /// The variable with the steepest violation, and the change that would mend it.
    #[inline(always)]
    pub(super) fn choose_leaving(&self) -> Option<(Leaving, F)> {
        let (mut best, mut steepest) = (None, F::ZERO);
        let mut consider = |leaving: Leaving, change: F, weight: F| {
            let square = change * change;
            if square > steepest * weight && square > F::from(FEASIBILITY * FEASIBILITY) {
                (best, steepest) = (Some((leaving, change)), square / weight);
            }
        };
        let values = &self.values[..];
        for (position, (&site, &weight)) in self.basic.iter().zip(self.weights.iter()).enumerate() {
            let (value, domain) = (values[site as usize], self.domains[site as usize]);
            let lowest = F::from(u8::from(domain == Domain::Open));
            let highest = F::from(u8::from(domain != Domain::Closed));
            let change = (lowest - value).at_least(F::ZERO) - (value - highest).at_least(F::ZERO);
            consider(Leaving::Site(position), change, weight);
        }
        let slacks = &self.loose.slacks[..self.loose.slots.len()];
        for (place, (&slack, &weight)) in slacks.iter().zip(self.loose.weights.iter()).enumerate() {
            consider(Leaving::Row(place), (-slack).at_least(F::ZERO), weight);
        }
        best
    }

    /// Harris's ratio test: the largest pivot among those whose dual step is nearly the shortest.
    /// `sign` says which way the leaving variable must move.
    #[inline(always)]
    pub(super) fn choose_entering<S: Simd>(&self, simd: S, sign: F) -> Option<Entering> {
        let directions = Some(&self.directions[..]);
        let sites = Candidates {
            sign,
            rates: &self.scratch.by_site,
            costs: &self.reduced_costs,
            directions,
        };
        let rates = &self.scratch.by_slack[..self.width()];
        let slacks = Candidates { sign, rates, costs: &self.multipliers, directions: None };
        let limit = slacks.shorten(simd, sites.shorten(simd, F::from(f32::MAX)));
        let mut largest = F::PIVOT;
        let site = sites.beat(simd, limit, &mut largest).map(Entering::Site);
        slacks.beat(simd, limit, &mut largest).map(Entering::Slack).or(site)
    }
}

/// Non-basic variables of one kind.
#[derive(Clone, Copy)]
struct Candidates<'r, F> {
    sign: F,
    rates: &'r [F],
    costs: &'r [F],
    /// Which way each can move. Slacks can only rise.
    directions: Option<&'r [F]>,
}

impl<F: Real> Candidates<'_, F> {
    /// The rates and reduced costs from `start` on, signed so that a positive rate helps.
    #[inline(always)]
    fn at<S: Simd>(self, simd: S, start: usize) -> [F::Vector<S>; 2] {
        let rates = load::<S, F, F>(simd, &self.rates[start..start + F::WIDTH]) * self.sign;
        let costs = load::<S, F, F>(simd, &self.costs[start..start + F::WIDTH]);
        let Some(directions) = self.directions else { return [rates, costs] };
        let directions = load::<S, F, F>(simd, &directions[start..start + F::WIDTH]);
        [rates * directions, costs * directions]
    }

    /// The longest dual step, up to `limit`, that keeps every reduced cost within the slack.
    #[inline(always)]
    fn shorten<S: Simd>(self, simd: S, limit: F) -> F {
        let mut limits = F::Vector::<S>::splat(simd, limit);
        let zero = F::Vector::<S>::splat(simd, F::ZERO);
        for start in (0..self.rates.len()).step_by(F::WIDTH) {
            let [rates, costs] = self.at(simd, start);
            // Selecting, unlike `min` and `max`, treats NaN alike on every target.
            let room = costs + F::DUAL_SLACK;
            let steps = room.simd_gt(zero).select(room, zero) / rates;
            limits = (rates.simd_gt(F::PIVOT) & steps.simd_lt(limits)).select(steps, limits);
        }
        limits.reduce_min()
    }

    /// The variable with a step within `limit` whose rate most exceeds `largest`, which it raises.
    #[inline(always)]
    fn beat<S: Simd>(self, simd: S, limit: F, largest: &mut F) -> Option<usize> {
        let mut best = None;
        for start in (0..self.rates.len()).step_by(F::WIDTH) {
            let [rates, costs] = self.at(simd, start);
            let mut lanes = (rates.simd_gt(*largest) & costs.simd_le(rates * limit)).to_bitmask();
            while lanes != 0 {
                let lane = lanes.trailing_zeros() as usize;
                if rates[lane] > *largest {
                    (best, *largest) = (Some(start + lane), rates[lane]);
                }
                lanes &= lanes - 1;
            }
        }
        best
    }
}
