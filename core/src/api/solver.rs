//! Choosing an algorithm from the caller's choices, and setting up its run.

use alloc::borrow::Cow;
use alloc::boxed::Box;

use super::Fewest;
use super::answer::Moves;
use super::relay::Relay;
use super::runs::{self, Runs};
use crate::context::Observer;
use crate::model::{
    Error, Instance, Method, Plan, Problem, Radius, Repair, Repaired, Settings, Solution,
    Statistics, Unsupported, check_sites, distinct,
};
use crate::objectives::Objective;
#[cfg(feature = "minilp")]
use crate::paper::{Report, Setting};
use crate::proof_log::{Recorder, Sink, new_writer};
use crate::search::Strategy;

/// Solves a problem or repairs a plan, under any objective and method.
///
/// ```
/// use alphacenter_core::proof::{Claim, check};
/// use alphacenter_core::{Distance, Method, Objective, OwnedMatrix, Problem, Radius, Solver};
///
/// let ring: OwnedMatrix = OwnedMatrix::from_fn(9, 9, |i, j| Distance((9 + j.0 - i.0) % 9))?;
/// let (problem, mut certificate) = (Problem::new(3, 2), Vec::new());
/// let solution = Solver::new().certificate(&mut certificate).solve(&ring, &problem)?;
/// assert_eq!(solution.radius, Some(Radius(7)));
/// assert_eq!(check(&ring, &problem, certificate), Ok(Claim::LowerBound(Radius(7))));
///
/// let refused = Solver::new().objective(Objective::Next).method(Method::Heuristic);
/// assert!(refused.solve(&ring, &problem).is_err());
/// # Ok::<(), alphacenter_core::Error>(())
/// ```
#[derive(Default)]
#[must_use = "a solver does nothing until it solves or repairs"]
pub struct Solver<'a> {
    settings: Settings,
    objective: Objective,
    start: Option<&'a Plan>,
    observer: Option<&'a mut dyn Observer>,
    certificate: Option<(&'a mut dyn Sink, NewWriter)>,
    #[cfg(feature = "minilp")]
    setting: Option<Setting>,
    #[cfg(feature = "minilp")]
    report: Option<&'a mut Report>,
}

/// A pointer, so that only a program that asks for a certificate links the writer.
type NewWriter = fn(&mut dyn Sink, bool) -> Box<dyn Recorder + '_>;

// What leads to an algorithm is inlined into the caller, so that a firmware links only what its
// choices can reach.
impl<'a> Solver<'a> {
    /// A solver with the default settings and objective, and no observer or certificate.
    #[inline(always)]
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the method, the seed, the budgets and the threads together.
    #[inline(always)]
    pub fn settings(self, settings: Settings) -> Self {
        Self { settings, ..self }
    }

    /// Sets [`Settings::method`] alone.
    #[inline(always)]
    pub fn method(self, method: Method) -> Self {
        Self { settings: Settings { method, ..self.settings }, ..self }
    }

    /// Sets what a plan is judged by. A related objective runs on one thread, and
    /// [`Objective::Next`] takes α as 2.
    #[inline(always)]
    pub fn objective(self, objective: Objective) -> Self {
        Self { objective, ..self }
    }

    /// Starts the search from `plan`. If it meets the side conditions, the result is no worse.
    /// If not, or if it does not have p sites, the search starts from those of its sites that fit.
    #[inline(always)]
    pub fn start(self, plan: &'a Plan) -> Self {
        Self { start: Some(plan), ..self }
    }

    /// Tells `observer` of the progress, and lets it stop the run.
    #[inline(always)]
    pub fn observer(self, observer: &'a mut dyn Observer) -> Self {
        Self { observer: Some(observer), ..self }
    }

    /// Writes a certificate of the lower bound, or of infeasibility, for
    /// [`proof::check`](crate::proof::check). With less than 4 MiB its buffers count toward
    /// the memory budget. With more it changes neither the result nor the counts.
    /// A repair's is for [`Repaired::problem`], and says nothing of the fewest moves.
    #[inline(always)]
    pub fn certificate(self, sink: &'a mut dyn Sink) -> Self {
        Self { certificate: Some((sink, new_writer)), ..self }
    }

    /// Sets how much of the paper's algorithm [`Method::Assignment`] uses. Default: all.
    #[cfg(feature = "minilp")]
    pub fn setting(self, setting: Setting) -> Self {
        Self { setting: Some(setting), ..self }
    }

    /// Has [`Method::Assignment`] write its counts to `report`. Other methods leave it alone.
    #[cfg(feature = "minilp")]
    pub fn report(self, report: &'a mut Report) -> Self {
        Self { report: Some(report), ..self }
    }

    /// Checks that the choices go together, as solving and repairing do first.
    ///
    /// # Errors
    /// With the first thing that does not.
    #[inline(always)]
    pub fn check(&self) -> Result<(), Unsupported> {
        let is_related = self.objective != Objective::Closest;
        #[cfg(feature = "minilp")]
        if self.setting.is_some() && self.settings.method != Method::Assignment {
            return Err(Unsupported::Setting);
        }
        let (is_covering, certifies) = match self.settings.method {
            Method::Cover | Method::TreeOnly => (true, true),
            Method::Heuristic | Method::CellsOnly | Method::Cells => (false, true),
            #[cfg(feature = "minilp")]
            Method::Assignment => (false, false),
        };
        if is_related && !is_covering {
            Err(Unsupported::Method)
        } else if self.certificate.is_some() && (is_related || !certifies) {
            Err(Unsupported::Certificate)
        } else {
            Ok(())
        }
    }

    /// Finds the plan of least radius. If a budget or the observer ends the run first, the result
    /// is the best plan so far with a true lower bound.
    ///
    /// # Errors
    /// If [`Self::check`] or [`Problem::validate`] fails, the starting plan names an unknown site,
    /// or a related objective meets an instance that is not square. Nothing is written then.
    #[inline(always)]
    pub fn solve(self, instance: &dyn Instance, problem: &Problem) -> Result<Solution, Error> {
        self.check()?;
        self.solve_unchecked(instance, problem)
    }

    #[inline(always)]
    pub(super) fn solve_unchecked(
        self,
        instance: &dyn Instance,
        problem: &Problem,
    ) -> Result<Solution, Error> {
        let problem = self.adapt(instance, problem)?;
        problem.validate(instance)?;
        let start = self.start;
        Ok(self.runs().answer(Moves::WithinLimit, instance, &problem, start))
    }

    /// Finds the plan of least radius that avoids the failed sites and closes no more survivors
    /// than allowed, and among those one that closes the fewest. With fewer than p usable sites it
    /// opens them all. The repair's move limit replaces any in `problem`.
    ///
    /// # Errors
    /// As for [`Self::solve`], or if the repair names an unknown site.
    #[inline(always)]
    pub fn repair(
        self,
        instance: &dyn Instance,
        problem: &Problem,
        repair: &Repair,
    ) -> Result<Repaired, Error> {
        self.check()?;
        let problem = repair.pose(instance, &*self.adapt(instance, problem)?)?;
        let start = self.start;
        Ok(Repaired::new(self.runs().answer(Moves::Fewest, instance, &problem, start), problem))
    }

    /// [`Self::repair`] for a problem that leaves nobody out, with no tie-break. It links less code.
    #[cfg(feature = "link")]
    #[inline(always)]
    pub(crate) fn repair_plain(
        self,
        instance: &dyn Instance,
        problem: &Problem,
        repair: &Repair,
    ) -> Result<Repaired, Error> {
        let problem = repair.pose(instance, problem)?;
        let plain = crate::search::Plain::new(instance, &problem);
        Ok(Repaired::new(self.runs().search(&crate::search::repair, plain, None), problem))
    }

    /// Finds the fewest sites that keep every customer within `radius`, and the least radius for
    /// that many. Kept sites count, and the problem's p is not read. A certificate also shows that
    /// one site fewer will not do: see [`proof::check_all`](crate::proof::check_all).
    ///
    /// # Errors
    /// As for [`Self::solve`] with every usable site open, or under a related objective.
    pub fn fewest_sites(
        self,
        instance: &dyn Instance,
        problem: &Problem,
        radius: Radius,
    ) -> Result<Fewest, Error> {
        self.check()?;
        if self.objective != Objective::Closest {
            return Err(Unsupported::FewestSites.into());
        }
        let usable = instance.sites().saturating_sub(distinct(&problem.exclude).len());
        let problem = Problem { p: usable.max(problem.alpha), ..problem.clone() };
        self.adapt(instance, &problem)?.validate(instance)?;
        Ok(self.runs().fewest_sites(instance, problem, radius))
    }

    /// Lowers the mean of `solution` as [`Settings::break_ties`] does, with no more moves. That is
    /// left undone when the observer stops a run, so a caller with a deadline can stop it early and
    /// then call this. After a repair, pass [`Repaired::problem`] and call [`Repaired::update`].
    ///
    /// # Errors
    /// If the problem or the plan names an unknown site or customer, or α is out of range.
    pub fn break_ties(
        self,
        instance: &dyn Instance,
        problem: &Problem,
        solution: &mut Solution,
    ) -> Result<(), Error> {
        problem.validate_customers(instance)?;
        let current = problem.move_limit.iter().flat_map(|limit| &limit.sites);
        let open = solution.plan.iter().flat_map(Plan::sites);
        check_sites(
            instance,
            problem.keep.iter().chain(&problem.exclude).chain(current).chain(open),
        )?;
        let is_plan = solution.plan.as_ref().is_some_and(|plan| plan.sites().len() == problem.p);
        if is_plan && self.objective == Objective::Closest {
            Runs { spent: solution.statistics, ..self.runs() }.break_ties(
                Moves::Fewest,
                instance,
                problem,
                solution,
            );
        }
        Ok(())
    }

    /// Checks the instance and the starting plan, and gives `problem` the objective's α.
    #[inline(always)]
    fn adapt<'p>(
        &self,
        instance: &dyn Instance,
        problem: &'p Problem,
    ) -> Result<Cow<'p, Problem>, Error> {
        self.objective.check(instance)?;
        if self.objective != Objective::Closest && problem.may_leave_out() {
            return Err(Unsupported::LeftOut.into());
        }
        if problem.has_share() && !self.takes_share() {
            return Err(Unsupported::Share.into());
        }
        self.start.map_or(Ok(()), |plan| check_sites(instance, plan.sites()))?;
        Ok(match self.objective.sites_needed(problem.alpha) {
            alpha if alpha == problem.alpha => Cow::Borrowed(problem),
            alpha => Cow::Owned(Problem { alpha, ..problem.clone() }),
        })
    }

    #[inline(always)]
    fn takes_share(&self) -> bool {
        #[cfg(feature = "minilp")]
        if self.settings.method == Method::Assignment {
            return false;
        }
        self.objective == Objective::Closest
    }

    #[inline(always)]
    fn runs(self) -> Runs<'a> {
        let strategy = Strategy::new(&self.settings);
        Runs {
            choice: match (self.objective, self.settings.method) {
                #[cfg(feature = "minilp")]
                (Objective::Closest, Method::Assignment) => runs::PAPER,
                (Objective::Closest, _) => runs::DEFAULT,
                _ => runs::RELATED,
            },
            strategy,
            settings: self.settings,
            objective: self.objective,
            relay: Relay::new(self.observer),
            writer: self
                .certificate
                .map(|(sink, new_writer)| new_writer(sink, strategy.is_compact)),
            certified: None,
            #[cfg(feature = "minilp")]
            paper: (self.setting.unwrap_or_default(), self.report),
            spent: Statistics::default(),
        }
    }
}
