//! The stages of an answer: the least radius, best effort if there is no plan, and then the mean.

use super::relay::Bounds;
use super::runs::{Goal, Runs};
use crate::context::{Task, lease_conditions};
use crate::heuristic::{Standard, lower_mean, only_free_site};
use crate::model::{
    Allowance, Conditions, Instance, Needs, Plan, Problem, Radius, Ratio, Solution, Status, Stop,
};
use crate::objectives::Objective;
use crate::search::{self, Reduction};

/// The tie-break's work for each unit of the search's, and the share of a work limit that it gets.
const TIE_SHARE: Ratio = Ratio(1, 20);

/// The least work that it may take: 7 to 14 ms on a desktop.
const LEAST_TIE_WORK: u64 = 12_000_000;

/// The work of serving more customers when not all can be, for each pair and at least.
const BEST_EFFORT_WORK: (u64, u64) = (256, 1 << 28);

/// What either gets at least with little memory: so much, and so much more for each pair.
const COMPACT_WORK: (u64, u64) = (100_000, 8);

/// What is asked of a plan's moves.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Moves {
    WithinLimit,
    Fewest,
}

impl Runs<'_> {
    /// Solves or, if the moves count, repairs.
    pub(super) fn answer(
        &mut self,
        moves: Moves,
        instance: &dyn Instance,
        problem: &Problem,
        start: Option<&Plan>,
    ) -> Solution {
        let goal: Goal<'_> = match moves {
            Moves::Fewest => &search::repair,
            Moves::WithinLimit => &search::solve,
        };
        let needs = self.needs(instance, problem);
        if problem.may_leave_out() || problem.has_share() {
            self.state(problem, instance);
        }
        let reduction = Reduction::new(instance, problem, &needs);
        let mut solution = self.before_ties(|runs| runs.search(goal, reduction.plain(), start));
        if problem.best_effort && solution.plan.is_none() {
            self.unrecorded(|runs| runs.serve_most(goal, instance, problem, needs, &mut solution));
        }
        self.break_ties_if_wanted(moves, instance, problem, &mut solution);
        solution
    }

    /// Calls `body` without the tie-break's share of the work limit.
    pub(super) fn before_ties<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> T {
        let limit = self.settings.work_limit.filter(|_| self.wants_ties());
        self.limited(limit.map(|limit| limit - TIE_SHARE.of(limit)), body)
    }

    pub(super) fn break_ties_if_wanted(
        &mut self,
        moves: Moves,
        instance: &dyn Instance,
        problem: &Problem,
        solution: &mut Solution,
    ) {
        if self.wants_ties() && solution.stop != Some(Stop::Observer) {
            self.break_ties(moves, instance, problem, solution);
        }
    }

    fn wants_ties(&self) -> bool {
        self.settings.break_ties && self.objective == Objective::Closest
    }

    /// Lowers the mean of the solution's plan, with no larger radius.
    pub(super) fn break_ties(
        &mut self,
        moves: Moves,
        instance: &dyn Instance,
        problem: &Problem,
        solution: &mut Solution,
    ) {
        let (Some(plan), Some(radius)) = (&solution.plan, solution.radius) else { return };
        let lower_bound = solution.lower_bound;
        self.relay.fixed = Some(Bounds::of(solution));
        let mut needs = self.needs(instance, problem);
        if problem.best_effort && solution.status != Status::Optimal {
            let assessed = self.assess(instance, problem, plan);
            let left_out = assessed.left_out.into_iter().filter(|_| assessed.misses_needs);
            left_out.for_each(|customer| needs.lower(customer, 0, instance));
        }
        let allowance = Allowance::new(instance, problem, &needs);
        let work = TIE_SHARE.of(self.spent.work).max(self.least_work(LEAST_TIE_WORK, instance));
        let standard = Standard { problem, needs: &needs, radius, allowance: allowance.as_ref() };
        let mut better = plan.clone();
        let is_replacement = self.improve(&mut better, instance, standard, moves, work).1;
        solution.statistics = self.spent;
        // A customer that was left out may now be served, from farther than the radius. A single
        // replacement was scored from the instance already, and cannot beat an optimal radius.
        let is_scored = is_replacement && solution.status == Status::Optimal;
        let score = || {
            if is_scored { Some(radius) } else { self.assess(instance, problem, &better).radius }
        };
        let scored = (better != *plan).then(score);
        self.relay.fixed = None;
        if let Some(scored) = scored.flatten().filter(|&scored| scored <= radius) {
            (solution.plan, solution.radius) = (Some(better), Some(scored));
            if scored == lower_bound && !problem.best_effort {
                solution.status = Status::Optimal;
            }
            self.relay.announce(solution);
        }
    }

    /// With little memory the processor is taken to be slow, and gets less than `work`.
    fn least_work(&self, work: u64, instance: &dyn Instance) -> u64 {
        let pairs = instance.customers() as u64 * instance.sites() as u64;
        if self.strategy.is_compact {
            work.min(COMPACT_WORK.0 + COMPACT_WORK.1 * pairs)
        } else {
            work
        }
    }

    /// Finds a plan that meets the needs of as many as it can, and the least radius for those.
    fn serve_most(
        &mut self,
        goal: Goal<'_>,
        instance: &dyn Instance,
        problem: &Problem,
        mut needs: Needs,
        solution: &mut Solution,
    ) {
        let conditions = Conditions::new(problem, instance.sites());
        if conditions.freedom().is_none() || problem.p + problem.exclude.len() > instance.sites() {
            return;
        }
        let mut plan = conditions.pad(conditions.start(None));
        let pairs = instance.customers() as u64 * instance.sites() as u64;
        let work = (BEST_EFFORT_WORK.0 * pairs).max(self.least_work(BEST_EFFORT_WORK.1, instance));
        let (radius, allowance) =
            (Radius::largest(problem.alpha), Allowance::new(instance, problem, &needs));
        let standard = Standard { problem, needs: &needs, radius, allowance: allowance.as_ref() };
        self.relay.fixed = Some(Bounds::default());
        let (stop, _) = self.improve(&mut plan, instance, standard, Moves::WithinLimit, work);
        let assessed = self.assess(instance, problem, &plan);
        assessed.left_out.iter().for_each(|&customer| needs.lower(customer, 0, instance));
        let reduction = Reduction::new(instance, problem, &needs);
        let rest = self.before_ties(|runs| runs.search(goal, reduction.plain(), Some(&plan)));
        let plan = rest.plan.unwrap_or(plan);
        *solution = Solution {
            status: Status::Feasible,
            radius: self.assess(instance, problem, &plan).radius,
            plan: Some(plan),
            lower_bound: Radius(0),
            stop: solution.stop.or(stop.filter(|&stop| stop == Stop::Observer)).or(rest.stop),
            statistics: self.spent,
        };
        self.relay.fixed = None;
        self.relay.announce(solution);
    }

    /// Runs [`lower_mean`], and tells why it was stopped and whether it had one site to choose.
    fn improve(
        &mut self,
        plan: &mut Plan,
        instance: &dyn Instance,
        standard: Standard<'_>,
        moves: Moves,
        work: u64,
    ) -> (Option<Stop>, bool) {
        let (seed, mut is_replacement) = (self.settings.seed, false);
        let ended = self.run(Radius(0), None, |memory, run| {
            let (mut conditions, _lease) =
                lease_conditions(standard.problem, instance.sites(), memory)?;
            if moves == Moves::Fewest {
                conditions.limit_moves(conditions.moves(plan));
            }
            let task = Task::new(instance, &conditions, memory);
            is_replacement = only_free_site(plan, &task).is_some();
            lower_mean(plan, standard, &task, seed, work, &mut run.budget)
        });
        (ended.stop, is_replacement)
    }
}
