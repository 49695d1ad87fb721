//! F1, the single assignment formulation: x says which α sites serve a customer.

use alloc::format;
use alloc::vec::Vec;

use super::frame::{Frame, Scale};
use super::model::{Model, Row, Sense, Var};
use crate::model::{Customer, Instance, Problem, Site};

/// What F1 holds for one customer and site.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pair {
    /// No x: the site never serves the customer.
    Absent,
    /// x without its row x ≤ y, which is left to be separated.
    Unlinked,
    Linked,
}

#[derive(Clone, Debug)]
pub(crate) struct F1 {
    pub model: Model,
    frame: Frame,
    /// For each customer, its x variables in order of site.
    x: Vec<Vec<(Site, Var)>>,
}

impl F1 {
    /// `pair` is asked only about pairs with a route; the others have no x. `problem` must be valid.
    pub fn new(
        instance: &dyn Instance,
        problem: &Problem,
        scale: Scale,
        mut pair: impl FnMut(Customer, Site) -> Pair,
    ) -> Self {
        let mut model = Model::default();
        let frame = Frame::new(&mut model, instance.sites(), problem);
        let mut x = Vec::new();
        for customer in Customer::all(instance.customers()) {
            let (mut routes, mut linked) = (Vec::new(), Vec::new());
            for site in Site::all(instance.sites()) {
                let distance = instance.distance(customer, site);
                let kind = if distance.is_route() { pair(customer, site) } else { Pair::Absent };
                if kind != Pair::Absent {
                    routes.push((site, scale.to_model(distance.0.into())));
                    linked.push(kind == Pair::Linked);
                }
            }
            x.push(add_customer(&mut model, &frame, customer, &routes, problem.alpha, |k| {
                linked[k]
            }));
        }
        Self { model, frame, x }
    }

    pub fn z(&self) -> Var {
        self.frame.z
    }

    pub fn y(&self, site: Site) -> Var {
        self.frame.y(site)
    }

    pub fn x(&self, customer: Customer, site: Site) -> Option<Var> {
        let own = self.assignments(customer);
        own.binary_search_by_key(&site, |&(site, _)| site).ok().map(|found| own[found].1)
    }

    /// The x variables of `customer`, in order of site.
    pub fn assignments(&self, customer: Customer) -> &[(Site, Var)] {
        &self.x[customer.index()]
    }
}

/// Adds one customer's variables and rows. `is_linked` is asked about positions in `routes`.
pub(crate) fn add_customer(
    model: &mut Model,
    frame: &Frame,
    customer: Customer,
    routes: &[(Site, f64)],
    alpha: usize,
    is_linked: impl Fn(usize) -> bool,
) -> Vec<(Site, Var)> {
    let i = customer.0 + 1;
    let mut x = Vec::new();
    for (position, &(site, _)) in routes.iter().enumerate() {
        let j = site.0 + 1;
        let var = model.add_binary(format!("x_{i}_{j}"));
        if is_linked(position) {
            model.add_row(format!("link_{i}_{j}"), Row::below([(var, 1.0)], frame.y(site)));
        }
        x.push((site, var));
    }
    let vars = x.iter().map(|&(_, var)| var);
    model.add_row(format!("assign_{i}"), Row::sum(vars.clone(), Sense::Equal, alpha as f64));
    let lengths = vars.zip(routes.iter().map(|&(_, length)| length));
    model.add_row(format!("radius_{i}"), Row::below(lengths, frame.z));
    x
}
