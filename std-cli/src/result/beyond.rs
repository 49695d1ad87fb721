//! What a share leaves beyond the radius.

use alphacenter_core::{Customer, Needs, Plan, Problem, Share};
use serde::Serialize;

use super::judgement::Judgement;
use crate::input::allowance::{self, counted, rest_of};
use crate::input::{Input, Length};

#[derive(Debug, Serialize)]
pub struct Beyond {
    /// How many they are.
    pub customers: usize,
    /// Their demand in the file's units, and in percent of all that is not ignored.
    pub demand: f64,
    pub percent: f64,
    /// Whether the others make up the share. Only best effort has a radius if they do not.
    pub share_met: bool,
    /// How many of them reach too few open sites to have an α-distance.
    pub without_route: usize,
    /// The first of the others that is worst off.
    pub farthest: Option<Farthest>,
}

#[derive(Debug, Serialize)]
pub struct Farthest {
    pub customer: String,
    pub alpha_distance: Length,
}

impl Beyond {
    /// `None` unless `problem` has a share, and `plan` has a radius under it.
    pub fn of(input: &Input, problem: &Problem, plan: &Plan, judged: &Judgement) -> Option<Self> {
        judged.radius.filter(|_| problem.serve != Share::ALL)?;
        let weights = input.stated_demand(problem);
        let weight = |who: Customer| weights.get(who.index()).copied().unwrap_or(1.0);
        // Weights near the largest `f64` add up only as parts of the heaviest.
        let everyone = || counted(problem, input.customers.len());
        let heaviest = everyone().map(weight).fold(f64::MIN_POSITIVE, f64::max);
        let part = |who| weight(who) / heaviest;
        let (beyond, all) = (|| judged.beyond.iter().copied(), everyone().map(part).sum::<f64>());
        let needs = Needs::new(&*input.instance, problem);
        let totals = beyond().map(|who| (who, input.needed_total(who, plan, &needs)));
        let routed: Vec<_> = totals.filter(|(_, total)| total.is_finite()).collect();
        Some(Self {
            customers: judged.beyond.len(),
            demand: tidy(beyond().map(weight).sum()),
            percent: tidy(100.0 * beyond().map(part).sum::<f64>() / all),
            share_met: is_share_met(input, problem, &judged.beyond),
            without_route: judged.beyond.len() - routed.len(),
            farthest: farthest(input, judged, &routed),
        })
    }
}

fn is_share_met(input: &Input, problem: &Problem, beyond: &[Customer]) -> bool {
    let weight = |customer| allowance::weight(problem, customer);
    let all = counted(problem, input.customers.len()).map(weight).sum();
    beyond.iter().copied().map(weight).sum::<u64>() <= rest_of(all, problem.serve)
}

/// `routed` has the unrounded α-distances of those beyond the radius, which may have saturated.
fn farthest(input: &Input, judged: &Judgement, routed: &[(Customer, f64)]) -> Option<Farthest> {
    let &(truly_farthest, length) = routed.iter().rev().max_by(|a, b| a.1.total_cmp(&b.1))?;
    let (customer, alpha_distance) = match judged.farthest? {
        (_, total) if input.may_be_saturated(total) => (truly_farthest, Length::near(length)),
        (customer, total) => (customer, input.resolution.length(total)),
    };
    Some(Farthest { customer: input.customers.name(customer.index()), alpha_distance })
}

/// A sum without the error in its last digits.
fn tidy(sum: f64) -> f64 {
    if sum > 0.0 { format!("{:.11e}", sum.min(f64::MAX)).parse().unwrap_or(sum) } else { 0.0 }
}
