//! Searching at a resolution that suits the radius, which is not known beforehand.
//!
//! A search starts at the input's resolution. Its first plan usually shows whether that will do.
//! If not, the search is stopped, and starts again from that plan at the resolution that the plan
//! needs. No later plan is worse, so none has a distance that saturates.

use std::ops::ControlFlow;
use std::time::Duration;

use alphacenter_core::{
    Error, Method, Objective, Observer, Plan, Problem, Progress, Repair, Repaired, Settings,
    Solution, Solver, related,
};

use super::Monitor;
use crate::input::{Input, Scored};

/// Each restart but the last few follows a plan that is many times better than the one before.
/// Only an input that spans hundreds of orders of magnitude in small steps comes near this.
const MOST_RESTARTS: usize = 64;

/// The work of the search by which [`fit_resolution`] judges the radius.
const FITTING_WORK: u64 = 1 << 24;

/// What a solve or a repair returns.
pub trait Answer {
    fn solution(&mut self) -> &mut Solution;
}

impl Answer for Solution {
    fn solution(&mut self) -> &mut Solution {
        self
    }
}

impl Answer for Repaired {
    fn solution(&mut self) -> &mut Solution {
        &mut self.solution
    }
}

/// A search's choices that stay the same at every resolution.
#[derive(Clone, Copy)]
pub struct Refinement<'a> {
    pub settings: &'a Settings,
    pub objective: Objective,
    pub alpha: usize,
}

impl Refinement<'_> {
    /// Calls `search` for each resolution in turn. Returns the last answer, with the
    /// counts of all, and the input that it is for if that is not `input`.
    pub fn run<T: Answer>(
        self,
        input: &Input,
        monitor: &mut Monitor<'_>,
        mut search: impl FnMut(Attempt<'_>) -> Result<T, Error>,
    ) -> Result<(T, Option<Input>), Error> {
        let Self { objective, alpha, .. } = self;
        let (mut rescaled, mut earlier) = (None::<Input>, None::<Solution>);
        let mut restarts = 0;
        loop {
            let (current, may_restart) =
                (rescaled.as_ref().unwrap_or(input), restarts < MOST_RESTARTS);
            monitor.begin(current.resolution);
            let mut observer = |progress: &Progress<'_>| {
                let is_too_coarse =
                    |radius| may_restart && current.is_too_coarse_for(radius, alpha);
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
                current.rescaled(current.resolution_for(Scored {
                    plan,
                    objective,
                    alpha,
                    radius,
                })?)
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
        let solver = Solver::new().settings(settings).objective(self.choices.objective);
        let start = self.earlier.and_then(|earlier| earlier.plan.as_ref());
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
        let refinement =
            Refinement { settings: &settings, objective: Objective::Closest, alpha: problem.alpha };
        let solve = |mut attempt: Attempt<'_>| attempt.solve(problem);
        let (_, rescaled) = refinement.run(input, &mut Monitor::new(Duration::MAX), solve)?;
        rescaled.into_iter().for_each(|rescaled| *input = rescaled);
    }
    Ok(())
}

/// Gives `input` the resolution that `plan` needs.
pub fn fit_resolution_to_plan(input: &mut Input, objective: Objective, alpha: usize, plan: &Plan) {
    for _ in 0..MOST_RESTARTS {
        let score = related::score(&*input.instance, objective, alpha, plan);
        let radius = score.ok().and_then(|score| score.radius);
        match radius
            .and_then(|radius| input.resolution_for(Scored { plan, objective, alpha, radius }))
        {
            Some(resolution) => input.rescale(resolution),
            None => return,
        }
    }
}
