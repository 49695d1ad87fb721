//! The paper's valid and optimality-preserving inequalities, and its semi-relaxations.

use std::vec::Vec;

use fastrand::Rng;

use super::support::{self, Case};
use super::{FORMULATIONS, cases, close, relaxed};
use crate::model::{Customer, Instance, Site};
use crate::paper::bounds::lifted_cut::{complete, separation};
use crate::paper::f3::Choice;
use crate::paper::frame::Scale;
use crate::paper::lp::Lp;
use crate::paper::model::Var;
use crate::paper::sets::{Sets, routes};

/// Every set that can serve `customer` in some optimal solution of F1, and the optimum.
fn optimal_sets(case: &Case, sets: &Sets, customer: Customer) -> Option<(Vec<Vec<Site>>, u64)> {
    let plans = support::plans(&case.matrix, &case.problem);
    let best = plans.iter().map(|plan| plan.0).min()?;
    let is_open = |set: &[Site]| {
        plans
            .iter()
            .any(|(radius, open)| *radius == best && set.iter().all(|site| open.contains(site)))
    };
    let usable = sets.of(customer).filter(|&(set, length)| length <= best.0 && is_open(set));
    Some((usable.map(|(set, _)| set.to_vec()).collect(), best.0))
}

/// With y fixed, x continuous gives the plan's radius. So each formulation and its semi-relaxation
/// have the true optimum, and the rows of F3-V and the closest-assignment rows cut off no plan.
#[test]
fn each_model_gives_each_choice_of_sites_its_radius() {
    let mut plans = 0;
    for (seed, case) in &cases(60, 6) {
        let (matrix, problem, scale) =
            (&case.matrix, &case.problem, Scale::conditioning(&case.matrix));
        let variants = FORMULATIONS.into_iter().flat_map(|model| [(model, false), (model, true)]);
        for (formulation, closest) in
            variants.filter(|(model, closest)| !closest || model.link().is_some())
        {
            let (model, frame) = formulation.model(matrix, problem, scale, closest);
            for mask in 0u32..1 << matrix.sites() {
                let open: Vec<_> =
                    Site::all(matrix.sites()).filter(|site| mask >> site.0 & 1 == 1).collect();
                let mut fixed = model.clone();
                for site in Site::all(matrix.sites()) {
                    let (y, value) =
                        (fixed.variable(frame.y(site)), f64::from(open.contains(&site)));
                    (y.lower, y.upper) = (y.lower.max(value), y.upper.min(value));
                }
                let radius = support::radius(matrix, problem.alpha, &open)
                    .filter(|_| support::obeys(problem, &open));
                let found = relaxed(&fixed).map(|z| scale.to_instance(z));
                let expected = radius.map(|radius| radius.0 as f64);
                assert!(close(case, found, expected), "seed {seed}, {formulation:?}, {open:?}");
                plans += usize::from(radius.is_some());
            }
        }
    }
    assert!(plans > 300, "{plans}");
}

#[test]
fn upper_bound_inequalities_hold_in_every_optimal_solution() {
    let mut binding = 0;
    for (seed, case) in &cases(150, 7) {
        let (sets, sites, customer) =
            (Sets::new(&case.matrix, &case.problem), case.matrix.sites(), Customer(0));
        let Some((optimal, best)) = optimal_sets(case, &sets, customer) else { continue };
        let upper = best + seed % 3;
        let shared =
            |set: &[Site], mask: u32| set.iter().filter(|site| mask >> site.0 & 1 == 1).count();
        for beta in 1..=case.problem.alpha {
            let qualifies = |mask| {
                sets.of(customer).all(|(set, length)| shared(set, mask) < beta || length > upper)
            };
            // The simple inequality is a general one. With β = 1 these are the equalities.
            let is_far = |site: &Site| {
                u64::from(case.matrix.distance(customer, *site).0) * beta as u64 > upper
            };
            assert!(
                qualifies(Site::all(sites).filter(is_far).map(|site| 1 << site.0).sum()),
                "seed {seed}"
            );
            for mask in (0u32..1 << sites).filter(|&mask| qualifies(mask)) {
                assert!(optimal.iter().all(|set| shared(set, mask) < beta), "seed {seed}");
                binding += usize::from(mask.count_ones() as usize >= beta);
            }
        }
    }
    assert!(binding > 100, "{binding}");
}

#[test]
fn no_plan_needs_a_customers_p_minus_alpha_remotest_sites() {
    for (seed, Case { matrix, problem }) in &cases(150, 8) {
        for (radius, open) in support::plans(matrix, problem) {
            let length = |customer| {
                let mut near: Vec<_> = Site::all(matrix.sites()).collect();
                near.sort_by_key(|&site| matrix.distance(customer, site));
                near.truncate(matrix.sites() - (problem.p - problem.alpha));
                near.retain(|site| open.contains(site));
                near[..problem.alpha]
                    .iter()
                    .map(|&site| u64::from(matrix.distance(customer, site).0))
                    .sum::<u64>()
            };
            assert_eq!(
                Customer::all(matrix.customers()).map(length).max(),
                Some(radius.0),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn lifted_inequalities_hold_for_all_sets_and_extended_ones_in_optimal_solutions() {
    let mut checked = 0;
    for (seed, case) in &cases(150, 8) {
        let (matrix, problem, customer) = (&case.matrix, &case.problem, Customer(0));
        let (sets, scale) = (Sets::new(matrix, problem), Scale::conditioning(matrix));
        let Some((optimal, best)) = optimal_sets(case, &sets, customer) else { continue };
        let rng = &mut Rng::with_seed(*seed);
        let lower = rng.u64(..=best);
        let mut sites: Vec<_> =
            routes(matrix, problem, customer).into_iter().map(|route| route.0).collect();
        rng.shuffle(&mut sites);
        let serving = rng.usize(problem.alpha..=sites.len());
        let x: Vec<_> = sites[..serving]
            .iter()
            .map(|&site| (site, problem.alpha as f64 / serving as f64))
            .collect();
        for upper in [u64::MAX, best] {
            let choices: Vec<_> = (sets.of(customer).filter(|set| set.1 <= upper))
                .map(|(sites, length)| Choice { sites, cost: scale.to_model(length.max(lower)) })
                .collect();
            let lp = Lp::solve(&separation(&x, &choices, 1e3)).unwrap();
            let known: Vec<_> = (0..serving).map(|k| (sites[k], lp.value(Var(k)))).collect();
            let weights = complete(matrix.sites(), &known, &sites[serving..], &choices);
            let weight = |set: &[Site]| set.iter().map(|site| weights[site.index()]).sum::<f64>();
            assert!(choices.iter().all(|set| weight(set.sites) <= set.cost + 1e-6), "seed {seed}");
            assert!(
                optimal.iter().all(|set| weight(set) <= scale.to_model(best) + 1e-6),
                "seed {seed}"
            );
            assert!(-lp.objective() >= scale.to_model(lower) - 1e-6, "seed {seed}");
            checked += optimal.len();
        }
    }
    assert!(checked > 200, "{checked}");
}
