//! Finding what a planner could do about an outcome. Each piece of advice is known to work.

use std::time::Duration;

use alphacenter_core::{Error, Problem, Radius, Repair, Settings, Status};

use super::Monitor;
use super::coverage::{Coverage, least_total};
use super::refine::Refinement;
use crate::input::Input;
use crate::result::advice::Advice;
use crate::result::judgement::with_all_open;
use crate::result::outcome::Task;
use crate::result::{Objective, Outcome};

/// A customer is remote if every other is within this many fifths of its α-distance.
const OTHERS_FIFTHS: u64 = 4;

/// The search with one more move gets this much work, or as much as the repair took.
const LEAST_MOVE_WORK: u64 = 1 << 29;

/// It ends after this long at the latest, since the repair is waiting to be shown.
const MOVE_TIME: Duration = Duration::from_secs(3);

/// Adds the advice that takes no search.
pub fn advise(input: &Input, outcome: &mut Outcome) -> Result<(), Error> {
    if outcome.objective_name != Objective::Closest {
        return Ok(());
    }
    if outcome.status == Status::Infeasible {
        let advice = for_no_plan(input, outcome);
        outcome.advice.extend(advice);
    } else if let Some(advice) = remote_customer(input, outcome)? {
        outcome.advice.push(advice);
    }
    Ok(())
}

fn for_no_plan(input: &Input, outcome: &Outcome) -> Vec<Advice> {
    let posed = &outcome.raw.posed;
    let usable = input.sites.len() - posed.exclude.len();
    let is_stranded = outcome.raw.has_too_many_unserved;
    if outcome.standard.is_some() && !is_stranded {
        return Vec::from_iter(least_standard(input, posed));
    }
    // Neither flag helps against the side conditions.
    if posed.best_effort || usable == 0 || outcome.moves_needed().is_some() {
        return Vec::new();
    }
    let customers = [&outcome.ignore[..], &outcome.unserved].concat();
    let leaves_some = is_stranded && customers.len() < input.customers.len();
    [Advice::BestEffort]
        .into_iter()
        .chain(leaves_some.then_some(Advice::Ignore { customers }))
        .collect()
}

fn least_standard(input: &Input, problem: &Problem) -> Option<Advice> {
    let least = with_all_open(&*input.instance, problem).ok()?;
    let (radius, worst) = least.radius.zip(least.worst)?;
    let customer = input.customers.name(worst.index());
    let objective = input.resolution.length(radius);
    (!input.may_be_saturated(radius)).then_some(Advice::Standard { customer, objective })
}

fn remote_customer(input: &Input, outcome: &Outcome) -> Result<Option<Advice>, Error> {
    let (raw, instance) = (&outcome.raw, &*input.instance);
    let (Some(plan), Some((worst, radius))) = (&raw.plan, raw.worst) else { return Ok(None) };
    // Under a share, no one customer sets the radius: another could be left beyond it instead.
    if outcome.command == Task::Evaluate
        || outcome.serve.is_some()
        || least_total(instance, &raw.posed, worst) < radius
    {
        return Ok(None);
    }
    let coverage = Coverage::new(input, Objective::Closest, &raw.posed, plan)?;
    let others = coverage.counted().filter(|&(customer, _)| customer != worst);
    let others = others.filter_map(|(_, route)| route.total).max();
    let is_far_nearer = |others: &Radius| 5 * others.0 < OTHERS_FIFTHS * radius.0;
    Ok(others.filter(is_far_nearer).map(|others| Advice::RemoteCustomer {
        customer: input.customers.name(worst.index()),
        others: input.resolution.length(others),
    }))
}

/// Whether even opening every usable site would do no better than `outcome`.
fn is_hopeless(input: &Input, outcome: &Outcome) -> bool {
    let (raw, instance) = (&outcome.raw, &*input.instance);
    match raw.worst {
        None => raw.has_too_many_unserved,
        Some((_, radius)) if outcome.serve.is_some() => {
            with_all_open(instance, &raw.posed).is_ok_and(|least| least.radius == Some(radius))
        }
        Some((worst, radius)) => least_total(instance, &raw.posed, worst) == radius,
    }
}

/// Adds what one more move would give, if a short search finds that it helps.
pub fn advise_move(
    input: &Input,
    outcome: &mut Outcome,
    request: &Repair,
    settings: &Settings,
    monitor: &mut Monitor<'_>,
) -> Result<(), Error> {
    let raw = &outcome.raw;
    let may_help = || outcome.stop.is_none() && !is_hopeless(input, outcome);
    let limit = outcome.binding_move_limit().filter(|_| may_help());
    let Some(limit) = limit else { return Ok(()) };
    let max_moves = outcome.moves_needed().unwrap_or(limit.max_moves + 1);
    let (mut request, mut settings) = (request.clone(), settings.clone());
    request.max_moves = Some(max_moves);
    (settings.work_limit, settings.break_ties) =
        (Some(outcome.statistics.work.max(LEAST_MOVE_WORK)), false);
    let refinement = Refinement::new(&settings, &raw.posed).starting_from(raw.plan.as_ref());
    let (repaired, rescaled) = monitor.aside(MOVE_TIME, |monitor| {
        refinement.run(input, monitor, |mut attempt| attempt.repair(&raw.problem, &request))
    })?;
    let input = rescaled.as_ref().unwrap_or(input);
    let objective = repaired.solution.radius.map(|radius| input.resolution.length(radius));
    // Under best effort a smaller radius may only come of leaving out more.
    let is_comparable = !raw.posed.best_effort || repaired.solution.status == Status::Optimal;
    let now = outcome.objective.map_or(f64::INFINITY, |radius| radius.to_f64());
    if let Some(objective) = objective.filter(|radius| is_comparable && radius.to_f64() < now) {
        let (opened, closed) =
            (input.sites.names(&repaired.opened), input.sites.names(&repaired.closed));
        outcome.advice.insert(0, Advice::Moves { max_moves, objective, opened, closed });
    }
    Ok(())
}
