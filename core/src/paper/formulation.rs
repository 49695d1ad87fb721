//! The four formulations: their sizes, and each as a whole model.

use alloc::vec::Vec;

use super::f3::{self, Choice, Link};
use super::frame::{Frame, Scale};
use super::model::Model;
use super::sets::{Sets, routes};
use super::{Failure, f1, f2};
use crate::model::{Customer, Instance, Problem};

/// The most nonzero coefficients in a model, counted as if every route existed.
pub const MAX_COEFFICIENTS: u128 = 8_000_000;

/// A mixed-integer program whose optimum is the least radius.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Formulation {
    /// A variable for each customer and site.
    F1,
    /// A variable for each customer, site and rank from 1 to α.
    F2,
    /// A variable for each customer and set of α sites, each bounded by its sites.
    F3,
    /// F3 with a customer's variables summed for each site, which is stronger and has fewer rows.
    F3V,
}

impl Formulation {
    /// Refuses an invalid problem or an oversized model, without looking at a distance.
    pub(crate) fn admit(
        self,
        instance: &dyn Instance,
        problem: &Problem,
        closest_assignment: bool,
    ) -> Result<(), Failure> {
        problem.validate_plain(instance)?;
        if closest_assignment && self.link().is_none() {
            return Err(Failure::NoClosestAssignment);
        }
        let (m, alpha) = (instance.sites() as u128, problem.alpha as u128);
        let closest = if closest_assignment { m - alpha } else { 0 };
        let per_customer = match self {
            Self::F1 => 4 * m,
            Self::F2 => (5 * alpha - 1) * m,
            Self::F3 => binomial(m, alpha).saturating_mul(2 * alpha + 2 + closest),
            Self::F3V => binomial(m, alpha).saturating_mul(alpha + 2 + closest).saturating_add(m),
        };
        let size = per_customer.saturating_mul(instance.customers() as u128);
        if size > MAX_COEFFICIENTS { Err(Failure::TooLarge(size)) } else { Ok(()) }
    }

    /// How the sets are tied to their sites, if the formulation has sets.
    pub(crate) fn link(self) -> Option<Link> {
        match self {
            Self::F1 | Self::F2 => None,
            Self::F3 => Some(Link::Each),
            Self::F3V => Some(Link::Summed),
        }
    }

    /// The model for a problem that [`Formulation::admit`] passed.
    pub(crate) fn model(
        self,
        instance: &dyn Instance,
        problem: &Problem,
        scale: Scale,
        closest_assignment: bool,
    ) -> (Model, Frame) {
        let mut model = Model::default();
        let frame = Frame::new(&mut model, instance.sites(), problem);
        let sets = self.link().map(|link| (link, Sets::new(instance, problem)));
        for customer in Customer::all(instance.customers()) {
            let routes: Vec<_> = (routes(instance, problem, customer).into_iter())
                .map(|(site, length)| (site, scale.to_model(length)))
                .collect();
            if let Some((link, sets)) = &sets {
                let choices: Vec<_> = (sets.of(customer))
                    .map(|(sites, length)| Choice { sites, cost: scale.to_model(length) })
                    .collect();
                let x = f3::add_customer(&mut model, &frame, customer, &choices, *link, None);
                if closest_assignment {
                    f3::add_closest(&mut model, &frame, instance, customer, &choices, &x);
                }
            } else if self == Self::F1 {
                f1::add_customer(&mut model, &frame, customer, &routes, problem.alpha, |_| true);
            } else {
                f2::add_customer(&mut model, &frame, customer, &routes, problem.alpha);
            }
        }
        (model, frame)
    }
}

/// The ways to choose `k` of `n`, or `u128::MAX` if that is beyond counting.
fn binomial(n: u128, k: u128) -> u128 {
    let step = |ways: u128, taken| Some(ways.checked_mul(n - taken)? / (taken + 1));
    (0..k.min(n - k)).try_fold(1, step).unwrap_or(u128::MAX)
}
