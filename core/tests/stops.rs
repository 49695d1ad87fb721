//! With a large p, the observer is still called often, and a stop is still obeyed soon.

mod support;

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use alphacenter_core::{
    Customer, Distance, Instance, Plan, Points, Problem, Progress, Settings, Site, Stop, score,
    solve,
};
use fastrand::Rng;

/// A few milliseconds.
const MOST_WORK: u64 = 1 << 22;

/// The most work between two calls of an observer that stops the run after `work`, and the work
/// that follows the stop.
fn delays(instance: &dyn Instance, problem: &Problem, settings: &Settings, work: u64) -> [u64; 2] {
    let (mut last, mut longest, mut stopped_at) = (0, 0, None);
    let mut observer = |progress: &Progress<'_>| {
        longest = longest.max(progress.statistics.work - last);
        last = progress.statistics.work;
        if last < work {
            return ControlFlow::Continue(());
        }
        stopped_at.get_or_insert(last);
        ControlFlow::Break(())
    };
    let solution = solve(instance, problem, settings, &mut observer).unwrap();
    assert_eq!(solution.stop, Some(Stop::Observer));
    [longest, solution.statistics.work - stopped_at.unwrap()]
}

#[test]
fn scoring_cuts_and_new_rows_call_the_observer() {
    let matrix = support::tangle(700, 1);
    let [longest, _] =
        delays(&support::scatter(2_000, 1), &Problem::new(600, 2), &Settings::default(), 1 << 31);
    assert!(longest < MOST_WORK, "{longest}");
    for work in [1 << 28, 1 << 29, 1 << 30] {
        let delays = delays(&matrix, &Problem::new(100, 2), &Settings::default(), work);
        assert!(delays.iter().all(|&delay| delay < MOST_WORK), "{work}: {delays:?}");
    }
}

#[cfg(feature = "std")]
#[test]
fn a_round_of_the_search_on_a_large_point_set_can_be_stopped() {
    let (points, mut settings) = (support::scatter(10_000, 1), Settings::default());
    (settings.method, settings.memory_limit) = (alphacenter_core::Method::Heuristic, 1 << 30);
    // The first plan takes about 400 million.
    for work in (0..6).map(|step| 400_000_000 + step * 30_000_000) {
        let delays = delays(&points, &Problem::new(300, 2), &settings, work);
        assert!(delays.iter().all(|&delay| delay < MOST_WORK), "{work}: {delays:?}");
    }
}

/// Points that count how often a distance is read.
struct Counted(Points, AtomicU64);

impl Instance for Counted {
    fn customers(&self) -> usize {
        self.0.customers()
    }

    fn sites(&self) -> usize {
        self.0.sites()
    }

    fn distance(&self, customer: Customer, site: Site) -> Distance {
        self.1.fetch_add(1, Relaxed);
        self.0.distance(customer, site)
    }

    fn points(&self) -> Option<&Points> {
        Some(&self.0)
    }
}

#[test]
fn points_are_scored_as_their_table_is_from_few_of_the_pairs() {
    for seed in 0..30 {
        let (alpha, rng) = (1 + seed as usize % 3, &mut Rng::with_seed(seed));
        // A coarse scale makes customers tie for the worst.
        let points =
            support::scatter(1_000, seed).saturating([30.0, 1e6][seed as usize % 2]).unwrap();
        let table = support::tabulated(&points);
        let (points, plan) = (
            Counted(points, AtomicU64::new(0)),
            Plan::new(support::pick(400, 1_000, rng)).unwrap(),
        );
        assert_eq!(score(&points, alpha, &plan), score(&table, alpha, &plan), "seed {seed}");
        assert!(!cfg!(feature = "std") || points.1.into_inner() < 1_000 * 400 / 8, "seed {seed}");
    }
}
