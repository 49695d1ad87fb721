//! Finding the best plan and proving it.

use crate::certify::Step;
use crate::conditions::Conditions;
use crate::engine::Engine;
use crate::floor::apply_trivial_bound;
use crate::heuristic::{Layout, greedy, swap_search};
use crate::random::Random;
use crate::{
    Error, Instance, Memory, Method, Observer, Plan, Problem, Radius, Run, Settings, Solution, Stop,
};
#[cfg(feature = "std")]
use crate::{crew::with_crew, large};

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
    let memory = Memory::new(settings.memory_limit);
    solve_in(Run::new(instance, &memory, settings, observer), problem, settings)
}

pub(crate) fn solve_in(
    mut run: Run<'_>,
    problem: &Problem,
    settings: &Settings,
) -> Result<Solution, Error> {
    problem.validate(run.instance)?;
    run.certify(Step::Begin(problem));
    let outcome = Conditions::new(problem, run.instance.sites(), run.memory)
        .and_then(|conditions| minimise(&conditions, settings, &mut run));
    let is_settled = run.target(problem.alpha).is_none();
    Ok(run.finish(outcome.err().filter(|_| !is_settled)))
}

/// Lowers the radius until that is refuted.
pub(crate) fn minimise(
    conditions: &Conditions<'_>,
    settings: &Settings,
    run: &mut Run<'_>,
) -> Result<(), Stop> {
    run.reserve_plan(conditions.p);
    #[cfg(feature = "std")]
    return with_crew(settings.threads, run, |run| {
        match large::points_of(run.instance, conditions, settings) {
            Some(points) => large::minimise(points, conditions, settings, run),
            None => minimise_whole(conditions, settings, run),
        }
    });
    #[cfg(not(feature = "std"))]
    minimise_whole(conditions, settings, run)
}

/// Works on every customer and site at once.
fn minimise_whole(
    conditions: &Conditions<'_>,
    settings: &Settings,
    run: &mut Run<'_>,
) -> Result<(), Stop> {
    let alpha = conditions.alpha;
    let mut start = first_layout(conditions, settings, run);
    match &start {
        Ok(Some(layout)) => run.offer(layout.plan(), alpha),
        // Even without memory to search in, some plan is better than none.
        Err(Stop::MemoryLimit) => run.offer(conditions.pad(conditions.start()), alpha),
        _ => {}
    }
    apply_trivial_bound(conditions, run)?;
    if let (Ok(Some(layout)), Some(_)) = (&mut start, run.target(alpha)) {
        let searched = swap_search(layout, run);
        run.offer(layout.plan(), alpha);
        searched?;
    }
    let mut engine = Engine::new(conditions, start?, settings);
    while let Some(target) = run.target(alpha) {
        match engine.find_within(target, run)? {
            Some(plan) => run.offer(plan, alpha),
            None => run.settle(),
        }
    }
    Ok(())
}

/// A plan within `target`, or `None` if there is provably none.
pub(crate) fn find_within(
    conditions: &Conditions<'_>,
    target: Radius,
    settings: &Settings,
    run: &mut Run<'_>,
) -> Result<Option<Plan>, Stop> {
    let start = first_layout(conditions, settings, run)?;
    #[cfg(feature = "std")]
    if let (Some(points), Some(layout)) =
        (large::points_of(run.instance, conditions, settings), &start)
    {
        return large::find_within(points, conditions, layout.plan(), target, settings, run);
    }
    Engine::new(conditions, start, settings).find_within(target, run)
}

/// The greedy plan, unless the heuristics are off or no p sites meet the side conditions.
pub(crate) fn first_layout<'a>(
    conditions: &'a Conditions<'a>,
    settings: &Settings,
    run: &mut Run<'_>,
) -> Result<Option<Layout<'a>>, Stop> {
    if settings.method == Method::TreeOnly || conditions.freedom().is_none() {
        return Ok(None);
    }
    let mut layout = Layout::new(conditions, run)?;
    greedy(&mut layout, &mut Random::new(settings.seed), run)?;
    Ok(Some(layout))
}
