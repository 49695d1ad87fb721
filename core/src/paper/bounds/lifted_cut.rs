//! The most violated lifted inequality of F1 for one customer.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use crate::model::Site;
use crate::paper::f3::Choice;
use crate::paper::model::{Model, Row, Sense, Var};

/// The paper's separation LP, on the sites that serve the customer: maximise w·x, where no set
/// weighs more than it costs. Variable k is the weight of `x[k]`, and the objective is negated.
///
/// Weights stay within ±`limit`, as rounding in x would make free ones unbounded.
pub(crate) fn separation(x: &[(Site, f64)], choices: &[Choice<'_>], limit: f64) -> Model {
    let mut model = Model::default();
    let sites = x.iter().map(|(site, _)| site.index() + 1).max().unwrap_or(0);
    let mut weight = vec![None; sites];
    for &(site, value) in x {
        let var = model.add_variable(String::new(), -limit, limit);
        model.variable(var).cost = -value;
        weight[site.index()] = Some(var);
    }
    for choice in choices {
        let vars = choice.sites.iter().map(|site| *weight.get(site.index())?);
        if let Some(vars) = vars.collect::<Option<Vec<Var>>>() {
            model.add_row(String::new(), Row::sum(vars, Sense::AtMost, choice.cost));
        }
    }
    model
}

/// The inequality w·x ≤ z + `excess` on one customer's x.
pub(super) struct LiftedCut {
    /// By site.
    weights: Vec<f64>,
    /// The most that a set weighs beyond its cost. So the cut holds whatever minilp's weights are.
    excess: f64,
}

impl LiftedCut {
    pub fn new(weights: Vec<f64>, choices: &[Choice<'_>]) -> Self {
        let weight =
            |set: &Choice<'_>| set.sites.iter().map(|site| weights[site.index()]).sum::<f64>();
        let excess = choices.iter().map(|set| weight(set) - set.cost).fold(0.0, f64::max);
        Self { weights, excess }
    }

    /// The least z that the cut allows with `x`.
    pub fn least_z(&self, x: &[(Site, f64)]) -> f64 {
        x.iter().map(|(site, value)| self.weights[site.index()] * value).sum::<f64>() - self.excess
    }

    pub fn row(&self, x: &[(Site, Var)], z: Var) -> Row {
        let terms = x.iter().map(|&(site, var)| (var, self.weights[site.index()]));
        Row { rhs: self.excess, ..Row::below(terms, z) }
    }
}

/// Weights for all `sites`: the `known` ones, then for each of `others` in turn the most that the
/// sets it completes allow. `known` must have at least α − 1 sites of the customer's.
pub(crate) fn complete(
    sites: usize,
    known: &[(Site, f64)],
    others: &[Site],
    choices: &[Choice<'_>],
) -> Vec<f64> {
    let (mut weights, mut turn) = (vec![0.0; sites], vec![usize::MAX; sites]);
    others.iter().enumerate().for_each(|(position, site)| turn[site.index()] = position + 1);
    for &(site, weight) in known {
        (weights[site.index()], turn[site.index()]) = (weight, 0);
    }
    let mut completed = vec![Vec::new(); others.len() + 1];
    for choice in choices {
        let last = choice.sites.iter().map(|site| turn[site.index()]).max();
        if let Some(sets) = last.and_then(|last| completed.get_mut(last)) {
            sets.push(choice);
        }
    }
    for (site, sets) in others.iter().zip(&completed[1..]) {
        let room = |set: &&Choice<'_>| {
            set.cost - set.sites.iter().map(|site| weights[site.index()]).sum::<f64>()
        };
        if let Some(weight) = sets.iter().map(room).min_by(f64::total_cmp) {
            weights[site.index()] = weight;
        }
    }
    weights
}
