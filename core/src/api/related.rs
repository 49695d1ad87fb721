//! Two relatives of the problem, for instances in which customer i and site i are the same place.

use super::Solver;
use crate::context::Observer;
use crate::model::{Error, Instance, Problem, Settings, Solution};
pub use crate::objectives::{Objective, route, score};

/// Finds the plan of least radius under `objective`, as [`solve`](crate::solve) does for its own.
///
/// It is a shorthand for [`Solver::objective`], but takes any method.
///
/// # Errors
/// If the instance is not square, or the problem fails [`Problem::validate`].
pub fn solve(
    instance: &dyn Instance,
    problem: &Problem,
    objective: Objective,
    settings: &Settings,
    observer: &mut dyn Observer,
) -> Result<Solution, Error> {
    let solver = Solver::new().settings(settings.clone()).observer(observer);
    solver.objective(objective).solve_unchecked(instance, problem)
}
