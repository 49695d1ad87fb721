//! Whole p-next-center runs against enumeration, under each method, budget and side condition.

mod support;

use std::ops::ControlFlow;

use alphacenter_core::related::{self, Objective};
use alphacenter_core::{
    Distance, Instance, Method, OwnedMatrix, Plan, Problem, Progress, Radius, Repair, Settings,
    Site, Solution, Solver, Status,
};
use fastrand::Rng;

/// Too little memory for neighbour lists, so the run enumerates.
const NO_LISTS: u64 = 1 << 19;

fn radius(matrix: &OwnedMatrix, open: &[Site]) -> Option<Radius> {
    let plan = Plan::new(open.iter().copied()).unwrap();
    related::score(matrix, Objective::Next, 2, &plan).ok()?.radius
}

/// The least radius under the side conditions, and the fewest moves for it.
fn optimum(matrix: &OwnedMatrix, problem: &Problem) -> Option<(Radius, usize)> {
    let flat = OwnedMatrix::<u32>::from_fn(1, matrix.sites(), |_, _| Distance(0)).unwrap();
    let plans = support::plans(&flat, problem).into_iter();
    plans
        .filter_map(|(_, open)| Some((radius(matrix, &open)?, support::moves(problem, &open))))
        .min()
}

/// A square case with p ≥ 2 and any mix of side conditions.
fn case(seed: u64) -> Option<(OwnedMatrix, Problem)> {
    let support::Case { matrix, mut problem } = support::case(seed);
    problem.alpha = 2;
    let matrix = support::matrix(matrix.sites(), matrix.sites(), &mut Rng::with_seed(!seed));
    (problem.p >= 2).then_some((matrix, problem))
}

/// The default method, the tree alone and the enumeration alone.
fn methods() -> [Settings; 3] {
    let mut all = [(); 3].map(|()| Settings::default());
    all[1].method = Method::TreeOnly;
    all[2].memory_limit = NO_LISTS;
    all
}

fn solver<'a>(settings: &Settings) -> Solver<'a> {
    Solver::new().settings(settings.clone()).objective(Objective::Next)
}

fn assert_honest(found: &Solution, matrix: &OwnedMatrix, problem: &Problem, best: Option<Radius>) {
    let open = found.plan.as_ref().map(Plan::sites);
    assert!(best.is_none_or(|best| found.lower_bound <= best), "{found:?}");
    assert!(open.is_none_or(|open| support::obeys(problem, open)), "{found:?}");
    assert_eq!(open.and_then(|open| radius(matrix, open)), found.radius);
    match found.status {
        Status::Optimal | Status::Infeasible => assert_eq!(found.radius, best, "{problem:?}"),
        Status::Feasible | Status::Unknown => assert!(found.stop.is_some()),
    }
}

#[test]
fn each_method_agrees_with_enumeration() {
    for (matrix, problem) in (0..2000).filter_map(case) {
        let best = optimum(&matrix, &problem).map(|(radius, _)| radius);
        for settings in methods() {
            let found = solver(&settings).solve(&matrix, &problem).unwrap();
            assert_eq!(found.stop, None);
            assert_honest(&found, &matrix, &problem, best);
        }
    }
}

#[test]
fn a_repair_has_the_least_radius_and_then_the_fewest_moves() {
    let mut moved = 0;
    for seed in 0..800 {
        let Some((matrix, mut problem)) = case(seed) else { continue };
        let rng = &mut Rng::with_seed(seed);
        let open = support::pick(problem.p, matrix.sites(), rng);
        let mut repair = Repair::new(Plan::new(open.clone()).unwrap(), vec![open[0]]);
        repair.max_moves = Some(rng.usize(..4));
        problem.keep.retain(|&site| site != open[0]);
        for settings in methods() {
            let repaired = solver(&settings).repair(&matrix, &problem, &repair).unwrap();
            let (found, posed) = (&repaired.solution, &repaired.problem);
            let moves = found.plan.as_ref().map(|plan| support::moves(posed, plan.sites()));
            assert_eq!(found.radius.zip(moves), optimum(&matrix, posed), "seed {seed}");
            moved += usize::from(moves > Some(0));
        }
    }
    assert!(moved > 100, "{moved}");
}

#[test]
fn a_run_stays_honest_under_any_budget() {
    for seed in 0..1500 {
        let Some((matrix, problem)) = case(seed) else { continue };
        let mut settings = Settings::default();
        match seed % 3 {
            0 => settings.work_limit = Some(seed * seed / 5),
            1 => settings.memory_limit = seed,
            _ => settings.memory_limit = (1 << 20) + 2 * seed,
        }
        let found = solver(&settings).solve(&matrix, &problem).unwrap();
        assert!(found.statistics.peak_memory <= settings.memory_limit);
        assert_honest(&found, &matrix, &problem, optimum(&matrix, &problem).map(|best| best.0));
    }
}

#[test]
fn the_methods_agree_on_instances_that_need_a_tree() {
    let mut nodes = 0;
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let (places, problem) = (rng.usize(20..32), Problem::new(rng.usize(4..7), 2));
        let matrix = match seed % 2 {
            0 => support::scattered_matrix(places, seed),
            _ => support::matrix(places, places, rng),
        };
        let all = methods().map(|settings| solver(&settings).solve(&matrix, &problem).unwrap());
        all.iter().for_each(|found| assert_honest(found, &matrix, &problem, all[2].radius));
        nodes += all[0].statistics.nodes + all[1].statistics.nodes;
    }
    assert!(nodes > 200, "{nodes}");
}

#[test]
fn the_bound_rises_before_the_proof_and_stays_true() {
    let (matrix, problem) = (support::scattered_matrix(100, 1), Problem::new(12, 2));
    let mut bounds = Vec::new();
    let mut observer = |progress: &Progress<'_>| {
        bounds.push(progress.lower_bound);
        ControlFlow::Continue(())
    };
    let solver = solver(&Settings::default()).observer(&mut observer);
    let found = solver.solve(&matrix, &problem).unwrap();
    let best = found.radius.unwrap();
    assert_eq!(found.status, Status::Optimal);
    assert!(bounds.is_sorted() && bounds.last() == Some(&best));
    assert!(bounds.iter().any(|&bound| bound < best && bound.0 > best.0 * 3 / 4));
}
