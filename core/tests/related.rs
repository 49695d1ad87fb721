//! The related objectives against enumeration, and how the three problems bound each other
//! (Theorem 1 and the two examples that follow it in Gaar, Joosten and Sinnl).

mod support;

use alphacenter_core::related::{self, Objective};
use alphacenter_core::{
    Customer, Distance, Error, Instance, Method, OwnedMatrix, Problem, Radius, Settings, Site,
    Status, root_bound, solve,
};
use fastrand::Rng;

/// The radius of `open`, straight from the definitions.
fn radius(
    matrix: &OwnedMatrix,
    objective: Objective,
    alpha: usize,
    open: &[Site],
) -> Option<Radius> {
    let length = |from: u32, to: Site| {
        Some(matrix.distance(Customer(from), to)).filter(|d| d.is_route()).map(|d| u64::from(d.0))
    };
    (0..matrix.sites() as u32).try_fold(Radius(0), |largest, place| {
        let mut lengths: Vec<u64> = open.iter().filter_map(|&site| length(place, site)).collect();
        lengths.sort_unstable();
        let cost = match objective {
            Objective::Neighbor if open.contains(&Site(place)) => 0,
            Objective::Neighbor => *lengths.get(alpha - 1)?,
            _ => {
                let least = *lengths.first()?;
                let firsts = open.iter().filter(|&&site| length(place, site) == Some(least));
                let pairs = firsts.flat_map(|first| {
                    open.iter()
                        .filter(move |&second| second != first)
                        .map(|&second| length(first.0, second))
                });
                least + pairs.flatten().min()?
            }
        };
        Some(largest.max(Radius(cost)))
    })
}

#[test]
fn both_objectives_agree_with_enumeration() {
    let mut feasible = 0;
    for seed in 0..800 {
        let support::Case { matrix, problem } = support::case(seed);
        let sites = matrix.sites();
        let matrix = support::matrix(sites, sites, &mut Rng::with_seed(seed));
        let flat = OwnedMatrix::<u32>::from_fn(1, sites, |_, _| Distance(0)).unwrap();
        let allowed = support::plans(&flat, &problem);
        let mut settings = Settings::default();
        settings.method = [Method::Cover, Method::TreeOnly][seed as usize % 2];
        for objective in [Objective::Neighbor, Objective::Next].into_iter().take(problem.p) {
            let best = allowed
                .iter()
                .filter_map(|(_, open)| radius(&matrix, objective, problem.alpha, open))
                .min();
            let solution =
                related::solve(&matrix, &problem, objective, &settings, &mut ()).unwrap();
            let status = if best.is_some() { Status::Optimal } else { Status::Infeasible };
            assert_eq!(
                (solution.radius, solution.status),
                (best, status),
                "seed {seed}, {objective:?}"
            );
            if let Some(plan) = solution.plan {
                assert!(support::obeys(&problem, plan.sites()));
                assert_eq!(radius(&matrix, objective, problem.alpha, plan.sites()), best);
                assert_eq!(
                    related::score(&matrix, objective, problem.alpha, &plan).unwrap().radius,
                    best
                );
                feasible += 1;
            }
        }
    }
    assert!(feasible > 1000);
}

#[test]
fn a_stopped_run_keeps_its_plan_and_a_true_bound() {
    let (matrix, problem) = (support::scattered_matrix(24, 0), Problem::new(5, 2));
    for objective in [Objective::Neighbor, Objective::Next] {
        let mut settings = Settings::default();
        let whole = related::solve(&matrix, &problem, objective, &settings, &mut ()).unwrap();
        settings.work_limit = Some(whole.statistics.work / 2);
        let cut = related::solve(&matrix, &problem, objective, &settings, &mut ()).unwrap();
        assert_eq!(cut.status, Status::Feasible);
        assert!(cut.lower_bound <= whole.lower_bound && cut.radius >= whole.radius);
    }
}

#[test]
fn customers_must_be_the_sites() {
    let matrix = OwnedMatrix::<u32>::from_fn(2, 3, |_, _| Distance(1)).unwrap();
    let refused = related::solve(
        &matrix,
        &Problem::new(2, 2),
        Objective::Next,
        &Settings::default(),
        &mut (),
    );
    assert_eq!(refused, Err(Error::NotSquare));
}

/// The optimum under a related objective or, for `None`, under our own.
fn optimum(matrix: &OwnedMatrix, objective: Option<Objective>, p: usize, alpha: usize) -> u64 {
    let (problem, settings) = (Problem::new(p, alpha), Settings::default());
    let solution = match objective {
        Some(objective) => related::solve(matrix, &problem, objective, &settings, &mut ()),
        None => solve(matrix, &problem, &settings, &mut ()),
    };
    solution.unwrap().radius.unwrap().0
}

#[test]
fn the_problems_bound_each_other() {
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let (count, kind) = (rng.usize(4..10), seed % 3);
        let grid: Vec<[u32; 2]> = (0..count).map(|_| [rng.u32(..20), rng.u32(..20)]).collect();
        let matrix = OwnedMatrix::from_fn(count, count, |from, to| {
            let ([a, b], [c, d]) = (grid[from.index()], grid[to.index()]);
            Distance(match kind {
                0 => a.abs_diff(c) + b.abs_diff(d),
                1 if from.0 == to.0 => 0,
                _ => rng.u32(..30),
            })
        });
        let (matrix, p) = (matrix.unwrap(), rng.usize(2..count));
        let closest: Vec<u64> = (1..=p).map(|alpha| optimum(&matrix, None, p, alpha)).collect();
        let neighbor: Vec<u64> =
            (1..=p).map(|alpha| optimum(&matrix, Some(Objective::Neighbor), p, alpha)).collect();
        let next = optimum(&matrix, Some(Objective::Next), p, 2);
        assert!(closest[0] <= next && closest.is_sorted() && neighbor.is_sorted(), "seed {seed}");
        assert!(neighbor.iter().zip(&closest).all(|(neighbor, closest)| neighbor <= closest));
        let (has_zero_diagonal, obeys_triangles) = (kind <= 1, kind == 0);
        assert!(!has_zero_diagonal || closest[0] <= neighbor[0], "seed {seed}");
        assert!(!obeys_triangles || neighbor[1] <= next, "seed {seed}");
    }
}

#[test]
fn three_neighbors_can_cost_less_or_more_than_the_others() {
    let optima = |places: &[(f64, f64)], p| {
        let matrix = OwnedMatrix::from_fn(places.len(), places.len(), |from, to| {
            let ((a, b), (c, d)) = (places[from.index()], places[to.index()]);
            Distance(((a - c).hypot(b - d) * 1000.0).round() as u32)
        });
        [(Some(Objective::Neighbor), 3), (Some(Objective::Next), 2), (None, 2)]
            .map(|(objective, alpha)| optimum(matrix.as_ref().unwrap(), objective, p, alpha))
    };
    assert_eq!(optima(&[(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)], 3), [1414, 2000, 2000]);
    assert_eq!(
        optima(&[(0.0, 2.0), (0.0, 1.0), (0.0, 0.0), (4.0, 0.0), (4.0, 1.0), (4.0, 2.0)], 4),
        [4000, 2000, 2000]
    );
}

#[test]
fn the_root_bound_lies_between_the_trivial_bound_and_the_optimum() {
    let (mut above_trivial, mut below_optimum) = (0, 0);
    for seed in 0..1000 {
        let support::Case { matrix, problem } = support::case(seed);
        let bound = root_bound(&matrix, &problem, &Settings::default(), &mut ()).unwrap();
        let Some(best) = support::optimum(&matrix, &problem) else { continue };
        let usable: Vec<Site> =
            Site::all(matrix.sites()).filter(|site| !problem.exclude.contains(site)).collect();
        let trivial = support::radius(&matrix, problem.alpha, &usable);
        assert!(
            bound.stop.is_none() && trivial <= bound.radius && bound.radius <= Some(best),
            "seed {seed}"
        );
        above_trivial += u32::from(bound.radius > trivial);
        below_optimum += u32::from(bound.radius < Some(best));
    }
    assert!(above_trivial > 100 && below_optimum > 10, "{above_trivial}, {below_optimum}");
}
