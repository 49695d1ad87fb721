//! The question after a failure, and its answer.

use alloc::vec::Vec;

use super::{
    Error, Instance, MoveLimit, Plan, Problem, Radius, Site, Solution, Statistics, Status,
    check_sites, distinct,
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

    /// A result that knows nothing yet, for a caller that has the answer from elsewhere.
    #[doc(hidden)]
    pub fn unanswered(
        &self,
        instance: &dyn Instance,
        problem: &Problem,
    ) -> Result<Repaired, Error> {
        let solution = Solution {
            status: Status::Unknown,
            plan: None,
            radius: None,
            lower_bound: Radius(0),
            stop: None,
            statistics: Statistics::default(),
        };
        Ok(Repaired::new(solution, self.pose(instance, problem)?))
    }

    /// What `problem` becomes after the failures. The repair's move limit replaces its own.
    pub(crate) fn pose(
        &self,
        instance: &dyn Instance,
        problem: &Problem,
    ) -> Result<Problem, Error> {
        problem.validate(instance)?;
        check_sites(instance, self.plan.sites().iter().chain(&self.failed))?;
        let Problem {
            p,
            alpha,
            ref keep,
            ref exclude,
            move_limit: _,
            ref ignore,
            best_effort,
            ref demand,
            serve,
        } = *problem;
        let exclude = distinct(&[&exclude[..], &self.failed].concat());
        let usable = |sites: &[Site]| -> Vec<Site> {
            sites.iter().copied().filter(|site| exclude.binary_search(site).is_err()).collect()
        };
        let survivors = usable(self.plan.sites());
        let max_moves = self.max_moves.map_or(survivors.len(), |moves| moves.min(survivors.len()));
        Ok(Problem {
            p: p.min(instance.sites() - exclude.len()).max(if best_effort { 1 } else { alpha }),
            alpha,
            keep: usable(keep),
            move_limit: Some(MoveLimit { sites: survivors, max_moves }),
            exclude,
            ignore: ignore.clone(),
            best_effort,
            demand: demand.clone(),
            serve,
        })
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
    /// If fewer than p sites are usable its p is that number, but at least α or, under best effort, 1.
    pub problem: Problem,
}

impl Repaired {
    /// `problem` comes from [`Repair::pose`].
    pub(crate) fn new(solution: Solution, problem: Problem) -> Self {
        let survivors = problem.move_limit.as_ref().map_or(&[][..], |limit| &limit.sites);
        let (mut opened, mut closed) = (Vec::new(), Vec::new());
        if let Some(plan) = &solution.plan {
            opened
                .extend(plan.sites().iter().filter(|site| survivors.binary_search(site).is_err()));
            closed.extend(survivors.iter().filter(|&&site| !plan.contains(site)));
        }
        let is_complete = solution.stop.is_none() && solution.status == Status::Optimal;
        let fewest_moves = solution.plan.is_some() && (is_complete || closed.is_empty());
        Self { solution, opened, closed, fewest_moves, problem }
    }

    /// Derives the other fields again after a change to `solution`.
    pub fn update(&mut self) {
        *self = Self::new(self.solution.clone(), self.problem.clone());
    }
}
