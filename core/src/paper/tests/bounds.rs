//! The polyhedral study and the theorems on lifting.

use core::ops::ControlFlow;

use super::{FORMULATIONS, at_most, cases, close, optimum, relaxed, support};
use crate::context::Progress;
use crate::model::{Problem, Radius};
use crate::paper::bounds::{iterate, lifted, search};
use crate::paper::frame::Scale;
use crate::paper::sets::Sets;
use crate::paper::{Failure, Formulation, Lifting, lifted_bound, lp_bound};

pub(super) const LIFTINGS: [Lifting; 5] =
    [Lifting::F1, Lifting::F3V, Lifting::FascV, Lifting::F3, Lifting::Fasc];

#[test]
fn the_lps_of_f1_f2_and_f3v_are_equal_and_f3_is_no_stronger() {
    let mut weaker = 0;
    for (seed, case) in &cases(200, 9) {
        let scale = Scale::conditioning(&case.matrix);
        let [f1, f2, f3, f3v] = FORMULATIONS.map(|formulation| {
            let (model, _) = formulation.model(&case.matrix, &case.problem, scale, false);
            let whole = relaxed(&model).map(|z| scale.to_instance(z));
            let grown = lp_bound(&case.matrix, &case.problem, formulation, &mut ()).unwrap();
            assert!(
                close(case, whole, grown),
                "seed {seed}, {formulation:?}: {whole:?}, {grown:?}"
            );
            grown
        });
        assert!(close(case, f1, f2) && close(case, f1, f3v), "seed {seed}");
        assert!(at_most(case, f3, f1) && at_most(case, f1, optimum(case)), "seed {seed}");
        weaker += usize::from(!close(case, f3, f1));
    }
    assert!(weaker > 10, "{weaker}");
}

#[test]
fn the_best_lifted_bounds_agree_by_every_route_and_f3s_is_no_stronger() {
    let (mut weaker, mut raised) = (0, 0);
    for (seed, case) in &cases(200, 9) {
        let (matrix, problem) = (&case.matrix, &case.problem);
        let [f1, f3v, fasc_v, f3, fasc] = LIFTINGS.map(|lifting| {
            let bound = lifted_bound(matrix, problem, lifting, None, &mut ());
            bound
                .unwrap_or_else(|failure| panic!("seed {seed}, {lifting:?}: {failure}"))
                .map(|radius| radius.0)
        });
        assert_eq!((f1, f3v, f3), (fasc_v, fasc_v, fasc), "seed {seed}");
        let best = support::optimum(matrix, problem).map(|radius| radius.0);
        assert!([f3, f3v, best].map(|bound| bound.unwrap_or(u64::MAX)).is_sorted(), "seed {seed}");
        // Both are then the fractional set cover bound of the p-center problem.
        assert!(problem.alpha > 1 || f3 == f3v, "seed {seed}");
        for (formulation, bound) in [(Formulation::F1, f1), (Formulation::F3, f3)] {
            let plain = lp_bound(matrix, problem, formulation, &mut ()).unwrap();
            assert!(at_most(case, plain, bound.map(|bound| bound as f64)), "seed {seed}");
            raised += usize::from(!close(case, plain, bound.map(|bound| bound as f64)));
        }
        weaker += usize::from(f3 != f3v);
    }
    assert!(weaker > 10 && raised > 10, "{weaker}, {raised}");
}

#[test]
fn the_iteration_alone_and_the_search_alone_reach_the_set_cover_bound() {
    for seed in 0..12 {
        let (matrix, problem) =
            (support::scattered_matrix(8, seed), Problem::new(4, 1 + seed as usize % 3));
        let sets = Sets::new(&matrix, &problem);
        let radii = sets.radii();
        for (lifting, cover) in [
            (Lifting::F1, Lifting::FascV),
            (Lifting::F3V, Lifting::FascV),
            (Lifting::F3, Lifting::Fasc),
        ] {
            let expected =
                lifted_bound(&matrix, &problem, cover, None, &mut ()).unwrap().unwrap().0;
            let iterated = iterate(&mut lifted(&matrix, &problem, &sets, lifting, &mut ()), &radii)
                .unwrap()[0];
            assert_eq!(iterated, expected, "seed {seed}, {lifting:?}");
            for guess in [None, Some(expected), Some(expected / 2), Some(u64::MAX)] {
                let searched = search(
                    &mut lifted(&matrix, &problem, &sets, lifting, &mut ()),
                    &radii,
                    guess.map(Radius),
                );
                assert_eq!(searched, Ok(Some(expected)), "seed {seed}, {lifting:?}, {guess:?}");
            }
        }
    }
}

#[test]
fn lifting_gives_a_true_bound_and_stands_still_exactly_where_the_cover_needs_at_most_p() {
    let mut seen = [0, 0];
    for seed in 0..18 {
        let (matrix, problem) =
            (support::scattered_matrix(7, seed), Problem::new(3, 1 + seed as usize % 3));
        let (sets, best) =
            (Sets::new(&matrix, &problem), support::optimum(&matrix, &problem).unwrap().0);
        // Every lower bound is covered, whether or not it is an α-distance.
        for bound in (0..=10).map(|tenth| best - best * tenth / 30) {
            let [f1, f3v, f3] = [Lifting::F1, Lifting::F3V, Lifting::F3].map(|lifting| {
                lifted(&matrix, &problem, &sets, lifting, &mut ()).rise(bound).unwrap().unwrap()
            });
            assert!(
                (f1 - f3v).abs() < 0.01 && f3 < f3v + 0.01 && f3 > -0.01,
                "seed {seed}, {bound}"
            );
            assert!(bound as f64 + f3v <= best as f64, "seed {seed}, {bound}");
            for (rise, cover) in [(f3v, Lifting::FascV), (f3, Lifting::Fasc)] {
                let covers =
                    lifted(&matrix, &problem, &sets, cover, &mut ()).is_fixed_point(bound).unwrap();
                assert_eq!(rise <= 0.0, covers, "seed {seed}, {bound}, {cover:?}");
                seen[usize::from(covers)] += 1;
            }
        }
    }
    assert!(seen.iter().all(|&count| count > 20), "{seen:?}");
}

#[test]
fn a_stop_between_two_lps_gives_no_bound() {
    let (matrix, problem) = (support::scattered_matrix(12, 1), Problem::new(4, 2));
    for lifting in LIFTINGS {
        let mut calls = 0;
        let mut observer = |_: &Progress<'_>| {
            calls += 1;
            if calls > 5 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        assert_eq!(
            lifted_bound(&matrix, &problem, lifting, None, &mut observer),
            Err(Failure::Stopped)
        );
        assert_eq!(calls, 6);
    }
}

#[test]
fn sizes_beyond_counting_are_refused() {
    let (points, problem) = (support::scatter(2000, 1), Problem::new(1000, 1000));
    assert_eq!(
        lp_bound(&points, &problem, Formulation::F3, &mut ()),
        Err(Failure::TooLarge(u128::MAX))
    );
}
