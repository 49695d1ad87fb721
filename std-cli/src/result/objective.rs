//! What a plan is judged by: our own objective, or one of its two relatives.

use alphacenter_core::{
    Assignment, Customer, Error, Instance, Plan, Problem, Score, Share, related,
};
use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};

use crate::input::Input;
use crate::input::text::excerpt;

/// What a customer's distance is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Objective {
    /// The sum of the distances to the α nearest open sites.
    #[default]
    Closest,
    /// The distance to the α-th nearest open site, for places that host none.
    Neighbor,
    /// The distance to the nearest open site, and on from there to the next.
    Next,
}

impl Objective {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Closest => "closest",
            Self::Neighbor => "neighbor",
            Self::Next => "next",
        }
    }

    /// Refuses a problem or an input that this objective does not apply to. `Next` sets α to 2.
    pub fn fit(self, problem: &mut Problem, input: &Input) -> Result<()> {
        ensure!(
            self == Self::Closest || problem.serve == Share::ALL,
            "--objective {} is for every customer, not for a share; give --serve 100",
            self.name()
        );
        if self == Self::Next {
            ensure!(problem.p >= 2, "--objective next needs at least 2 open sites");
            problem.alpha = 2;
        }
        if self == Self::Closest { Ok(()) } else { self.ensure_same_places(input) }
    }

    fn ensure_same_places(self, input: &Input) -> Result<()> {
        let need =
            format!("--objective {} needs the same places as customers and as sites", self.name());
        let (customers, sites) = (input.instance.customers(), input.instance.sites());
        ensure!(customers == sites, "{need}, but there are {customers} and {sites} of them");
        for index in 0..sites {
            let (customer, site) = (input.customers.name(index), input.sites.name(index));
            ensure!(
                customer == site,
                "{need}, in the same order, but number {} is customer {} and site {}",
                index + 1,
                excerpt(&customer),
                excerpt(&site)
            );
        }
        Ok(())
    }

    pub(crate) fn score(
        self,
        instance: &dyn Instance,
        alpha: usize,
        plan: &Plan,
    ) -> Result<Score, Error> {
        related::score(instance, self.into(), alpha, plan)
    }

    pub(crate) fn route(
        self,
        instance: &dyn Instance,
        alpha: usize,
        plan: &Plan,
        customer: Customer,
    ) -> Result<Assignment, Error> {
        related::route(instance, self.into(), alpha, plan, customer)
    }
}

impl From<Objective> for alphacenter_core::Objective {
    fn from(objective: Objective) -> Self {
        match objective {
            Objective::Closest => Self::Closest,
            Objective::Neighbor => Self::Neighbor,
            Objective::Next => Self::Next,
        }
    }
}
