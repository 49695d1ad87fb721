//! The LPs behind the bounds, built for some of the customers.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::vec::Vec;

use crate::model::{Customer, Instance, Problem, Site};
use crate::paper::f3::{self, Choice, Link};
use crate::paper::frame::{Frame, Scale};
use crate::paper::model::{Model, Row, Sense, Var};
use crate::paper::sets::{Sets, routes};
use crate::paper::{f1, f2};

#[derive(Clone, Copy)]
pub(super) enum Kind<'a> {
    F1,
    F2,
    /// F1, to which lifted inequalities will be added.
    LiftedF1(&'a Sets),
    /// F3 or F3-V, lifted or not.
    Subsets(&'a Sets, Link),
    /// FASC or FASC-V.
    Cover(&'a Sets, Link),
}

/// What a set of sites adds to z.
#[derive(Clone, Copy, Debug)]
pub(super) enum Cost {
    /// Its length above a bound. Then z is the lifted LP's value less that bound.
    Excess(u64),
    /// 1 if it is longer than a bound. Then z is 0 exactly if it is under `Excess`, but an excess
    /// of one part in a billion is not lost in rounding.
    Beyond(u64),
}

impl Cost {
    pub fn bound(self) -> u64 {
        let (Self::Excess(bound) | Self::Beyond(bound)) = self;
        bound
    }

    pub fn of(self, length: u64, scale: Scale) -> f64 {
        match self {
            Self::Excess(bound) => scale.to_model(length.saturating_sub(bound)),
            Self::Beyond(bound) => f64::from(length > bound),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Program<'a> {
    pub instance: &'a dyn Instance,
    pub problem: &'a Problem,
    pub kind: Kind<'a>,
    pub scale: Scale,
}

/// An LP that grows by customers.
pub(super) struct Draft<'a> {
    pub model: Model,
    pub frame: Frame,
    /// FASC's variables, which all customers share.
    shared: BTreeMap<&'a [Site], Var>,
}

impl Draft<'_> {
    pub fn new(frame: impl FnOnce(&mut Model) -> Frame) -> Self {
        let mut model = Model::default();
        Self { frame: frame(&mut model), model, shared: BTreeMap::new() }
    }
}

/// How much of a customer an LP holds.
#[derive(Clone, Copy)]
pub(super) enum Extent<'y> {
    /// A relaxation: under [`Cost::Excess`], one variable stands for all sets after this many.
    Nearest(usize),
    /// A restriction: only the sites with a positive y, and only the shortest sets of them.
    Open(&'y [f64]),
}

/// How many sets [`Extent::Open`] holds.
const OPEN_SETS: usize = 400;

/// Under [`Cost::Beyond`] the lifted inequalities decide, and F1's own lengths only save some of
/// them. Rounded down to a multiple of this, they cannot upset minilp.
const GRAIN: f64 = 1.0 / 1024.0;

impl<'a> Program<'a> {
    /// Adds `customer`, and returns its x variables if they are F1's.
    pub fn add(
        &self,
        draft: &mut Draft<'a>,
        customer: Customer,
        cost: Cost,
        extent: Extent<'_>,
    ) -> Vec<(Site, Var)> {
        let Draft { model, frame, shared } = draft;
        let alpha = self.problem.alpha;
        match self.kind {
            Kind::F1 | Kind::LiftedF1(_) => {
                let routes = self.routes(customer, cost, extent);
                return f1::add_customer(model, frame, customer, &routes, alpha, |_| true);
            }
            Kind::F2 => f2::add_customer(
                model,
                frame,
                customer,
                &self.routes(customer, cost, extent),
                alpha,
            ),
            Kind::Subsets(sets, link) => {
                let (choices, rest) = self.choices(sets, customer, cost, extent);
                f3::add_customer(model, frame, customer, &choices, link, rest);
            }
            Kind::Cover(sets, link) => {
                let (choices, _) = self.choices(sets, customer, cost, extent);
                let mut add =
                    |choices: &[Choice<'_>]| f3::add_sets(model, frame, customer, choices, link);
                let u = match link {
                    Link::Summed => add(&choices),
                    Link::Each => (choices.iter())
                        .map(|&set| *shared.entry(set.sites).or_insert_with(|| add(&[set])[0]))
                        .collect(),
                };
                model
                    .add_row(format!("cover_{}", customer.0 + 1), Row::sum(u, Sense::AtLeast, 1.0));
            }
        }
        Vec::new()
    }

    /// The customer's sites, each with its distance less an equal share of the bound.
    pub fn routes(&self, customer: Customer, cost: Cost, extent: Extent<'_>) -> Vec<(Site, f64)> {
        let (mut routes, alpha) =
            (routes(self.instance, self.problem, customer), self.problem.alpha);
        if let Cost::Beyond(bound) = cost {
            // At a fixed point, a site that is in no set within the bound has x = 0.
            let mut lengths: Vec<u64> = routes.iter().map(|&(_, length)| length).collect();
            lengths.sort_unstable();
            let others: u64 = lengths.iter().take(alpha - 1).sum();
            routes.retain(|&(_, length)| length + others <= bound);
        }
        let share = self.scale.to_model(cost.bound()) / alpha as f64;
        let round = |length: f64| match cost {
            Cost::Excess(_) => length,
            Cost::Beyond(_) => libm::floor(length / GRAIN) * GRAIN,
        };
        (routes.into_iter().filter(|&(site, _)| extent.holds(site)))
            .map(|(site, length)| (site, round(self.scale.to_model(length) - share)))
            .collect()
    }

    /// The customer's sets, and the least cost among those that one variable stands for.
    fn choices(
        &self,
        sets: &'a Sets,
        customer: Customer,
        cost: Cost,
        extent: Extent<'_>,
    ) -> (Vec<Choice<'a>>, Option<f64>) {
        let (count, longest) = match (extent, cost) {
            (Extent::Nearest(count), Cost::Excess(_)) => (count, u64::MAX),
            (Extent::Nearest(_), Cost::Beyond(bound)) => (usize::MAX, bound),
            (Extent::Open(_), Cost::Excess(_)) => (OPEN_SETS, u64::MAX),
            (Extent::Open(_), Cost::Beyond(bound)) => (OPEN_SETS, bound),
        };
        let choices: Vec<_> = (sets.of(customer).take_while(|&(_, length)| length <= longest))
            .filter(|(sites, _)| sites.iter().all(|&site| extent.holds(site)))
            .map(|(sites, length)| Choice { sites, cost: cost.of(length, self.scale) })
            .take(count)
            .collect();
        let next =
            sets.of(customer).nth(choices.len()).filter(|_| matches!(extent, Extent::Nearest(_)));
        (choices, next.map(|(_, length)| cost.of(length, self.scale)))
    }
}

impl Extent<'_> {
    fn holds(self, site: Site) -> bool {
        match self {
            Self::Nearest(_) => true,
            Self::Open(y) => y[site.index()] > 0.0,
        }
    }
}
