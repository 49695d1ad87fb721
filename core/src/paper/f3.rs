//! F3 and F3-V, the subset assignment formulations: x says which set of α sites serves a customer.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::frame::Frame;
use super::model::{Model, Row, Sense, Var};
use crate::model::{Customer, Instance, Site};

/// A name spells out a set of at most this many sites. Readers take names of up to 255 bytes.
const MAX_SPELLED: usize = 20;

/// A set of α sites, and what it adds to z.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Choice<'a> {
    pub sites: &'a [Site],
    pub cost: f64,
}

/// How the variables of sets are tied to y.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Link {
    /// Each is at most the y of each of its sites, as in F3.
    Each,
    /// Those that share a site are together at most its y, as in F3-V.
    Summed,
}

/// Adds one customer's variables and rows, and returns the x of each choice.
///
/// `rest` is the cost of a further variable that needs no site. It stands for sets left out, and
/// relaxes the model if none of them costs less.
pub(crate) fn add_customer(
    model: &mut Model,
    frame: &Frame,
    customer: Customer,
    choices: &[Choice<'_>],
    link: Link,
    rest: Option<f64>,
) -> Vec<Var> {
    let i = customer.0 + 1;
    let x = add_sets(model, frame, customer, choices, link);
    let mut costs: Vec<_> = x.iter().zip(choices).map(|(&var, set)| (var, set.cost)).collect();
    costs.extend(rest.map(|cost| (model.add_binary(format!("rest_{i}")), cost)));
    let vars = costs.iter().map(|&(var, _)| var);
    model.add_row(format!("assign_{i}"), Row::sum(vars, Sense::Equal, 1.0));
    model.add_row(format!("radius_{i}"), Row::below(costs, frame.z));
    x
}

/// Adds a variable for each choice, tied to y.
pub(crate) fn add_sets(
    model: &mut Model,
    frame: &Frame,
    customer: Customer,
    choices: &[Choice<'_>],
    link: Link,
) -> Vec<Var> {
    let i = customer.0 + 1;
    let mut users = BTreeMap::<Site, Vec<(Var, f64)>>::new();
    let mut x = Vec::new();
    for (rank, choice) in choices.iter().enumerate() {
        let set = label(choice.sites, rank);
        let var = model.add_binary(format!("x_{i}{set}"));
        for &site in choice.sites {
            match link {
                Link::Each => {
                    let name = format!("link_{i}_{}{set}", site.0 + 1);
                    model.add_row(name, Row::below([(var, 1.0)], frame.y(site)));
                }
                Link::Summed => users.entry(site).or_default().push((var, 1.0)),
            }
        }
        x.push(var);
    }
    for (site, uses) in users {
        model.add_row(format!("link_{i}_{}", site.0 + 1), Row::below(uses, frame.y(site)));
    }
    x
}

/// Adds the closest-assignment inequalities: an open site rules out each set that it would shorten.
pub(crate) fn add_closest(
    model: &mut Model,
    frame: &Frame,
    instance: &dyn Instance,
    customer: Customer,
    choices: &[Choice<'_>],
    x: &[Var],
) {
    let distance = |site: &Site| instance.distance(customer, *site);
    let farthest: Vec<_> = choices.iter().map(|set| set.sites.iter().map(distance).max()).collect();
    for site in Site::all(instance.sites()) {
        let own = Some(distance(&site));
        let mut vars: Vec<Var> = (0..x.len())
            .filter(|&set| own < farthest[set] && choices[set].sites.binary_search(&site).is_err())
            .map(|set| x[set])
            .collect();
        if !vars.is_empty() {
            vars.push(frame.y(site));
            let name = format!("closest_{}_{}", customer.0 + 1, site.0 + 1);
            model.add_row(name, Row::sum(vars, Sense::AtMost, 1.0));
        }
    }
}

fn label(sites: &[Site], rank: usize) -> String {
    if sites.len() > MAX_SPELLED {
        return format!("_set{}", rank + 1);
    }
    sites.iter().map(|site| format!("_{}", site.0 + 1)).collect()
}
