//! A device's state and status at one moment, and its plan as an outcome.

use alphacenter_core::link::{DeviceStatus, Origin, Request, Setup, State, sites_of};
use alphacenter_core::{Plan, Problem, Radius, Repair, Site, Status};
use anyhow::{Context, Result, ensure};

use super::{Client, LinkError};
use crate::input::Input;
use crate::result::judgement::survivors;
use crate::result::{Outcome, Question};

/// Only a device that finishes one repair after another changes during so many readings.
const READINGS: usize = 8;

/// What a device holds, and what it knows of that.
#[derive(Clone, Debug)]
pub struct Snapshot {
    /// The instance, the plan and the failures.
    pub state: State,
    /// How good the plan is, and whether it is stored.
    pub status: DeviceStatus,
}

impl Snapshot {
    /// Reads both without waiting for a run. They take two requests, so a run may end in between.
    pub fn read(client: &mut Client) -> Result<Self, LinkError> {
        let mut before = client.status(&Request::ReadStatus)?;
        for _ in 0..READINGS {
            let state = client.state(&Request::PeekState)?;
            let status = client.status(&Request::ReadStatus)?;
            (before.busy, before.health) = (status.busy, status.health);
            if before == status {
                return Ok(Self { state, status });
            }
            before = status;
        }
        Err(LinkError::Unexpected)
    }

    /// The plan in force, scored here. It has the claims of the run that gave it, if one did.
    /// `input` must be the device's instance.
    pub(crate) fn outcome(&self, input: &Input) -> Result<Outcome> {
        let setup = self.state.setup.as_ref().context("the device has no plan")?;
        let [open, failed] = [&setup.open, &setup.failed].map(|list| sites(list, input));
        let (open, failed, mut problem) = (Plan::new(open?)?, failed?, problem(setup, input)?);
        let plan = survivors(&open, &failed);
        let origin = self.status.origin.as_ref().filter(|origin| {
            !self.status.pending && matches!(origin.status, Status::Optimal | Status::Feasible)
        });
        problem.best_effort = origin.is_none_or(|origin| origin.best_effort);
        let question = Question { failed: &failed, ..Question::new(input, &problem) };
        match origin {
            Some(origin) => as_run(question, origin, plan),
            None => Ok(question.evaluated(&plan)?),
        }
    }
}

fn as_run(question: Question<'_>, origin: &Origin, plan: Plan) -> Result<Outcome> {
    let input = question.input;
    let before = Plan::new(sites(&origin.before, input)?)?;
    let mut request = Repair::new(before, question.failed.to_vec());
    request.max_moves = origin.max_moves.map(usize::from);
    let mut run = request.unanswered(&*input.instance, question.problem)?;
    let solution = &mut run.solution;
    (solution.status, solution.stop, solution.plan) = (origin.status, origin.stop, Some(plan));
    solution.lower_bound = Radius(origin.lower_bound);
    run.update();
    run.fewest_moves = origin.fewest_moves;
    Ok(match request.plan.sites() {
        [] => question.solved(&run.solution)?,
        _ => question.repaired(&request, &run)?,
    })
}

fn problem(setup: &Setup, input: &Input) -> Result<Problem> {
    let mut problem = Problem::new(setup.p.into(), setup.alpha.into());
    (problem.keep, problem.exclude) = (sites(&setup.keep, input)?, sites(&setup.exclude, input)?);
    input.weigh(&mut problem);
    problem.validate(&*input.instance)?;
    Ok(problem)
}

fn sites(list: &[u16], input: &Input) -> Result<Vec<Site>> {
    let is_known = |&site: &u16| usize::from(site) < input.sites.len();
    ensure!(list.iter().all(is_known), "the device names a site that its instance does not have");
    Ok(sites_of(list).collect())
}
