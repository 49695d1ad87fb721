//! Turning the solver's answer into an outcome.

use std::time::Instant;

use alphacenter_core::{
    Customer, Error, Plan, Problem, ProblemParts, Radius, Repair, Repaired, Site, Solution,
    Statistics, Status, stranded_customers,
};

use super::outcome::{Changes, Cost, MoveLimit, Raw, Service, Task, Worst, seconds_since};
use super::plan_file::FORMAT;
use super::{Objective, Outcome, StopReason};
use crate::input::{Input, Scored};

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
        let mut outcome = self.outcome(Status::Feasible, Some(plan), Statistics::default())?;
        outcome.command = Task::Evaluate;
        if outcome.objective.is_some() {
            outcome.lower_bound = Some(self.input.resolution.length(Radius(0)));
        } else {
            outcome.status = Status::Infeasible;
            let (instance, alpha) = (&*self.input.instance, self.problem.alpha);
            for customer in Customer::all(instance.customers()) {
                if self.objective.route(instance, alpha, plan, customer)?.total.is_none() {
                    outcome.unserved.push(self.customer_name(customer));
                }
            }
        }
        Ok(outcome)
    }

    /// The outcome of solving the problem.
    pub fn solved(self, solution: &Solution) -> Result<Outcome, Error> {
        let Solution { status, ref plan, statistics, .. } = *solution;
        let mut outcome = self.outcome(status, plan.as_ref(), statistics)?;
        outcome.stop = solution.stop.map(StopReason::from);
        outcome.raw.bounds = (solution.radius, solution.lower_bound);
        if status != Status::Infeasible {
            outcome.lower_bound = Some(self.input.resolution.length(solution.lower_bound));
        } else if self.objective == Objective::Closest {
            outcome.unserved = self.stranded([&self.problem.exclude, self.failed].concat());
        }
        Ok(outcome)
    }

    /// The outcome of the repair that `request` asked for.
    pub fn repaired(self, request: &Repair, repaired: &Repaired) -> Result<Outcome, Error> {
        let names = |sites: &[Site]| self.input.sites.names(sites);
        let limit = repaired.problem.move_limit.as_ref();
        let changes = Changes {
            previous: names(request.plan.sites()),
            opened: names(&repaired.opened),
            closed: names(&repaired.closed),
            fewest_moves: repaired.fewest_moves,
            move_limit: limit
                .map(|limit| MoveLimit { sites: names(&limit.sites), max_moves: limit.max_moves }),
        };
        let question = Question { failed: &request.failed, ..self };
        let mut outcome = question.solved(&repaired.solution)?;
        outcome.raw.previous = Some(request.plan.clone());
        Ok(Outcome { command: Task::Repair, changes: Some(changes), ..outcome })
    }

    fn outcome(
        self,
        status: Status,
        plan: Option<&Plan>,
        cost: Statistics,
    ) -> Result<Outcome, Error> {
        let Self { input, problem, .. } = self;
        // Only a repair has a move limit, which it adds to the outcome itself.
        let ProblemParts { p, alpha, keep, exclude, move_limit: _ } = problem.parts();
        let worst = plan.map(|plan| self.worst(plan));
        let (radius, worst) = worst.transpose()?.flatten().unzip();
        let objective = self.objective.into();
        let scored =
            plan.zip(radius).map(|(plan, radius)| Scored { plan, objective, alpha, radius });
        let open = input.sites.names(plan.map_or(&[], Plan::sites));
        Ok(Outcome {
            format: FORMAT,
            command: Task::Solve,
            status,
            objective_name: self.objective,
            objective: radius.map(|radius| input.resolution.length(radius)),
            lower_bound: None,
            p: open.len(),
            alpha,
            open,
            wanted_p: p,
            keep: input.sites.names(keep),
            exclude: input.sites.names(exclude),
            failed: input.sites.names(self.failed),
            changes: None,
            worst,
            unserved: Vec::new(),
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
                plan: plan.cloned(),
                previous: None,
                bounds: (None, Radius(0)),
                history: Vec::new(),
            },
        })
    }

    /// The radius and the worst customer, unless `plan` leaves a customer unserved.
    fn worst(self, plan: &Plan) -> Result<Option<(Radius, Worst)>, Error> {
        let (input, objective, alpha) = (self.input, self.objective, self.problem.alpha);
        let customer = objective.score(&*input.instance, alpha, plan)?.worst;
        let assignment = objective.route(&*input.instance, alpha, plan, customer)?;
        let sites = assignment.sites.iter().map(|&(site, distance)| Service {
            site: input.sites.name(site.index()),
            distance: input.resolution.length(Radius(distance.0.into())),
        });
        let worst = Worst { customer: self.customer_name(customer), sites: sites.collect() };
        Ok(assignment.total.map(|radius| (radius, worst)))
    }

    /// The customers that reach fewer than α sites besides the `closed` ones.
    fn stranded(self, closed: Vec<Site>) -> Vec<String> {
        let mut problem = self.problem.clone();
        problem.exclude = closed;
        let stranded = stranded_customers(&*self.input.instance, &problem);
        stranded.into_iter().map(|customer| self.customer_name(customer)).collect()
    }

    fn customer_name(self, customer: Customer) -> String {
        self.input.customers.name(customer.index())
    }
}
