//! Instances whose distances differ by many powers of ten, on which minilp often errs.

use fastrand::Rng;

use super::bounds::LIFTINGS;
use super::{FORMULATIONS, support};
use crate::model::{Distance, OwnedMatrix, Problem, Radius};
use crate::paper::{Failure, lifted_bound, lp_bound};

const CASES: u64 = 240;

/// Short distances among long ones that nearly tie, among stand-ins for no route, or among
/// distances of every magnitude.
fn badly_scaled(seed: u64) -> (OwnedMatrix, Problem) {
    let rng = &mut Rng::with_seed(seed);
    let (customers, sites) = (rng.usize(3..=9), rng.usize(4..=9));
    let alpha = rng.usize(1..=3);
    let problem = Problem::new(rng.usize(alpha..sites.min(alpha + 3)), alpha);
    let (long, share) = (10u32.pow(rng.u32(4..=9)), rng.u8(15..60));
    let distance = |_, _| match (seed % 4, rng.u8(..100) < share) {
        (0, true) => Distance(long - rng.u32(..10)),
        (1, true) => Distance(long),
        (2, true) if rng.u8(..4) == 0 => Distance::NO_ROUTE,
        (2, true) => Distance(Distance::MAX.0 - rng.u32(..3)),
        (3, _) => Distance(rng.u32(..=Distance::MAX.0) >> rng.u32(..32)),
        _ => Distance(rng.u32(1..60)),
    };
    (OwnedMatrix::from_fn(customers, sites, distance).unwrap(), problem)
}

/// A bound, with infinity for infeasible, or `None` if it was left out.
fn confirmed(bound: Result<Option<f64>, Failure>) -> Option<f64> {
    assert!(matches!(bound, Ok(_) | Err(Failure::Numerical)), "{bound:?}");
    bound.ok().map(|bound| bound.unwrap_or(f64::INFINITY))
}

#[test]
fn no_bound_exceeds_the_optimum_and_few_are_left_out() {
    let mut left_out = [0; 9];
    for seed in 0..CASES {
        let (matrix, problem) = badly_scaled(seed);
        let length = |radius: Option<Radius>| radius.map(|radius| radius.0 as f64);
        let best = length(support::optimum(&matrix, &problem)).unwrap_or(f64::INFINITY);
        let plain =
            FORMULATIONS.map(|model| confirmed(lp_bound(&matrix, &problem, model, &mut ())));
        let lifted = LIFTINGS.map(|lifting| {
            confirmed(lifted_bound(&matrix, &problem, lifting, None, &mut ()).map(length))
        });
        for (count, bound) in left_out.iter_mut().zip(plain.iter().chain(&lifted)) {
            assert!(bound.is_none_or(|bound| bound <= best), "seed {seed}: {plain:?} {lifted:?}");
            *count += u64::from(bound.is_none());
        }
        // The paper's equalities show that no bound is too low either.
        let ([f1, f2, _, f3v], [lifted_f1, lifted_f3v, fasc_v, lifted_f3, fasc]) = (plain, lifted);
        for (a, b) in [(f1, f2), (f1, f3v), (f2, f3v)].into_iter().filter_map(|(a, b)| a.zip(b)) {
            assert!(a == b || (a - b).abs() <= 2e-5 * a.min(b).max(1.0), "seed {seed}: {plain:?}");
        }
        for (a, b) in [(lifted_f1, fasc_v), (lifted_f3v, fasc_v), (lifted_f3, fasc)] {
            assert!(a.zip(b).is_none_or(|(a, b)| a == b), "seed {seed}: {lifted:?}");
        }
    }
    assert!(left_out.iter().sum::<u64>() <= 9 * CASES / 100, "{left_out:?}");
}
