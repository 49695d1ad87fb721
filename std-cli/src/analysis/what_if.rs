//! What if a site fails: the damage of each single failure, and its best replacement.

use std::time::Duration;

use alphacenter_core::{
    Customer, Error, Plan, Problem, Radius, Repair, Settings, Site, Status, repair,
};
use serde::Serialize;

use crate::analysis::coverage::{Coverage, worst_first};
use crate::analysis::monitor::Watch;
use crate::input::Length;
use crate::result::objective::Objective;
use crate::result::outcome::{Question, serialize_status};

/// How long replacements are sought unless the user says. Scoring a plan should not feel like a search.
pub const USUAL_TIME: Duration = Duration::from_secs(5);

#[derive(Debug, Serialize)]
pub struct Failure {
    pub site: String,
    /// The radius of the other sites alone, unless they leave a customer unserved.
    pub objective: Option<Length>,
    /// How many customers they leave unserved.
    pub unserved: usize,
    /// Of the customers that the site serves, the one that is then worst off.
    pub hardest_hit: Option<String>,
    pub replacement: Replacement,
}

#[derive(Debug, Serialize)]
pub struct Replacement {
    /// `Unknown` if the time ran out before any was found.
    #[serde(serialize_with = "serialize_status")]
    pub status: Status,
    /// `None` also if no site is spare.
    pub site: Option<String>,
    pub objective: Option<Length>,
}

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

/// Each failure of a plan that serves everyone, the worst first. Replacements are sought in that
/// order until `watch` is over.
pub fn failures(
    question: Question<'_>,
    plan: &Plan,
    watch: &mut Watch,
) -> Result<Vec<Failure>, Error> {
    let input = question.input;
    let (intact, mut damages) = damages(question, plan)?;
    damages.sort_by_key(|(_, damage)| worst_first(damage.radius(intact)));
    let failure = |(site, damage): (Site, Damage)| {
        Ok(Failure {
            site: input.sites.name(site.index()),
            objective: damage.radius(intact).map(|radius| input.resolution.length(radius)),
            unserved: damage.unserved,
            hardest_hit: damage.hardest_hit.map(|(who, _)| input.customers.name(who.index())),
            replacement: replacement(question, plan, site, watch)?,
        })
    };
    damages.into_iter().map(failure).collect()
}

/// The plan's radius and each site's damage, in one pass: a customer that loses one of its α
/// nearest sites turns to the next.
fn damages(question: Question<'_>, plan: &Plan) -> Result<(Radius, Vec<(Site, Damage)>), Error> {
    let alpha = question.problem.alpha;
    let coverage = Coverage::new(&*question.input.instance, Objective::Closest, alpha + 1, plan)?;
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
    question: Question<'_>,
    plan: &Plan,
    site: Site,
    watch: &mut Watch,
) -> Result<Replacement, Error> {
    if watch.is_over() {
        return Ok(Replacement { status: Status::Unknown, site: None, objective: None });
    }
    let Question { input, problem, failed, .. } = question;
    let barred = problem.exclude.iter().chain(failed).copied();
    let down = barred.filter(|&other| !plan.contains(other)).chain([site]).collect();
    let same_size = Problem::new(plan.sites().len(), problem.alpha);
    let request = Repair::new(plan.clone(), down);
    let repaired = repair(&*input.instance, &same_size, &request, &Settings::default(), watch)?;
    Ok(Replacement {
        status: repaired.solution.status,
        site: repaired.opened.first().map(|site| input.sites.name(site.index())),
        objective: repaired.solution.radius.map(|radius| input.resolution.length(radius)),
    })
}
