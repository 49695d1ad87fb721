//! F1 as a node needs it, and the passage from cuts to its rows and from its values to a point.
//!
//! A customer may go short of sites at a steep price. That only relaxes F1, and it makes the LP
//! feasible in every region that has plans. So minilp's word "infeasible", which rounding can
//! provoke, is never believed: like a panic, it is a failed LP.

use alloc::format;
use alloc::vec;
use alloc::vec::Vec;

use super::Setting;
use super::cut::{Cut, Kind, Point, WHOLE};
use super::region::Region;
use super::search::Search;
use crate::model::{Customer, Domain, Site};
use crate::paper::f1::{F1, Pair};
use crate::paper::frame::Scale;
use crate::paper::lp::Lp;
use crate::paper::model::{Model, Row, Sense, Var};

/// `numInitialCuts`: the linking rows that each customer starts with when the rest are separated.
const INITIAL_LINKS: usize = 100;

/// How far below an LP's value its proof aims, where the longest length is 8 to 16.
/// minilp's own tolerances are 10⁻⁸.
pub(super) const MARGIN: f64 = 1e-5;

/// Smaller weights of an x would make poor pivots. Dropping them only relaxes a row.
const MIN_WEIGHT: f64 = 1e-5;

/// The price of a missing site.
const SHORTFALL_PRICE: f64 = 256.0;

pub(super) struct Columns {
    pub scale: Scale,
    pub z: Var,
    pub y: Vec<Var>,
    /// By customer and rank. A closed site has none.
    pub x: Vec<Vec<Option<Var>>>,
    pub shortfalls: Vec<Var>,
}

impl Search<'_, '_> {
    pub fn links(&self) -> usize {
        if self.setting >= Setting::Separation { INITIAL_LINKS } else { usize::MAX }
    }

    pub fn model(&self, region: &Region) -> (Model, Columns) {
        let (sites, bound) = (self.task.sites(), self.run.incumbent.lower_bound());
        let longest = self.reach.lists().flat_map(<[_]>::last).map(|far| far.distance.wide());
        let scale = Scale::fitting(longest.fold(bound.0, u64::max));
        let mut f1 = F1::new(self.task.instance, self.problem, scale, self.pairs(region));
        let ranked = |customer| {
            self.reach.list(customer).iter().map(|near| f1.x(customer, near.site)).collect()
        };
        let x = self.reach.customers().map(ranked).collect();
        let (z, y): (_, Vec<_>) = (f1.z(), Site::all(sites).map(|site| f1.y(site)).collect());
        let model = &mut f1.model;
        region.sites(Domain::Open).for_each(|site| model.variable(y[site.index()]).lower = 1.0);
        region.sites(Domain::Closed).for_each(|site| model.variable(y[site.index()]).upper = 0.0);
        if self.setting == Setting::Lifting {
            model.variable(z).lower = scale.to_model(bound.0);
        }
        let shortfalls = soften(model);
        (f1.model, Columns { scale, z, y, x, shortfalls })
    }

    /// What F1 holds for each pair. It looks at one customer's list at a time.
    fn pairs(&self, region: &Region) -> impl FnMut(Customer, Site) -> Pair {
        let (mut loaded, mut pairs) = (None, vec![Pair::Absent; self.task.sites()]);
        move |customer, site| {
            if loaded.replace(customer) != Some(customer) {
                pairs.fill(Pair::Absent);
                for (rank, near) in self.reach.list(customer).iter().enumerate() {
                    let pair = if rank < self.links() { Pair::Linked } else { Pair::Unlinked };
                    pairs[near.site.index()] = pair;
                }
            }
            if region.domain(site) == Domain::Closed { Pair::Absent } else { pairs[site.index()] }
        }
    }
}

/// Gives each assignment row a priced shortfall, and drops negligible weights.
fn soften(model: &mut Model) -> Vec<Var> {
    let mut shortfalls = Vec::new();
    for index in 0..model.rows.len() {
        if let Some(customer) = model.rows[index].0.strip_prefix("assign_") {
            let shortfall = model.add_variable(format!("short_{customer}"), 0.0, f64::INFINITY);
            model.variable(shortfall).cost = SHORTFALL_PRICE;
            model.rows[index].1.terms.push((shortfall, 1.0));
            shortfalls.push(shortfall);
        }
        model.rows[index].1.terms.retain(|(_, weight)| weight.abs() >= MIN_WEIGHT);
    }
    shortfalls
}

impl Columns {
    pub fn row(&self, cut: &Cut) -> Row {
        let x = &self.x[cut.customer.index()];
        let unit = if matches!(cut.kind, Kind::Lifted) { self.scale.0 } else { 1.0 };
        let terms = cut.terms.iter().filter_map(|&(rank, w)| Some(((*x.get(rank)?)?, w / unit)));
        let terms = terms.filter(|&(_, weight)| weight >= MIN_WEIGHT);
        match cut.kind {
            Kind::Fixing => Row::new(terms, Sense::AtMost, 0.0),
            Kind::Linking(site) => Row::below(terms, self.y[site.index()]),
            Kind::Simple(most) | Kind::General(most) => Row::new(terms, Sense::AtMost, most as f64),
            Kind::Lifted => Row::below(terms, self.z),
        }
    }

    /// The LP's solution, unless it has drifted: minilp only ever updates its values, so sums that
    /// no longer add up are the trace of a bad pivot.
    pub fn read(&self, lp: &Lp, p: usize, alpha: usize) -> Option<Point> {
        let values = |x: &Vec<Option<Var>>| -> Vec<f64> {
            x.iter().map(|var| var.map_or(0.0, |var| lp.value(var))).collect()
        };
        let x: Vec<_> = self.x.iter().map(values).collect();
        let y: Vec<_> = self.y.iter().map(|&var| lp.value(var)).collect();
        let shortfalls = self.shortfalls.iter().map(|&var| lp.value(var));
        let (z, value) = (lp.value(self.z), lp.objective());
        let adds_up = |parts: &[f64], sum: f64| (parts.iter().sum::<f64>() - sum).abs() <= WHOLE;
        let is_sound = adds_up(&y, p as f64)
            && x.iter().zip(shortfalls.clone()).all(|(x, short)| adds_up(x, alpha as f64 - short))
            && (z + SHORTFALL_PRICE * shortfalls.sum::<f64>() - value).abs() <= MARGIN;
        let [z, value, safe_value] =
            [z, value, value - 2.0 * MARGIN].map(|v| self.scale.to_instance(v));
        is_sound.then_some(Point { value, safe_value, z, y, x })
    }
}
