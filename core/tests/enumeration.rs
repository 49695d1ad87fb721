//! Solve and repair against enumeration, with every certificate checked.

mod support;

use alphacenter_core::proof::check;
use alphacenter_core::{
    Instance, Method, MoveLimit, Plan, Precision, Problem, Radius, Repair, Settings, Site,
    Solution, Sorted, Status, certify, repair, solve,
};
use fastrand::Rng;
use support::{Case, certified};

const CASES: u64 = 2500;
const AMPLE: u64 = 64 << 20;

/// Each method and precision, with ample memory and with little.
fn variants(seed: u64) -> impl Iterator<Item = Settings> {
    let methods = [Method::Cover, Method::TreeOnly];
    let machines = [(Precision::Double, AMPLE), (Precision::Single, 64 << 10)];
    let both =
        methods.into_iter().flat_map(move |method| machines.map(|machine| (method, machine)));
    let cells = [Method::CellsOnly, Method::CellsOnly, Method::Cells].into_iter();
    both.chain(cells.zip([machines[0], machines[1], machines[1]])).map(
        move |(method, (precision, memory_limit))| {
            let mut settings = Settings::default();
            (settings.method, settings.precision) = (method, precision);
            (settings.memory_limit, settings.seed) = (memory_limit, seed);
            settings
        },
    )
}

fn assert_exact(
    solution: &Solution,
    instance: &dyn Instance,
    problem: &Problem,
    best: Option<Radius>,
    label: &str,
) {
    assert_eq!((solution.radius, solution.stop), (best, None), "{label}");
    match &solution.plan {
        Some(plan) => {
            assert_eq!(
                (solution.status, Some(solution.lower_bound)),
                (Status::Optimal, best),
                "{label}"
            );
            assert!(support::obeys(problem, plan.sites()), "{label}");
            assert_eq!(support::radius(instance, problem.alpha, plan.sites()), best, "{label}");
        }
        None => assert_eq!(solution.status, Status::Infeasible, "{label}"),
    }
}

#[test]
fn solve_finds_the_optimum() {
    let (mut infeasible, mut branched) = (0, 0);
    for seed in 0..CASES {
        let Case { matrix, problem } = support::case(seed);
        let best = support::optimum(&matrix, &problem);
        let sorted = Sorted::new(matrix.clone()).unwrap();
        infeasible += u32::from(best.is_none());
        for settings in variants(seed) {
            for instance in [&matrix as &dyn Instance, &sorted] {
                let solution = certified(instance, &problem, &settings);
                assert_exact(&solution, instance, &problem, best, &format!("{settings:?}"));
                branched += u32::from(solution.statistics.nodes > 2);
            }
        }
    }
    assert!(
        infeasible > 100 && branched > 500,
        "too tame: {infeasible} infeasible, {branched} branched"
    );
}

#[test]
fn heuristic_gives_a_valid_plan_and_a_true_bound() {
    let (mut feasible, mut reached) = (0, 0);
    for seed in 0..CASES {
        let Case { matrix, problem } = support::case(seed);
        let mut settings = Settings::default();
        settings.method = Method::Heuristic;
        let solution = certified(&matrix, &problem, &settings);
        let Some(best) = support::optimum(&matrix, &problem) else {
            assert_eq!(solution.plan, None, "seed {seed}");
            continue;
        };
        assert!(
            solution.lower_bound <= best && solution.status != Status::Infeasible,
            "seed {seed}"
        );
        if let Some(plan) = &solution.plan {
            assert!(support::obeys(&problem, plan.sites()), "seed {seed}");
            assert_eq!(support::radius(&matrix, problem.alpha, plan.sites()), solution.radius);
        }
        feasible += 1;
        reached += u32::from(solution.radius == Some(best));
    }
    assert!(reached * 100 >= feasible * 98, "{reached} of {feasible}");
}

#[test]
fn repair_finds_the_optimum_with_the_fewest_moves() {
    let (mut moved, mut short) = (0, 0);
    for seed in 0..CASES {
        let Case { matrix, problem } = support::case(seed);
        let (rng, sites) = (&mut Rng::with_seed(!seed), matrix.sites());
        let old = support::pick(problem.p, sites, rng);
        let mut failure = Repair::new(
            Plan::new(old.clone()).unwrap(),
            support::pick(rng.usize(..=2), sites, rng),
        );
        failure.failed.push(old[0]);
        failure.max_moves = [Some(0), Some(1), Some(2), None][rng.usize(..4)];

        let is_usable =
            |site: &Site| !failure.failed.contains(site) && !problem.exclude.contains(site);
        let usable = Site::all(sites).filter(is_usable).count();
        let mut posed = Problem::new(problem.p.min(usable), problem.alpha);
        posed.keep = problem.keep.iter().copied().filter(is_usable).collect();
        posed.exclude = Site::all(sites).filter(|site| !is_usable(site)).collect();
        let survivors = old.iter().copied().filter(is_usable).collect();
        posed.move_limit =
            Some(MoveLimit { sites: survivors, max_moves: failure.max_moves.unwrap_or(sites) });
        let plans = support::plans(&matrix, &posed);
        let best = plans.iter().map(|(radius, open)| (*radius, support::moves(&posed, open))).min();
        moved += u32::from(best.is_some_and(|(_, moves)| moves > 0));
        short += u32::from(usable < problem.p);

        for settings in variants(seed) {
            let label = format!("{settings:?}");
            let mut certificate = Vec::new();
            let repaired =
                certify::repair(&matrix, &problem, &failure, &settings, &mut (), &mut certificate)
                    .unwrap();
            let plain = repair(&matrix, &problem, &failure, &settings, &mut ()).unwrap();
            assert_eq!(plain.solution.radius, repaired.solution.radius, "{label}");
            // In little memory, a certificate's buffers are taken from the budget.
            assert!(settings.memory_limit < AMPLE || plain == repaired, "{label}");
            assert_eq!(
                check(&matrix, &repaired.problem, certificate),
                Ok(support::claim(&repaired.solution)),
                "{label}"
            );
            assert_exact(
                &repaired.solution,
                &matrix,
                &posed,
                best.map(|(radius, _)| radius),
                &label,
            );
            if let (Some(plan), Some((_, moves))) = (&repaired.solution.plan, best) {
                assert_eq!(
                    (repaired.closed.len(), repaired.fewest_moves),
                    (moves, true),
                    "{label}"
                );
                let stayed =
                    old.iter().filter(|site| is_usable(site) && !repaired.closed.contains(site));
                assert_eq!(
                    &Plan::new(stayed.chain(&repaired.opened).copied()).unwrap(),
                    plan,
                    "{label}"
                );
            }
        }
    }
    assert!(moved > 200 && short > 100, "too tame: {moved} with moves, {short} short of sites");
}

/// Too large to enumerate, so the variants check each other, on trees of real depth.
#[test]
fn variants_agree_on_larger_instances() {
    for seed in 0..12 {
        let (matrix, alpha) = (support::scattered_matrix(40, seed), 1 + seed as usize % 4);
        let problem = Problem::new(alpha + 3 + seed as usize / 2, alpha);
        let best = solve(&matrix, &problem, &Settings::default(), &mut ()).unwrap().radius;
        for mut settings in variants(seed) {
            settings.memory_limit = settings.memory_limit.max(48 << 10);
            let solution = certified(&matrix, &problem, &settings);
            assert_exact(&solution, &matrix, &problem, best, &format!("{settings:?}"));
        }
    }
}
