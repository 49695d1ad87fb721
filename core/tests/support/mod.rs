//! Seeded small problems, and their answers by enumeration.

#![allow(dead_code, reason = "each test program uses its own part")]

use std::vec::Vec;

use alphacenter_core::proof::{Claim, check};
use alphacenter_core::{
    Customer, Distance, Instance, Metric, MoveLimit, OwnedMatrix, Point, Points, Problem, Radius,
    Settings, Site, Solution, Status, certify,
};
use fastrand::Rng;

/// A problem small enough to enumerate.
#[derive(Debug)]
pub struct Case {
    pub matrix: OwnedMatrix,
    pub problem: Problem,
}

/// A case with α from 1 to 5 and any mix of side conditions.
pub fn case(seed: u64) -> Case {
    let rng = &mut Rng::with_seed(seed);
    let alpha = rng.usize(1..=5);
    let sites = rng.usize(alpha..=13);
    let matrix = matrix(rng.usize(1..=20), sites, rng);
    let mut problem = Problem::new(rng.usize(alpha..=sites.min(alpha + 5)), alpha);
    let mut shuffled = pick(sites, sites, rng);
    if rng.u8(..3) == 0 {
        problem.exclude = shuffled.split_off(sites - rng.usize(..=(sites - problem.p).min(3)));
    }
    if rng.u8(..3) == 0 {
        problem.keep = shuffled[..rng.usize(..=problem.p.min(3))].to_vec();
    }
    if rng.u8(..3) == 0 {
        let current = pick(rng.usize(..=sites.min(problem.p + 1)), sites, rng);
        problem.move_limit = Some(MoveLimit { sites: current, max_moves: rng.usize(..4) });
    }
    Case { matrix, problem }
}

/// Asymmetric distances of one awkward kind, sometimes with missing routes.
pub fn matrix(customers: usize, sites: usize, rng: &mut Rng) -> OwnedMatrix {
    let (kind, missing) = (rng.u8(..7), [0, 0, 10, 40][rng.usize(..4)]);
    let plane = scatter(customers.max(sites), rng.u64(..));
    let distance = |customer, site| match kind {
        _ if rng.u8(..100) < missing => Distance::NO_ROUTE,
        0 => Distance(rng.u32(..3)),
        1 => Distance(rng.u32(1..12)),
        2 => Distance(rng.u32(..1000)),
        3 => Distance(Distance::MAX.0 - rng.u32(..20)),
        4 => Distance([0, 1, Distance::MAX.0 / 2, Distance::MAX.0][rng.usize(..4)]),
        5 => Distance(rng.u32(..=Distance::MAX.0)),
        _ => plane.distance(customer, site),
    };
    OwnedMatrix::from_fn(customers, sites, distance).unwrap()
}

/// Random points in a square, each both a customer and a site.
pub fn scatter(count: usize, seed: u64) -> Points {
    let mut rng = Rng::with_seed(seed);
    let points = (0..count).map(|_| Point { x: rng.f64(), y: rng.f64() }).collect();
    Points::new(points, None, Metric::Euclidean, 1e4).unwrap()
}

/// [`scatter`] as a table.
pub fn scattered_matrix(count: usize, seed: u64) -> OwnedMatrix {
    tabulated(&scatter(count, seed))
}

pub fn tabulated(points: &Points) -> OwnedMatrix {
    let distance = |customer, site| points.distance(customer, site);
    OwnedMatrix::from_fn(points.customers(), points.sites(), distance).unwrap()
}

/// Random distances, whose LP is weak enough to need a tree of some size. A stored certificate
/// depends on them, so they come from a generator that never changes.
pub fn tangle(sites: usize, mut seed: u64) -> OwnedMatrix {
    let distance = |_, _| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        Distance((seed >> 33) as u32 % 1000)
    };
    OwnedMatrix::from_fn(sites * 3 / 2, sites, distance).unwrap()
}

/// `count` different sites out of `sites`.
pub fn pick(count: usize, sites: usize, rng: &mut Rng) -> Vec<Site> {
    let mut all: Vec<Site> = Site::all(sites).collect();
    rng.shuffle(&mut all);
    all.truncate(count);
    all
}

/// The radius of `open`, by sorting each customer's distances.
pub fn radius(instance: &dyn Instance, alpha: usize, open: &[Site]) -> Option<Radius> {
    Customer::all(instance.customers()).try_fold(Radius(0), |largest, customer| {
        let distances = open.iter().map(|&site| instance.distance(customer, site));
        let mut routes: Vec<u64> = distances.filter(|d| d.is_route()).map(|d| d.0.into()).collect();
        routes.sort_unstable();
        Some(largest.max(Radius(routes.get(..alpha)?.iter().sum())))
    })
}

pub fn moves(problem: &Problem, open: &[Site]) -> usize {
    let closed = |limit: &MoveLimit| limit.sites.iter().filter(|site| !open.contains(site)).count();
    problem.move_limit.as_ref().map_or(0, closed)
}

pub fn obeys(problem: &Problem, open: &[Site]) -> bool {
    open.len() == problem.p
        && problem.keep.iter().all(|site| open.contains(site))
        && !problem.exclude.iter().any(|site| open.contains(site))
        && problem.move_limit.as_ref().is_none_or(|limit| moves(problem, open) <= limit.max_moves)
}

/// Every plan that obeys the side conditions and serves everyone, with its radius.
pub fn plans(instance: &dyn Instance, problem: &Problem) -> Vec<(Radius, Vec<Site>)> {
    let sites = instance.sites();
    (0u32..1 << sites)
        .filter(|mask| mask.count_ones() as usize == problem.p)
        .map(|mask| Site::all(sites).filter(|site| mask >> site.0 & 1 == 1).collect::<Vec<_>>())
        .filter(|open| obeys(problem, open))
        .filter_map(|open| Some((radius(instance, problem.alpha, &open)?, open)))
        .collect()
}

pub fn optimum(instance: &dyn Instance, problem: &Problem) -> Option<Radius> {
    plans(instance, problem).into_iter().map(|(radius, _)| radius).min()
}

/// What the certificate of `solution` must prove.
pub fn claim(solution: &Solution) -> Claim {
    if solution.status == Status::Infeasible {
        Claim::Infeasible
    } else {
        Claim::LowerBound(solution.lower_bound)
    }
}

/// Solves, and checks the certificate of whatever bound the run reports.
pub fn certified(instance: &dyn Instance, problem: &Problem, settings: &Settings) -> Solution {
    let mut certificate = Vec::new();
    let solution = certify::solve(instance, problem, settings, &mut (), &mut certificate).unwrap();
    assert_eq!(
        check(instance, problem, certificate),
        Ok(claim(&solution)),
        "{problem:?} {settings:?}"
    );
    solution
}

/// Numbers as a certificate has them.
pub fn leb128(numbers: &[u64]) -> Vec<u8> {
    let digits = |&number: &u64| {
        let count = (number | 1).ilog2() / 7 + 1;
        (0..count).map(move |digit| {
            (number >> (7 * digit)) as u8 & 0x7f | u8::from(digit + 1 < count) << 7
        })
    };
    numbers.iter().flat_map(digits).collect()
}

/// A copy of `bytes` that starts on a word.
pub fn aligned(bytes: &[u8]) -> &'static [u8] {
    let words = Vec::from_iter(bytes.chunks(4).map(|_| 0u32)).leak();
    let copy = &mut bytemuck::cast_slice_mut(words)[..bytes.len()];
    copy.copy_from_slice(bytes);
    copy
}
