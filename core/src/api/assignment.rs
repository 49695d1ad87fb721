//! The assignment formulations of Gaar, Joosten and Sinnl, their bounds and their branch-and-cut.

use super::Solver;
use crate::context::Observer;
use crate::model::{Error, Instance, Method, Problem, Radius, Settings, Solution};
pub use crate::paper::{
    Cuts, Export, Failure, FileFormat, Formulation, Lifting, MAX_COEFFICIENTS, Report, Setting,
    export, lifted_bound, lp_bound,
};

/// A solution, and its [`Report`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solved {
    /// The best plan and bound.
    pub solution: Solution,
    /// See [`Report::root_bound`].
    pub root_bound: Option<Radius>,
    /// See [`Report::cuts`].
    pub cuts: Cuts,
    /// See [`Report::failed_lps`].
    pub failed_lps: u64,
}

/// Finds the plan of least radius by the paper's branch-and-cut. The proof rests on
/// floating-point LPs.
///
/// Of `settings` it reads the seed and the two limits. Memory inside minilp is estimated.
///
/// minilp cannot be interrupted, so each LP runs on a thread of its own. If the
/// observer stops the run, the call returns at once and that thread ends when its LP does.
/// A panic inside minilp is caught, but the program's panic hook still hears of it.
///
/// # Errors
/// If the problem fails [`Problem::validate`].
pub fn solve(
    instance: &dyn Instance,
    problem: &Problem,
    setting: Setting,
    settings: &Settings,
    observer: &mut dyn Observer,
) -> Result<Solved, Error> {
    let mut report = Report::default();
    let solver = Solver::new().settings(settings.clone()).observer(observer);
    let solver = solver.method(Method::Assignment).setting(setting).report(&mut report);
    let solution = solver.solve(instance, problem)?;
    let Report { root_bound, cuts, failed_lps } = report;
    Ok(Solved { solution, root_bound, cuts, failed_lps })
}
