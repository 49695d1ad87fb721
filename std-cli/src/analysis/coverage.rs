//! Who serves each customer under one plan.

use std::cmp::Reverse;

use alphacenter_core::{
    Customer, Distance, Error, Instance, Needs, Plan, Problem, Radius, Share, Site, assess,
};

use crate::input::Input;
use crate::result::Objective;
use crate::result::judgement::total;

/// One customer's sites, nearest first, and its distance unless it has fewer than it needs.
#[derive(Default)]
pub struct Route {
    pub sites: Vec<(Site, Distance)>,
    pub total: Option<Radius>,
    /// Whether the radius leaves it out. It still has its sites.
    pub is_left_out: bool,
    /// Whether that is because the radius is for a share.
    pub is_beyond: bool,
}

impl Route {
    /// The distance to the nearest site. An α-neighbor that hosts one has a total but no sites.
    pub fn nearest(&self) -> Option<Radius> {
        self.sites.first().map(|(_, distance)| Radius(distance.0.into())).or(self.total)
    }

    /// The site that [`Self::nearest`] measures to, if this is the route of `customer`.
    pub fn nearest_site(&self, customer: Customer) -> Site {
        self.sites.first().map_or(Site(customer.0), |&(site, _)| site)
    }
}

pub struct Coverage {
    pub plan: Plan,
    /// By customer.
    pub routes: Vec<Route>,
}

impl Coverage {
    /// `problem` is the one that scores `plan`, which may have fewer than α sites.
    pub fn new(
        input: &Input,
        objective: Objective,
        problem: &Problem,
        plan: &Plan,
    ) -> Result<Self, Error> {
        let instance = &*input.instance;
        let (needs, reach) = (Needs::new(instance, problem), problem.alpha.min(plan.sites().len()));
        let route = |customer| {
            let need = needs.of(customer);
            let mut route = Route::default();
            if reach > 0 {
                let found = objective.route(instance, reach, plan, customer)?;
                let short = (need > 0 && found.sites.len() == need).then(|| total(&found.sites));
                route.total = found.total.filter(|_| reach == problem.alpha);
                route.total = route.total.or(short.filter(|_| problem.best_effort));
                route.sites = found.sites;
                if objective == Objective::Closest {
                    input.reorder_saturated(customer, plan, &mut route.sites);
                }
            }
            route.is_left_out = need == 0 || (problem.best_effort && route.total.is_none());
            Ok(route)
        };
        let routes = Customer::all(instance.customers()).map(route);
        let mut routes: Vec<Route> = routes.collect::<Result<_, Error>>()?;
        if problem.serve != Share::ALL && reach > 0 {
            for customer in assess(instance, problem, plan)?.beyond {
                let route = &mut routes[customer.index()];
                (route.is_left_out, route.is_beyond) = (true, true);
            }
        }
        Ok(Self { plan: plan.clone(), routes })
    }

    /// The first customer that is worst off within the radius, and its distance.
    pub fn worst(&self) -> Option<(Customer, Option<Radius>)> {
        let totals = self.counted().map(|(customer, route)| (customer, route.total));
        totals.min_by_key(|&(_, total)| worst_first(total))
    }

    pub fn customers(&self) -> impl Iterator<Item = (Customer, &Route)> {
        Customer::all(self.routes.len()).zip(&self.routes)
    }

    /// The customers that are not left out.
    pub fn counted(&self) -> impl Iterator<Item = (Customer, &Route)> {
        self.customers().filter(|(_, route)| !route.is_left_out)
    }
}

/// A sort key under which being unserved is worse than any distance.
pub fn worst_first(total: Option<Radius>) -> Option<Reverse<Radius>> {
    total.map(Reverse)
}

/// The α-distance of `customer` with every usable site open, as best effort counts it.
pub fn least_total(instance: &dyn Instance, problem: &Problem, customer: Customer) -> Radius {
    let mut row = vec![Distance(0); instance.sites()];
    instance.row(customer, &mut row);
    problem.exclude.iter().for_each(|site| row[site.index()] = Distance::NO_ROUTE);
    if problem.alpha < row.len() {
        row.select_nth_unstable(problem.alpha);
    }
    let nearest = row.iter().take(problem.alpha).filter(|distance| distance.is_route());
    Radius(nearest.map(|distance| u64::from(distance.0)).sum())
}
