//! Who serves each customer under one plan.

use std::cmp::Reverse;

use alphacenter_core::{Customer, Distance, Error, Instance, Plan, Radius, Site};

use crate::result::Objective;

/// One customer's sites, nearest first, and its distance unless it is unserved.
#[derive(Default)]
pub struct Route {
    pub sites: Vec<(Site, Distance)>,
    pub total: Option<Radius>,
}

pub struct Coverage {
    pub plan: Plan,
    /// By customer.
    pub routes: Vec<Route>,
}

impl Coverage {
    /// A plan of fewer than `alpha` sites leaves every customer unserved.
    pub fn new(
        instance: &dyn Instance,
        objective: Objective,
        alpha: usize,
        plan: &Plan,
    ) -> Result<Self, Error> {
        let reach = alpha.min(plan.sites().len());
        let route = |customer| {
            if reach == 0 {
                return Ok(Route::default());
            }
            let found = objective.route(instance, reach, plan, customer)?;
            Ok(Route { total: found.total.filter(|_| reach == alpha), sites: found.sites })
        };
        let routes = Customer::all(instance.customers()).map(route);
        Ok(Self { plan: plan.clone(), routes: routes.collect::<Result<_, Error>>()? })
    }

    /// The first customer that is worst off, and its distance.
    pub fn worst(&self) -> Option<(Customer, Option<Radius>)> {
        let totals = self.customers().map(|(customer, route)| (customer, route.total));
        totals.min_by_key(|&(_, total)| worst_first(total))
    }

    pub fn radius(&self) -> Option<Radius> {
        self.worst()?.1
    }

    pub fn customers(&self) -> impl Iterator<Item = (Customer, &Route)> {
        Customer::all(self.routes.len()).zip(&self.routes)
    }
}

/// A sort key under which being unserved is worse than any distance.
pub fn worst_first(total: Option<Radius>) -> Option<Reverse<Radius>> {
    total.map(Reverse)
}
