//! The prices against a count from the instance, and the plans against the side conditions.

use std::vec::Vec;

use fastrand::Rng;

use super::{CoverSearch, Coverage};
use crate::context::{Budget, Random, Task, with_task};
use crate::heuristic::{Layout, greedy};
use crate::model::{Customer, Distance, Domain, MoveLimit, OwnedMatrix, Problem, Radius, Site};

const CUSTOMERS: usize = 60;

/// Distances below 1,000, some missing routes, and every side condition.
fn case(sites: usize, rng: &mut Rng) -> (OwnedMatrix, Problem) {
    let cell = |_| if rng.u8(..20) == 0 { Distance::NO_ROUTE.0 } else { rng.u32(..1000) };
    let cells = (0..CUSTOMERS * sites).map(cell).collect();
    let mut shuffled: Vec<Site> = Site::all(sites).collect();
    rng.shuffle(&mut shuffled);
    let mut problem = Problem::new([3, 8, 30][rng.usize(..3)], 1);
    problem.exclude = shuffled.split_off(sites - rng.usize(..8));
    problem.keep = shuffled[..rng.usize(..3)].to_vec();
    if rng.bool() {
        let sites = shuffled[..problem.p].to_vec();
        problem.move_limit = Some(MoveLimit { sites, max_moves: rng.usize(..4) });
    }
    (OwnedMatrix::new(CUSTOMERS, sites, cells).unwrap(), problem)
}

fn start<'a>(task: &'a Task<'a>, target: Radius, budget: &mut Budget<'_>) -> CoverSearch<'a> {
    let mut layout = Layout::new(task).unwrap();
    greedy(&mut layout, task.start(None), &mut Random::new(0), budget).unwrap();
    let coverage = Coverage::new(task, task.p, target, budget).unwrap();
    CoverSearch::new(coverage, layout, Random::new(0)).unwrap()
}

/// The weight of the customers that none of `open` covers.
fn uncovered_weight(open: &[Site], weights: &[u32], target: Radius, task: &Task<'_>) -> i64 {
    let is_uncovered = |&customer: &Customer| {
        open.iter().all(|&site| task.instance.distance(customer, site).wide() > target.0)
    };
    Customer::all(CUSTOMERS).filter(is_uncovered).map(|who| i64::from(weights[who.index()])).sum()
}

fn assert_obeys(open: &[Site], task: &Task<'_>) {
    for site in Site::all(task.sites()) {
        let times = open.iter().filter(|&&open| open == site).count();
        match task.domain(site) {
            Domain::Free => assert!(times <= 1),
            domain => assert_eq!(times, usize::from(domain == Domain::Open)),
        }
    }
    assert!(open.len() == task.p && task.staying(open) >= task.must_stay);
}

#[test]
fn every_swap_is_allowed_and_has_its_true_price_as_the_target_falls() {
    let mut priced = [0; 2];
    for seed in 0..120 {
        let rng = &mut Rng::with_seed(seed);
        let (matrix, problem) = case([45, 200][rng.usize(..2)], rng);
        with_task(&matrix, &problem, |task, budget| {
            let mut search = start(task, Radius(300), budget);
            let first = search.open().to_vec();
            // Weights this large are halved on the way.
            let heaviest = [1, 8_900_000, u32::MAX][rng.usize(..3)];
            search.set_weights((0..CUSTOMERS).map(|_| heaviest));
            for target in (0..100).map(|step| Radius(300 - 3 * step)) {
                if rng.u8(..30) == 0 {
                    search.adopt(&first);
                }
                let found = search.search(target, 3, budget).unwrap();
                let (mut open, weights) =
                    (search.open().to_vec(), Vec::from_iter(search.weights()));
                let before = uncovered_weight(&open, &weights, target, task);
                assert_obeys(&open, task);
                assert_eq!(found.is_some(), before == 0, "{seed}");
                if let Some(swap) = found.is_none().then(|| search.best_swap(budget)).flatten() {
                    open[swap.slot] = swap.opening;
                    let after = uncovered_weight(&open, &weights, target, task);
                    assert_eq!(i64::from(swap.change), after - before, "{seed}");
                    priced[usize::from(search.coverage.has_table())] += 1;
                }
            }
        });
    }
    assert!(priced.iter().all(|&swaps| swaps > 500), "{priced:?}");
}

#[test]
fn it_finds_a_planted_cover() {
    for seed in 0..20 {
        let rng = &mut Rng::with_seed(seed);
        let (sites, p) = ([100, 400][rng.usize(..2)], 6);
        let mut cells: Vec<u32> = (0..CUSTOMERS * sites).map(|_| rng.u32(..1000)).collect();
        (0..CUSTOMERS).for_each(|customer| cells[customer * sites + 7 * (customer % p)] = 80);
        let matrix = OwnedMatrix::new(CUSTOMERS, sites, cells).unwrap();
        with_task(&matrix, &Problem::new(p, 1), |task, budget| {
            let plan = start(task, Radius(80), budget).search(Radius(80), 2000, budget).unwrap();
            assert_eq!(task.score(&plan.unwrap(), budget), Some(Radius(80)), "{seed}");
        });
    }
}
