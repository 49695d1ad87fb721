//! A share of the demand, against enumeration.

mod support;

use alphacenter_core::proof::{Claim, Refusal, check, check_all};
use alphacenter_core::{
    Customer, Distance, Error, Instance, Method, Objective, OwnedMatrix, Plan, Problem, Radius,
    Repair, Settings, Share, Site, Solution, Solver, Status, Unsupported, assess, root_bound,
};
use fastrand::Rng;
use support::{Case, certified, claim, moves, obeys, pick, scatter, scattered_matrix, tangle};

/// A case with any side conditions, whose weights are equal, partly zero, or far apart.
fn case(seed: u64) -> Case {
    let (Case { matrix, mut problem }, mut rng) = (support::case(seed), Rng::with_seed(!seed));
    let (customers, cut) = (matrix.customers(), [0, 0, 30, 70][rng.usize(..4)]);
    let distance = |customer, site| {
        if rng.u8(..100) < cut { Distance::NO_ROUTE } else { matrix.distance(customer, site) }
    };
    let matrix = OwnedMatrix::from_fn(customers, matrix.sites(), distance).unwrap();
    problem.best_effort = rng.u8(..3) == 0;
    problem.ignore =
        Customer::all(customers).filter(|_| seed.is_multiple_of(4) && rng.u8(..3) == 0).collect();
    let weights: &[u32] = match seed % 5 {
        0 => &[],
        1 => &[0, 0, 1],
        2 => &[5, 25, 125, 1000],
        3 => &[0, 1, 7, u32::MAX],
        _ => &[1 << 20, (1 << 20) + 1, (1 << 20) - 1],
    };
    problem.demand = (0..customers).filter_map(|_| rng.choice(weights).copied()).collect();
    let whole = [2, 3, 4, 10, 100, u32::MAX][rng.usize(..6)];
    problem.serve = Share::new(rng.u32(whole / 2..whole), whole).unwrap();
    Case { matrix, problem }
}

fn weight(problem: &Problem, customer: Customer) -> u128 {
    problem.demand.get(customer.index()).map_or(1, |&weight| weight.into())
}

/// Each customer that is not ignored, with its need, and its α-distance if that is met.
fn totals(case: &Case, open: &[Site]) -> Vec<(Customer, usize, Option<u64>)> {
    let Case { matrix, problem } = case;
    let total = |customer| {
        let routes = |wanted: &dyn Fn(&Site) -> bool| -> Vec<u64> {
            let distances =
                Site::all(matrix.sites()).filter(wanted).map(|at| matrix.distance(customer, at));
            distances.filter(|far| far.is_route()).map(|far| far.0.into()).collect()
        };
        let usable = routes(&|site| !problem.exclude.contains(site)).len();
        let need = if problem.best_effort { usable.min(problem.alpha) } else { problem.alpha };
        let mut near = routes(&|site| open.contains(site));
        near.sort_unstable();
        (customer, need, near.get(..need).filter(|_| need > 0).map(|near| near.iter().sum()))
    };
    Customer::all(matrix.customers())
        .filter(|who| !problem.ignore.contains(who))
        .map(total)
        .collect()
}

/// The least radius that holds for the share, straight from the definition.
fn radius(case: &Case, open: &[Site]) -> Option<Radius> {
    let (totals, (part, whole)) = (totals(case, open), case.problem.serve.fraction());
    let weigh = |wanted: &dyn Fn(usize, Option<u64>) -> bool| -> u128 {
        let chosen = totals.iter().filter(|&&(_, need, total)| wanted(need, total));
        chosen.map(|&(customer, ..)| weight(&case.problem, customer)).sum()
    };
    let holds = |&radius: &u64| {
        let beyond = weigh(&|_, total| total.is_none_or(|total| total > radius));
        beyond * u128::from(whole) <= weigh(&|_, _| true) * u128::from(whole - part)
            || beyond == weigh(&|need, _| need == 0)
    };
    totals.iter().filter_map(|&(.., total)| total).chain([0]).filter(holds).min().map(Radius)
}

fn allowed(Case { matrix, problem }: &Case) -> impl Iterator<Item = Vec<Site>> {
    (0u32..1 << matrix.sites())
        .filter(|mask| mask.count_ones() as usize == problem.p)
        .map(|mask| Site::all(matrix.sites()).filter(|site| mask >> site.0 & 1 == 1).collect())
        .filter(|open: &Vec<_>| obeys(problem, open))
}

fn optimum(case: &Case) -> Option<Radius> {
    allowed(case).filter_map(|open| radius(case, &open)).min()
}

/// Checks the radius, the moves if they count, and the certificate.
#[track_caller]
fn assert_best(case: &Case, solution: &Solution, certificate: Vec<u8>, by_moves: bool) {
    let Case { matrix, problem } = case;
    let rank = |open: &[Site]| Some((radius(case, open)?, by_moves.then(|| moves(problem, open))));
    let proven = check(matrix, problem, certificate);
    if let Some(plan) = &solution.plan {
        assert!(obeys(problem, plan.sites()), "{case:?}");
        assert_eq!(assess(matrix, problem, plan).unwrap().radius, solution.radius, "{case:?}");
    }
    let Some(best) = allowed(case).filter_map(|open| rank(&open)).min() else {
        let has_plan = problem.best_effort && allowed(case).next().is_some();
        let status = if has_plan { Status::Feasible } else { Status::Infeasible };
        return assert_eq!((solution.status, proven), (status, Ok(Claim::Infeasible)), "{case:?}");
    };
    assert_eq!(rank(solution.plan.as_ref().unwrap().sites()), Some(best), "{case:?}");
    assert_eq!((solution.status, solution.radius), (Status::Optimal, Some(best.0)), "{case:?}");
    assert_eq!(proven, Ok(claim(solution)), "{case:?}");
}

#[test]
fn solving_agrees_with_enumeration_under_each_method() {
    for seed in 0..2400 {
        let (case, mut certificate) = (case(seed), Vec::new());
        let method = [Method::Cover, Method::CellsOnly, Method::TreeOnly][seed as usize % 3];
        let solver = Solver::new().method(method).certificate(&mut certificate);
        let solution = solver.solve(&case.matrix, &case.problem).unwrap();
        assert_best(&case, &solution, certificate, false);
    }
}

#[test]
fn repairs_agree_with_enumeration() {
    for seed in 0..1500 {
        let (Case { matrix, problem }, rng) = (case(seed), &mut Rng::with_seed(seed));
        let plan = Plan::new(pick(problem.p, matrix.sites(), rng)).unwrap();
        let mut repair = Repair::new(plan, pick(rng.usize(..3), matrix.sites(), rng));
        repair.max_moves = [Some(0), Some(1), Some(2), None][rng.usize(..4)];
        let mut certificate = Vec::new();
        let solver = Solver::new().certificate(&mut certificate);
        let repaired = solver.repair(&matrix, &problem, &repair).unwrap();
        let case = Case { matrix, problem: repaired.problem };
        assert_best(&case, &repaired.solution, certificate, true);
    }
}

#[test]
fn the_fewest_sites_agree_with_enumeration() {
    for seed in 0..400 {
        let mut case = case(seed);
        let Some(standard) = optimum(&case) else { continue };
        let mut certificate = Vec::new();
        let solver = Solver::new().certificate(&mut certificate);
        let fewest = solver.fewest_sites(&case.matrix, &case.problem, standard).unwrap();
        let least = case.problem.alpha.max(case.problem.keep.len());
        let meets = |&p: &usize| {
            case.problem.p = p;
            optimum(&case).is_some_and(|radius| radius <= standard)
        };
        assert_eq!((Some(fewest.problem.p), fewest.fewest_sites), ((least..14).find(meets), true));
        assert_eq!(fewest.solution.radius, optimum(&case), "{case:?}");
        let claims = check_all(&case.matrix, &fewest.problem, certificate).unwrap();
        let is_refuted = |claim| !matches!(claim, Claim::LowerBound(bound) if bound <= standard);
        assert!(
            claims.with_one_site_fewer.map_or(fewest.problem.p == least, is_refuted),
            "{case:?}"
        );
    }
}

#[test]
fn a_plan_is_assessed_by_the_definition() {
    for seed in 0..1500 {
        let case = case(seed);
        let Some(open) = allowed(&case).last() else { continue };
        let assessed =
            assess(&case.matrix, &case.problem, &Plan::new(open.clone()).unwrap()).unwrap();
        assert_eq!(assessed.misses_needs, radius(&case, &open).is_none(), "{case:?}");
        let Some(radius) = radius(&case, &open) else { continue };
        let totals = totals(&case, &open);
        let beyond = totals.iter().filter(|(.., total)| total.is_none_or(|total| total > radius.0));
        let beyond: Vec<_> = beyond.map(|&(customer, ..)| customer).collect();
        assert_eq!((assessed.radius, &assessed.beyond), (Some(radius), &beyond), "{case:?}");
        assert_eq!(assessed.left_out.len(), beyond.len() + case.problem.ignore.len());
        let farthest = totals.iter().filter_map(|&(.., total)| total).max();
        assert_eq!(assessed.farthest.map(|(_, total)| total.0), farthest);
    }
}

#[test]
fn ties_go_to_the_least_mean_of_everyone_who_is_served() {
    let mut misses = 0;
    for seed in 0..200 {
        let mut problem = Problem::new(3 + seed as usize % 2, 1 + seed as usize % 3);
        problem.serve = Share::new(3, 5).unwrap();
        let points = scattered_matrix(12, seed);
        let coarse = |customer, site| Distance(points.distance(customer, site).0 / 1000);
        let case = Case { matrix: OwnedMatrix::from_fn(12, 12, coarse).unwrap(), problem };
        let rank = |open: &[Site]| {
            (radius(&case, open), totals(&case, open).iter().map(|it| it.2).sum::<Option<u64>>())
        };
        let plan = Solver::new().solve(&case.matrix, &case.problem).unwrap().plan.unwrap();
        misses += usize::from(Some(rank(plan.sites())) != allowed(&case).map(|it| rank(&it)).min());
    }
    assert!(misses <= 2, "{misses} plans do not have the least mean");
}

fn many_sites(p: usize, alpha: usize) -> Problem {
    let mut problem = Problem::new(p, alpha);
    problem.serve = Share::new(9, 10).unwrap();
    problem.demand = (0..150).map(|customer| 1 + customer % 7).collect();
    problem
}

fn limited(work: u64) -> Settings {
    let mut settings = Settings::default();
    settings.work_limit = Some(work);
    settings
}

#[test]
fn the_covering_rows_give_a_certified_bound_for_many_sites() {
    let matrix = scattered_matrix(150, 1);
    for (alpha, least) in [(1, 0.93), (2, 0.85), (3, 0.8)] {
        let mut problem = many_sites(24, alpha);
        let solution = certified(&matrix, &problem, &limited(1 << 28));
        let reached = solution.lower_bound.0 as f64 / solution.radius.unwrap().0 as f64;
        assert!(reached > least, "α = {alpha}: {solution:?}");
        let sites = Site::all(24).collect();
        problem.move_limit = Some(alphacenter_core::MoveLimit { sites, max_moves: 10 });
        (problem.keep, problem.exclude) = (vec![Site(3), Site(90)], vec![Site(4), Site(91)]);
        assert!(certified(&matrix, &problem, &limited(1 << 28)).lower_bound > solution.lower_bound);
    }
}

#[test]
fn every_limit_leaves_a_certified_bound_and_a_true_radius() {
    let (matrix, problem) = (scattered_matrix(150, 2), many_sites(5, 2));
    let optimum = certified(&matrix, &problem, &Settings::default()).radius.unwrap();
    for step in 0..24 {
        let mut settings = limited(1 << (5 + step));
        (settings.threads, settings.memory_limit) = (1 + step % 2, 1 << (12 + step * 7 % 15));
        let solution = certified(&matrix, &problem, &settings);
        assert!(solution.lower_bound <= optimum, "{settings:?}");
        let radius = solution.plan.map(|plan| assess(&matrix, &problem, &plan).unwrap().radius);
        assert_eq!(radius.flatten(), solution.radius);
    }
}

#[test]
fn an_instance_too_large_for_its_lists_is_searched_on_samples() {
    let (points, mut problem) = (scatter(1500, 3), Problem::new(6, 2));
    problem.serve = Share::new(9, 10).unwrap();
    let mut settings = limited(1 << 29);
    settings.method = Method::Heuristic;
    let whole = certified(&points, &problem, &settings).radius.unwrap();
    settings.memory_limit = 2 << 20;
    let sampled = certified(&points, &problem, &settings).radius.unwrap();
    assert!(sampled.0 < whole.0 * 21 / 20, "{sampled:?} against {whole:?}");
}

/// The problem of a stored certificate: by cells if it is solved, and by weights if it is stopped.
fn stored(p: usize) -> (OwnedMatrix, Problem) {
    let mut problem = Problem::new(p, 2);
    problem.demand = (0..36).map(|customer| customer % 5).collect();
    (problem.serve, problem.ignore) = (Share::new(4, 5).unwrap(), vec![Customer(7)]);
    (tangle(24, 5), problem)
}

const BY_CELLS: &[u8] = include_bytes!("golden/certificate-2-share-cells.bin");
const BY_WEIGHTS: &[u8] = include_bytes!("golden/certificate-2-share-weights.bin");

/// Where the claim of a certificate for [`stored`] stands.
fn claim_at(certificate: &[u8], bound: u64) -> usize {
    certificate.windows(8).position(|bytes| bytes == bound.to_le_bytes()).unwrap()
}

#[test]
fn stored_certificates_are_accepted_for_their_problem_alone() {
    for (certificate, p, bound) in GOLDEN {
        let (matrix, problem) = stored(p);
        let checked = |problem: &Problem| check(&matrix, problem, certificate.iter().copied());
        assert_eq!(checked(&problem), Ok(Claim::LowerBound(Radius(bound))));
        let changes: [fn(&mut Problem); 3] = [
            |problem| problem.serve = Share::ALL,
            |problem| problem.serve = Share::new(3, 5).unwrap(),
            |problem| problem.demand[1] = 0,
        ];
        for change in changes {
            let mut other = problem.clone();
            change(&mut other);
            assert_eq!(checked(&other), Err(Refusal::OtherProblem));
        }
    }
}

/// Each with its p and its bound.
const GOLDEN: [(&[u8], usize, u64); 2] = [(BY_CELLS, 3, 696), (BY_WEIGHTS, 9, 249)];

#[test]
fn no_change_to_a_certificate_proves_too_much() {
    let mut rng = Rng::with_seed(0);
    for (certificate, p, bound) in GOLDEN {
        let (matrix, problem) = stored(p);
        let optimum = Solver::new().solve(&matrix, &problem).unwrap().radius.unwrap();
        let (at, mut raised) = (claim_at(certificate, bound), certificate.to_vec());
        raised[at..at + 8].copy_from_slice(&(optimum.0 + 1).to_le_bytes());
        for changes in (0..3000).map(|round| round % 4) {
            let mut changed = raised.clone();
            (0..changes).for_each(|_| changed[rng.usize(at + 8..raised.len())] = rng.u8(..));
            assert!(check(&matrix, &problem, changed).is_err());
        }
    }
}

#[test]
fn a_proof_for_everyone_is_no_proof_for_a_share() {
    let (matrix, share) = stored(3);
    let mut everyone = share.clone();
    everyone.serve = Share::ALL;
    for method in [Method::TreeOnly, Method::CellsOnly] {
        let mut proof = Vec::new();
        let solver = Solver::new().method(method).certificate(&mut proof);
        let bound = solver.solve(&matrix, &everyone).unwrap().lower_bound.0;
        let header = &BY_CELLS[..claim_at(BY_CELLS, GOLDEN[0].2)];
        let forged = [header, &proof[claim_at(&proof, bound)..]].concat();
        assert!(check(&matrix, &share, forged).is_err());
    }
}

#[test]
fn what_cannot_serve_a_share_refuses_it() {
    let (matrix, problem) = (scattered_matrix(150, 0), many_sites(5, 2));
    let refusal = Some(Error::Unsupported(Unsupported::Share));
    let solvers =
        [Solver::new().objective(Objective::Neighbor), Solver::new().method(Method::Assignment)];
    for solver in solvers {
        assert_eq!(solver.solve(&matrix, &problem).err(), refusal);
    }
    assert_eq!(root_bound(&matrix, &problem, &Settings::default(), &mut ()).err(), refusal);
}
