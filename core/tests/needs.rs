//! Ignored customers, best effort, the fewest sites and ties, each against enumeration.

mod support;

use alphacenter_core::proof::{Claim, Refusal, check, check_all};
use alphacenter_core::{
    Customer, Distance, Error, Instance, Method, Metric, Objective, OwnedMatrix, Plan, Point,
    Points, Problem, Radius, Repair, Settings, Site, Solution, Solver, Status, Unsupported, assess,
    root_bound,
};
use fastrand::Rng;
use support::{Case, claim, moves, obeys, pick, scatter, tangle};

/// A case with demand, mostly with few routes, and with ignored customers, best effort or both.
fn case(seed: u64) -> Case {
    let (Case { matrix, mut problem }, mut rng) = (support::case(seed), Rng::with_seed(!seed));
    let (customers, cut) = (matrix.customers(), [0, 30, 60, 85][rng.usize(..4)]);
    let distance = |customer, site| {
        if rng.u8(..100) < cut { Distance::NO_ROUTE } else { matrix.distance(customer, site) }
    };
    let matrix = OwnedMatrix::from_fn(customers, matrix.sites(), distance).unwrap();
    problem.best_effort = !seed.is_multiple_of(3);
    problem.ignore = Customer::all(customers).filter(|_| seed % 3 < 2 && rng.bool()).collect();
    problem.demand = (0..customers).map(|_| [0, 1, 7, u32::MAX][rng.usize(..4)]).collect();
    Case { matrix, problem }
}

/// The radius of `open`, and its sum of demand times α-distance, if it meets every need.
fn value(instance: &dyn Instance, problem: &Problem, open: &[Site]) -> Option<(Radius, u128)> {
    let mut customers = Customer::all(instance.customers()).filter(|i| !problem.ignore.contains(i));
    customers.try_fold((Radius(0), 0), |(radius, sum), customer| {
        let routes = |wanted: &dyn Fn(&Site) -> bool| -> Vec<u64> {
            let sites = Site::all(instance.sites()).filter(wanted);
            let distances = sites.map(|site| instance.distance(customer, site));
            distances.filter(|far| far.is_route()).map(|far| far.0.into()).collect()
        };
        let usable = routes(&|site| !problem.exclude.contains(site)).len();
        let need = if problem.best_effort { usable.min(problem.alpha) } else { problem.alpha };
        let mut near = routes(&|site| open.contains(site));
        near.sort_unstable();
        let total: u64 = near.get(..need)?.iter().sum();
        let weighted = u128::from(total) * u128::from(problem.demand[customer.index()]);
        Some((radius.max(Radius(total)), sum + weighted))
    })
}

fn allowed(instance: &dyn Instance, problem: &Problem) -> impl Iterator<Item = Vec<Site>> {
    let sites = instance.sites();
    (0u32..1 << sites)
        .filter(|mask| mask.count_ones() as usize == problem.p)
        .map(move |mask| Site::all(sites).filter(|site| mask >> site.0 & 1 == 1).collect())
        .filter(|open: &Vec<_>| obeys(problem, open))
}

/// A plan's radius, then its moves if they count, then its weighted sum.
fn rank(instance: &dyn Instance, problem: &Problem, open: &[Site], by_moves: bool) -> Option<Rank> {
    let moves = if by_moves { moves(problem, open) } else { 0 };
    value(instance, problem, open).map(|(radius, sum)| (radius, moves, sum))
}

type Rank = (Radius, usize, u128);

fn best(instance: &dyn Instance, problem: &Problem, by_moves: bool) -> Option<Rank> {
    allowed(instance, problem).filter_map(|open| rank(instance, problem, &open, by_moves)).min()
}

/// Checks the solution and its certificate. Returns whether it has the least mean too.
#[track_caller]
fn assert_best(case: &Case, solution: &Solution, certificate: Vec<u8>, by_moves: bool) -> bool {
    let Case { matrix, problem } = case;
    let proven = check(matrix, problem, certificate);
    let open = solution.plan.as_ref().map(Plan::sites);
    assert!(open.is_none_or(|open| obeys(problem, open)), "{case:?}");
    let Some(best) = best(matrix, problem, by_moves) else {
        let has_plan = problem.best_effort && allowed(matrix, problem).next().is_some();
        let status = if has_plan { Status::Feasible } else { Status::Infeasible };
        assert_eq!((solution.status, proven), (status, Ok(Claim::Infeasible)), "{case:?}");
        let left_out = |open: Vec<Site>| {
            assess(matrix, problem, &Plan::new(open).unwrap()).unwrap().left_out.len()
        };
        let fewest = allowed(matrix, problem).map(left_out).min();
        return open.is_none_or(|open| Some(left_out(open.to_vec())) == fewest);
    };
    let found = rank(matrix, problem, open.unwrap(), by_moves).unwrap();
    assert_eq!((found.0, found.1), (best.0, best.1), "{case:?}");
    assert_eq!((solution.status, solution.radius), (Status::Optimal, Some(best.0)), "{case:?}");
    assert_eq!(proven, Ok(claim(solution)), "{case:?}");
    found == best
}

#[test]
fn solving_agrees_with_enumeration() {
    let mut misses = 0;
    for seed in 0..1500 {
        let (case, mut certificate) = (case(seed), Vec::new());
        let solver = Solver::new().certificate(&mut certificate);
        let solution = solver.solve(&case.matrix, &case.problem).unwrap();
        if let Some(plan) = &solution.plan {
            assert_eq!(assess(&case.matrix, &case.problem, plan).unwrap().radius, solution.radius);
        }
        misses += usize::from(!assert_best(&case, &solution, certificate, false));
    }
    assert!(misses <= 5, "{misses} plans have neither the least mean nor the fewest left out");
}

#[test]
fn repairs_agree_with_enumeration_and_a_single_replacement_has_the_least_mean() {
    let mut singles = 0;
    for seed in 0..1500 {
        let (Case { matrix, problem }, rng) = (case(seed), &mut Rng::with_seed(seed));
        let open = pick(problem.p, matrix.sites(), rng);
        let failed = match rng.u8(..4) {
            0 => pick(rng.usize(..=matrix.sites()), matrix.sites(), rng),
            _ => open[..1].to_vec(),
        };
        let (mut request, mut certificate) =
            (Repair::new(Plan::new(open).unwrap(), failed), vec![]);
        request.max_moves = [Some(0), Some(0), Some(1), None][rng.usize(..4)];
        let solver = Solver::new().certificate(&mut certificate);
        let repaired = solver.repair(&matrix, &problem, &request).unwrap();
        let case = Case { matrix, problem: repaired.problem };
        let is_least = assert_best(&case, &repaired.solution, certificate, true);
        if request.max_moves == Some(0) && repaired.opened.len() == 1 {
            assert!(is_least, "seed {seed}");
            singles += 1;
        }
    }
    assert!(singles > 100, "{singles}");
}

#[cfg(feature = "minilp")]
#[test]
fn the_papers_method_leaves_out_the_same_customers() {
    for seed in 0..150 {
        let Case { matrix, problem } = case(seed);
        let solution = Solver::new().method(Method::Assignment).solve(&matrix, &problem).unwrap();
        let proven = solution.radius.filter(|_| solution.status == Status::Optimal);
        assert_eq!(proven, best(&matrix, &problem, false).map(|best| best.0), "seed {seed}");
    }
}

#[test]
fn the_fewest_sites_agree_with_enumeration_and_the_certificate_refutes_one_fewer() {
    let mut refuted = 0;
    for seed in 0..900 {
        let (Case { matrix, problem }, mut certificate) = (case(seed), Vec::new());
        let near = best(&matrix, &problem, false)
            .map_or(problem.alpha as u64 * u64::from(Distance::MAX.0) - 1, |best| best.0.0);
        let radius = Radius(near.saturating_sub(seed / 3 % 2));
        let method = [Method::TreeOnly, Method::CellsOnly]
            .get(seed as usize % 5)
            .copied()
            .unwrap_or(Method::Cover);
        let solver = Solver::new().method(method).certificate(&mut certificate);
        let fewest = solver.fewest_sites(&matrix, &problem, radius).unwrap();
        let with = |p| {
            let mut problem = problem.clone();
            problem.p = p;
            best(&matrix, &problem, false).map(|best| (p, best.0)).filter(|best| best.1 <= radius)
        };
        let least = (problem.alpha..=matrix.sites()).find_map(with);
        let (solution, p) = (&fewest.solution, fewest.problem.p);
        assert_eq!(solution.radius.map(|radius| (p, radius)), least, "seed {seed}");
        assert_eq!(fewest.fewest_sites, least.is_some());
        let claims = check_all(&matrix, &fewest.problem, certificate).unwrap();
        let refutes = |claim| !matches!(claim, Claim::LowerBound(bound) if bound <= radius);
        if least.is_none() {
            assert_eq!(solution.status, Status::Infeasible);
            assert!(refutes(claims.claim), "seed {seed}");
        } else if p > problem.alpha.max(problem.keep.len()) {
            assert!(claims.with_one_site_fewer.is_some_and(refutes), "seed {seed}");
            assert_eq!(claims.claim, claim(solution));
            refuted += 1;
        }
    }
    assert!(refuted > 100, "{refuted}");
}

#[test]
fn a_stopped_search_for_the_fewest_claims_only_what_it_proved() {
    let (matrix, problem) = (tangle(30, 3), Problem::new(2, 2));
    let whole = Solver::new().fewest_sites(&matrix, &problem, Radius(520)).unwrap();
    let mut unproven = 0;
    for shift in 8..26 {
        let (mut settings, mut certificate) = (Settings::default(), Vec::new());
        settings.work_limit = Some(1 << shift);
        let solver = Solver::new().settings(settings).certificate(&mut certificate);
        let fewest = solver.fewest_sites(&matrix, &problem, Radius(520)).unwrap();
        let claims = check_all(&matrix, &fewest.problem, certificate).unwrap();
        assert_eq!(claims.with_one_site_fewer.is_some(), fewest.fewest_sites);
        assert!(!fewest.fewest_sites || fewest.problem.p == whole.problem.p);
        assert!(fewest.solution.radius.is_none_or(|radius| radius <= Radius(520)));
        unproven += usize::from(!fewest.fewest_sites);
    }
    assert!(whole.fewest_sites && unproven > 0);
}

#[test]
fn a_large_point_set_has_its_fewest_sites_and_its_ignored_customers_certified() {
    let (points, mut problem, mut certificate) = (scatter(2100, 1), Problem::new(1, 1), Vec::new());
    problem.ignore = Customer::all(40).collect();
    let solver = Solver::new().certificate(&mut certificate);
    let fewest = solver.fewest_sites(&points, &problem, Radius(4500)).unwrap();
    let claims = check_all(&points, &fewest.problem, certificate).unwrap();
    // Discs of radius 0.45 cover a unit square if they are four, but not if they are three.
    assert_eq!((fewest.problem.p, claims.claim), (4, claim(&fewest.solution)));
    assert_eq!(claims.with_one_site_fewer, Some(Claim::LowerBound(Radius(4501))));
}

fn golden_case() -> (OwnedMatrix, Problem) {
    let whole = tangle(12, 5);
    let distance = |customer: Customer, site: Site| match (customer.0, site.0) {
        (0, 1..) => Distance::NO_ROUTE,
        _ => whole.distance(customer, site),
    };
    let mut problem = Problem::new(2, 2);
    (problem.ignore, problem.best_effort) = (vec![Customer(3)], true);
    (OwnedMatrix::from_fn(18, 12, distance).unwrap(), problem)
}

#[test]
fn a_stored_certificate_of_format_2_holds_and_no_change_to_it_proves_more() {
    let (matrix, problem) = golden_case();
    let problem = Solver::new().fewest_sites(&matrix, &problem, Radius(1000)).unwrap().problem;
    let stored =
        std::fs::read(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/golden/certificate-2.bin"));
    let stored = stored.unwrap();
    let claims = check_all(&matrix, &problem, stored.clone()).unwrap();
    assert_eq!(claims.with_one_site_fewer, Some(Claim::LowerBound(Radius(1001))));
    let optimum = |p| {
        let mut problem = problem.clone();
        (problem.p, problem.demand) = (p, vec![1; 18]);
        best(&matrix, &problem, false).unwrap().0
    };
    let (optimum, with_fewer) = (optimum(problem.p), optimum(problem.p - 1));
    assert_eq!(claims.claim, Claim::LowerBound(optimum));
    let holds = |claim, optimum| matches!(claim, Claim::LowerBound(bound) if bound <= optimum);
    for (at, bit) in (0..stored.len()).flat_map(|at| (0..8).map(move |bit| (at, bit))) {
        let mut changed = stored.clone();
        changed[at] ^= 1 << bit;
        if let Ok(claims) = check_all(&matrix, &problem, changed) {
            assert!(holds(claims.claim, optimum), "byte {at}");
            assert!(claims.with_one_site_fewer.is_none_or(|claim| holds(claim, with_fewer)));
        }
    }
    let mut other = problem.clone();
    other.ignore.push(Customer(4));
    assert_eq!(check(&matrix, &other, stored), Err(Refusal::OtherProblem));
}

#[test]
fn a_certificate_for_everyone_says_nothing_once_some_are_ignored() {
    let (matrix, mut problem, mut certificate) = (tangle(8, 1), Problem::new(3, 2), Vec::new());
    Solver::new().certificate(&mut certificate).solve(&matrix, &problem).unwrap();
    problem.ignore.push(Customer(0));
    assert_eq!(check(&matrix, &problem, certificate), Err(Refusal::OtherProblem));
}

#[test]
fn what_cannot_be_done_is_refused() {
    let (points, mut problem) = (scatter(5, 1), Problem::new(2, 2));
    let next = || Solver::new().objective(Objective::Next);
    assert_eq!(
        next().fewest_sites(&points, &problem, Radius(1)),
        Err(Unsupported::FewestSites.into())
    );
    problem.best_effort = true;
    assert_eq!(next().solve(&points, &problem), Err(Unsupported::LeftOut.into()));
    let bound = root_bound(&points, &problem, &Settings::default(), &mut ());
    assert_eq!(bound, Err(Unsupported::LeftOut.into()));
    problem.ignore.push(Customer(5));
    assert_eq!(Solver::new().solve(&points, &problem), Err(Error::UnknownCustomer(Customer(5))));
    problem.demand.push(1);
    assert_eq!(Solver::new().solve(&points, &problem), Err(Error::WrongDemandSize));
}

#[test]
fn many_open_points_are_assessed_as_their_table_is() {
    let (rng, mut problem) = (&mut Rng::with_seed(1), Problem::new(60, 3));
    problem.demand = (0..300).map(|_| rng.u32(..100)).collect();
    for (metric, scale) in [(Metric::Euclidean, 1e3), (Metric::GreatCircle, 0.1)] {
        let place = |_| Point { x: 360.0 * rng.f64() - 180.0, y: 160.0 * rng.f64() - 80.0 };
        let points = Points::new((0..300).map(place).collect(), None, metric, scale).unwrap();
        let table: OwnedMatrix =
            OwnedMatrix::from_fn(300, 300, |i, j| points.distance(i, j)).unwrap();
        let plan = Plan::new(pick(60, 300, rng)).unwrap();
        assert_eq!(assess(&points, &problem, &plan), assess(&table, &problem, &plan));
    }
}
