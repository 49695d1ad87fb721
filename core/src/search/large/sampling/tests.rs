//! The stages' plans against the side conditions and a score from the instance.

use std::vec::Vec;

use fastrand::Rng;

use super::{Sampling, Stage};
use crate::context::{Budget, Task, with_task};
use crate::model::{Domain, Metric, MoveLimit, Point, Points, Problem, Radius, Site};
use crate::search::large::first_plan::first_plan;
use crate::search::large::space::Space;

/// Points on a square or on the whole globe.
fn scatter(count: usize, metric: Metric, rng: &mut Rng) -> Points {
    let point = |_| Point { x: 360.0 * rng.f64(), y: 180.0 * rng.f64() - 90.0 };
    let scale = if metric == Metric::Euclidean { 1000.0 } else { 1.0 };
    Points::new((0..count).map(point).collect(), None, metric, scale).unwrap()
}

/// Checks every plan of some `rounds`. Returns the first radius, the last, and whether the search
/// came to the whole instance.
fn improve(
    points: &Points,
    rounds: usize,
    task: &Task<'_>,
    budget: &mut Budget<'_>,
) -> (Radius, Radius, bool) {
    let first = first_plan(points, task, None, 0, budget).unwrap().into_plan();
    let first_radius = task.score(&first, budget).unwrap();
    let space = Space::new(points, task, budget).unwrap().into();
    let (mut search, mut least) = (Sampling::new(space, points, task, 0), first_radius);
    search.follow(&first, first_radius);
    for _ in 0..rounds {
        let Some((plan, radius)) = search.round(budget).unwrap() else { continue };
        assert!(radius < least && task.score(&plan, budget) == Some(radius));
        assert!(plan.sites().len() == task.p && plan.sites().is_sorted_by(|a, b| a < b));
        assert!(task.staying(plan.sites()) >= task.must_stay);
        assert!(Site::all(task.sites()).all(|site| {
            task.is_free(site) || plan.contains(site) == (task.domain(site) == Domain::Open)
        }));
        least = radius;
    }
    (first_radius, least, matches!(search.stage, Stage::Whole(_)))
}

#[test]
fn windows_lower_the_radius_within_the_side_conditions() {
    for (seed, alpha) in (0..6).zip([1, 2].into_iter().cycle()) {
        let metric = if seed == 2 { Metric::GreatCircle } else { Metric::Euclidean };
        let points = scatter(3000, metric, &mut Rng::with_seed(seed));
        let mut problem = Problem::new(150, alpha);
        if seed >= 2 {
            problem.keep = Site::all(10).collect();
            problem.exclude = Site::all(3000).skip(2500).collect();
        }
        if seed >= 4 {
            problem.move_limit = Some(MoveLimit { sites: Site::all(150).collect(), max_moves: 60 });
        }
        let (first, last, _) =
            with_task(&points, &problem, |task, budget| improve(&points, 50, task, budget));
        assert!(last.0 * 100 < first.0 * 95, "{seed}: {first:?} to {last:?}");
    }
}

#[test]
fn windows_get_past_sites_that_are_all_kept_or_in_one_place() {
    let spread = scatter(400, Metric::Euclidean, &mut Rng::with_seed(0));
    let heap = Vec::from([Point { x: 1.0, y: 1.0 }; 400]);
    let heap = Points::new(heap, None, Metric::Euclidean, 1.0).unwrap();
    for (points, kept) in [(spread, 140), (heap, 0)] {
        let mut problem = Problem::new(140, 1);
        problem.keep = Site::all(kept).collect();
        let (first, last, is_whole) =
            with_task(&points, &problem, |task, budget| improve(&points, 40, task, budget));
        assert!(first == last && is_whole);
    }
}

#[test]
fn a_small_point_set_ends_with_a_search_of_the_whole() {
    let points = scatter(500, Metric::Euclidean, &mut Rng::with_seed(0));
    let (first, last, is_whole) =
        with_task(&points, &Problem::new(8, 1), |task, budget| improve(&points, 90, task, budget));
    assert!(last < first && is_whole);
}
