//! The parts against the definition of a route. `tests/next.rs` has whole runs.

use alloc::vec::Vec;

use fastrand::Rng;

use super::neighbours::{Neighbours, Reversed};
use super::route;
use super::service::Service;
use super::tree::{Step, Tree};
use crate::context::with_task;
use crate::model::{Customer, Distance, Instance, OwnedMatrix, Problem, Radius, Site};

/// Asymmetric distances below `range` with some routes missing. Half have a zero diagonal.
fn matrix(places: usize, range: u32, rng: &mut Rng) -> OwnedMatrix {
    let has_zero_diagonal = rng.bool();
    let distance = |from: Customer, to: Site| match rng.u8(..10) {
        _ if has_zero_diagonal && from.0 == to.0 => Distance(0),
        0 => Distance::NO_ROUTE,
        _ => Distance(rng.u32(..range)),
    };
    OwnedMatrix::from_fn(places, places, distance).unwrap()
}

fn unserved(matrix: &OwnedMatrix, open: &[Site], target: Radius) -> Vec<Customer> {
    let is_beyond = |&place: &Customer| route(matrix, open, place).total.is_none_or(|t| t > target);
    Customer::all(matrix.customers()).filter(is_beyond).collect()
}

fn assert_prices(service: &Service<'_>, matrix: &OwnedMatrix, weights: &[i64]) {
    let (open, target) = (service.open(), service.target());
    assert_eq!(service.unserved().collect::<Vec<_>>(), unserved(matrix, open, target));
    for &closing in open {
        let rest: Vec<Site> = open.iter().copied().filter(|&site| site != closing).collect();
        let left = unserved(matrix, &rest, target).into_iter().map(|place| weights[place.index()]);
        assert_eq!(service.penalty_without(closing), left.sum::<i64>());
    }
}

#[test]
fn every_swap_is_priced_as_the_definition_says() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let (places, range) = (rng.usize(3..16), [3, 10, 100][seed as usize % 3]);
        let (matrix, p) = (matrix(places, range, rng), rng.usize(2..places));
        with_task(&matrix, &Problem::new(p, 2), |task, budget| {
            let (reversed, target) = (Reversed(&matrix), Radius(rng.u32(..range).into()));
            let neighbours = Neighbours::new(Radius(100), task, &reversed, budget).unwrap();
            let mut service = Service::new(task, &neighbours).unwrap();
            let mut weights = alloc::vec![1; places];
            let mut sites: Vec<Site> = Site::all(places).collect();
            service.load(&sites[..p], Radius(100), budget);
            service.load(&sites[..p], target, budget);
            for _ in 0..20 {
                let (closing, opening) = (rng.usize(..p), rng.usize(p..places));
                let heavier = rng.usize(..places);
                weights[heavier] += 1;
                service.raise_weight(Customer(heavier as u32));
                let tried = sites[rng.usize(p..places)];
                service.try_site(tried, budget, |with| assert_prices(with, &matrix, &weights));
                service.open_site(sites[opening], budget);
                service.close_site(sites[closing], budget);
                sites.swap(closing, opening);
                assert_prices(&service, &matrix, &weights);
            }
        });
    }
}

/// A wrong row or fixing loses some plan long before it changes an optimum.
#[test]
fn the_tree_lists_every_plan_within_the_target() {
    let (mut plans, mut pivots) = (0, 0);
    for seed in 0..600 {
        let rng = &mut Rng::with_seed(seed);
        let (places, range) = (rng.usize(6..14), [4, 12, 1000][seed as usize % 3]);
        let (matrix, p) = (matrix(places, range, rng), rng.usize(2..6));
        let target = Radius(rng.u32(range / 4..range).into());
        let is_within = |open: &Vec<Site>| unserved(&matrix, open, target).is_empty();
        let mut expected: Vec<Vec<Site>> = (0u32..1 << places)
            .filter(|mask| mask.count_ones() as usize == p)
            .map(|mask| Site::all(places).filter(|site| mask >> site.0 & 1 == 1).collect())
            .filter(is_within)
            .collect();
        let mut leaves = Vec::new();
        with_task(&matrix, &Problem::new(p, 2), |task, budget| {
            let reversed = Reversed(&matrix);
            let neighbours = Neighbours::new(target, task, &reversed, budget).unwrap();
            let mut tree = Tree::new(task, &neighbours).unwrap();
            loop {
                match tree.step(target, budget).unwrap() {
                    Step::Working => {}
                    Step::Leaf(plan) => leaves.push(plan.into_sites()),
                    Step::Exhausted => break pivots += budget.statistics.pivots,
                }
            }
        });
        leaves.retain(is_within);
        leaves.sort();
        expected.sort();
        assert_eq!(leaves, expected, "seed {seed}");
        plans += expected.len();
    }
    assert!(plans > 5000 && pivots > 5000, "{plans}, {pivots}");
}
