//! A result in the input's IDs and units. As JSON it is the plan file, so fields are only added.

use std::time::Instant;

use alphacenter_core::{
    Customer, Error, Plan, Problem, Radius, Repaired, Site, Solution, Statistics, Status, Stop,
    stranded_customers,
};
use serde::{Serialize, Serializer};

use crate::analysis::what_if::Failure;
use crate::input::{Input, Length, Measure};
use crate::result::assignment::Report;
use crate::result::objective::Objective;
use crate::result::plan_file::FORMAT;

#[derive(Debug, Serialize)]
pub struct Outcome {
    format: u64,
    pub command: Task,
    #[serde(serialize_with = "serialize_status")]
    pub status: Status,
    pub objective_name: Objective,
    pub objective: Option<Length>,
    pub lower_bound: Option<Length>,
    /// The size of `open`.
    pub p: usize,
    pub alpha: usize,
    pub open: Vec<String>,
    /// More than `p` while too few sites work.
    pub wanted_p: usize,
    pub keep: Vec<String>,
    pub exclude: Vec<String>,
    pub failed: Vec<String>,
    #[serde(flatten)]
    pub changes: Option<Changes>,
    pub worst: Option<Worst>,
    /// Customers that reach fewer than α usable sites or, in an evaluation, open ones.
    pub unserved: Vec<String>,
    pub stop: Option<StopReason>,
    pub resolution: Length,
    pub rounded: bool,
    pub metric: Measure,
    pub statistics: Cost,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub assignment: Option<Report>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub what_if: Option<Vec<Failure>>,
}

impl Outcome {
    /// Whether failures can be worked out: the plan serves everyone, and repairs know its objective.
    pub fn has_what_if(&self) -> bool {
        self.objective.is_some() && self.objective_name == Objective::Closest
    }
}

/// The command that gave an outcome.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Task {
    Solve,
    Repair,
    Evaluate,
}

/// What a repair did.
#[derive(Debug, Serialize)]
pub struct Changes {
    pub previous: Vec<String>,
    pub opened: Vec<String>,
    pub closed: Vec<String>,
    pub fewest_moves: bool,
    pub move_limit: Option<MoveLimit>,
}

#[derive(Debug, Serialize)]
pub struct MoveLimit {
    pub sites: Vec<String>,
    pub max_moves: usize,
}

/// The customer that is worst off, and the sites that serve it, nearest first.
#[derive(Debug, Serialize)]
pub struct Worst {
    pub customer: String,
    pub sites: Vec<Service>,
}

#[derive(Debug, Serialize)]
pub struct Service {
    pub site: String,
    pub distance: Length,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum StopReason {
    TimeLimit,
    Interrupted,
    WorkLimit,
    MemoryLimit,
    Stalled,
}

impl From<Stop> for StopReason {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::Observer => Self::TimeLimit,
            Stop::WorkLimit => Self::WorkLimit,
            Stop::MemoryLimit => Self::MemoryLimit,
            _ => Self::Stalled,
        }
    }
}

#[derive(Debug, Serialize)]
pub struct Cost {
    pub work: u64,
    pub nodes: u64,
    pub pivots: u64,
    pub swaps: u64,
    pub peak_memory_bytes: u64,
    pub seconds: f64,
}

/// The question as the user asked it, before failures narrowed it.
#[derive(Clone, Copy)]
pub struct Question<'a> {
    pub input: &'a Input,
    pub problem: &'a Problem,
    pub failed: &'a [Site],
    pub started: Instant,
}

impl Question<'_> {
    /// The outcome of scoring `plan`, which proves nothing about other plans.
    pub fn evaluated(self, plan: &Plan) -> Result<Outcome, Error> {
        self.evaluated_under(Objective::Closest, plan)
    }

    pub fn evaluated_under(self, objective: Objective, plan: &Plan) -> Result<Outcome, Error> {
        let mut outcome =
            self.outcome(objective, Status::Feasible, Some(plan), Statistics::default())?;
        outcome.command = Task::Evaluate;
        if outcome.objective.is_some() {
            outcome.lower_bound = Some(self.input.resolution.length(Radius(0)));
        } else {
            outcome.status = Status::Infeasible;
            let (instance, alpha) = (&*self.input.instance, self.problem.alpha);
            for customer in Customer::all(instance.customers()) {
                if objective.route(instance, alpha, plan, customer)?.total.is_none() {
                    outcome.unserved.push(self.customer_name(customer));
                }
            }
        }
        Ok(outcome)
    }

    pub fn solved(self, solution: &Solution, stop: Option<StopReason>) -> Result<Outcome, Error> {
        self.solved_under(Objective::Closest, solution, stop)
    }

    pub fn solved_under(
        self,
        objective: Objective,
        solution: &Solution,
        stop: Option<StopReason>,
    ) -> Result<Outcome, Error> {
        let Solution { status, ref plan, statistics, .. } = *solution;
        let mut outcome =
            Outcome { stop, ..self.outcome(objective, status, plan.as_ref(), statistics)? };
        if status != Status::Infeasible {
            outcome.lower_bound = Some(self.input.resolution.length(solution.lower_bound));
        } else if objective == Objective::Closest {
            outcome.unserved = self.stranded([&self.problem.exclude, self.failed].concat());
        }
        Ok(outcome)
    }

    pub fn repaired(
        self,
        previous: &Plan,
        repaired: &Repaired,
        stop: Option<StopReason>,
    ) -> Result<Outcome, Error> {
        let names = |sites: &[Site]| self.input.sites.names(sites);
        let limit = repaired.problem.move_limit.as_ref();
        let changes = Changes {
            previous: names(previous.sites()),
            opened: names(&repaired.opened),
            closed: names(&repaired.closed),
            fewest_moves: repaired.fewest_moves,
            move_limit: limit
                .map(|limit| MoveLimit { sites: names(&limit.sites), max_moves: limit.max_moves }),
        };
        let outcome = self.solved(&repaired.solution, stop)?;
        Ok(Outcome { command: Task::Repair, changes: Some(changes), ..outcome })
    }

    fn outcome(
        self,
        objective_name: Objective,
        status: Status,
        plan: Option<&Plan>,
        cost: Statistics,
    ) -> Result<Outcome, Error> {
        let Self { input, problem, .. } = self;
        let open = input.sites.names(plan.map_or(&[], Plan::sites));
        let worst = plan.map(|plan| self.worst(objective_name, plan));
        let (objective, worst) = worst.transpose()?.flatten().unzip();
        Ok(Outcome {
            format: FORMAT,
            command: Task::Solve,
            status,
            objective_name,
            objective,
            lower_bound: None,
            p: open.len(),
            alpha: problem.alpha,
            open,
            wanted_p: problem.p,
            keep: input.sites.names(&problem.keep),
            exclude: input.sites.names(&problem.exclude),
            failed: input.sites.names(self.failed),
            changes: None,
            worst,
            unserved: Vec::new(),
            stop: None,
            resolution: input.resolution.step(),
            rounded: !input.resolution.is_exact(),
            metric: input.measure,
            statistics: Cost {
                work: cost.work,
                nodes: cost.nodes,
                pivots: cost.pivots,
                swaps: cost.swaps,
                peak_memory_bytes: cost.peak_memory,
                seconds: self.started.elapsed().as_millis() as f64 / 1000.0,
            },
            assignment: None,
            what_if: None,
        })
    }

    /// The radius and who bears it, unless `plan` leaves a customer unserved.
    fn worst(self, objective: Objective, plan: &Plan) -> Result<Option<(Length, Worst)>, Error> {
        let (input, alpha) = (self.input, self.problem.alpha);
        let customer = objective.worst(&*input.instance, alpha, plan)?;
        let assignment = objective.route(&*input.instance, alpha, plan, customer)?;
        let sites = assignment.sites.iter().map(|&(site, distance)| Service {
            site: input.sites.name(site.index()),
            distance: input.resolution.length(Radius(distance.0.into())),
        });
        let worst = Worst { customer: self.customer_name(customer), sites: sites.collect() };
        Ok(assignment.total.map(|radius| (input.resolution.length(radius), worst)))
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

pub fn serialize_status<S: Serializer>(status: &Status, out: S) -> Result<S::Ok, S::Error> {
    out.serialize_str(status_name(*status))
}

pub fn status_name(status: Status) -> &'static str {
    match status {
        Status::Optimal => "optimal",
        Status::Feasible => "feasible",
        Status::Infeasible => "infeasible",
        Status::Unknown => "unknown",
    }
}
