//! What all four formulations share: the radius z, the sites y and the side conditions.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::model::{Model, Row, Sense, Var};
use crate::model::{Customer, Instance, Problem, Site, distinct};

/// How many of the instance's whole units make one unit of a model's lengths.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Scale(pub f64);

impl Scale {
    /// Brings the longest route to between 8 and 16, for minilp's tolerances are absolute.
    pub fn conditioning(instance: &dyn Instance) -> Self {
        let routes = Customer::all(instance.customers())
            .flat_map(|customer| Site::all(instance.sites()).map(move |site| (customer, site)))
            .map(|(customer, site)| instance.distance(customer, site))
            .filter(|distance| distance.is_route());
        Self::fitting(routes.max().map_or(0, |longest| longest.0.into()))
    }

    /// Brings `length` to between 8 and 16. A power of two, so that scaling rounds nothing.
    pub fn fitting(length: u64) -> Self {
        Self(length.next_power_of_two() as f64 / 16.0)
    }

    /// A distance or a radius, as the model has it.
    pub fn to_model(self, length: u64) -> f64 {
        length as f64 / self.0
    }

    /// A length in the model, in the instance's units.
    pub fn to_instance(self, length: f64) -> f64 {
        length * self.0
    }
}

/// The variables that every formulation has.
#[derive(Clone, Debug)]
pub(crate) struct Frame {
    pub z: Var,
    y: Vec<Var>,
}

impl Frame {
    /// Adds z as the objective, and y with the rows on it alone. `problem` must be valid.
    pub fn new(model: &mut Model, sites: usize, problem: &Problem) -> Self {
        let z = add_radius(model);
        let y = add_sites(model, sites, problem);
        model.add_row("open".into(), Row::sum(y.iter().copied(), Sense::Equal, problem.p as f64));
        Self { z, y }
    }

    /// As [`Frame::new`], but the objective counts the open sites, and p is not imposed.
    pub fn counting(model: &mut Model, sites: usize, problem: &Problem) -> Self {
        let (z, y) = (add_radius(model), add_sites(model, sites, problem));
        y.iter().for_each(|&var| model.variable(var).cost = 1.0);
        Self { z, y }
    }

    /// Adds z as the objective, and y at the given values.
    pub fn fixed(model: &mut Model, values: &[f64]) -> Self {
        let z = add_radius(model);
        let fix = |&value| model.add_variable(String::new(), value, value);
        Self { z, y: values.iter().map(fix).collect() }
    }

    pub fn y(&self, site: Site) -> Var {
        self.y[site.index()]
    }
}

fn add_radius(model: &mut Model) -> Var {
    // The paper's z is free. No distance is negative, and with this bound minilp starts from a
    // dual feasible basis.
    let z = model.add_variable("z".into(), 0.0, f64::INFINITY);
    model.variable(z).cost = 1.0;
    z
}

/// Adds a binary y for each site, under the side conditions.
fn add_sites(model: &mut Model, sites: usize, problem: &Problem) -> Vec<Var> {
    let y: Vec<Var> = (1..=sites).map(|site| model.add_binary(format!("y_{site}"))).collect();
    // A model that would leave out customers is refused beforehand.
    let Problem {
        keep,
        exclude,
        move_limit,
        p: _,
        alpha: _,
        ignore: _,
        best_effort: _,
        demand: _,
        serve: _,
    } = problem;
    keep.iter().for_each(|site| model.variable(y[site.index()]).lower = 1.0);
    exclude.iter().for_each(|site| model.variable(y[site.index()]).upper = 0.0);
    if let Some(limit) = move_limit {
        let current = distinct(&limit.sites);
        let must_stay = current.len().saturating_sub(limit.max_moves);
        if must_stay > 0 {
            let staying = current.iter().map(|site| y[site.index()]);
            model.add_row("moves".into(), Row::sum(staying, Sense::AtLeast, must_stay as f64));
        }
    }
    y
}
