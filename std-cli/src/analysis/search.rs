//! Solving, repairing and evaluating an input, at a resolution that suits the radius.

use alphacenter_core::assignment::{self, Setting};
use alphacenter_core::certify::Sink;
use alphacenter_core::{Error, Method, Plan, Problem, Repair, Settings, Site, Solver, Unsupported};

use super::Monitor;
use super::refine::{Answer, Refinement, fit_resolution_to_plan};
use crate::input::Input;
use crate::result::assignment::Report;
use crate::result::{Objective, Outcome, Question};

/// How to solve or repair. Unlike a bare [`Solver`], it keeps the sites that the input marks, and
/// makes the input's [resolution](Input::resolution) as fine as the radius needs.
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
        let problem = with_marks(problem, input);
        let solve = |input: &Input, solver: Solver<'_>| solver.solve(&*input.instance, &problem);
        let (solution, report) = self.run(input, &problem, &mut monitor, solve)?;
        let outcome = self.question(input, &problem, &monitor).solved(&solution)?;
        Ok(monitor.conclude(Outcome { assignment: report, ..outcome }))
    }

    /// Finds the best repair, unless `monitor` stops the search first.
    pub fn repair(
        mut self,
        input: &mut Input,
        problem: &Problem,
        request: &Repair,
        mut monitor: Monitor<'_>,
    ) -> Result<Outcome, Error> {
        let problem = with_marks(problem, input);
        let repair =
            |input: &Input, solver: Solver<'_>| solver.repair(&*input.instance, &problem, request);
        let (repaired, report) = self.run(input, &problem, &mut monitor, repair)?;
        let outcome = self.question(input, &problem, &monitor).repaired(request, &repaired)?;
        Ok(monitor.conclude(Outcome { assignment: report, ..outcome }))
    }

    /// Scores `plan`, which proves nothing about other plans. Of the choices, only the objective
    /// counts. The `failed` sites are no replacement in a later what-if analysis.
    pub fn evaluate(
        self,
        input: &mut Input,
        problem: &Problem,
        plan: &Plan,
        failed: &[Site],
    ) -> Result<Outcome, Error> {
        let problem = with_marks(problem, input);
        fit_resolution_to_plan(input, self.objective.into(), problem.alpha, plan);
        let question = Question::new(input, &problem).with_objective(self.objective);
        Question { failed, ..question }.evaluated(plan)
    }

    fn run<T: Answer>(
        &mut self,
        input: &mut Input,
        problem: &Problem,
        monitor: &mut Monitor<'_>,
        search: impl Fn(&Input, Solver<'_>) -> Result<T, Error>,
    ) -> Result<(T, Option<Report>), Error> {
        let (settings, mut counts) = (self.settings.clone(), assignment::Report::default());
        let refinement = Refinement {
            settings: &settings,
            objective: self.objective.into(),
            alpha: problem.alpha,
        };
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

pub(super) fn with_marks(problem: &Problem, input: &Input) -> Problem {
    let mut problem = problem.clone();
    input.keep_marked(&mut problem);
    problem
}
