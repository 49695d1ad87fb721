//! Shorthands for a [`Solver`] with only settings and an observer.

use super::Solver;
use crate::context::Observer;
use crate::model::{Error, Instance, Problem, Repair, Repaired, Settings, Solution};

/// Finds the plan of least radius. If a budget or the observer ends the run first, the result is
/// the best plan so far with a true lower bound.
///
/// ```
/// use alphacenter_core::{Distance, OwnedMatrix, Problem, Radius, Settings, Site, Status, solve};
///
/// // Six villages along a road, at these kilometres. Each could host a site.
/// let at = [0u32, 2, 5, 9, 14, 15];
/// let road: OwnedMatrix =
///     OwnedMatrix::from_fn(6, 6, |from, to| Distance(at[from.index()].abs_diff(at[to.index()])))?;
///
/// // Open four, so that everyone's two nearest are close.
/// let solution = solve(&road, &Problem::new(4, 2), &Settings::default(), &mut ())?;
/// assert_eq!(solution.status, Status::Optimal);
/// assert_eq!(solution.radius, Some(Radius(6)));
/// assert!(solution.plan.is_some_and(|plan| plan.contains(Site(3))));
/// # Ok::<(), alphacenter_core::Error>(())
/// ```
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

/// Finds the plan of least radius that avoids the failed sites and closes no more survivors than
/// allowed. Among those it finds one that closes the fewest. With fewer than p usable sites it
/// opens them all.
///
/// The repair's move limit replaces any in `problem`.
///
/// ```
/// use alphacenter_core::{Distance, OwnedMatrix, Plan, Problem, Repair, Settings, Site, repair};
///
/// let at = [0u32, 2, 5, 9, 14, 15];
/// let road: OwnedMatrix =
///     OwnedMatrix::from_fn(6, 6, |from, to| Distance(at[from.index()].abs_diff(at[to.index()])))?;
/// let plan = Plan::new([Site(1), Site(2), Site(3), Site(4)])?;
///
/// // The site at kilometre 14 fails, and the other three must stay where they are.
/// let failure = Repair::new(plan, vec![Site(4)]);
/// let repaired = repair(&road, &Problem::new(4, 2), &failure, &Settings::default(), &mut ())?;
/// assert_eq!(repaired.opened, [Site(5)]);
/// assert!(repaired.closed.is_empty());
/// # Ok::<(), alphacenter_core::Error>(())
/// ```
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
