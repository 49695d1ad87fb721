//! How well a plan serves the demand: each site's load, and the share within a distance.

use std::collections::BTreeMap;

use alphacenter_core::{Customer, Problem, Radius, Site};

use crate::analysis::coverage::{Coverage, Route};
use crate::input::Input;

/// What each customer counts for: its demand, or 1 if there is none.
pub struct Weights {
    by_customer: Vec<f64>,
    pub total: f64,
    pub is_demand: bool,
}

impl Weights {
    pub fn new(input: &Input, problem: &Problem) -> Self {
        let demand = input.stated_demand(problem);
        let (customers, total) = (input.instance.customers(), demand.iter().sum::<f64>());
        if demand.len() == customers && total.is_normal() {
            Self { by_customer: demand, total, is_demand: true }
        } else {
            Self { by_customer: vec![1.0; customers], total: customers as f64, is_demand: false }
        }
    }

    pub fn of(&self, customer: Customer) -> f64 {
        self.by_customer[customer.index()]
    }
}

/// The weight of the customers to which a site is the nearest, and of those that have it as a backup.
#[derive(Default)]
pub struct Load {
    pub weight: f64,
    pub backup_weight: f64,
    /// The farthest of the former.
    pub farthest: Option<(Radius, Customer)>,
}

/// The load of each open site. It includes the customers that are left out of the radius.
pub fn loads(input: &Input, coverage: &Coverage, weights: &Weights) -> BTreeMap<Site, Load> {
    let mut loads: BTreeMap<_, _> =
        coverage.plan.sites().iter().map(|&site| (site, Load::default())).collect();
    for (customer, route) in coverage.customers() {
        let Some(distance) = route.nearest() else { continue };
        let load = loads.entry(route.nearest_site(customer)).or_default();
        load.weight += weights.of(customer);
        // Saturated distances tie, though they differ.
        let length = |who| input.unrounded(who, route.nearest_site(customer));
        let is_passed = |(far, who)| {
            if far == distance && input.may_be_saturated(far) {
                length(customer) >= length(who)
            } else {
                distance >= far
            }
        };
        if load.farthest.is_none_or(is_passed) {
            load.farthest = Some((distance, customer));
        }
        for &(backup, _) in route.sites.iter().skip(1) {
            loads.entry(backup).or_default().backup_weight += weights.of(customer);
        }
    }
    loads
}

/// One kind of distance over those customers that have it.
pub struct Spread {
    /// Each distance with its customer's weight, in ascending order.
    sorted: Vec<(Radius, f64)>,
}

impl Spread {
    pub fn new<'a>(
        routes: impl Iterator<Item = (Customer, &'a Route)>,
        weights: &Weights,
        distance: fn(&Route) -> Option<Radius>,
    ) -> Self {
        let weighed = |(customer, route)| Some((distance(route)?, weights.of(customer)));
        let mut sorted: Vec<_> = routes.filter_map(weighed).collect();
        sorted.sort_by_key(|&(distance, _)| distance);
        Self { sorted }
    }

    pub fn largest(&self) -> Option<Radius> {
        self.reaching(100)
    }

    /// The least distance that takes in `percent` of the customers, whatever their weights.
    pub fn reaching(&self, percent: usize) -> Option<Radius> {
        let count = (self.sorted.len() * percent).div_ceil(100);
        Some(self.sorted.get(count.checked_sub(1)?)?.0)
    }

    /// The weighted mean, in the solver's units.
    pub fn mean(&self) -> Option<f64> {
        let total = self.weight_within(Radius(u64::MAX));
        let part = |&(distance, weight): &(Radius, f64)| distance.0 as f64 * (weight / total);
        (total > 0.0).then(|| self.sorted.iter().map(part).sum())
    }

    pub fn weight_within(&self, limit: Radius) -> f64 {
        let within = self.sorted.iter().take_while(|&&(distance, _)| distance <= limit);
        within.map(|&(_, weight)| weight).sum()
    }
}
