//! Searching at a resolution that suits the radius, which is not known beforehand.
//!
//! A search starts at the input's resolution. Its first plan usually shows whether that will do.
//! If not, the search is stopped, and starts again from that plan at the resolution that the plan
//! needs. No later plan is worse, so none has a distance within its radius that saturates.

use std::ops::ControlFlow;
use std::time::Duration;

use alphacenter_core::{
    Error, Fewest, Method, Observer, Plan, Problem, Progress, Repair, Repaired, Settings, Solution,
    Solver, Stop,
};

use super::Monitor;
use crate::input::{Input, Scored};
use crate::result::Objective;
use crate::result::judgement::Judgement;

/// The search leaves one part in so many of its time to the tie-break.
const TIE_PARTS: u32 = 20;

/// What the tie-break may still take once the time is up or the run is interrupted.
const TIE_GRACE: Duration = Duration::from_millis(15);

/// Each restart but the last few follows a plan that is many times better than the one before.
/// Only an input that spans hundreds of orders of magnitude in small steps comes near this.
const MOST_RESTARTS: usize = 64;

/// The work of the search by which [`fit_resolution`] judges the radius.
const FITTING_WORK: u64 = 1 << 24;

/// What a solve or a repair returns.
pub trait Answer {
    fn solution(&mut self) -> &mut Solution;

    /// See [`Solver::break_ties`]. `problem` is the one that was asked.
    fn break_ties(
        &mut self,
        solver: Solver<'_>,
        input: &Input,
        problem: &Problem,
    ) -> Result<(), Error>;
}

impl Answer for Solution {
    fn solution(&mut self) -> &mut Solution {
        self
    }

    fn break_ties(
        &mut self,
        solver: Solver<'_>,
        input: &Input,
        problem: &Problem,
    ) -> Result<(), Error> {
        solver.break_ties(&*input.instance, problem, self)
    }
}

impl Answer for Repaired {
    fn solution(&mut self) -> &mut Solution {
        &mut self.solution
    }

    fn break_ties(&mut self, solver: Solver<'_>, input: &Input, _: &Problem) -> Result<(), Error> {
        self.solution.break_ties(solver, input, &self.problem).map(|()| self.update())
    }
}

impl Answer for Fewest {
    fn solution(&mut self) -> &mut Solution {
        &mut self.solution
    }

    fn break_ties(&mut self, solver: Solver<'_>, input: &Input, _: &Problem) -> Result<(), Error> {
        self.solution.break_ties(solver, input, &self.problem)
    }
}

/// A search's choices that stay the same at every resolution.
#[derive(Clone, Copy)]
pub struct Refinement<'a> {
    pub settings: &'a Settings,
    pub objective: Objective,
    /// The problem that scores a plan, with any failed sites excluded.
    pub problem: &'a Problem,
    pub start: Option<&'a Plan>,
    pub most_restarts: usize,
}

impl<'a> Refinement<'a> {
    pub fn new(settings: &'a Settings, problem: &'a Problem) -> Self {
        Self {
            settings,
            objective: Objective::Closest,
            problem,
            start: None,
            most_restarts: MOST_RESTARTS,
        }
    }

    pub fn starting_from(self, start: Option<&'a Plan>) -> Self {
        Self { start, ..self }
    }

    /// Calls `search` for each resolution in turn, and breaks the ties of a search that was stopped.
    /// Returns the last answer, with the counts of all, and its input if that is not `input`.
    pub fn run<T: Answer>(
        self,
        input: &Input,
        monitor: &mut Monitor<'_>,
        search: impl FnMut(Attempt<'_>) -> Result<T, Error>,
    ) -> Result<(T, Option<Input>), Error> {
        let (left, has_ties) =
            (monitor.time_left(), self.settings.break_ties && self.objective == Objective::Closest);
        let share = if has_ties { left - left / TIE_PARTS } else { left };
        let (mut answer, rescaled) =
            monitor.for_at_most(share, |monitor| self.refine(input, monitor, search))?;
        if has_ties && answer.solution().stop == Some(Stop::Observer) {
            let mut grace = Monitor::new(TIE_GRACE);
            let observer: &mut dyn Observer =
                if monitor.cause().is_some() { &mut grace } else { monitor };
            let solver = Solver::new().settings(self.settings.clone()).observer(observer);
            answer.break_ties(solver, rescaled.as_ref().unwrap_or(input), self.problem)?;
        }
        Ok((answer, rescaled))
    }

    fn refine<T: Answer>(
        self,
        input: &Input,
        monitor: &mut Monitor<'_>,
        mut search: impl FnMut(Attempt<'_>) -> Result<T, Error>,
    ) -> Result<(T, Option<Input>), Error> {
        let (objective, problem) = (self.objective.into(), self.problem);
        let (mut rescaled, mut earlier) = (None::<Input>, None::<Solution>);
        let mut restarts = 0;
        loop {
            let (current, may_restart) =
                (rescaled.as_ref().unwrap_or(input), restarts < self.most_restarts);
            monitor.begin(current.resolution);
            let mut observer = |progress: &Progress<'_>| {
                let is_too_coarse =
                    |radius| may_restart && current.is_too_coarse_for(radius, problem.alpha);
                if progress.radius.is_some_and(is_too_coarse) {
                    return ControlFlow::Break(());
                }
                monitor.observe(progress)
            };
            let attempt = Attempt {
                input: current,
                choices: self,
                earlier: earlier.as_ref(),
                observer: &mut observer,
            };
            let mut answer = search(attempt)?;
            let solution = answer.solution();
            earlier.iter().for_each(|earlier| add_counts(solution, earlier));
            let found = solution.plan.as_ref().zip(solution.radius).filter(|_| may_restart);
            let needed = found.and_then(|(plan, radius)| {
                let scored = Scored { plan, objective, problem, radius };
                current.rescaled(current.resolution_for(scored)?)
            });
            if needed.is_none() {
                return Ok((answer, rescaled));
            }
            (rescaled, earlier) = (needed, Some(solution.clone()));
            restarts += 1;
        }
    }
}

/// One search, at one resolution.
pub struct Attempt<'a> {
    pub input: &'a Input,
    choices: Refinement<'a>,
    /// The result at the resolution before.
    earlier: Option<&'a Solution>,
    observer: &'a mut dyn Observer,
}

impl Attempt<'_> {
    pub fn solver(&mut self) -> Solver<'_> {
        let mut settings = self.choices.settings.clone();
        let spent = self.earlier.map_or(0, |earlier| earlier.statistics.work);
        settings.work_limit = settings.work_limit.map(|limit| limit.saturating_sub(spent));
        let solver = Solver::new().settings(settings).objective(self.choices.objective.into());
        let start = self.earlier.and_then(|earlier| earlier.plan.as_ref()).or(self.choices.start);
        start.into_iter().fold(solver.observer(self.observer), Solver::start)
    }

    pub fn solve(&mut self, problem: &Problem) -> Result<Solution, Error> {
        let instance = &*self.input.instance;
        self.solver().solve(instance, problem)
    }

    pub fn repair(&mut self, problem: &Problem, request: &Repair) -> Result<Repaired, Error> {
        let instance = &*self.input.instance;
        self.solver().repair(instance, problem, request)
    }
}

fn add_counts(solution: &mut Solution, earlier: &Solution) {
    let (ours, theirs) = (&mut solution.statistics, earlier.statistics);
    ours.work += theirs.work;
    ours.nodes += theirs.nodes;
    ours.pivots += theirs.pivots;
    ours.swaps += theirs.swaps;
    ours.peak_memory = ours.peak_memory.max(theirs.peak_memory);
}

/// Gives `input` the resolution that a short search for `problem` calls for. For work that cannot
/// start again, such as a model file or a run on a device. The choice is the same on every machine.
pub fn fit_resolution(input: &mut Input, problem: &Problem) -> Result<(), Error> {
    problem.validate(&*input.instance)?;
    if input.first_resolution().is_some() {
        let mut settings = Settings::default();
        (settings.method, settings.work_limit) = (Method::Heuristic, Some(FITTING_WORK));
        settings.break_ties = false;
        let refinement = Refinement::new(&settings, problem);
        let solve = |mut attempt: Attempt<'_>| attempt.solve(problem);
        let (_, rescaled) = refinement.run(input, &mut Monitor::new(Duration::MAX), solve)?;
        rescaled.into_iter().for_each(|rescaled| *input = rescaled);
    }
    Ok(())
}

/// Gives `input` the resolution that `plan` needs.
pub fn fit_resolution_to_plan(
    input: &mut Input,
    objective: Objective,
    problem: &Problem,
    plan: &Plan,
) {
    for _ in 0..MOST_RESTARTS {
        let judged = Judgement::new(&*input.instance, objective, problem, plan);
        let scored = |radius| Scored { plan, objective: objective.into(), problem, radius };
        match judged.ok().and_then(|judged| input.resolution_for(scored(judged.radius?))) {
            Some(resolution) => input.rescale(resolution),
            None => return,
        }
    }
}
