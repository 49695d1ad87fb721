//! The lower bound of the covering LP alone, to set beside other formulations' bounds.

use crate::conditions::Conditions;
use crate::floor::apply_trivial_bound;
use crate::solve::first_layout;
use crate::{Error, Instance, Memory, Observer, Problem, Radius, Run, Settings, Status, Stop};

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
/// If the problem fails [`Problem::validate`].
pub fn root_bound(
    instance: &dyn Instance,
    problem: &Problem,
    settings: &Settings,
    observer: &mut dyn Observer,
) -> Result<RootBound, Error> {
    problem.validate(instance)?;
    let memory = Memory::new(settings.memory_limit);
    let mut run = Run::new(instance, &memory, settings, observer);
    let conditions = Conditions::new(problem, instance.sites(), &memory);
    let stop = conditions.and_then(|conditions| bisect(&conditions, settings, &mut run)).err();
    let solution = run.finish(stop);
    Ok(RootBound {
        radius: (solution.status != Status::Infeasible).then_some(solution.lower_bound),
        stop,
    })
}

fn bisect(conditions: &Conditions<'_>, settings: &Settings, run: &mut Run<'_>) -> Result<(), Stop> {
    if let Some(layout) = first_layout(conditions, settings, run)? {
        run.offer(layout.plan(), conditions.alpha);
    }
    apply_trivial_bound(conditions, run)?;
    let Some(target) = run.target(conditions.alpha) else { return Ok(()) };
    let mut prover = (run.new_prover)(conditions, target, run)?;
    if prover.root_refutes(target, run)? {
        run.settle();
    }
    let mut unrefuted = target;
    while run.target(conditions.alpha).is_some() && run.lower_bound() < unrefuted {
        let middle = Radius(run.lower_bound().0.midpoint(unrefuted.0));
        if prover.root_refutes(middle, run)? {
            run.raise_bound(Radius(middle.0 + 1));
        } else {
            unrefuted = middle;
        }
    }
    Ok(())
}
