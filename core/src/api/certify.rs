//! Solving with a record of the proof, which [`proof::check`](crate::proof::check) can check.
//!
//! These are shorthands for [`Solver::certificate`].

use super::Solver;
use crate::context::Observer;
use crate::model::{Error, Instance, Problem, Repair, Repaired, Settings, Solution};
pub use crate::proof_log::Sink;

/// [`solve`](crate::solve), with a certificate of the lower bound or of infeasibility.
///
/// ```
/// use alphacenter_core::proof::{Claim, check};
/// use alphacenter_core::{Distance, OwnedMatrix, Problem, Radius, Settings, certify};
///
/// let ring: OwnedMatrix = OwnedMatrix::from_fn(9, 9, |i, j| Distance((9 + j.0 - i.0) % 9))?;
/// let (problem, mut certificate) = (Problem::new(3, 2), Vec::new());
/// let solution = certify::solve(&ring, &problem, &Settings::default(), &mut (), &mut certificate)?;
/// assert_eq!(solution.radius, Some(Radius(7)));
/// assert_eq!(check(&ring, &problem, certificate), Ok(Claim::LowerBound(Radius(7))));
/// # Ok::<(), alphacenter_core::Error>(())
/// ```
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
