//! Turning the solver's answer into an outcome.

use std::time::Instant;

use alphacenter_core::{
    Customer, Error, Fewest, Plan, Problem, ProblemParts, Radius, Repair, Repaired, Site, Solution,
    Statistics, Status, stranded_customers,
};

use super::beyond::Beyond;
use super::judgement::{Judgement, after_failures, as_evaluated, survivors, with_all_open};
use super::outcome::{
    Changes, Cost, MoveLimit, Raw, Service, Standard, Task, Worst, seconds_since,
};
use super::plan_file::FORMAT;
use super::share::ServedShare;
use super::{Objective, Outcome, StopReason};
use crate::input::{Input, Length, Scored};

/// A problem on an input, as it was asked before any site failed.
/// Every site in the problem and in an answer must be one of the input's.
#[derive(Clone, Copy)]
pub struct Question<'a> {
    pub(crate) input: &'a Input,
    pub(crate) problem: &'a Problem,
    pub(crate) objective: Objective,
    pub(crate) failed: &'a [Site],
    pub(crate) started: Instant,
}

impl<'a> Question<'a> {
    /// Call this before solving, because an outcome's seconds count from here.
    pub fn new(input: &'a Input, problem: &'a Problem) -> Self {
        Self { input, problem, objective: Objective::Closest, failed: &[], started: Instant::now() }
    }

    /// The same question under another objective, which the problem must [fit](Objective::fit).
    pub fn with_objective(self, objective: Objective) -> Self {
        Self { objective, ..self }
    }

    /// The outcome of scoring `plan`, which proves nothing about other plans.
    pub fn evaluated(self, plan: &Plan) -> Result<Outcome, Error> {
        let posed = as_evaluated(&*self.input.instance, self.problem, plan);
        let mut outcome =
            self.outcome(posed, Status::Feasible, Some(plan), Statistics::default())?;
        outcome.command = Task::Evaluate;
        if outcome.objective.is_some() {
            outcome.lower_bound = Some(self.input.resolution.length(Radius(0)));
        } else {
            outcome.status = Status::Infeasible;
        }
        Ok(outcome)
    }

    /// The outcome of solving the problem.
    pub fn solved(self, solution: &Solution) -> Result<Outcome, Error> {
        let Solution { status, ref plan, statistics, .. } = *solution;
        let posed = after_failures(self.problem, self.failed);
        let mut outcome = self.outcome(posed, status, plan.as_ref(), statistics)?;
        outcome.stop = solution.stop.map(StopReason::from);
        outcome.raw.bounds = (solution.radius, solution.lower_bound);
        if status != Status::Infeasible {
            outcome.lower_bound = Some(self.input.resolution.length(solution.lower_bound));
        } else if self.objective == Objective::Closest {
            let (instance, posed) = (&*self.input.instance, &outcome.raw.posed);
            let stranded = stranded_customers(instance, posed);
            outcome.raw.has_too_many_unserved = !stranded.is_empty()
                && (outcome.serve.is_none() || with_all_open(instance, posed)?.radius.is_none());
            outcome.unserved = self.input.customer_names(&stranded);
        }
        Ok(outcome)
    }

    /// The outcome of seeking the fewest sites within `standard`.
    pub(crate) fn met(self, standard: f64, fewest: &Fewest) -> Result<Outcome, Error> {
        let outcome = Question { problem: &fewest.problem, ..self }.solved(&fewest.solution)?;
        Ok(Outcome {
            standard: Some(Standard { standard, fewest_sites: fewest.fewest_sites }),
            ..outcome
        })
    }

    /// The outcome of the repair that `request` asked for.
    pub fn repaired(self, request: &Repair, repaired: &Repaired) -> Result<Outcome, Error> {
        let names = |sites: &[Site]| self.input.sites.names(sites);
        let limit = repaired.problem.move_limit.as_ref();
        let before = Standing::of(self.input, self.problem, &request.plan)?;
        let unrepaired =
            Standing::of(self.input, self.problem, &survivors(&request.plan, &request.failed))?;
        let changes = Changes {
            previous: names(request.plan.sites()),
            opened: names(&repaired.opened),
            closed: names(&repaired.closed),
            fewest_moves: repaired.fewest_moves,
            move_limit: limit
                .map(|limit| MoveLimit { sites: names(&limit.sites), max_moves: limit.max_moves }),
            before: before.radius,
            before_mean: before.mean,
            unrepaired: unrepaired.radius,
            unrepaired_mean: unrepaired.mean,
            unrepaired_unserved: unrepaired.unserved,
        };
        let question = Question { failed: &request.failed, ..self };
        let mut outcome = question.solved(&repaired.solution)?;
        outcome.raw.previous = Some(request.plan.clone());
        Ok(Outcome { command: Task::Repair, changes: Some(changes), ..outcome })
    }

    fn outcome(
        self,
        posed: Problem,
        status: Status,
        plan: Option<&Plan>,
        cost: Statistics,
    ) -> Result<Outcome, Error> {
        let (Self { input, problem, objective, .. }, instance) = (self, &*self.input.instance);
        // Only a repair has a move limit, which it adds to the outcome itself.
        let ProblemParts {
            p,
            alpha,
            keep,
            exclude,
            ignore,
            best_effort,
            move_limit: _,
            demand: _,
            serve: _,
        } = problem.parts();
        let judged =
            plan.map(|plan| Judgement::new(instance, objective, &posed, plan)).transpose()?;
        let judged =
            judged.unwrap_or(Judgement { left_out: ignore.to_vec(), ..Judgement::default() });
        let worst = judged.worst.zip(judged.radius);
        let scored = plan.zip(judged.radius).map(|(plan, radius)| Scored {
            plan,
            objective: objective.into(),
            problem: &posed,
            radius,
        });
        let beyond = plan.and_then(|plan| Beyond::of(input, &posed, plan, &judged));
        let open = input.sites.names(plan.map_or(&[], Plan::sites));
        Ok(Outcome {
            format: FORMAT,
            command: Task::Solve,
            status,
            objective_name: objective,
            objective: judged.radius.map(|radius| input.resolution.length(radius)),
            mean: plan.and_then(|plan| judged.mean_length(input, &posed, plan)),
            lower_bound: None,
            p: open.len(),
            alpha,
            open,
            wanted_p: p,
            keep: input.sites.names(keep),
            exclude: input.sites.names(exclude),
            failed: input.sites.names(self.failed),
            ignore: input.customer_names(ignore),
            best_effort,
            serve: ServedShare::of(problem).map(|share| share.leaving(beyond.as_ref())),
            standard: None,
            changes: None,
            worst: plan.zip(worst).map(|(plan, (who, _))| self.worst(plan, who)).transpose()?,
            unserved: input.customer_names(&judged.unserved),
            left_out: input.customer_names(&judged.left_out),
            beyond,
            advice: Vec::new(),
            stop: None,
            resolution: input.resolution.step(),
            rounded: !input.resolution.is_exact(),
            rounding_error: scored.and_then(|scored| input.rounding_error(scored)),
            metric: input.measure,
            reading: input.reading.clone(),
            statistics: Cost {
                work: cost.work,
                nodes: cost.nodes,
                pivots: cost.pivots,
                swaps: cost.swaps,
                peak_memory_bytes: cost.peak_memory,
                seconds: seconds_since(self.started),
            },
            assignment: None,
            what_if: None,
            raw: Raw {
                problem: problem.clone(),
                failed: self.failed.to_vec(),
                leaves_needs_unmet: plan
                    .is_some_and(|plan| judged.leaves_needs_unmet(instance, &posed, plan)),
                has_too_many_unserved: !judged.unserved.is_empty(),
                beyond: judged.beyond,
                posed,
                plan: plan.cloned(),
                worst,
                previous: None,
                bounds: (None, Radius(0)),
                history: Vec::new(),
            },
        })
    }

    fn worst(self, plan: &Plan, customer: Customer) -> Result<Worst, Error> {
        let (input, reach) = (self.input, self.problem.alpha.min(plan.sites().len()));
        let assignment = self.objective.route(&*input.instance, reach, plan, customer)?;
        let sites = assignment.sites.iter().map(|&(site, distance)| Service {
            site: input.sites.name(site.index()),
            distance: input.resolution.length(Radius(distance.0.into())),
        });
        Ok(Worst { customer: input.customers.name(customer.index()), sites: sites.collect() })
    }
}

/// The figures of a plan other than the result's, for which the resolution may be too fine.
#[derive(Default)]
pub struct Standing {
    pub radius: Option<Length>,
    pub mean: Option<Length>,
    pub unserved: usize,
}

impl Standing {
    pub fn of(input: &Input, problem: &Problem, plan: &Plan) -> Result<Self, Error> {
        let problem = &as_evaluated(&*input.instance, problem, plan);
        let judged = Judgement::new(&*input.instance, Objective::Closest, problem, plan)?;
        let (objective, radius) = (Objective::Closest.into(), judged.worst.and(judged.radius));
        let exact = radius.filter(|&radius| !input.may_be_saturated(radius));
        Ok(Self {
            radius: radius
                .map(|radius| input.precise_radius(Scored { plan, objective, problem, radius })),
            mean: exact.and_then(|_| judged.mean_length(input, problem, plan)),
            unserved: judged.unserved.len(),
        })
    }
}
