//! The paper's three points on a line, with p = α = 2, and one slip in a proof.

use std::string::String;
use std::vec::Vec;

use super::{FORMULATIONS, relaxed};
use crate::model::{Distance, OwnedMatrix, Problem};
use crate::paper::frame::Scale;
use crate::paper::sets::Sets;
use crate::paper::{Formulation, lp_bound};

fn line() -> OwnedMatrix {
    OwnedMatrix::from_fn(3, 3, |from, to| Distance(from.0.abs_diff(to.0))).unwrap()
}

/// The least z when y is 2/3 throughout, and each x is as many thirds as `thirds` says.
fn z_at(formulation: Formulation, thirds: impl Fn(&str) -> u8) -> Option<String> {
    let (mut model, _) = formulation.model(&line(), &Problem::new(2, 2), Scale(1.0), false);
    for variable in model.variables.iter_mut().filter(|variable| variable.name != "z") {
        let value = if variable.name.starts_with('y') { 2 } else { thirds(&variable.name) };
        (variable.lower, variable.upper) = (f64::from(value) / 3.0, f64::from(value) / 3.0);
    }
    relaxed(&model).map(|z| std::format!("{z:.4}"))
}

#[test]
fn the_papers_points_have_the_papers_values() {
    let uneven = |name: &str| match name {
        "x_1_1_2" | "x_2_1_3" | "x_3_2_3" => 2,
        "x_1_1_3" | "x_2_1_2" | "x_3_1_3" => 1,
        _ => 0,
    };
    assert_eq!(z_at(Formulation::F1, |_| 2).unwrap(), "2.0000");
    assert_eq!(z_at(Formulation::F3, uneven).unwrap(), "1.6667");
    assert_eq!(z_at(Formulation::F3V, uneven), None);
    assert_eq!(z_at(Formulation::F3V, |_| 1).unwrap(), "2.0000");
}

/// The paper's 5/3 for F3 is a feasible value. The optimum is lower still.
#[test]
fn the_lp_bounds_are_two_but_four_thirds_for_f3() {
    for (formulation, expected) in FORMULATIONS.into_iter().zip([2.0, 2.0, 4.0 / 3.0, 2.0]) {
        let bound = lp_bound(&line(), &Problem::new(2, 2), formulation, &mut ()).unwrap().unwrap();
        assert!((bound - expected).abs() < 1e-9, "{formulation:?}: {bound}");
    }
}

/// The proof that lifting takes polynomial time counts at most m^α α-distances. Each customer can
/// have its own, so the count is n·m^α. The theorem stands.
#[test]
fn there_can_be_more_alpha_distances_than_sites_to_the_alpha() {
    let matrix: OwnedMatrix =
        OwnedMatrix::from_fn(3, 3, |from, to| Distance(1 << (3 * from.0 + to.0))).unwrap();
    let sets = Sets::new(&matrix, &Problem::new(2, 1));
    let mut lengths: Vec<_> = crate::model::Customer::all(3)
        .flat_map(|customer| sets.of(customer))
        .map(|set| set.1)
        .collect();
    lengths.dedup();
    assert_eq!(lengths.len(), 9);
}
