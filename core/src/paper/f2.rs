//! F2, the separate assignment formulation: x says which site is a customer's β-th nearest.

use alloc::format;
use alloc::vec::Vec;

use super::frame::Frame;
use super::model::{Model, Row, Sense, Var};
use crate::model::{Customer, Site};

/// Adds one customer's variables and rows.
pub(crate) fn add_customer(
    model: &mut Model,
    frame: &Frame,
    customer: Customer,
    routes: &[(Site, f64)],
    alpha: usize,
) {
    let i = customer.0 + 1;
    // For each rank, its variables with their distances.
    let mut ranks: Vec<Vec<(Var, f64)>> = Vec::new();
    for rank in 1..=alpha {
        let own: Vec<_> = (routes.iter())
            .map(|&(site, length)| {
                (model.add_binary(format!("x{rank}_{i}_{}", site.0 + 1)), length)
            })
            .collect();
        let vars = own.iter().map(|&(var, _)| var);
        model.add_row(format!("assign{rank}_{i}"), Row::sum(vars, Sense::Equal, 1.0));
        if let Some(nearer) = ranks.last() {
            let terms =
                nearer.iter().copied().chain(own.iter().map(|&(var, length)| (var, -length)));
            model.add_row(format!("order{rank}_{i}"), Row::new(terms, Sense::AtMost, 0.0));
        }
        ranks.push(own);
    }
    for (position, &(site, _)) in routes.iter().enumerate() {
        let uses = ranks.iter().map(|rank| (rank[position].0, 1.0));
        model.add_row(format!("link_{i}_{}", site.0 + 1), Row::below(uses, frame.y(site)));
    }
    model.add_row(format!("radius_{i}"), Row::below(ranks.into_iter().flatten(), frame.z));
}
