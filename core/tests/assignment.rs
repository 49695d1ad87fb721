//! The paper's branch-and-cut against enumeration and against the default method.

mod support;

use std::ops::ControlFlow;

use alphacenter_core::assignment::{self, Setting, Solved};
use alphacenter_core::{
    Customer, Distance, Instance, OwnedMatrix, Problem, Progress, Radius, Settings, Site, Status,
    Stop, solve,
};
use support::Case;

const SETTINGS: [Setting; 4] =
    [Setting::Plain, Setting::Heuristics, Setting::Separation, Setting::Lifting];

/// Solves, and checks that the answer and every bound on the way agree with `best`.
fn exact(
    instance: &dyn Instance,
    problem: &Problem,
    setting: Setting,
    best: Option<Radius>,
    seed: u64,
) -> Solved {
    let label = format!("seed {seed}, {setting:?}");
    let mut observer = |progress: &Progress<'_>| {
        assert!(best.is_none_or(|best| progress.lower_bound <= best), "{label}");
        ControlFlow::Continue(())
    };
    let solved =
        assignment::solve(instance, problem, setting, &Settings::default(), &mut observer).unwrap();
    let solution = &solved.solution;
    let status = if best.is_some() { Status::Optimal } else { Status::Infeasible };
    assert_eq!((solution.status, solution.radius, solution.stop), (status, best, None), "{label}");
    if let Some(plan) = &solution.plan {
        assert!(support::obeys(problem, plan.sites()), "{label}");
        assert_eq!(support::radius(instance, problem.alpha, plan.sites()), best, "{label}");
        assert!(solved.root_bound.is_some() && solved.root_bound <= best, "{label}");
    }
    solved
}

fn by_default_method(instance: &dyn Instance, problem: &Problem) -> Option<Radius> {
    solve(instance, problem, &Settings::default(), &mut ()).unwrap().radius
}

#[test]
fn every_setting_agrees_with_enumeration_and_the_default_method() {
    let cases = std::env::var("ALPHACENTER_CASES").map_or(300, |cases| cases.parse().unwrap());
    let (mut infeasible, mut branched) = (0, [0; 4]);
    // On seed 758, minilp ends above the optimum of an LP and reports no trouble.
    for seed in (0..cases).chain([758]) {
        let Case { matrix, problem } = support::case(seed);
        let bare = Problem::new(problem.p, problem.alpha);
        for problem in [Some(&problem), (bare != problem).then_some(&bare)].into_iter().flatten() {
            let best = support::optimum(&matrix, problem);
            assert_eq!(by_default_method(&matrix, problem), best, "seed {seed}");
            infeasible += u32::from(best.is_none());
            for (setting, branched) in SETTINGS.into_iter().zip(&mut branched) {
                let solved = exact(&matrix, problem, setting, best, seed);
                *branched += u32::from(solved.solution.statistics.nodes > 1);
            }
        }
    }
    assert!(
        infeasible > 20 && branched.iter().all(|&count| count > 5),
        "too tame: {infeasible} infeasible, {branched:?} branched"
    );
}

#[test]
fn lifting_cuts_and_raises_the_root_bound() {
    let (mut cuts, mut raised) = ([0; 3], 0);
    for seed in 0..12 {
        let matrix = support::scattered_matrix(14, seed);
        let problem = Problem::new(4, 2 + seed as usize % 2);
        let best = by_default_method(&matrix, &problem);
        let [plain, _, unlifted, lifted] =
            SETTINGS.map(|setting| exact(&matrix, &problem, setting, best, seed));
        assert_eq!((plain.cuts, unlifted.cuts.lifted), (assignment::Cuts::default(), 0));
        raised += u32::from(lifted.root_bound > unlifted.root_bound);
        cuts[0] += lifted.cuts.simple_upper_bound;
        cuts[1] += lifted.cuts.general_upper_bound;
        cuts[2] += lifted.cuts.lifted;
    }
    assert!(raised > 4 && !cuts.contains(&0), "raised {raised} times, by {cuts:?}");
}

#[test]
fn linking_rows_beyond_the_nearest_hundred_are_separated() {
    // Two customers at the ends of a road, with the sites in between.
    let distance = |i: Customer, j: Site| Distance((i.0 * 219).abs_diff(j.0));
    let matrix: OwnedMatrix = OwnedMatrix::from_fn(2, 220, distance).unwrap();
    let mut problem = Problem::new(2, 2);
    problem.keep = vec![Site(0)];
    let best = by_default_method(&matrix, &problem);
    assert_eq!(exact(&matrix, &problem, Setting::Heuristics, best, 1).cuts.linking, 0);
    assert!(exact(&matrix, &problem, Setting::Separation, best, 1).cuts.linking > 0);
}

#[test]
fn remoteness_counts_usable_sites_only() {
    // The first customer must use site 2, which is among its p − α farthest of all four.
    let cells = vec![1, 2, 3, 4, 9, 9, 9, 1];
    let matrix: OwnedMatrix = OwnedMatrix::new(2, 4, cells).unwrap();
    let mut problem = Problem::new(2, 1);
    problem.exclude = vec![Site(0), Site(1)];
    for setting in SETTINGS {
        exact(&matrix, &problem, setting, Some(Radius(3)), 0);
    }
}

#[test]
fn distances_that_floating_point_cannot_tell_apart_are_scored_exactly() {
    for seed in 0..20 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let near_the_top = |_, _| Distance(Distance::MAX.0 - rng.u32(..8));
        let matrix: OwnedMatrix = OwnedMatrix::from_fn(14, 10, near_the_top).unwrap();
        let problem = Problem::new(4, 1 + seed as usize % 3);
        for setting in SETTINGS {
            exact(&matrix, &problem, setting, support::optimum(&matrix, &problem), seed);
        }
    }
}

#[test]
fn a_limit_leaves_a_true_bound() {
    let (matrix, problem) = (support::scattered_matrix(12, 3), Problem::new(4, 2));
    let best = by_default_method(&matrix, &problem).unwrap();
    let mut stops = Vec::new();
    for (setting, power) in SETTINGS.into_iter().flat_map(|s| (8..24).map(move |p| (s, p))) {
        let (mut work, mut memory) = (Settings::default(), Settings::default());
        (work.work_limit, memory.memory_limit) = (Some(1 << power), 1 << power);
        for settings in [work, memory] {
            let solved = assignment::solve(&matrix, &problem, setting, &settings, &mut ());
            let solution = solved.unwrap().solution;
            assert!(solution.lower_bound <= best && solution.status != Status::Infeasible);
            assert_eq!(solution.status == Status::Optimal, solution.stop.is_none());
            stops.extend(solution.stop);
        }
    }
    assert!(stops.contains(&Stop::WorkLimit) && stops.contains(&Stop::MemoryLimit));
}
