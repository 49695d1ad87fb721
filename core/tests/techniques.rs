//! The techniques check each other on instances too large to enumerate, and stopped runs certify
//! bounds that rise.

mod support;

use alphacenter_core::{
    Distance, Instance, Method, MoveLimit, OwnedMatrix, Problem, Settings, Site, Status, Stop,
    root_bound,
};
use fastrand::Rng;
use support::{certified, scatter, scattered_matrix};

fn by(method: Method) -> Settings {
    let mut settings = Settings::default();
    (settings.method, settings.break_ties) = (method, false);
    settings
}

fn with_conditions(mut problem: Problem, sites: usize, rng: &mut Rng) -> Problem {
    let mut shuffled = support::pick(sites, sites, rng);
    problem.exclude = shuffled.split_off(sites - rng.usize(..sites / 4));
    problem.keep = shuffled[..rng.usize(..3)].to_vec();
    if rng.bool() {
        let current = support::pick(problem.p - 2, sites, rng);
        problem.move_limit = Some(MoveLimit { sites: current, max_moves: rng.usize(..4) });
    }
    problem
}

/// The large scale needs rounding to 16 bits, and the offset leaves every sum within that rounding.
#[test]
fn the_cell_search_and_the_lp_agree() {
    for seed in 0..48 {
        let (points, rng) = (scatter(70, seed), &mut Rng::with_seed(seed));
        let (scale, offset) = [(1, 0), (100_000, 0), (1, 1 << 24)][seed as usize % 3];
        let distance = |from, to| Distance(points.distance(from, to).0 * scale + offset);
        let matrix: OwnedMatrix = OwnedMatrix::from_fn(70, 50, distance).unwrap();
        let problem = with_conditions(Problem::new(rng.usize(4..=7), rng.usize(1..=4)), 50, rng);
        let [cells, lp] = [Method::CellsOnly, Method::TreeOnly]
            .map(|method| certified(&matrix, &problem, &by(method)));
        assert_eq!(
            (cells.status, cells.radius, cells.stop),
            (lp.status, lp.radius, None),
            "{seed}"
        );
        assert!(cells.plan.is_none_or(|plan| support::obeys(&problem, plan.sites())));
    }
}

/// The small cells then have no rows of their own, in the solver or in the checker.
#[test]
fn the_cell_search_proves_the_same_with_little_memory() {
    let (points, problem) = (scatter(9000, 1), Problem::new(3, 2));
    let mut settings = by(Method::CellsOnly);
    let ample = certified(&points, &problem, &settings);
    settings.memory_limit = 4 << 20;
    let short = certified(&points, &problem, &settings);
    assert_eq!((short.status, short.radius), (Status::Optimal, ample.radius));
    assert!(short.statistics.peak_memory <= settings.memory_limit);
}

/// With little memory the LP does not reduce its problem.
#[test]
fn dominance_keeps_the_optimum() {
    for seed in 0..40 {
        let (matrix, rng) = (scattered_matrix(60, seed), &mut Rng::with_seed(seed));
        let problem = with_conditions(Problem::new(rng.usize(4..20), 1), 60, rng);
        let mut settings = by([Method::TreeOnly, Method::Cover][seed as usize % 2]);
        let reduced = certified(&matrix, &problem, &settings);
        settings.memory_limit = 1 << 20;
        let whole = certified(&matrix, &problem, &settings);
        assert_eq!((reduced.radius, reduced.stop), (whole.radius, None), "{seed}");
    }
}

#[test]
fn the_root_bound_does_not_rest_on_the_reductions_at_another_radius() {
    for seed in 0..20 {
        let (matrix, problem) = (scattered_matrix(60, seed), Problem::new(8, 1));
        let [reduced, whole] = [64 << 20, 1 << 20].map(|memory_limit| {
            let mut settings = Settings::default();
            settings.memory_limit = memory_limit;
            root_bound(&matrix, &problem, &settings, &mut ()).unwrap().radius
        });
        assert_eq!(reduced, whole, "{seed}");
    }
}

#[test]
fn a_longer_run_certifies_a_higher_bound() {
    let (matrix, mut problem) = (support::tangle(70, 1), Problem::new(12, 2));
    problem.exclude = vec![Site(3)];
    let root =
        root_bound(&matrix, &problem, &Settings::default(), &mut ()).unwrap().radius.unwrap();
    for method in [Method::Cover, Method::CellsOnly] {
        let [short, long] = [20_000_000, 1_500_000_000].map(|work| {
            let mut settings = by(method);
            settings.work_limit = Some(work);
            certified(&matrix, &problem, &settings)
        });
        assert_eq!(short.stop, Some(Stop::WorkLimit));
        assert!(short.lower_bound < long.lower_bound, "{short:?} {long:?}");
        assert!(method != Method::Cover || root < long.lower_bound, "{root:?} {long:?}");
    }
}
