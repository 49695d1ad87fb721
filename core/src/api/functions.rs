//! Shorthands for a [`Solver`] with only settings and an observer.

use super::Solver;
use crate::context::Observer;
use crate::model::{Error, Instance, Problem, Repair, Repaired, Settings, Solution};

/// [`Solver::solve`] with these settings and this observer.
///
/// # Errors
/// If the problem fails [`Problem::validate`].
#[inline(always)]
pub fn solve(
    instance: &dyn Instance,
    problem: &Problem,
    settings: &Settings,
    observer: &mut dyn Observer,
) -> Result<Solution, Error> {
    Solver::new().settings(settings.clone()).observer(observer).solve(instance, problem)
}

/// [`Solver::repair`] with these settings and this observer.
///
/// # Errors
/// If the problem fails [`Problem::validate`], or the repair names an unknown site.
#[inline(always)]
pub fn repair(
    instance: &dyn Instance,
    problem: &Problem,
    repair: &Repair,
    settings: &Settings,
    observer: &mut dyn Observer,
) -> Result<Repaired, Error> {
    Solver::new().settings(settings.clone()).observer(observer).repair(instance, problem, repair)
}
