//! The two things that soundness rests on: every row is valid, and no multiplier can mislead.

#[path = "../../tests/support/mod.rs"]
mod support;

use std::cell::RefCell;
use std::vec::Vec;

use fastrand::Rng;

use super::neighbours::Neighbours;
use super::separation::Separator;
use super::store::{RowStore, Slot};
use crate::context::with_task;
use crate::model::{Instance, Method, Plan, Radius, Settings, Site};
use crate::proof::format::ONE;
use alphacenter_core::solve;
use support::Case;

std::thread_local! {
    /// While set, every multiplier passes through noise on its way to the integer check.
    static NOISE: RefCell<Option<Rng>> = const { RefCell::new(None) };
}

pub(super) fn disturb((slot, multiplier): (Slot, u32)) -> (Slot, u32) {
    let disturbed = NOISE.with_borrow_mut(|noise| {
        noise.as_mut().map(|rng| match rng.u8(..12) {
            0 => 0,
            1 => u32::MAX,
            2 => rng.u32(..4 * ONE as u32),
            _ => (multiplier as f32 * (0.8 + 0.5 * rng.f32())) as u32,
        })
    });
    (slot, disturbed.unwrap_or(multiplier))
}

#[test]
fn disturbed_multipliers_cost_nodes_but_not_the_answer() {
    let (mut clean_nodes, mut noisy_nodes) = (0, 0);
    for seed in 0..2000 {
        let Case { matrix, problem } = support::case(seed);
        let method = [Method::Cover, Method::TreeOnly][seed as usize % 2];
        let settings = Settings { method, ..Settings::default() };
        NOISE.set(None);
        clean_nodes += solve(&matrix, &problem, &settings, &mut ()).unwrap().statistics.nodes;
        NOISE.set(Some(Rng::with_seed(seed)));
        let noisy = support::certified(&matrix, &problem, &settings);
        assert_eq!(
            (noisy.radius, noisy.stop),
            (support::optimum(&matrix, &problem), None),
            "seed {seed}"
        );
        noisy_nodes += noisy.statistics.nodes;
    }
    assert!(noisy_nodes > clean_nodes, "the noise had no effect");
}

/// The rows that separation finds for `values`, as coefficients and right-hand sides.
fn separated(case: &Case, radius: Radius, values: &[f32]) -> Vec<(Vec<u8>, u32)> {
    with_task(&case.matrix, &case.problem, |task, budget| {
        let neighbours = Neighbours::new(radius, task, budget).unwrap();
        let mut rows = RowStore::new(task, neighbours, radius, (64, true));
        let mut separator = Separator::new(task, task.sites(), 64);
        separator.load(values.iter().copied(), budget);
        separator.scan_customers(64, &rows, budget).unwrap();
        let slots: Vec<Slot> = separator.names().map(|name| rows.hold(name, budget).0).collect();
        slots.into_iter().map(|slot| (rows.dense(slot).to_vec(), rows.row(slot).rhs)).collect()
    })
}

#[test]
fn every_separated_row_is_violated_and_holds_for_every_plan_within_the_radius() {
    let mut rows_by_alpha = [0; 5];
    for seed in 0..3000 {
        let (case, mut rng) = (support::case(seed), Rng::with_seed(seed));
        let plans = support::plans(&case.matrix, &case.problem);
        let Some(&(radius, _)) = rng.choice(&plans) else { continue };
        let level = rng.f32();
        let mut value = || [0.0, 1.0, rng.f32() * level, rng.f32() * level][rng.usize(..4)];
        let values: Vec<f32> = (0..case.matrix.sites()).map(|_| value()).collect();
        for (coefficients, rhs) in separated(&case, radius, &values) {
            let activity: f32 =
                values.iter().zip(&coefficients).map(|(y, &a)| y * f32::from(a)).sum();
            assert!(activity < rhs as f32, "seed {seed}");
            for (_, open) in plans.iter().filter(|(within, _)| *within <= radius) {
                let activity: u32 =
                    open.iter().map(|site| u32::from(coefficients[site.index()])).sum();
                assert!(activity >= rhs, "seed {seed}");
            }
            rows_by_alpha[case.problem.alpha - 1] += 1;
        }
    }
    assert!(rows_by_alpha.iter().all(|&rows| rows > 300), "{rows_by_alpha:?}");
}

#[test]
fn separation_cuts_off_every_plan_beyond_the_radius() {
    for seed in 0..3000 {
        let case = support::case(seed);
        let (sites, alpha) = (case.matrix.sites(), case.problem.alpha);
        let plan =
            Plan::new(support::pick(case.problem.p, sites, &mut Rng::with_seed(seed))).unwrap();
        let radius = match support::radius(&case.matrix, alpha, plan.sites()) {
            Some(Radius(0)) => continue,
            Some(radius) => Radius(radius.0 - 1),
            None => Radius::largest(alpha),
        };
        let values: Vec<f32> =
            Site::all(sites).map(|site| f32::from(plan.contains(site))).collect();
        assert!(!separated(&case, radius, &values).is_empty(), "seed {seed}");
    }
}
