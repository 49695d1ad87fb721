//! Runs that a budget or the observer ends early.

mod support;

use std::ops::ControlFlow;

use alphacenter_core::proof::check;
use alphacenter_core::{
    Event, Instance, Method, Plan, Precision, Problem, Progress, Radius, Repair, Repaired,
    Settings, Solution, Status, Stop, certify, repair, solve,
};

/// A problem that takes a real tree, and its proven solution.
fn hard() -> (impl Instance, Problem, Solution) {
    let (matrix, problem) = (support::scattered_matrix(110, 3), Problem::new(14, 2));
    let solution = solve(&matrix, &problem, &without_ties(), &mut ()).unwrap();
    assert!(
        solution.status == Status::Optimal && solution.statistics.pivots > 1000,
        "{solution:?}"
    );
    (matrix, problem, solution)
}

/// The tie-break's work would hide how much the proof takes.
fn without_ties() -> Settings {
    let mut settings = Settings::default();
    settings.break_ties = false;
    settings
}

fn assert_honest(
    solution: &Solution,
    instance: &dyn Instance,
    problem: &Problem,
    best: Option<Radius>,
) {
    assert!(best.is_none_or(|best| solution.lower_bound <= best), "{solution:?}");
    let open = solution.plan.as_ref().map(|plan| plan.sites());
    assert!(open.is_none_or(|open| support::obeys(problem, open)), "{solution:?}");
    assert_eq!(
        open.and_then(|open| support::radius(instance, problem.alpha, open)),
        solution.radius
    );
    match solution.status {
        Status::Optimal | Status::Infeasible => assert_eq!(solution.radius, best),
        Status::Feasible | Status::Unknown => assert!(solution.stop.is_some()),
    }
}

#[test]
fn small_problems_stay_honest_under_any_budget() {
    for seed in 0..3000 {
        let support::Case { matrix, problem } = support::case(seed);
        let mut settings = Settings::default();
        if seed % 2 == 0 {
            settings.work_limit = Some(seed * seed / 300);
        } else {
            settings.memory_limit = 3 * seed;
        }
        let solution = support::certified(&matrix, &problem, &settings);
        assert_honest(&solution, &matrix, &problem, support::optimum(&matrix, &problem));
    }
}

#[test]
fn a_work_limit_is_kept_and_leaves_a_plan_and_a_real_bound() {
    let (matrix, problem, proven) = hard();
    let mut bounds = Vec::new();
    for limit in [0, 1, 2, 4, 7].map(|eighths| proven.statistics.work * eighths / 8) {
        let mut settings = Settings::default();
        settings.work_limit = Some(limit);
        let solution = support::certified(&matrix, &problem, &settings);
        assert_honest(&solution, &matrix, &problem, proven.radius);
        assert_eq!((solution.status, solution.stop), (Status::Feasible, Some(Stop::WorkLimit)));
        assert!(solution.statistics.work < limit + 500_000);
        assert_eq!(solve(&matrix, &problem, &settings, &mut ()).unwrap(), solution);
        bounds.push(solution.lower_bound.0);
    }
    assert!(bounds.is_sorted() && bounds[4] * 10 > proven.lower_bound.0 * 8, "{bounds:?}");
}

#[test]
fn the_heap_stays_within_the_memory_budget() {
    let (matrix, problem, proven) = hard();
    let mut statuses = Vec::new();
    for limit in [1, 4, 8, 16, 24, 32, 48, 64, 96, 1100, 4000].map(|kib| kib << 10) {
        let mut settings = Settings::default();
        (settings.memory_limit, settings.precision) = (limit, Precision::Single);
        let mut solution = None;
        let heap = allocation_counter::measure(|| {
            solution = solve(&matrix, &problem, &settings, &mut ()).ok()
        });
        let solution = solution.unwrap();
        assert_honest(&solution, &matrix, &problem, proven.radius);
        let charged = solution.statistics.peak_memory;
        assert!(
            heap.bytes_max <= charged && charged <= limit,
            "{} used, {charged} charged",
            heap.bytes_max
        );
        assert!(solution.stop.is_none_or(|stop| stop == Stop::MemoryLimit));
        statuses.push(solution.status);
    }
    assert_eq!((statuses[0], statuses[9]), (Status::Feasible, Status::Optimal));
}

/// A device would stream the certificate, so its bytes are not the solver's memory.
#[test]
fn in_little_memory_a_certificates_buffers_are_within_the_budget() {
    let (matrix, problem, proven) = hard();
    let (plan, mut proofs) = (proven.plan.unwrap(), 0);
    for (kib, method, moves) in [24, 40, 64, 96].into_iter().flat_map(|kib| {
        let with =
            move |method| [Some(0), Some(2), Some(3), None].map(|moves| (kib, method, moves));
        [Method::Cover, Method::TreeOnly, Method::Cells].into_iter().flat_map(with)
    }) {
        let mut settings = Settings::default();
        (settings.memory_limit, settings.precision) = (kib << 10, Precision::Single);
        (settings.method, settings.work_limit) = (method, Some(30_000_000));
        let mut failure = Repair::new(plan.clone(), plan.sites()[..1].to_vec());
        failure.max_moves = moves;
        let (mut certificate, mut repaired) = (Vec::with_capacity(1 << 24), None);
        let heap = allocation_counter::measure(|| {
            repaired =
                certify::repair(&matrix, &problem, &failure, &settings, &mut (), &mut certificate)
                    .ok();
        });
        let Repaired { solution, problem, .. } = repaired.unwrap();
        let charged = solution.statistics.peak_memory;
        assert!(
            heap.bytes_max <= charged && charged <= kib << 10,
            "{heap:?} {settings:?} {moves:?}"
        );
        assert_eq!(check(&matrix, &problem, certificate), Ok(support::claim(&solution)));
        proofs += usize::from(solution.status == Status::Optimal);
    }
    assert!(proofs >= 24, "{proofs}");
}

/// With so little memory that the watched customers must take each other's places.
#[test]
fn the_compact_cell_search_repairs_as_the_default_does() {
    for seed in 0..60 {
        let (matrix, alpha) = (support::scattered_matrix(60, seed), 1 + seed as usize % 3);
        let problem = Problem::new(5 + seed as usize % 11, alpha);
        let open = support::pick(problem.p, 60, &mut fastrand::Rng::with_seed(seed));
        let mut failure =
            Repair::new(Plan::new(open.clone()).unwrap(), open[..1 + seed as usize % 2].to_vec());
        failure.max_moves = Some(seed as usize / 2 % 3);
        let expected = repair(&matrix, &problem, &failure, &without_ties(), &mut ()).unwrap();
        let (mut settings, mut certificate) = (without_ties(), Vec::new());
        (settings.method, settings.memory_limit) = (Method::Cells, 14 << 10);
        let found =
            certify::repair(&matrix, &problem, &failure, &settings, &mut (), &mut certificate)
                .unwrap();
        let outline = |it: &Repaired| {
            (it.solution.radius, it.closed.len(), it.fewest_moves, it.solution.status)
        };
        assert_eq!((outline(&found), found.solution.statistics.pivots), (outline(&expected), 0));
        assert_eq!(
            check(&matrix, &found.problem, certificate),
            Ok(support::claim(&found.solution))
        );
    }
}

#[test]
fn the_observer_hears_true_progress_and_can_stop_the_run() {
    let (matrix, problem, proven) = hard();
    let (mut radii, mut calls_after_stop) = (Vec::new(), 0);
    let mut observer = |progress: &Progress<'_>| {
        assert!(progress.lower_bound <= proven.lower_bound);
        if progress.event == Event::BetterPlan {
            assert_eq!(
                support::radius(&matrix, 2, progress.plan.unwrap().sites()),
                progress.radius
            );
            radii.push(progress.radius);
        }
        calls_after_stop += u32::from(progress.statistics.nodes > 3);
        if calls_after_stop > 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let solution = solve(&matrix, &problem, &Settings::default(), &mut observer).unwrap();
    assert_honest(&solution, &matrix, &problem, proven.radius);
    assert_eq!((solution.stop, calls_after_stop), (Some(Stop::Observer), 1));
    assert!(
        radii.is_sorted_by(|earlier, later| earlier > later)
            && radii.last() == Some(&solution.radius)
    );
}

#[test]
fn a_stopped_repair_does_not_claim_the_fewest_moves() {
    let (matrix, problem, proven) = hard();
    let plan = proven.plan.unwrap();
    let mut failure = Repair::new(plan.clone(), plan.sites()[..2].to_vec());
    failure.max_moves = None;
    let whole = repair(&matrix, &problem, &failure, &without_ties(), &mut ()).unwrap();
    assert!(whole.fewest_moves && !whole.closed.is_empty());

    let mut settings = without_ties();
    settings.work_limit = Some(whole.solution.statistics.work - 20_000);
    let cut = repair(&matrix, &problem, &failure, &settings, &mut ()).unwrap();
    assert_eq!((cut.solution.status, cut.solution.stop), (Status::Optimal, Some(Stop::WorkLimit)));
    assert!(!cut.fewest_moves);
}
