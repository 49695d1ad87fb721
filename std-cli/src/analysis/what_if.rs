//! What if a site fails: the damage of each single failure, and its best replacement.

use alphacenter_core::{Error, Plan, Problem, Repair, Settings, Site, Status};

use super::Monitor;
use super::losses::{Loss, losses};
use super::refine::Refinement;
use crate::input::Input;
use crate::result::judgement::after_failures;
use crate::result::outcome::Raw;
use crate::result::{Failure, Outcome, Replacement};

/// Adds to `outcome` what each single failure of its plan would do, the worst first. Replacements
/// are sought in that order until `monitor` stops the run.
///
/// It adds nothing unless the plan has a radius under the default objective. `input`
/// must be the one that the outcome came from.
pub fn what_if(
    input: &Input,
    outcome: &mut Outcome,
    monitor: &mut Monitor<'_>,
) -> Result<(), Error> {
    let raw = &outcome.raw;
    let Some(plan) = raw.plan.as_ref().filter(|_| outcome.allows_what_if()) else { return Ok(()) };
    let failure = |loss: Loss| {
        Ok(Failure {
            site: input.sites.name(loss.site.index()),
            objective: loss.radius,
            unserved: loss.unserved,
            hardest_hit: loss.hardest_hit.map(|who| input.customers.name(who.index())),
            replacement: replacement(input, raw, plan, loss.site, monitor)?,
        })
    };
    let losses = losses(input, &raw.posed, plan)?;
    outcome.what_if = Some(losses.into_iter().map(failure).collect::<Result<_, Error>>()?);
    Ok(())
}

fn replacement(
    input: &Input,
    raw: &Raw,
    plan: &Plan,
    site: Site,
    monitor: &mut Monitor<'_>,
) -> Result<Replacement, Error> {
    if monitor.cause().is_some() {
        return Ok(Replacement { status: Status::Unknown, site: None, objective: None });
    }
    let posed = without(&after_failures(&raw.problem, &raw.failed), plan, site);
    let mut problem = posed.clone();
    let request = Repair::new(plan.clone(), std::mem::take(&mut problem.exclude));
    let settings = Settings::default();
    let (repaired, rescaled) =
        Refinement::new(&settings, &posed)
            .run(input, monitor, |mut attempt| attempt.repair(&problem, &request))?;
    let input = rescaled.as_ref().unwrap_or(input);
    Ok(Replacement {
        status: repaired.solution.status,
        site: repaired.opened.first().map(|site| input.sites.name(site.index())),
        objective: repaired.solution.radius.map(|radius| input.resolution.length(radius)),
    })
}

/// What `problem` becomes when `lost` fails. An evaluated plan may break the side conditions. Its
/// other sites stay open all the same, so the conditions only limit the choice of the replacement.
pub(super) fn without(problem: &Problem, plan: &Plan, lost: Site) -> Problem {
    let mut problem = problem.clone();
    (problem.p, problem.keep, problem.move_limit) =
        (plan.sites().len().max(problem.alpha), Vec::new(), None);
    problem.exclude.retain(|&site| !plan.contains(site));
    problem.exclude.push(lost);
    problem
}
