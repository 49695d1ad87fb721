//! The losses when the radius is for a share of the demand. It then depends on every customer, and
//! not only on the one that is hit hardest.

use std::cmp::Ordering;
use std::collections::HashSet;

use alphacenter_core::{Customer, Error, Needs, Plan, Problem, Radius, Site, assign};

use super::Loss;
use crate::input::allowance::{Allowance, counted};
use crate::input::{Input, Length};
use crate::result::judgement::total;

/// An α-distance.
#[derive(Clone, Copy)]
struct Total {
    /// In the input's units, and true even if `rounded` has saturated.
    length: f64,
    rounded: Radius,
}

type Totals = Vec<(Customer, Total)>;

impl Total {
    const NO_ROUTE: Self = Self { length: f64::INFINITY, rounded: Radius(0) };

    fn has_route(self) -> bool {
        self.length.is_finite()
    }

    fn shown(self, input: &Input) -> Option<Length> {
        self.has_route().then(|| input.length_or(self.rounded, || self.length))
    }
}

/// The loss of each site, in the plan's order.
pub fn losses(input: &Input, problem: &Problem, plan: &Plan) -> Result<Vec<Loss>, Error> {
    let (mut intact, damaged) = totals(input, problem, plan)?;
    intact.sort_by(worst_first);
    let allowance = Allowance::new(problem, intact.iter().map(|(who, at)| (*who, at.has_route())));
    let loss = |(&site, mut totals): (&Site, Totals)| {
        totals.sort_by(worst_first);
        let hardest_hit = totals.first().map(|&(customer, _)| customer);
        let unserved = totals.iter().filter(|(_, total)| !total.has_route()).count();
        let hit: HashSet<_> = totals.iter().map(|&(customer, _)| customer).collect();
        let others = intact.iter().copied().filter(|(customer, _)| !hit.contains(customer));
        let radius = allowance.radius(merged(totals, others));
        let zero = input.resolution.length(Radius(0));
        let radius = radius.map_or(Some(zero), |total| total.shown(input));
        Loss { site, radius, unserved, hardest_hit }
    };
    Ok(plan.sites().iter().zip(damaged).map(loss).collect())
}

/// The α-distance of each customer that counts and, for each open site, those of the customers that
/// it serves once it is lost.
fn totals(input: &Input, problem: &Problem, plan: &Plan) -> Result<(Totals, Vec<Totals>), Error> {
    let (needs, open) = (Needs::new(&*input.instance, problem), plan.sites());
    let (mut intact, mut damaged) = (Vec::new(), vec![Vec::new(); open.len()]);
    for customer in counted(problem, input.customers.len()) {
        let need = needs.of(customer);
        let mut nearest = assign(&*input.instance, open.len().min(need + 1), plan, customer)?.sites;
        input.reorder_saturated(customer, plan, &mut nearest);
        let without = |lost: Option<Site>| {
            let others = nearest.iter().copied().filter(|&(site, _)| Some(site) != lost);
            let legs: Vec<_> = others.take(need).collect();
            if need == 0 || legs.len() < need {
                return Total::NO_ROUTE;
            }
            Total { length: input.true_total(customer, &legs), rounded: total(&legs) }
        };
        intact.push((customer, without(None)));
        for (site, _) in nearest.get(..need).unwrap_or_default() {
            if let Ok(place) = open.binary_search(site) {
                damaged[place].push((customer, without(Some(*site))));
            }
        }
    }
    Ok((intact, damaged))
}

fn worst_first(a: &(Customer, Total), b: &(Customer, Total)) -> Ordering {
    b.1.length.total_cmp(&a.1.length)
}

/// Merges two sorted lists, only as far as they are read.
fn merged(
    first: Totals,
    second: impl Iterator<Item = (Customer, Total)>,
) -> impl Iterator<Item = (Customer, Total)> {
    let (mut first, mut second) = (first.into_iter().peekable(), second.peekable());
    std::iter::from_fn(move || {
        let leads = |next: &_| second.peek().is_none_or(|other| worst_first(next, other).is_le());
        first.next_if(leads).or_else(|| second.next())
    })
}
