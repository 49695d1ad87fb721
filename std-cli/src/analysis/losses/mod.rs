//! What the loss of each open site does, before any repair.

mod share;

use alphacenter_core::{Customer, Error, Needs, Plan, Problem, Radius, Share, Site, assign};

use super::coverage::worst_first;
use crate::input::{Input, Length};
use crate::result::judgement::total;

pub struct Loss {
    pub site: Site,
    /// The radius of the other sites, unless they leave more unserved than the problem allows.
    pub radius: Option<Length>,
    pub unserved: usize,
    /// Of the customers that the site serves, the one that is then worst off.
    pub hardest_hit: Option<Customer>,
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

/// The loss of each site of a plan that has a radius under `problem`, the worst first. A customer
/// is unserved if it then has fewer sites than it needs now.
pub fn losses(input: &Input, problem: &Problem, plan: &Plan) -> Result<Vec<Loss>, Error> {
    let find = if problem.serve == Share::ALL { losses_for_everyone } else { share::losses };
    let mut losses = find(input, problem, plan)?;
    let size = |loss: &Loss| loss.radius.map_or(f64::INFINITY, Length::to_f64);
    losses.sort_by(|a, b| size(b).total_cmp(&size(a)));
    Ok(losses)
}

fn losses_for_everyone(input: &Input, problem: &Problem, plan: &Plan) -> Result<Vec<Loss>, Error> {
    let needs = Needs::new(&*input.instance, problem);
    let (intact, damages) = damages(input, &needs, plan)?;
    let loss = |(site, damage): (Site, Damage)| {
        let (radius, unserved) = (damage.radius(intact), damage.unserved);
        if radius.is_some_and(|radius| input.may_be_saturated(radius)) {
            return unrounded_loss(input, &needs, plan, site);
        }
        let hardest_hit = damage.hardest_hit.map(|(customer, _)| customer);
        Loss {
            site,
            radius: radius.map(|radius| input.resolution.length(radius)),
            unserved,
            hardest_hit,
        }
    };
    Ok(damages.into_iter().map(loss).collect())
}

/// For a loss that sends some customer farther than the resolution can tell.
fn unrounded_loss(input: &Input, needs: &Needs, plan: &Plan, site: Site) -> Loss {
    let rest: Vec<Site> = plan.sites().iter().copied().filter(|&other| other != site).collect();
    let totals = Customer::all(input.customers.len())
        .map(|customer| (input.unrounded_total(customer, &rest, needs.of(customer)), customer))
        .filter(|(total, _)| total.is_finite());
    let worst = totals.rev().max_by(|a, b| a.0.total_cmp(&b.0));
    let (radius, hardest_hit) =
        worst.map(|(total, customer)| (Length::near(total), customer)).unzip();
    Loss { site, radius, unserved: 0, hardest_hit }
}

/// The plan's radius and each site's damage, in one pass: a customer that loses one of its α
/// nearest sites turns to the next.
fn damages(
    input: &Input,
    needs: &Needs,
    plan: &Plan,
) -> Result<(Radius, Vec<(Site, Damage)>), Error> {
    let mut damages: Vec<_> = plan.sites().iter().map(|&site| (site, Damage::default())).collect();
    let mut intact = Radius(0);
    for customer in Customer::all(input.customers.len()).filter(|&who| needs.of(who) > 0) {
        let (need, open) = (needs.of(customer), plan.sites().len());
        let nearest = assign(&*input.instance, open.min(need + 1), plan, customer)?.sites;
        let Some(serving) = nearest.get(..need) else { continue };
        intact = intact.max(total(serving));
        for (site, distance) in serving {
            if let Ok(place) = plan.sites().binary_search(site) {
                let after = Radius(total(&nearest).0 - u64::from(distance.0));
                damages[place].1.add(customer, (nearest.len() > need).then_some(after));
            }
        }
    }
    Ok((intact, damages))
}
