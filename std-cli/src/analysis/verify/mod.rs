//! Checking what a plan file claims, against the input alone.

mod bound;
mod plan;

use alphacenter_core::{Problem, Radius, Site};
use serde::Serialize;
use serde_json::Number;

use crate::cli::terminal::printable;
use crate::input::{Input, Length};
use crate::result::plan_file::StoredPlan;

/// A plan file beside the problem that it answers.
pub struct Case<'a> {
    pub input: &'a Input,
    pub stored: &'a StoredPlan,
    /// With the failures and the move limit worked in.
    pub problem: Problem,
    /// The plan's radius, scored afresh, if it serves everyone.
    pub radius: Option<Radius>,
}

/// One claim, and what became of it.
#[derive(Debug, Serialize)]
pub struct Finding {
    claim: Subject,
    result: Verdict,
    detail: String,
}

#[derive(Clone, Copy, Debug, Serialize)]
#[serde(rename_all = "snake_case")]
enum Subject {
    P,
    SideConditions,
    Radius,
    Bound,
    CrossCheck,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
enum Verdict {
    Confirmed,
    Failed,
    Unchecked,
}

/// The result of `verify`.
#[derive(Debug, Serialize)]
pub struct Findings {
    /// Whether no check failed.
    pub valid: bool,
    objective: Option<Length>,
    checks: Vec<Finding>,
}

impl Subject {
    fn finding(self, result: Verdict, detail: impl Into<String>) -> Finding {
        Finding { claim: self, result, detail: detail.into() }
    }

    fn label(self) -> &'static str {
        match self {
            Self::P => "Sites:",
            Self::SideConditions => "Conditions:",
            Self::Radius => "Radius:",
            Self::Bound => "Bound:",
            Self::CrossCheck => "Cross-check:",
        }
    }
}

impl<'a> Case<'a> {
    /// `asked` is the problem before any site failed.
    pub fn new(input: &'a Input, stored: &'a StoredPlan, asked: Problem) -> Self {
        let mut problem = asked;
        problem.keep.retain(|site| !stored.failed.contains(site));
        problem.exclude.extend(&stored.failed);
        problem.exclude.sort_unstable();
        problem.exclude.dedup();
        problem.p =
            problem.p.min(input.instance.sites() - problem.exclude.len()).max(problem.alpha);
        problem.move_limit.clone_from(&stored.claims.move_limit);
        let (instance, plan, alpha) = (&*input.instance, &stored.plan, problem.alpha);
        let route = |customer| stored.objective.route(instance, alpha, plan, customer);
        let radius = stored
            .objective
            .worst(instance, alpha, plan)
            .and_then(route)
            .ok()
            .and_then(|route| route.total);
        Self { input, stored, problem, radius }
    }

    pub fn findings(&self, checks: Vec<Finding>) -> Findings {
        let valid = checks.iter().all(|check| check.result != Verdict::Failed);
        Findings { valid, objective: self.radius.map(|radius| self.length(radius)), checks }
    }

    fn length(&self, radius: Radius) -> Length {
        self.input.resolution.length(radius)
    }

    fn names(&self, sites: impl Iterator<Item = Site>) -> String {
        self.input.sites.names(&sites.collect::<Vec<_>>()).join(", ")
    }

    /// How far `claimed` lies above `radius`, in units, or 0 if rounding explains the difference.
    /// Our own files are exact. Another tool's number stands for all that round to its last digit.
    fn excess(&self, claimed: &Number, radius: Radius) -> f64 {
        let (resolution, text) = (self.input.resolution, claimed.to_string());
        let difference =
            claimed.as_f64().unwrap_or(f64::MAX) * resolution.scale() - radius.0 as f64;
        let mut tolerance = 0.25;
        if !self.stored.claims.is_exact {
            let (digits, exponent) = text.split_once('e').unwrap_or((&text, "0"));
            let places = digits.split_once('.').map_or(0, |(_, fraction)| fraction.len() as i32);
            let last_digit = 10f64.powi(exponent.parse().unwrap_or(0) - places);
            let rounded_terms = if resolution.is_exact() { 0 } else { self.problem.alpha };
            tolerance = (last_digit * resolution.scale() + rounded_terms as f64) / 2.0 + 1e-4;
        }
        if difference.abs() <= tolerance { 0.0 } else { difference }
    }
}

impl Findings {
    pub fn text(&self) -> String {
        let lines = self.checks.iter().map(|Finding { claim, result, detail }| {
            let result = match result {
                Verdict::Confirmed => "confirmed",
                Verdict::Failed => "FAILED",
                Verdict::Unchecked => "not checked",
            };
            format!("{:13}{result}: {}\n", claim.label(), printable(detail))
        });
        lines.collect()
    }
}
