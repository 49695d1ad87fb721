//! The lower bound of the covering LP alone, to set beside other formulations' bounds.

use crate::context::lease_conditions;
use crate::context::{Incumbent, Memory, Observer, Run, Task};
use crate::model::{Error, Instance, Problem, Radius, Settings, Solution, Status, Stop};
use crate::search::Strategy;
use crate::search::bound_by_root;

/// The result of [`root_bound`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RootBound {
    /// The least radius that the LP does not refute, or `None` if it refutes them all.
    pub radius: Option<Radius>,
    /// If set, the run ended early: `radius` is a true bound, but perhaps a weaker one.
    pub stop: Option<Stop>,
}

/// Bisects for the least radius that the branch-and-cut cannot refute without branching.
///
/// # Errors
/// If the problem fails [`Problem::validate`], or may leave out customers.
pub fn root_bound(
    instance: &dyn Instance,
    problem: &Problem,
    settings: &Settings,
    observer: &mut dyn Observer,
) -> Result<RootBound, Error> {
    problem.validate_plain(instance)?;
    let (memory, incumbent) = (Memory::new(settings.memory_limit), Incumbent::default());
    let mut run = Run::new(settings.work_limit, observer, &memory, &incumbent);
    let outcome =
        lease_conditions(problem, instance.sites(), &memory).and_then(|(conditions, _lease)| {
            let task = Task::new(instance, &conditions, &memory);
            bound_by_root(&Strategy::new(settings), &task, &mut run)
        });
    let Solution { status, lower_bound, stop, .. } = run.finish(outcome.err());
    Ok(RootBound { radius: (status != Status::Infeasible).then_some(lower_bound), stop })
}
