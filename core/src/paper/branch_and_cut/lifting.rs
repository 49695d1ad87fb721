//! Step 4 of the paper's separation: the extended lifted inequalities.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use minilp::{ComparisonOp, OptimizationDirection, Problem};

use super::cut::{Cut, Kind, Point};
use super::lp_thread;
use super::reach::{Reach, Sets};
use crate::context::Budget;
use crate::model::{Customer, Radius, Stop};

/// The customer's α-distance if it were assigned to its nearest sites, as far as y opens them.
pub(super) fn urgency(reach: &Reach<'_>, customer: Customer, point: &Point) -> f64 {
    let mut missing = reach.alpha as f64;
    let shares = reach.list(customer).iter().map(|near| {
        let share = point.y[near.site.index()].min(missing);
        missing -= share;
        share * near.distance.wide() as f64
    });
    shares.sum()
}

/// The customer's most violated inequality for the lower bound `bound`, if there is one.
pub(super) fn separate(
    reach: &Reach<'_>,
    customer: Customer,
    bound: Radius,
    point: &Point,
    budget: &mut Budget<'_>,
) -> Result<Option<Cut>, Stop> {
    let Some(sets) = reach.sets(customer) else { return Ok(None) };
    budget.spend(4 * sets.totals.len() * reach.alpha);
    let ranks = reach.list(customer).len();
    let mut support = point.support(customer);
    support.retain(|&rank| rank < ranks);
    let scale = sets.totals.iter().copied().fold(bound.0.max(1), u64::max) as f64;
    let (lp, rows) = separation_lp(&sets, &support, &point.x[customer.index()], bound, scale);
    let solve = move || Some(lp.solve().ok()?.iter().map(|(_, w)| w * scale).collect::<Vec<_>>());
    let Some(wanted) = lp_thread::attempt(rows, solve, budget)? else { return Ok(None) };

    let rest = (0..ranks).filter(|rank| !support.contains(rank)).map(|rank| (rank, scale));
    let weights = complete(&sets, ranks, bound, support.iter().copied().zip(wanted).chain(rest));
    let terms = weights.into_iter().enumerate().filter(|&(_, weight)| weight > 0.0).collect();
    Ok(Some(Cut { kind: Kind::Lifted, customer, terms }).filter(|cut| cut.cuts_off(point)))
}

/// The LP for the weights of the support, in units of `scale`, and its number of rows.
fn separation_lp(
    sets: &Sets,
    support: &[usize],
    x: &[f64],
    bound: Radius,
    scale: f64,
) -> (Problem, usize) {
    // Of the sets that meet the support alike, only the nearest matters.
    let mut limits = BTreeMap::<Vec<usize>, u64>::new();
    for (set, &total) in sets.totals.iter().enumerate() {
        let shared = sets.members(set).iter().filter_map(|rank| support.binary_search(rank).ok());
        let limit = limits.entry(shared.collect()).or_insert(total);
        *limit = total.min(*limit);
    }
    let mut lp = Problem::new(OptimizationDirection::Maximize);
    let weights: Vec<_> = support.iter().map(|&rank| lp.add_var(x[rank], (0.0, 1.0))).collect();
    for (shared, &total) in &limits {
        let terms = shared.iter().map(|&position| (weights[position], 1.0));
        lp.add_constraint(terms, ComparisonOp::Le, total.max(bound.0) as f64 / scale);
    }
    (lp, limits.len())
}

/// Raises each weight in turn from 0 towards what is wanted, as far as its sets allow. This is the
/// paper's greedy completion. The LP's weights pass through it too, so no error of the LP can make
/// the cut invalid.
fn complete(
    sets: &Sets,
    ranks: usize,
    bound: Radius,
    wanted: impl Iterator<Item = (usize, f64)>,
) -> Vec<f64> {
    let mut room: Vec<f64> = sets.totals.iter().map(|&total| total.max(bound.0) as f64).collect();
    let mut holders = vec![Vec::new(); ranks];
    for set in 0..room.len() {
        sets.members(set).iter().for_each(|&rank| holders[rank].push(set));
    }
    let mut weights = vec![0.0; ranks];
    for (rank, most) in wanted {
        let weight = holders[rank].iter().map(|&set| room[set]).fold(most, f64::min).max(0.0);
        holders[rank].iter().for_each(|&set| room[set] -= weight);
        weights[rank] = weight;
    }
    weights
}
