//! Solving with a record of the proof, which [`proof::check`](crate::proof::check) can check.
//!
//! These are shorthands for [`Solver::certificate`].

use super::Solver;
use crate::context::Observer;
use crate::model::{Error, Instance, Problem, Repair, Repaired, Settings, Solution};
pub use crate::proof_log::Sink;

/// [`solve`](crate::solve), with a certificate of the lower bound or of infeasibility.
///
/// # Errors
/// As for [`solve`](crate::solve). Nothing is written then.
pub fn solve(
    instance: &dyn Instance,
    problem: &Problem,
    settings: &Settings,
    observer: &mut dyn Observer,
    sink: &mut dyn Sink,
) -> Result<Solution, Error> {
    let solver = Solver::new().settings(settings.clone()).observer(observer);
    solver.certificate(sink).solve(instance, problem)
}

/// [`repair`](crate::repair), with a certificate for [`Repaired::problem`]. It speaks of the
/// radius only, not of the fewest moves.
///
/// # Errors
/// As for [`repair`](crate::repair). Nothing is written then.
pub fn repair(
    instance: &dyn Instance,
    problem: &Problem,
    repair: &Repair,
    settings: &Settings,
    observer: &mut dyn Observer,
    sink: &mut dyn Sink,
) -> Result<Repaired, Error> {
    let solver = Solver::new().settings(settings.clone()).observer(observer);
    solver.certificate(sink).repair(instance, problem, repair)
}
