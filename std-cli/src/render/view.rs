//! What the report, the CSV and the GeoJSON all show: each site's state and each customer's sites.

use alphacenter_core::{Customer, Distance, Error, Plan, Point, Points, Radius, Site};

use super::service::Weights;
use crate::analysis::coverage::{Coverage, Route};
use crate::input::{Input, Length};
use crate::result::judgement::{as_evaluated, survivors};
use crate::result::{Objective, Outcome};

/// An outcome with every customer assigned to its sites, ready to be rendered.
pub struct PlanView<'a> {
    pub(super) input: &'a Input,
    pub(super) outcome: &'a Outcome,
    pub(super) coverage: Coverage,
    pub(super) weights: Weights,
}

/// What a customer gets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Service {
    Served,
    /// Under best effort, it counts with fewer than α sites.
    Short,
    LeftOut,
    /// Outside the share that the radius is for.
    Beyond,
    Unserved,
}

impl Service {
    pub fn name(self) -> &'static str {
        match self {
            Self::Served => "served",
            Self::Short => "short",
            Self::LeftOut => "left_out",
            Self::Beyond => "beyond",
            Self::Unserved => "unserved",
        }
    }
}

/// What became of a site.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum State {
    Open,
    Opened,
    Closed,
    Failed,
    Unused,
}

impl State {
    pub fn name(self) -> &'static str {
        match self {
            Self::Open => "open",
            Self::Opened => "opened",
            Self::Closed => "closed",
            Self::Failed => "failed",
            Self::Unused => "unused",
        }
    }
}

impl<'a> PlanView<'a> {
    /// Assigns the customers, to the sites that still work if there is no plan. `input` must be
    /// the one that `outcome` came from.
    pub fn new(input: &'a Input, outcome: &'a Outcome) -> Result<Self, Error> {
        let raw = &outcome.raw;
        let coverage = match &raw.plan {
            Some(plan) => Coverage::new(input, outcome.objective_name, &raw.posed, plan)?,
            None => coverage_of(input, outcome, &working_sites(outcome))?,
        };
        Ok(Self { input, outcome, coverage, weights: Weights::new(input, &raw.problem) })
    }

    pub(super) fn service(&self, route: &Route) -> Service {
        match route.total {
            _ if route.is_beyond => Service::Beyond,
            _ if route.is_left_out => Service::LeftOut,
            None => Service::Unserved,
            Some(_) if (1..self.outcome.alpha).contains(&route.sites.len()) => Service::Short,
            Some(_) => Service::Served,
        }
    }

    /// `sum`, a customer's distances to `sites`, in the input's units. The resolution suits the
    /// radius, so it can be too fine for a customer that the radius does not cover.
    pub(super) fn length(&self, customer: Customer, sites: &[Site], sum: Radius) -> Length {
        if self.outcome.objective_name != Objective::Closest {
            return self.input.resolution.length(sum);
        }
        self.input.length_or(sum, || self.input.unrounded_total(customer, sites, sites.len()))
    }

    pub(super) fn total(&self, customer: Customer, route: &Route) -> Option<Length> {
        let sites: Vec<_> = route.sites.iter().map(|&(site, _)| site).collect();
        Some(self.length(customer, &sites, route.total?))
    }

    pub(super) fn nearest(&self, customer: Customer, route: &Route) -> Option<Length> {
        Some(self.length(customer, &[route.nearest_site(customer)], route.nearest()?))
    }

    pub(super) fn state(&self, site: Site) -> State {
        let raw = &self.outcome.raw;
        let is_in = |plan: &Option<Plan>| plan.as_ref().map(|plan| plan.contains(site));
        match (is_in(&raw.plan), is_in(&raw.previous)) {
            (Some(true), Some(false)) => State::Opened,
            (Some(true), _) => State::Open,
            _ if raw.failed.contains(&site) => State::Failed,
            (None, _) if self.coverage.plan.contains(site) => State::Open,
            (Some(false), Some(true)) => State::Closed,
            _ => State::Unused,
        }
    }

    pub(super) fn coverage_of(&self, plan: &Plan) -> Result<Coverage, Error> {
        coverage_of(self.input, self.outcome, plan)
    }

    /// Each site of a customer's route with the point from where its distance counts.
    pub(super) fn legs(
        &self,
        route: &Route,
        home: Point,
        points: &Points,
    ) -> impl Iterator<Item = ((Site, Distance), Point)> {
        let goes_on = self.outcome.objective_name == Objective::Next;
        route.sites.iter().scan(home, move |from, &leg| {
            let next = if goes_on { points.site_points()[leg.0.index()] } else { home };
            Some((leg, std::mem::replace(from, next)))
        })
    }
}

fn coverage_of(input: &Input, outcome: &Outcome, plan: &Plan) -> Result<Coverage, Error> {
    let problem = as_evaluated(&*input.instance, &outcome.raw.problem, plan);
    Coverage::new(input, outcome.objective_name, &problem, plan)
}

/// The sites that are open today: a repair's survivors, or else the kept ones.
fn working_sites(Outcome { raw, .. }: &Outcome) -> Plan {
    let kept = || Plan::new(raw.posed.keep.iter().copied()).unwrap_or_default();
    raw.previous.as_ref().map_or_else(kept, |previous| survivors(previous, &raw.failed))
}
