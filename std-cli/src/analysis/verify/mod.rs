//! Checking what a plan file claims, against the input alone.

mod bound;
mod plan;

use alphacenter_core::proof::{Claim, Refusal};
use alphacenter_core::{Problem, Radius, Site};
use anyhow::Result;
use serde::Serialize;
use serde_json::Number;

use crate::input::{Input, Length};
use crate::result::StoredPlan;

/// The check of a plan file. The plan is always scored again. Its lower bound is checked only
/// against a certificate, or by a cross-check.
pub struct Verification<'a> {
    input: &'a Input,
    stored: &'a StoredPlan,
    /// The problem after the file's failures, and under its move limit.
    problem: Problem,
    /// The plan's radius, scored again, if it serves everyone.
    radius: Option<Radius>,
    /// What the certificate proves, if one was read.
    certificate: Option<Result<Claim, Refusal>>,
    cross_check: Option<Finding>,
}

/// One claim, and the result of checking it.
#[derive(Clone, Debug, Serialize)]
pub struct Finding {
    pub claim: Subject,
    pub result: Verdict,
    pub detail: String,
}

#[derive(Clone, Copy, Debug, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Subject {
    P,
    SideConditions,
    Radius,
    Bound,
    CrossCheck,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    Confirmed,
    Failed,
    Unchecked,
}

/// The result of a [`Verification`]. Its JSON and its text list each check.
#[derive(Debug, Serialize)]
pub struct Findings {
    /// Whether no check failed. A claim that could not be checked does not count as failed.
    pub valid: bool,
    /// The plan's radius, scored from the input, if it serves every customer.
    pub objective: Option<Length>,
    pub(crate) checks: Vec<Finding>,
}

impl Subject {
    fn finding(self, result: Verdict, detail: impl Into<String>) -> Finding {
        Finding { claim: self, result, detail: detail.into() }
    }
}

impl<'a> Verification<'a> {
    /// Checks `stored` as an answer to `problem`, which is usually
    /// [`StoredPlan::claimed_problem`]. A problem that is not valid for `input` is an error.
    pub fn new(input: &'a Input, stored: &'a StoredPlan, mut problem: Problem) -> Result<Self> {
        stored.objective.fit(&mut problem, input)?;
        problem.validate(&*input.instance)?;
        problem.keep.retain(|site| !stored.failed.contains(site));
        problem.exclude.extend(&stored.failed);
        problem.exclude.sort_unstable();
        problem.exclude.dedup();
        problem.p =
            problem.p.min(input.instance.sites() - problem.exclude.len()).max(problem.alpha);
        problem.move_limit.clone_from(&stored.claims.move_limit);
        let score = stored.objective.score(&*input.instance, problem.alpha, &stored.plan);
        let radius = score.ok().and_then(|score| score.radius);
        Ok(Self { input, stored, problem, radius, certificate: None, cross_check: None })
    }

    /// The result of every check so far.
    pub fn findings(&self) -> Findings {
        let mut checks = self.check_plan();
        checks.push(self.check_bound());
        checks.extend(self.cross_check.clone());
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
