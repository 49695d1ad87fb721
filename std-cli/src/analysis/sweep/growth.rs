//! A plan that grows by one site at a time, and is scored in one pass for each.

use std::cmp::Reverse;

use alphacenter_core::{
    Customer, Distance, Error, Instance, Needs, Plan, Problem, Radius, Share, Site,
};

use crate::analysis::coverage::least_total;
use crate::input::allowance::{Allowance, weight};
use crate::result::judgement::with_all_open;

/// Of the customers that are worst off, so many are asked whether any site could help them.
const MOST_ASKED: usize = 64;

/// The α-distance of a customer that reaches too few open sites, which a share allows.
const NO_ROUTE: Radius = Radius(u64::MAX);

/// A plan that has a radius.
#[derive(Clone)]
pub struct Graded {
    pub plan: Plan,
    pub radius: Radius,
    pub mean: Option<f64>,
    /// If every usable site together gives the same radius, a customer that then has it.
    pub limiting: Option<Customer>,
}

pub struct Growth<'a> {
    instance: &'a dyn Instance,
    problem: &'a Problem,
    needs: Needs,
    open: Vec<Site>,
    is_spare: Vec<bool>,
    /// Each customer's α least distances to open sites, in ascending order.
    nearest: Vec<Distance>,
    /// Under a share, the radius with every usable site open, and a customer that has it.
    least: Option<(Radius, Customer)>,
}

impl<'a> Growth<'a> {
    pub fn new(instance: &'a dyn Instance, problem: &'a Problem, plan: &Plan) -> Self {
        let mut is_spare = vec![true; instance.sites()];
        problem.exclude.iter().for_each(|site| is_spare[site.index()] = false);
        let nearest = vec![Distance::NO_ROUTE; instance.customers() * problem.alpha];
        let needs = Needs::new(instance, problem);
        let least = (problem.serve != Share::ALL).then(|| with_all_open(instance, problem));
        let least = least.and_then(Result::ok).and_then(|all| all.radius.zip(all.worst));
        let mut growth =
            Self { instance, problem, needs, open: Vec::new(), is_spare, nearest, least };
        plan.sites().iter().for_each(|&site| growth.open(site));
        growth
    }

    /// Opens the site nearest to the customer that is worst off within the radius, among those that
    /// a site can help.
    pub fn grow(&mut self) {
        let radius = self.radius();
        let mut totals: Vec<_> = self.totals().filter(|&(total, _)| total <= radius).collect();
        let asked = totals.len().min(MOST_ASKED);
        if asked < totals.len() {
            totals.select_nth_unstable_by(asked, |a, b| b.cmp(a));
        }
        totals[..asked].sort_unstable_by(|a, b| b.cmp(a));
        let spare = || Site::all(self.is_spare.len()).filter(|site| self.is_spare[site.index()]);
        let helpful = totals[..asked].iter().find_map(|&(_, customer)| {
            let offers = spare().map(|site| (self.instance.distance(customer, site), site));
            let last = self.nearest[(customer.index() + 1) * self.problem.alpha - 1];
            offers.min().filter(|&(distance, _)| distance < last).map(|(_, site)| site)
        });
        if let Some(site) = helpful.or_else(|| spare().next()) {
            self.open(site);
        }
    }

    pub fn graded(&self) -> Result<Graded, Error> {
        let (radius, demand) = (self.radius(), |who| weight(self.problem, who) as f64);
        let served = self.totals().filter(|&(total, _)| total != NO_ROUTE);
        let (sum, all) = served.fold((0.0, 0.0), |(sum, all), (total, customer)| {
            (sum + total.0 as f64 * demand(customer), all + demand(customer))
        });
        Ok(Graded {
            plan: Plan::new(self.open.iter().copied())?,
            radius,
            mean: (all > 0.0).then(|| sum / all),
            limiting: self.limiting(radius),
        })
    }

    fn radius(&self) -> Radius {
        if self.problem.serve == Share::ALL {
            return self.totals().map(|(total, _)| total).max().unwrap_or_default();
        }
        let mut totals: Vec<_> = self.totals().map(|(total, who)| (who, total)).collect();
        totals.sort_unstable_by_key(|&(_, total)| Reverse(total));
        let counted = totals.iter().map(|&(who, total)| (who, total != NO_ROUTE));
        Allowance::new(self.problem, counted).radius(totals).unwrap_or_default()
    }

    fn limiting(&self, radius: Radius) -> Option<Customer> {
        // One customer bounds no share, since another plan could leave it beyond the radius.
        if self.problem.serve != Share::ALL {
            return self.least.filter(|&(least, _)| least == radius).map(|(_, who)| who);
        }
        let worst = self.totals().filter(|&(total, _)| total == radius).take(MOST_ASKED);
        let is_limiting = |&who: &Customer| least_total(self.instance, self.problem, who) == radius;
        worst.map(|(_, customer)| customer).find(is_limiting)
    }

    fn totals(&self) -> impl Iterator<Item = (Radius, Customer)> {
        let lists = self.nearest.chunks(self.problem.alpha);
        let totals = lists.map(|list| match list {
            [.., Distance::NO_ROUTE] => NO_ROUTE,
            _ => Radius(list.iter().map(|far| u64::from(far.0)).sum()),
        });
        totals
            .zip(Customer::all(self.instance.customers()))
            .filter(|&(_, who)| self.needs.of(who) > 0)
    }

    fn open(&mut self, site: Site) {
        self.open.push(site);
        self.is_spare[site.index()] = false;
        let lists = self.nearest.chunks_mut(self.problem.alpha);
        for (customer, list) in Customer::all(self.instance.customers()).zip(lists) {
            let mut offered = self.instance.distance(customer, site);
            list.iter_mut()
                .for_each(|held| (*held, offered) = (offered.min(*held), offered.max(*held)));
        }
    }
}
