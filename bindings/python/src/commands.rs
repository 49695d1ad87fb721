//! The five functions. Each takes the steps of the command of its name.

use std::fs::File;
use std::time::Duration;

use alphacenter::analysis::{Search, Sweep, what_if};
use alphacenter::render::{findings_text, json, sweep_html, sweep_text};
use alphacenter::request::{
    Posing, TIME_LIMIT, WHAT_IF_TIME, ensure_open_sites, plan_in_force, verification,
};
use alphacenter::result::Purpose;
use anyhow::{Context, Result};
use pyo3::prelude::*;

use crate::answers::{PlanAnswer, Rendered};
use crate::call::Call;
use crate::caller::{Callbacks, Caller, detached};
use crate::data::Data;

/// What the plan of a call is called in a message.
const PLAN: &str = "plan";

fn run<T: Send>(
    py: Python<'_>,
    (call, callbacks): (&str, Callbacks),
    command: impl FnOnce(Call, &Caller) -> Result<T> + Send,
) -> PyResult<T> {
    detached(py, callbacks, |caller| command(serde_json::from_str(call)?, caller))
}

fn time_limit(call: &Call) -> Duration {
    call.time_limit().unwrap_or(TIME_LIMIT)
}

#[pyfunction]
pub fn solve(py: Python<'_>, mut data: Data, call: &str, to: Callbacks) -> PyResult<PlanAnswer> {
    run(py, (call, to), |call, caller| {
        let (effort, objective) = (call.effort(), call.objective.unwrap_or_default());
        effort.check(objective, call.setting(), call.conditions.serve, call.wants_certificate)?;
        let (mut input, _) = data.open(&call, Purpose::Reuse, caller)?;
        let posing = Posing { source: &data.path, warn: &|message| caller.warn(message) };
        let problem = posing.solve(&call.conditions, call.radius, objective, &input)?;

        let mut certificate = call.wants_certificate.then(Vec::new);
        let mut search = effort.search(objective, call.setting(), &input);
        search.certificate = certificate.as_mut().map(|bytes| bytes as _);
        let monitor = caller.monitor(&input, time_limit(&call));
        let outcome = match call.radius {
            Some(radius) => search.fewest_sites(&mut input, &problem, radius, monitor),
            None => search.solve(&mut input, &problem, monitor),
        };
        let outcome = outcome.map_err(|error| posing.refusal(error, &input))?;
        Ok(PlanAnswer::new(input, outcome, certificate, data.path))
    })
}

#[pyfunction]
pub fn repair(py: Python<'_>, mut data: Data, call: &str, to: Callbacks) -> PyResult<PlanAnswer> {
    run(py, (call, to), |call, caller| {
        let (mut input, stored) = data.open(&call, Purpose::Reuse, caller)?;
        let posing = Posing { source: &data.path, warn: &|message| caller.warn(message) };
        let stored = plan_in_force(stored, PLAN)?;
        let (problem, request) = posing.repair(stored, &call.conditions, &call.failures, &input)?;

        let mut certificate = call.wants_certificate.then(Vec::new);
        let mut search = call.effort().search(Default::default(), None, &input);
        search.certificate = certificate.as_mut().map(|bytes| bytes as _);
        let monitor = caller.monitor(&input, time_limit(&call));
        let outcome = search.repair(&mut input, &problem, &request, monitor);
        let outcome = outcome.map_err(|error| posing.refusal(error, &input))?;
        Ok(PlanAnswer::new(input, outcome, certificate, data.path))
    })
}

#[pyfunction]
pub fn evaluate(py: Python<'_>, mut data: Data, call: &str, to: Callbacks) -> PyResult<PlanAnswer> {
    run(py, (call, to), |call, caller| {
        let (mut input, mut stored) = data.open(&call, Purpose::Reuse, caller)?;
        ensure_open_sites(&stored, PLAN)?;
        let posing = Posing { source: &data.path, warn: &|message| caller.warn(message) };
        let (failed, mut search) = (&call.failures.failed, Search::default());
        let problem;
        (problem, search.objective) =
            posing.evaluation(&mut stored, &call.conditions, failed, call.objective, &input)?;
        let outcome = search.evaluate(&mut input, &problem, &stored.plan, &stored.failed);
        let mut outcome = outcome.map_err(|error| posing.refusal(error, &input))?;
        let left = |limit: Duration| limit.saturating_sub(caller.started.elapsed());
        let time_limit = call.time_limit().map_or(WHAT_IF_TIME, left);
        what_if(&input, &mut outcome, &mut caller.silent_monitor(time_limit))?;
        Ok(PlanAnswer::new(input, outcome, None, data.path))
    })
}

#[pyfunction]
pub fn sweep(py: Python<'_>, mut data: Data, call: &str, to: Callbacks) -> PyResult<Rendered> {
    run(py, (call, to), |call, caller| {
        let (input, _) = data.open(&call, Purpose::Reuse, caller)?;
        let posing = Posing { source: &data.path, warn: &|message| caller.warn(message) };
        let range = call.conditions.p.unwrap_or(0)..=call.last_p;
        let problem = posing.sweep(&call.conditions, &range, &input)?;
        let (settings, mut monitor) =
            (call.effort().settings(&input), caller.monitor(&input, time_limit(&call)));
        let sweep = Sweep::run(&input, &problem, range, &settings, &mut monitor);
        let sweep = sweep.map_err(|error| posing.refusal(error, &input))?;
        let html = sweep_html(&data.path, &input, &sweep);
        let reading = json(input.reading())?;
        Ok(Rendered { json: json(&sweep)?, text: sweep_text(&sweep), html, reading })
    })
}

#[pyfunction]
pub fn verify(py: Python<'_>, mut data: Data, call: &str, to: Callbacks) -> PyResult<Rendered> {
    run(py, (call, to), |call, caller| {
        let (mut input, stored) = data.open(&call, Purpose::Verify, caller)?;
        let posing = Posing { source: &data.path, warn: &|message| caller.warn(message) };
        let checks_bound = call.certificate.is_some() || call.cross_check;
        let problem = posing.claim(&stored, &call.conditions, checks_bound, &input)?;
        let mut monitor = caller.monitor(&input, time_limit(&call));
        let mut verification = verification(&mut input, &stored, problem, &data.path)?;
        if let Some(path) = &call.certificate {
            let context = || format!("cannot read {}", path.display());
            let file = caller.interruptible(File::open(path).with_context(context)?);
            verification.read_certificate(file).with_context(context)?;
        }
        if call.cross_check {
            verification.cross_check(&mut monitor)?;
        }
        let findings = verification.findings();
        Ok(Rendered {
            json: json(&findings)?,
            text: findings_text(&findings),
            ..Rendered::default()
        })
    })
}
