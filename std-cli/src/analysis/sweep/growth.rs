//! A plan that grows by one site at a time, and is scored in one pass for each.

use alphacenter_core::{Customer, Distance, Error, Instance, Needs, Plan, Problem, Radius, Site};

use crate::analysis::coverage::least_total;

/// Of the customers that are worst off, so many are asked whether any site could help them.
const MOST_ASKED: usize = 64;

/// A plan that serves everyone who is not ignored.
#[derive(Clone)]
pub struct Graded {
    pub plan: Plan,
    pub radius: Radius,
    pub mean: Option<f64>,
    /// A customer that has the radius even with every usable site open.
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
}

impl<'a> Growth<'a> {
    pub fn new(instance: &'a dyn Instance, problem: &'a Problem, plan: &Plan) -> Self {
        let mut is_spare = vec![true; instance.sites()];
        problem.exclude.iter().for_each(|site| is_spare[site.index()] = false);
        let nearest = vec![Distance::NO_ROUTE; instance.customers() * problem.alpha];
        let needs = Needs::new(instance, problem);
        let mut growth = Self { instance, problem, needs, open: Vec::new(), is_spare, nearest };
        plan.sites().iter().for_each(|&site| growth.open(site));
        growth
    }

    /// Opens the site nearest to the customer that is worst off among those that a site can help.
    pub fn grow(&mut self) {
        let mut totals: Vec<_> = self.totals().collect();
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
        let radius = self.totals().map(|(total, _)| total).max().unwrap_or_default();
        let demand = |who: Customer| f64::from(*self.problem.demand.get(who.index()).unwrap_or(&1));
        let (sum, all) = self.totals().fold((0.0, 0.0), |(sum, all), (total, customer)| {
            (sum + total.0 as f64 * demand(customer), all + demand(customer))
        });
        let worst = self.totals().filter(|&(total, _)| total == radius).take(MOST_ASKED);
        let is_limiting = |&who: &Customer| least_total(self.instance, self.problem, who) == radius;
        Ok(Graded {
            plan: Plan::new(self.open.iter().copied())?,
            radius,
            mean: (all > 0.0).then(|| sum / all),
            limiting: worst.map(|(_, customer)| customer).find(is_limiting),
        })
    }

    fn totals(&self) -> impl Iterator<Item = (Radius, Customer)> {
        let lists = self.nearest.chunks(self.problem.alpha);
        let totals = lists.map(|list| Radius(list.iter().map(|far| u64::from(far.0)).sum()));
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
