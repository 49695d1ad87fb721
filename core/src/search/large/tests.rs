//! The index against a scan, and the whole method against enumeration.

#[path = "../../../tests/support/mod.rs"]
#[allow(clippy::duplicate_mod, reason = "the covering tests have their own copy")]
mod support;

use std::vec::Vec;

use fastrand::Rng;

use super::accept::score;
use super::first_plan::traverse;
use super::space::Space;
use crate::context::{Random, with_task};
use crate::model::{
    Customer, Distance, Instance, Method, Metric, MoveLimit, Neighbour, Plan, Point, Points,
    Problem, Radius, Repair, Settings, Site, Stop,
};
use alphacenter_core::{repair, solve};

/// A square, a grid with many ties, or a globe with its poles and both spellings of each longitude.
fn points(customers: usize, sites: usize, rng: &mut Rng) -> Points {
    let kind = rng.u8(..3);
    let mut point = |_| match kind {
        0 => Point { x: rng.f64(), y: rng.f64().powi(3) },
        1 => Point { x: rng.u8(..6).into(), y: rng.u8(..6).into() },
        _ => Point {
            x: 720.0 * rng.f64() - 360.0,
            y: (200.0 * rng.f64() - 100.0).clamp(-90.0, 90.0),
        },
    };
    let (metric, scale) =
        [(Metric::Euclidean, 1e8), (Metric::Euclidean, 1.0), (Metric::GreatCircle, 100.0)]
            [usize::from(kind)];
    let customers = (0..customers).map(&mut point).collect();
    Points::new(customers, Some((0..sites).map(point).collect()), metric, scale).unwrap()
}

fn with_conditions(mut problem: Problem, sites: usize, rng: &mut Rng) -> Problem {
    let mut shuffled = support::pick(sites, sites, rng);
    problem.exclude = shuffled.split_off(sites - rng.usize(..3));
    problem.keep = shuffled[..rng.usize(..2)].to_vec();
    if rng.bool() {
        let current = support::pick(problem.p, sites, rng);
        problem.move_limit = Some(MoveLimit { sites: current, max_moves: rng.usize(..3) });
    }
    problem
}

#[test]
fn the_index_answers_as_a_scan_does() {
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let points = points(200, 300, rng);
        with_task(&points, &Problem::new(5, 3), |task, budget| {
            let space = Space::new(&points, task, budget).unwrap();
            for (customer, &place) in Customer::all(20).zip(points.customer_points()) {
                let mut all: Vec<_> = space
                    .sites
                    .places
                    .iter()
                    .map(|&(_, site)| points.distance(customer, Site(site)))
                    .collect();
                let (limit, mut found) = (all[rng.usize(..300)], Vec::new());
                space.sites.within(place, limit, budget, |positions| found.extend(positions));
                assert_eq!(found, (0..300).filter(|&at| all[at] <= limit).collect::<Vec<_>>());
                let mut nearest = [Neighbour::NONE; 3];
                space.sites.nearest(place, &mut nearest, budget);
                all.sort();
                assert_eq!(nearest.map(|near| near.distance), all[..3]);
            }
            let open = support::pick(12, 300, rng);
            let (radius, places) =
                (support::radius(&points, 3, &open).unwrap(), super::space::locate(&open, &points));
            let plan = Plan::new(open).unwrap();
            assert_eq!(score(&points, 3, &plan, space.customers_in_order()), Some(radius));
            assert_eq!(space.radius(&places, budget), Ok(radius));
            assert_eq!(space.outside(&places, radius, 1, budget).unwrap().radius, None);
            assert_eq!(
                space.outside(&places, Radius(radius.0 - 1), 1, budget).unwrap().radius,
                Some(radius)
            );
        });
    }
}

#[test]
fn a_traversal_meets_the_conditions_and_knows_its_radius() {
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        // With the largest α, it looks at only some of the customers.
        let (points, alpha) = (points(rng.usize(1..1500), 90, rng), [1, 2, 3, 50][rng.usize(..4)]);
        let problem = with_conditions(Problem::new(alpha + rng.usize(..36), alpha), 90, rng);
        let start = rng.bool().then(|| Plan::new(support::pick(5, 90, rng)).unwrap());
        with_task(&points, &problem, |task, budget| {
            if task.freedom().is_some() {
                let open = task.start(start.as_ref());
                let first = traverse(&points, task, open, &mut Random::new(seed), budget).unwrap();
                assert!(support::obeys(&problem, first.into_plan().sites()), "{seed}");
            }
        });
    }
}

/// Farthest-first, no two open sites are closer together than the radius.
#[test]
fn a_traversal_opens_the_farthest_customers() {
    for seed in 0..20 {
        let points = support::scatter(2000, seed);
        with_task(&points, &Problem::new(70, 1), |task, budget| {
            let first = traverse(&points, task, Vec::new(), &mut Random::new(0), budget)
                .unwrap()
                .into_plan();
            let radius = support::radius(&points, 1, first.sites()).unwrap();
            for (place, &site) in first.sites().iter().enumerate() {
                let apart = |other: &Site| points.distance(Customer(other.0), site).wide();
                assert!(first.sites()[..place].iter().all(|other| apart(other) >= radius.0));
            }
        });
    }
}

#[test]
fn it_proves_what_enumeration_finds() {
    for seed in 0..120 {
        let rng = &mut Rng::with_seed(seed);
        let (points, alpha) = (points(200, 9, rng), rng.usize(1..=3));
        let problem = with_conditions(Problem::new(alpha + rng.usize(..3), alpha), 9, rng);
        let settings = Settings { threads: 1 + seed as usize % 3, ..Settings::default() };
        let solution = support::certified(&points, &problem, &settings);
        assert_eq!(
            (solution.radius, solution.stop),
            (support::optimum(&points, &problem), None),
            "{seed}"
        );
        assert!(solution.plan.is_none_or(|plan| support::obeys(&problem, plan.sites())));
    }
}

#[test]
fn a_repair_has_the_least_radius_and_then_the_fewest_moves() {
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let (points, before) = (points(200, 9, rng), support::pick(4, 9, rng));
        let mut failure = Repair::new(Plan::new(before.clone()).unwrap(), before[..1].to_vec());
        failure.max_moves = Some(rng.usize(..4));
        let repaired =
            repair(&points, &Problem::new(4, 2), &failure, &Settings::default(), &mut ()).unwrap();
        let plans = support::plans(&points, &repaired.problem);
        let best = plans
            .iter()
            .map(|(radius, open)| (*radius, support::moves(&repaired.problem, open)))
            .min();
        assert_eq!(repaired.solution.radius.zip(Some(repaired.closed.len())), best, "{seed}");
        assert!(repaired.fewest_moves);
    }
}

#[test]
fn a_stopped_run_certifies_a_bound_from_the_lp() {
    for (seed, alpha) in (0..8).zip([1, 2, 3, 4].into_iter().cycle()) {
        let (points, mut problem) = (support::scatter(1000, seed), Problem::new(25, alpha));
        if seed >= 4 {
            (problem.keep, problem.exclude) =
                (Site::all(3).collect(), Site::all(99).skip(3).collect());
        }
        let settings = Settings { work_limit: Some(250_000_000), ..Settings::default() };
        let solution = support::certified(&points, &problem, &settings);
        let radius = support::radius(&points, alpha, solution.plan.as_ref().unwrap().sites());
        assert_eq!((solution.radius, solution.stop), (radius, Some(Stop::WorkLimit)));
        assert!(solution.lower_bound.0 * 10 > radius.unwrap().0 * 6, "{solution:?}");
    }
}

#[test]
fn it_ends_without_a_proof_or_without_memory() {
    let (points, problem) = (support::scatter(400, 1), Problem::new(4, 2));
    let settings = Settings { method: Method::Heuristic, ..Settings::default() };
    assert_eq!(solve(&points, &problem, &settings, &mut ()).unwrap().stop, Some(Stop::Stalled));
    // The certificate's buffers take 11,648 bytes of each.
    for memory_limit in [13_648, 30_000, 60_000] {
        let settings = Settings { memory_limit, ..Settings::default() };
        let solution = support::certified(&points, &problem, &settings);
        assert!(solution.plan.is_some() && solution.statistics.peak_memory <= memory_limit);
        assert_eq!(solution.stop, Some(Stop::MemoryLimit));
    }
}

/// Its points put every customer one unit nearer than its distances do.
struct Mislocated(Points);

impl Instance for Mislocated {
    fn customers(&self) -> usize {
        self.0.customers()
    }

    fn sites(&self) -> usize {
        self.0.sites()
    }

    fn distance(&self, customer: Customer, site: Site) -> Distance {
        Distance(self.0.distance(customer, site).0 + 1)
    }

    fn points(&self) -> Option<&Points> {
        Some(&self.0)
    }
}

#[test]
fn a_plan_has_the_radius_of_the_instance_and_not_that_of_the_index() {
    for (seed, threads) in (0..12).zip([1, 2, 3].into_iter().cycle()) {
        let instance = Mislocated(support::scatter(400, seed));
        let settings = Settings { threads, ..Settings::default() };
        let solution = solve(&instance, &Problem::new(4, 2), &settings, &mut ()).unwrap();
        let radius = support::radius(&instance, 2, solution.plan.unwrap().sites());
        assert_eq!((solution.radius, solution.stop), (radius, Some(Stop::Stalled)), "{seed}");
    }
}
