//! Which weighting search is chosen, and its plans when there are many sites.

use fastrand::Rng;

use super::{Layout, Weighting, greedy};
use crate::context::{Budget, Random, Task, with_task};
use crate::model::{Metric, Point, Points, Problem, Radius, Site};

fn scatter(count: usize) -> Points {
    let mut rng = Rng::with_seed(0);
    let points = (0..count).map(|_| Point { x: rng.f64(), y: rng.f64() }).collect();
    Points::new(points, None, Metric::Euclidean, 1e6).unwrap()
}

/// A search from the greedy plan, and that plan's radius.
fn start<'a>(task: &'a Task<'a>, budget: &mut Budget<'_>) -> (Weighting<'a>, Radius) {
    let mut layout = Layout::new(task).unwrap();
    greedy(&mut layout, task.start(None), &mut Random::new(0), budget).unwrap();
    let radius = Radius(layout.worst().1);
    (Weighting::new(layout, radius, Random::new(0), budget).unwrap(), radius)
}

#[test]
fn the_cover_search_needs_an_alpha_of_1_and_more_memory_than_a_device_has() {
    for (alpha, free, is_cover) in [(1, 4 << 20, true), (1, 512 << 10, false), (2, 4 << 20, false)]
    {
        with_task(&scatter(100), &Problem::new(5, alpha), |task, budget| {
            let _taken = task.memory.lease(task.memory.available() - free).unwrap();
            assert_eq!(matches!(start(task, budget).0, Weighting::Cover(_)), is_cover);
        });
    }
}

#[test]
fn with_many_sites_every_plan_is_within_its_target_and_few_are_reported() {
    for alpha in [2, 3] {
        let mut problem = Problem::new(200, alpha);
        problem.exclude = Site::all(100).collect();
        with_task(&scatter(1500), &problem, |task, budget| {
            let (mut search, first) = start(task, budget);
            let (mut radius, mut plans) = (first, 0);
            while radius.0 * 100 > first.0 * 88 {
                let plan = search.search(Radius(radius.0 - 1), 20_000, budget).unwrap().unwrap();
                let lower = task.score(&plan, budget).unwrap();
                assert!(lower < radius && plan.sites()[0] >= Site(100));
                (radius, plans) = (lower, plans + 1);
            }
            assert!(plans < 30 && budget.statistics.swaps > 256, "{plans} {:?}", budget.statistics);
        });
    }
}
