//! The builder: its refusals, starting plans, and repairs under every objective and method.

mod support;

use alphacenter_core::assignment::{Report, Setting};
use alphacenter_core::{
    Error, Instance, Method, Objective, OwnedMatrix, Plan, Problem, Radius, Repair, Settings, Site,
    Solver, Unsupported, related,
};
use fastrand::Rng;
use support::Case;

/// Every objective with every method that it has.
const ALGORITHMS: [(Objective, Method); 6] = [
    (Objective::Closest, Method::Cover),
    (Objective::Closest, Method::TreeOnly),
    (Objective::Closest, Method::Assignment),
    (Objective::Neighbor, Method::Cover),
    (Objective::Neighbor, Method::TreeOnly),
    (Objective::Next, Method::Cover),
];

/// The radius and the moves of every plan that obeys the side conditions and serves everyone.
fn outcomes(matrix: &OwnedMatrix, problem: &Problem, objective: Objective) -> Vec<(Radius, usize)> {
    let sites = matrix.sites();
    let outcome = |mask: u32| {
        let open: Vec<Site> = Site::all(sites).filter(|site| mask >> site.0 & 1 == 1).collect();
        let plan = support::obeys(problem, &open).then(|| Plan::new(open).unwrap())?;
        let radius = related::score(matrix, objective, problem.alpha, &plan).unwrap().radius?;
        Some((radius, support::moves(problem, plan.sites())))
    };
    (0..1 << sites).filter_map(outcome).collect()
}

#[test]
fn a_repair_has_the_least_radius_and_then_the_fewest_moves_under_every_algorithm() {
    let mut with_moves = 0;
    for (seed, (objective, method)) in (0..600).zip(ALGORITHMS.into_iter().cycle()) {
        let rng = &mut Rng::with_seed(seed);
        let (matrix, before) = (support::matrix(8, 8, rng), support::pick(4, 8, rng));
        let mut failure = Repair::new(Plan::new(before.clone()).unwrap(), before[..1].to_vec());
        failure.max_moves = Some(rng.usize(..4));
        let solver = Solver::new().objective(objective).method(method);
        let repaired = solver.repair(&matrix, &Problem::new(4, rng.usize(1..4)), &failure).unwrap();
        let best = outcomes(&matrix, &repaired.problem, objective).into_iter().min();
        let found = repaired.solution.radius.map(|radius| (radius, repaired.closed.len()));
        assert_eq!((found, repaired.fewest_moves), (best, best.is_some()), "seed {seed}");
        with_moves += usize::from(!repaired.closed.is_empty());
    }
    assert!(with_moves > 100, "{with_moves}");
}

#[test]
fn a_run_with_no_budget_is_no_worse_than_its_starting_plan() {
    let (matrix, problem) = (support::scattered_matrix(24, 3), Problem::new(5, 2));
    for (objective, method) in ALGORITHMS {
        let best = Solver::new().objective(objective).solve(&matrix, &problem).unwrap();
        let mut settings = Settings::default();
        (settings.method, settings.work_limit) = (method, Some(0));
        let solver = || Solver::new().objective(objective).settings(settings.clone());
        let started = solver().start(best.plan.as_ref().unwrap()).solve(&matrix, &problem);
        assert_eq!(started.unwrap().radius, best.radius, "{objective:?} {method:?}");
        assert_ne!(solver().solve(&matrix, &problem).unwrap().radius, best.radius);
    }
}

#[test]
fn any_starting_plan_leads_to_the_optimum_within_the_side_conditions() {
    for seed in 0..2000 {
        let (Case { matrix, problem }, rng) = (support::case(seed), &mut Rng::with_seed(seed));
        let start = support::pick(rng.usize(..=matrix.sites()), matrix.sites(), rng);
        let start = Plan::new(start).unwrap();
        let solution = Solver::new().start(&start).solve(&matrix, &problem).unwrap();
        assert_eq!(solution.radius, support::optimum(&matrix, &problem), "seed {seed}");
        assert!(solution.plan.is_none_or(|plan| support::obeys(&problem, plan.sites())));
    }
}

#[test]
fn what_cannot_be_done_is_refused_before_anything_is_written() {
    let (matrix, problem) = (support::scattered_matrix(6, 0), Problem::new(3, 2));
    let refusal = |solver: Solver<'_>| solver.solve(&matrix, &problem).unwrap_err();
    let (next, paper) = (|| Solver::new().objective(Objective::Next), Method::Assignment);
    assert_eq!(refusal(Solver::new().setting(Setting::Plain)), Unsupported::Setting.into());
    assert_eq!(refusal(next().method(paper)), Unsupported::Method.into());
    assert_eq!(refusal(next().method(Method::Heuristic)), Unsupported::Method.into());

    let (mut sink, unknown) = (Vec::new(), Plan::new([Site(6)]).unwrap());
    let without = Error::from(Unsupported::Certificate);
    assert_eq!(refusal(Solver::new().objective(Objective::Next).certificate(&mut sink)), without);
    assert_eq!(refusal(Solver::new().method(paper).certificate(&mut sink)), without);
    let starting = Solver::new().start(&unknown).certificate(&mut sink);
    assert_eq!(refusal(starting), Error::UnknownSite(Site(6)));
    assert!(sink.is_empty());
}

#[test]
fn the_assignment_method_reports_its_root_bound() {
    let (matrix, mut report) = (support::scattered_matrix(12, 0), Report::default());
    let solver = Solver::new().method(Method::Assignment).report(&mut report);
    let radius = solver.solve(&matrix, &Problem::new(3, 2)).unwrap().radius;
    assert!(Some(Radius(0)) < report.root_bound && report.root_bound <= radius);
}
