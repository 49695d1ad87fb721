//! The paper's theorems and worked examples, checked against enumeration on seeded problems.

mod bounds;
mod examples;
mod inequalities;
mod scaling;
#[allow(clippy::duplicate_mod, reason = "each group of unit tests loads it for itself")]
#[path = "../../../tests/support/mod.rs"]
mod support;

use std::vec::Vec;

use super::Formulation::{self, F1, F2, F3, F3V};
use super::bounds::primal::{Rounding, Solution};
use super::frame::Scale;
use super::lp::LpError;
use super::model::Model;
use crate::model::Instance;
use support::Case;

const FORMULATIONS: [Formulation; 4] = [F1, F2, F3, F3V];

/// Seeded problems with α up to 3 and at most `sites` sites, some with side conditions.
fn cases(count: usize, sites: usize) -> Vec<(u64, Case)> {
    let is_small = |case: &Case| case.problem.alpha <= 3 && case.matrix.sites() <= sites;
    (0..)
        .map(|seed| (seed, support::case(seed)))
        .filter(|(_, case)| is_small(case))
        .take(count)
        .collect()
}

/// The optimum of the LP relaxation, in the model's units.
fn relaxed(model: &Model) -> Option<f64> {
    match Solution::find(model, &Rounding::ALL[..3]) {
        Err(LpError::Infeasible) => None,
        solved => Some(solved.unwrap().objective),
    }
}

/// Whether `low` ≤ `high` up to rounding, where `None` is infinite.
fn at_most(case: &Case, low: Option<f64>, high: Option<f64>) -> bool {
    let slack = Scale::conditioning(&case.matrix).to_instance(1e-4);
    low.unwrap_or(f64::INFINITY) <= high.unwrap_or(f64::INFINITY) + slack
}

fn close(case: &Case, a: Option<f64>, b: Option<f64>) -> bool {
    at_most(case, a, b) && at_most(case, b, a)
}

fn optimum(case: &Case) -> Option<f64> {
    support::optimum(&case.matrix, &case.problem).map(|radius| radius.0 as f64)
}
