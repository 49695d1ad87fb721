//! What `compare` found, in the input's IDs and units. As JSON, fields are only added.

pub mod text;

use alphacenter_core::link::{self, sites_of};
use alphacenter_core::{Error, Plan, Radius, Repaired, Site, Status};
use serde::Serialize;

use super::Job;
use crate::result::outcome::Cost;
use crate::result::plan_file::FORMAT;
use crate::result::{Outcome, Question};

/// One job on the device, on the desktop with the device's budgets, and on the desktop alone.
#[derive(Debug, Serialize)]
pub struct Comparison {
    pub format: u64,
    /// The site that fails, in a sweep.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub site: Option<String>,
    pub identical: bool,
    pub differences: Vec<&'static str>,
    pub contradictions: Vec<&'static str>,
    pub device: DeviceOutcome,
    pub mirror: Outcome,
    pub desktop: Outcome,
}

#[derive(Debug, Serialize)]
pub struct DeviceOutcome {
    #[serde(flatten)]
    pub outcome: Outcome,
    pub work_limit: Option<u64>,
    pub memory_limit_bytes: Option<u32>,
    pub peak_heap_bytes: Option<u32>,
    pub peak_stack_bytes: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub instructions: Option<u64>,
}

/// Each single failure of a plan.
#[derive(Debug, Serialize)]
pub struct Sweep {
    format: u64,
    identical: bool,
    pub sweep: Vec<Comparison>,
}

impl Sweep {
    pub fn new(sweep: Vec<Comparison>) -> Self {
        Self { format: FORMAT, identical: sweep.iter().all(|row| row.identical), sweep }
    }
}

/// A run of `job` as `solve` or `repair` would report it.
pub fn outcome(question: Question<'_>, job: &Job, run: &Repaired) -> Result<Outcome, Error> {
    if job.is_solve() {
        question.solved(&run.solution)
    } else {
        question.repaired(&job.repair, run)
    }
}

impl DeviceOutcome {
    /// What the device said, right or wrong. Only the problem as posed comes from `mirror`.
    pub fn new(
        question: Question<'_>,
        job: &Job,
        said: &link::Outcome,
        mirror: &Repaired,
        seconds: f64,
    ) -> Result<Self, Error> {
        let input = question.input;
        let mut open: Vec<Site> = sites_of(&said.open).collect();
        open.retain(|site| site.index() < input.instance.sites());
        let least = if job.problem.best_effort { 1 } else { job.problem.alpha };
        let plan = Plan::new(open.clone()).ok().filter(|_| open.len() >= least);

        let mut run = mirror.clone();
        let survivors = mirror.problem.move_limit.as_ref().map_or(&[][..], |limit| &limit.sites);
        run.opened = without(&open, survivors);
        run.closed = if open.is_empty() { Vec::new() } else { without(survivors, &open) };
        run.fewest_moves = said.fewest_moves;
        (run.solution.status, run.solution.stop, run.solution.plan) =
            (said.status, said.stop, plan);

        let length = |units| input.resolution.length(Radius(units));
        let link::Counts { work, nodes, pivots, swaps, peak_memory } = said.counts;
        let mut outcome = outcome(question, job, &run)?;
        (outcome.open, outcome.p) = (input.sites.names(&open), open.len());
        outcome.objective = said.radius.map(length);
        outcome.lower_bound = (said.status != Status::Infeasible).then(|| length(said.lower_bound));
        outcome.statistics =
            Cost { work, nodes, pivots, swaps, peak_memory_bytes: peak_memory, seconds };
        Ok(Self {
            outcome,
            work_limit: said.budget.work,
            memory_limit_bytes: said.budget.memory_bytes,
            peak_heap_bytes: said.usage.peak_heap_bytes,
            peak_stack_bytes: said.usage.peak_stack_bytes,
            instructions: said.usage.instructions,
        })
    }
}

fn without(sites: &[Site], others: &[Site]) -> Vec<Site> {
    sites.iter().copied().filter(|site| !others.contains(site)).collect()
}
