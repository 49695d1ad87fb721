//! Solving, repairing and evaluating an input, at a resolution that suits the radius.

use alphacenter_core::assignment::{self, Setting};
use alphacenter_core::certify::Sink;
use alphacenter_core::{
    Error, Method, Plan, Problem, Repair, Settings, Share, Site, Solver, Unsupported,
};

use super::Monitor;
use super::advice::{advise, advise_move};
use super::refine::{Answer, Refinement, fit_resolution_to_plan};
use crate::input::Input;
use crate::result::assignment::Report;
use crate::result::judgement::{after_failures, as_evaluated, survivors};
use crate::result::{Objective, Outcome, Question};

/// How to solve or repair. Unlike a bare [`Solver`], it keeps the sites that the input marks, takes its
/// demand, and makes the input's [resolution](Input::resolution) as fine as the radius needs.
#[derive(Default)]
#[non_exhaustive]
pub struct Search<'a> {
    /// The method, the seed, the budgets and the threads.
    pub settings: Settings,
    /// What a plan is judged by. The problem must [fit](Objective::fit) it.
    pub objective: Objective,
    /// How much of the paper's algorithm [`Method::Assignment`] uses.
    pub setting: Option<Setting>,
    /// Where the certificate goes, if one is wanted.
    pub certificate: Option<&'a mut dyn Sink>,
}

impl Search<'_> {
    /// Checks that the choices go together, as solving and repairing do first.
    pub fn check(&mut self) -> Result<(), Unsupported> {
        let solver = Solver::new().settings(self.settings.clone()).objective(self.objective.into());
        self.complete(solver).check()
    }

    /// Finds the best plan, unless `monitor` stops the search first.
    pub fn solve(
        mut self,
        input: &mut Input,
        problem: &Problem,
        mut monitor: Monitor<'_>,
    ) -> Result<Outcome, Error> {
        let problem = completed(problem, input);
        let solve = |input: &Input, solver: Solver<'_>| solver.solve(&*input.instance, &problem);
        let (solution, report) = self.run(input, &problem, true, &mut monitor, solve)?;
        let outcome = self.question(input, &problem, &monitor).solved(&solution)?;
        conclude(input, Outcome { assignment: report, ..outcome }, monitor)
    }

    /// Finds the fewest sites that keep the radius within `standard`, which is in the input's
    /// units, and the best plan with that many. The problem's p is not read.
    pub fn fewest_sites(
        mut self,
        input: &mut Input,
        problem: &Problem,
        standard: f64,
        mut monitor: Monitor<'_>,
    ) -> Result<Outcome, Error> {
        let problem = completed(problem, input);
        input.suit(standard, problem.alpha);
        let radius = input.resolution.radius_within(standard);
        let meet = |input: &Input, solver: Solver<'_>| {
            solver.fewest_sites(&*input.instance, &problem, radius)
        };
        // At a finer resolution the standard itself could saturate.
        let (fewest, report) = self.run(input, &problem, false, &mut monitor, meet)?;
        let outcome = self.question(input, &problem, &monitor).met(standard, &fewest)?;
        conclude(input, Outcome { assignment: report, ..outcome }, monitor)
    }

    /// Finds the best repair, unless `monitor` stops the search first. If time is left, a short
    /// search then tells whether one more move would help.
    pub fn repair(
        mut self,
        input: &mut Input,
        problem: &Problem,
        request: &Repair,
        mut monitor: Monitor<'_>,
    ) -> Result<Outcome, Error> {
        let problem = completed(problem, input);
        let repair =
            |input: &Input, solver: Solver<'_>| solver.repair(&*input.instance, &problem, request);
        let posed = after_failures(&problem, &request.failed);
        let (repaired, report) = self.run(input, &posed, true, &mut monitor, repair)?;
        let mut outcome = self.question(input, &problem, &monitor).repaired(request, &repaired)?;
        if self.objective == Objective::Closest {
            advise_move(input, &mut outcome, request, &self.settings, &mut monitor)?;
        }
        conclude(input, Outcome { assignment: report, ..outcome }, monitor)
    }

    /// Scores `plan` without the `failed` sites, which proves nothing about other plans. Of the
    /// choices, only the objective counts.
    pub fn evaluate(
        self,
        input: &mut Input,
        problem: &Problem,
        plan: &Plan,
        failed: &[Site],
    ) -> Result<Outcome, Error> {
        let (problem, plan) = (completed(problem, input), &survivors(plan, failed));
        if plan.sites().len() < problem.alpha && failed.is_empty() && !problem.best_effort {
            return Err(Error::AlphaExceedsP { alpha: problem.alpha, p: plan.sites().len() });
        }
        if self.objective != Objective::Closest
            && (problem.best_effort || !problem.ignore.is_empty())
        {
            return Err(Unsupported::LeftOut.into());
        }
        if self.objective != Objective::Closest && problem.serve != Share::ALL {
            return Err(Unsupported::Share.into());
        }
        let posed = as_evaluated(&*input.instance, &problem, plan);
        fit_resolution_to_plan(input, self.objective, &posed, plan);
        let question = Question::new(input, &problem).with_objective(self.objective);
        let mut outcome = Question { failed, ..question }.evaluated(plan)?;
        advise(input, &mut outcome).map(|()| outcome)
    }

    fn run<T: Answer>(
        &mut self,
        input: &mut Input,
        posed: &Problem,
        may_rescale: bool,
        monitor: &mut Monitor<'_>,
        search: impl Fn(&Input, Solver<'_>) -> Result<T, Error>,
    ) -> Result<(T, Option<Report>), Error> {
        let (settings, mut counts) = (self.settings.clone(), assignment::Report::default());
        let mut refinement =
            Refinement { objective: self.objective, ..Refinement::new(&settings, posed) };
        if !may_rescale {
            refinement.most_restarts = 0;
        }
        let (mut answer, rescaled) = refinement.run(input, monitor, |mut attempt| {
            search(attempt.input, self.complete(attempt.solver()).report(&mut counts))
        })?;
        rescaled.into_iter().for_each(|rescaled| *input = rescaled);
        let (setting, nodes) =
            (self.setting.unwrap_or_default(), answer.solution().statistics.nodes);
        let report = (settings.method == Method::Assignment)
            .then(|| Report::new(setting, &counts, nodes, input.resolution));
        Ok((answer, report))
    }

    fn complete<'s>(&'s mut self, solver: Solver<'s>) -> Solver<'s> {
        let solver = self.setting.into_iter().fold(solver, Solver::setting);
        self.certificate.iter_mut().fold(solver, |solver, sink| solver.certificate(*sink))
    }

    fn question<'q>(
        &self,
        input: &'q Input,
        problem: &'q Problem,
        monitor: &Monitor<'_>,
    ) -> Question<'q> {
        let question = Question::new(input, problem).with_objective(self.objective);
        Question { started: monitor.started, ..question }
    }
}

fn conclude(input: &Input, outcome: Outcome, monitor: Monitor<'_>) -> Result<Outcome, Error> {
    let mut outcome = monitor.conclude(outcome);
    advise(input, &mut outcome).map(|()| outcome)
}

/// `problem` with the input's kept sites and demand.
pub(super) fn completed(problem: &Problem, input: &Input) -> Problem {
    let mut problem = problem.clone();
    input.keep_marked(&mut problem);
    input.weigh(&mut problem);
    problem
}
