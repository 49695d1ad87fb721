//! A result in the input's IDs and units. As JSON it is the plan file, so fields are only added.

use std::time::{Duration, Instant};

use alphacenter_core::{Customer, Plan, Problem, Radius, Site, Status, Stop};
use serde::{Serialize, Serializer};

use super::advice::Advice;
use super::assignment::Report;
use super::beyond::Beyond;
use super::judgement::forced_moves;
use super::share::ServedShare;
use super::{Failure, Objective};
use crate::input::{Length, Measure, Options};

/// A solved, repaired or evaluated plan. It serializes as the plan file, which has more fields.
#[derive(Debug, Serialize)]
pub struct Outcome {
    pub(crate) format: u64,
    pub(crate) command: Task,
    /// What is known about the radius.
    #[serde(serialize_with = "serialize_status")]
    pub status: Status,
    pub(crate) objective_name: Objective,
    /// The plan's radius, if there is a plan and it serves every customer, or the share.
    pub objective: Option<Length>,
    /// The mean α-distance of the customers that are served and not ignored, weighted by demand.
    pub mean: Option<Length>,
    /// No plan has a smaller radius. `None` if the status is infeasible.
    pub lower_bound: Option<Length>,
    /// The size of `open`.
    pub(crate) p: usize,
    pub(crate) alpha: usize,
    /// The IDs of the open sites, in the input's order.
    pub open: Vec<String>,
    /// More than `p` while too few sites work.
    pub(crate) wanted_p: usize,
    pub(crate) keep: Vec<String>,
    pub(crate) exclude: Vec<String>,
    pub(crate) failed: Vec<String>,
    pub(crate) ignore: Vec<String>,
    pub(crate) best_effort: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) serve: Option<ServedShare>,
    #[serde(flatten)]
    pub(crate) standard: Option<Standard>,
    #[serde(flatten)]
    pub(crate) changes: Option<Changes>,
    pub(crate) worst: Option<Worst>,
    /// Customers that reach fewer than α usable sites or, in an evaluation, open ones.
    pub(crate) unserved: Vec<String>,
    /// The customers that the radius does not cover.
    pub left_out: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) beyond: Option<Beyond>,
    pub(crate) advice: Vec<Advice>,
    /// Why the search ended early, if it did.
    pub stop: Option<StopReason>,
    pub(crate) resolution: Length,
    pub(crate) rounded: bool,
    /// By how much the rounding of the distances can have moved the radius, if that is more than
    /// one part in 100,000. The status then holds only for the rounded distances.
    pub rounding_error: Option<Length>,
    pub(crate) metric: Measure,
    #[serde(serialize_with = "Options::serialize_given")]
    pub(crate) reading: Options,
    pub(crate) statistics: Cost,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) assignment: Option<Report>,
    /// Each single failure, the worst first, once the what-if analysis has added them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub what_if: Option<Vec<Failure>>,
    #[serde(skip)]
    pub(crate) raw: Raw,
}

impl Outcome {
    /// Whether the plan has a radius, under the one objective that repairs support.
    pub(crate) fn allows_what_if(&self) -> bool {
        self.objective.is_some() && self.objective_name == Objective::Closest
    }

    /// What `--unit` prints after a distance.
    pub(crate) fn unit(&self) -> Option<&str> {
        self.reading.unit.as_deref()
    }

    /// A repair's move limit, unless it lets every survivor close.
    pub(crate) fn binding_move_limit(&self) -> Option<&MoveLimit> {
        self.changes
            .as_ref()?
            .move_limit
            .as_ref()
            .filter(|limit| limit.max_moves < limit.sites.len())
    }

    /// How many moves the kept sites and p call for, if that is more than the limit.
    pub(crate) fn moves_needed(&self) -> Option<usize> {
        let raw = &self.raw;
        let needed = forced_moves(&raw.posed, raw.previous.as_ref()?);
        (needed > self.binding_move_limit()?.max_moves).then_some(needed)
    }
}

/// An outcome in the solver's indices and units, which analyses and drawings work from.
#[derive(Debug)]
pub struct Raw {
    /// The problem before any failure.
    pub problem: Problem,
    pub failed: Vec<Site>,
    /// The problem that scores the plan.
    pub posed: Problem,
    pub plan: Option<Plan>,
    /// The customer that is worst off within the radius, and the radius.
    pub worst: Option<(Customer, Radius)>,
    /// Whether best effort had to leave out a customer that some plan could serve.
    pub leaves_needs_unmet: bool,
    /// The customers that a share leaves beyond the radius.
    pub beyond: Vec<Customer>,
    /// If there is no radius, whether the unserved customers are the cause. A share allows some.
    pub has_too_many_unserved: bool,
    /// The plan that a repair started from.
    pub previous: Option<Plan>,
    /// The radius and the lower bound at the end of the search.
    pub bounds: (Option<Radius>, Radius),
    /// Each change of those two, if the search was monitored.
    pub history: Vec<Moment>,
}

/// The state of a search, some time after it began.
#[derive(Clone, Copy, Debug)]
pub struct Moment {
    pub elapsed: Duration,
    pub radius: Option<Radius>,
    pub bound: Radius,
}

/// The command that gave an outcome.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Task {
    Solve,
    Repair,
    Evaluate,
}

/// What a search for the fewest sites was to meet.
#[derive(Debug, Serialize)]
pub struct Standard {
    pub standard: f64,
    pub fewest_sites: bool,
}

/// What a repair did.
#[derive(Debug, Serialize)]
pub struct Changes {
    pub previous: Vec<String>,
    pub opened: Vec<String>,
    pub closed: Vec<String>,
    pub fewest_moves: bool,
    pub move_limit: Option<MoveLimit>,
    /// The radius and the mean of the previous plan.
    pub before: Option<Length>,
    pub before_mean: Option<Length>,
    /// Those of its survivors alone, and how many customers they leave with fewer than α sites.
    pub unrepaired: Option<Length>,
    pub unrepaired_mean: Option<Length>,
    #[serde(skip)]
    pub unrepaired_unserved: usize,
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

/// Why a search ended before its proof did.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum StopReason {
    /// The time ran out.
    TimeLimit,
    /// The caller asked to stop.
    Interrupted,
    /// The work budget ran out.
    WorkLimit,
    /// Going on needed more than the memory budget.
    MemoryLimit,
    /// The heuristics, running alone, stopped finding better plans.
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

/// The seconds since `start`, in whole milliseconds.
pub fn seconds_since(start: Instant) -> f64 {
    start.elapsed().as_millis() as f64 / 1000.0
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
