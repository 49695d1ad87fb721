//! Choosing what leaves the basis, and what enters it.

use super::{LANES, Real, Simplex};
use crate::conditions::Domain;

/// A smaller violation is left alone. Only the multipliers matter, and they are valid regardless.
const FEASIBILITY: f32 = 1e-3;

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
        for (position, (&site, &weight)) in self.basic.iter().zip(&self.weights).enumerate() {
            let (value, domain) = (self.values[site as usize], self.domains[site as usize]);
            let lowest = F::from(u8::from(domain == Domain::Open));
            let highest = F::from(u8::from(domain != Domain::Closed));
            let change = (lowest - value).at_least(F::ZERO) - (value - highest).at_least(F::ZERO);
            consider(Leaving::Site(position), change, weight);
        }
        let slacks = &self.loose.slacks[..self.loose.slots.len()];
        for (place, (&slack, &weight)) in slacks.iter().zip(&self.loose.weights).enumerate() {
            consider(Leaving::Row(place), (-slack).at_least(F::ZERO), weight);
        }
        best
    }

    /// Harris's ratio test: the largest pivot among those whose dual step is nearly the shortest.
    /// `sign` says which way the leaving variable must move.
    #[inline(always)]
    pub(super) fn choose_entering(&self, sign: F) -> Option<Entering> {
        let sites = || {
            let rates = self.scratch.by_site.as_chunks::<LANES>().0.iter();
            rates
                .zip(self.reduced_costs.as_chunks::<LANES>().0)
                .zip(self.directions.as_chunks::<LANES>().0)
        };
        let slacks = || self.scratch.by_slack[..self.tight.len()].iter().zip(&self.multipliers);
        let step = |rate: F, cost: F| {
            let step = (cost.at_least(F::ZERO) + F::DUAL_SLACK) / rate;
            if rate > F::PIVOT { step } else { F::from(f32::MAX) }
        };
        let shorter = |a: F, b: F| if b < a { b } else { a };
        let mut limits = [F::from(f32::MAX); LANES];
        for ((rates, costs), directions) in sites() {
            limits = core::array::from_fn(|lane| {
                shorter(
                    limits[lane],
                    step(sign * rates[lane] * directions[lane], costs[lane] * directions[lane]),
                )
            });
        }
        let limit = slacks()
            .map(|(&rate, &cost)| step(sign * rate, cost))
            .chain(limits)
            .fold(limits[0], shorter);

        let (mut best, mut largest) = (None, F::PIVOT);
        let qualifies = |rate: F, cost: F, largest: F| (rate > largest) & (cost <= limit * rate);
        for (chunk, ((rates, costs), directions)) in sites().enumerate() {
            let rates: [F; LANES] =
                core::array::from_fn(|lane| sign * rates[lane] * directions[lane]);
            let costs: [F; LANES] = core::array::from_fn(|lane| costs[lane] * directions[lane]);
            if (0..LANES)
                .fold(false, |any, lane| any | qualifies(rates[lane], costs[lane], largest))
            {
                for lane in 0..LANES {
                    if qualifies(rates[lane], costs[lane], largest) {
                        (best, largest) = (Some(Entering::Site(chunk * LANES + lane)), rates[lane]);
                    }
                }
            }
        }
        for (position, (&rate, &cost)) in slacks().enumerate() {
            if qualifies(sign * rate, cost, largest) {
                (best, largest) = (Some(Entering::Slack(position)), sign * rate);
            }
        }
        best
    }
}
