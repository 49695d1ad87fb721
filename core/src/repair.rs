//! Mending a plan after sites fail.

use alloc::vec::Vec;

use crate::certify::Step;
use crate::conditions::Conditions;
use crate::heuristic::{Layout, undo_needless_moves};
use crate::problem::{check_sites, distinct};
use crate::solve::{find_within, minimise};
use crate::{
    Customer, Error, Instance, Memory, MoveLimit, Observer, Plan, Problem, Run, Settings, Site,
    Solution, Stop,
};

/// A plan, the sites that are down, and how much else may change.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Repair {
    /// The plan in force. Its sites that are neither failed nor excluded are the *survivors*.
    pub plan: Plan,
    /// Every site that is down now, in the plan or not. A failure overrides [`Problem::keep`].
    pub failed: Vec<Site>,
    /// How many survivors may close, or `None` for any number.
    pub max_moves: Option<usize>,
}

impl Repair {
    /// A repair that only picks replacements.
    pub fn new(plan: Plan, failed: Vec<Site>) -> Self {
        Self { plan, failed, max_moves: Some(0) }
    }

    /// What `problem` becomes after the failures.
    fn pose(&self, instance: &dyn Instance, problem: &Problem) -> Problem {
        let exclude = distinct(&[&problem.exclude[..], &self.failed].concat());
        let usable = |sites: &[Site]| -> Vec<Site> {
            sites.iter().copied().filter(|site| exclude.binary_search(site).is_err()).collect()
        };
        let survivors = usable(self.plan.sites());
        let max_moves = self.max_moves.map_or(survivors.len(), |moves| moves.min(survivors.len()));
        Problem {
            p: problem.p.min(instance.sites() - exclude.len()).max(problem.alpha),
            alpha: problem.alpha,
            keep: usable(&problem.keep),
            move_limit: Some(MoveLimit { sites: survivors, max_moves }),
            exclude,
        }
    }
}

/// A repaired plan, and what changed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Repaired {
    /// The new plan. Its status speaks of the radius only.
    pub solution: Solution,
    /// The sites that the new plan adds.
    pub opened: Vec<Site>,
    /// The survivors that it closes: its moves.
    pub closed: Vec<Site>,
    /// Whether it is proven that no plan of this radius closes fewer survivors.
    pub fewest_moves: bool,
    /// The problem as solved: the failed sites excluded and the survivors under the move limit.
    /// If fewer than p sites are usable its p is that number, or α if that is more.
    pub problem: Problem,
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
    let memory = Memory::new(settings.memory_limit);
    repair_in(Run::new(instance, &memory, settings, observer), problem, repair, settings)
}

pub(crate) fn repair_in(
    mut run: Run<'_>,
    problem: &Problem,
    repair: &Repair,
    settings: &Settings,
) -> Result<Repaired, Error> {
    let instance = run.instance;
    problem.validate(instance)?;
    check_sites(instance, repair.plan.sites().iter().chain(&repair.failed))?;
    let problem = repair.pose(instance, problem);
    run.certify(Step::Begin(&problem));
    let stop = mend(&problem, settings, &mut run).err();
    let solution = run.finish(stop);

    let survivors = problem.current_sites();
    let (mut opened, mut closed) = (Vec::new(), Vec::new());
    if let Some(plan) = &solution.plan {
        opened.extend(plan.sites().iter().filter(|site| survivors.binary_search(site).is_err()));
        closed.extend(survivors.iter().filter(|&&site| !plan.contains(site)));
    }
    let fewest_moves = solution.plan.is_some() && (stop.is_none() || closed.is_empty());
    Ok(Repaired { solution, opened, closed, fewest_moves, problem })
}

fn mend(problem: &Problem, settings: &Settings, run: &mut Run<'_>) -> Result<(), Stop> {
    if problem.p + problem.exclude.len() > run.instance.sites() {
        run.certify(Step::TrivialBound(Customer(0)));
        run.settle();
        return Ok(());
    }
    let mut conditions = Conditions::new(problem, run.instance.sites(), run.memory)?;
    let minimised = minimise(&conditions, settings, run);
    // The certificate speaks of the radius only.
    run.recorder = None;
    let tidied = tidy(&conditions, run);
    if run.target(problem.alpha).is_some() {
        return minimised.and(tidied);
    }
    // The proof never sees ties, so ask again at the best radius for one move fewer.
    while let Some(fewer) = run.plan().and_then(|plan| conditions.moves(plan).checked_sub(1))
        && let Some(radius) = run.radius()
    {
        conditions.limit_moves(fewer);
        let Some(plan) = find_within(&conditions, radius, settings, run)? else { break };
        run.offer(plan, problem.alpha);
        tidy(&conditions, run)?;
    }
    Ok(())
}

/// Takes back the moves that single swaps show to be needless, even after a stop.
fn tidy(conditions: &Conditions<'_>, run: &mut Run<'_>) -> Result<(), Stop> {
    let Some(plan) = run.plan().filter(|plan| conditions.moves(plan) > 0).cloned() else {
        return Ok(());
    };
    let mut layout = Layout::new(conditions, run)?;
    layout.load(plan.sites(), run);
    undo_needless_moves(&mut layout, run)?;
    run.offer(layout.plan(), conditions.alpha);
    Ok(())
}
