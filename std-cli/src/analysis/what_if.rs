//! What if a site fails: the damage of each single failure, and its best replacement.

use alphacenter_core::{
    Customer, Error, Plan, Problem, ProblemParts, Radius, Repair, Settings, Site, Status, repair,
};

use super::Monitor;
use super::coverage::{Coverage, worst_first};
use crate::input::Input;
use crate::result::outcome::Raw;
use crate::result::{Failure, Objective, Outcome, Replacement};

/// What the loss of one site does to the customers that it serves.
#[derive(Clone, Copy, Default)]
struct Damage {
    hardest_hit: Option<(Customer, Option<Radius>)>,
    unserved: usize,
}

impl Damage {
    fn add(&mut self, customer: Customer, total: Option<Radius>) {
        self.unserved += usize::from(total.is_none());
        if self.hardest_hit.is_none_or(|(_, worst)| worst_first(total) < worst_first(worst)) {
            self.hardest_hit = Some((customer, total));
        }
    }

    fn radius(self, intact: Radius) -> Option<Radius> {
        self.hardest_hit.map_or(Some(intact), |(_, total)| Some(total?.max(intact)))
    }
}

/// Adds to `outcome` what each single failure of its plan would do, the worst first. Replacements
/// are sought in that order until `monitor` stops the run.
///
/// It adds nothing unless the plan serves every customer under [`Objective::Closest`]. `input`
/// must be the one that the outcome came from.
pub fn what_if(
    input: &Input,
    outcome: &mut Outcome,
    monitor: &mut Monitor<'_>,
) -> Result<(), Error> {
    let raw = &outcome.raw;
    let Some(plan) = raw.plan.as_ref().filter(|_| outcome.allows_what_if()) else { return Ok(()) };
    let (intact, mut damages) = damages(input, outcome.alpha, plan)?;
    damages.sort_by_key(|(_, damage)| worst_first(damage.radius(intact)));
    let failure = |(site, damage): (Site, Damage)| {
        Ok(Failure {
            site: input.sites.name(site.index()),
            objective: damage.radius(intact).map(|radius| input.resolution.length(radius)),
            unserved: damage.unserved,
            hardest_hit: damage.hardest_hit.map(|(who, _)| input.customers.name(who.index())),
            replacement: replacement(input, raw, plan, site, monitor)?,
        })
    };
    outcome.what_if = Some(damages.into_iter().map(failure).collect::<Result<_, Error>>()?);
    Ok(())
}

/// The plan's radius and each site's damage, in one pass: a customer that loses one of its α
/// nearest sites turns to the next.
fn damages(
    input: &Input,
    alpha: usize,
    plan: &Plan,
) -> Result<(Radius, Vec<(Site, Damage)>), Error> {
    let coverage = Coverage::new(&*input.instance, Objective::Closest, alpha + 1, plan)?;
    let mut damages: Vec<_> = plan.sites().iter().map(|&site| (site, Damage::default())).collect();
    let mut intact = Radius(0);
    for (customer, route) in coverage.customers() {
        let serving = route.sites.iter().take(alpha);
        intact = intact.max(Radius(serving.clone().map(|(_, far)| u64::from(far.0)).sum()));
        for (site, distance) in serving {
            if let Ok(place) = plan.sites().binary_search(site) {
                let total = route.total.map(|total| Radius(total.0 - u64::from(distance.0)));
                damages[place].1.add(customer, total);
            }
        }
    }
    Ok((intact, damages))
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
    // An evaluated plan may break the side conditions. Its other sites stay open all the same, so
    // the conditions only limit the choice of the replacement.
    let ProblemParts { alpha, exclude, p: _, keep: _, move_limit: _ } = raw.problem.parts();
    let problem = Problem::new(plan.sites().len(), alpha);
    let barred = exclude.iter().chain(&raw.failed).copied();
    let down = barred.filter(|&other| !plan.contains(other)).chain([site]).collect();
    let request = Repair::new(plan.clone(), down);
    let repaired = repair(&*input.instance, &problem, &request, &Settings::default(), monitor)?;
    Ok(Replacement {
        status: repaired.solution.status,
        site: repaired.opened.first().map(|site| input.sites.name(site.index())),
        objective: repaired.solution.radius.map(|radius| input.resolution.length(radius)),
    })
}
