//! The optimum of a formulation's LP, enclosed by a proven bound and a checked solution.

use super::primal::Rounding;
use super::program::Cost;
use super::relaxation::Relaxation;
use super::solver::Solved;
use crate::paper::Failure;
use crate::paper::frame::Scale;

/// The share of the optimum, or of one unit if that is more, by which the two may differ.
const GAP: f64 = 1e-5;

/// The first proof aims this far below the solution, in the model's units.
const MARGIN: f64 = 1e-10;

/// A smaller value in the model's units is too near minilp's tolerances.
const LEAST_VALUE: f64 = 1.0;

/// A value that was too small is trusted to this, in the model's units.
const BLUR: f64 = 1e-4;

/// The optimum in the instance's units, or `None` if the LP is infeasible. It is at least `trivial`.
pub(super) fn enclose(
    relaxation: &mut Relaxation<'_>,
    trivial: u64,
) -> Result<Option<f64>, Failure> {
    relaxation.with_each_rounding(|relaxation| {
        let Some(solved) = solve_to_scale(relaxation, trivial)? else { return Ok(None) };
        let (scale, objective) = (relaxation.scale(), solved.solution.objective);
        let enough = objective - GAP * objective.max(scale.to_model(1));
        let proven = match scale.to_model(trivial) {
            trivial if trivial >= objective - MARGIN => trivial,
            trivial => match relaxation.solver.prove(&solved, objective - MARGIN, enough) {
                Err(Failure::Numerical) if trivial >= enough => trivial,
                proven => proven?.max(trivial),
            },
        };
        // Radii are whole, so the proven bound may be rounded up.
        let most = libm::ceil(scale.to_instance(proven));
        Ok(Some(scale.to_instance(objective).min(most).max(trivial as f64)))
    })
}

/// Solves the LP at ever finer scales, until the scale suits its value and not the longest route.
fn solve_to_scale(
    relaxation: &mut Relaxation<'_>,
    trivial: u64,
) -> Result<Option<Solved>, Failure> {
    // The coarser roundings rely on a value of about 10.
    let least =
        if relaxation.solver.roundings == Rounding::ALL { LEAST_VALUE } else { f64::INFINITY };
    loop {
        let Some(solved) = relaxation.solve(Cost::Excess(0), f64::INFINITY)? else {
            return Ok(None);
        };
        let (scale, objective) = (relaxation.scale(), solved.solution.objective);
        let finer = Scale::fitting((scale.to_instance(objective + BLUR) as u64).max(trivial));
        if objective >= least || finer.0 >= scale.0 {
            return Ok(Some(solved));
        }
        relaxation.set_scale(finer);
    }
}
