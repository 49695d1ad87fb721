//! Checking what a plan file claims, against the input alone.

mod bound;
mod fields;
mod needs;
mod plan;
mod share;
mod what_if;

use alphacenter_core::proof::{Claim, Claims, Refusal};
use alphacenter_core::{Problem, Radius, Site};
use anyhow::Result;
use serde::Serialize;
use serde_json::{Number, Value};

use super::refine::fit_resolution_to_plan;
use crate::input::{Input, Length, Resolution, Scored};
use crate::result::StoredPlan;
use crate::result::judgement::{Judgement, after_failures, as_evaluated};

/// The check of a plan file. The plan is always scored again. Its lower bound is checked only
/// against a certificate, or by a cross-check.
pub struct Verification<'a> {
    pub(crate) input: &'a Input,
    stored: &'a StoredPlan,
    /// The problem after the file's failures, and under its move limit.
    problem: Problem,
    /// The one that scores the plan. It differs for an evaluated plan.
    scoring: Problem,
    judgement: Judgement,
    /// Whether the plan leaves out a customer that some site could serve.
    leaves_needs_unmet: bool,
    /// The plan's radius, scored again, if it has one.
    radius: Option<Radius>,
    /// What the certificate proves, if one was read.
    certificate: Option<Result<Claims, Refusal>>,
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
    Mean,
    Distances,
    Worst,
    Unserved,
    Share,
    Changes,
    Before,
    WhatIf,
    FewestSites,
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
#[non_exhaustive]
pub struct Findings {
    /// Whether no check failed. A claim that could not be checked does not count as failed.
    pub valid: bool,
    /// The plan's radius, scored from the input, if it serves every customer, or the share.
    pub objective: Option<Length>,
    /// Whether the plan is valid and a certificate proves it optimal, with no `rounding_error`.
    pub proven_optimal: bool,
    /// By how much rounding can have moved the radius, if that is more than one part in 100,000.
    pub rounding_error: Option<Length>,
    pub(crate) checks: Vec<Finding>,
    /// The file's fields that no check has settled.
    pub unchecked: Vec<String>,
}

impl Subject {
    /// The fields of a plan file that a check of this settles.
    fn fields(self) -> &'static [&'static str] {
        match self {
            Self::P => &["p", "open"],
            Self::SideConditions => &["keep", "exclude", "failed", "move_limit"],
            Self::Radius => &["objective"],
            Self::Distances => &["resolution", "rounded", "rounding_error", "metric"],
            Self::Worst => &["worst"],
            Self::Unserved => &["unserved", "left_out", "ignore", "best_effort"],
            Self::Share => &["serve", "beyond"],
            Self::Changes => &["previous", "opened", "closed"],
            Self::Mean => &["mean"],
            Self::Before => &["before", "before_mean", "unrepaired", "unrepaired_mean"],
            Self::FewestSites => &["standard", "fewest_sites"],
            Self::WhatIf => &["what_if"],
            Self::Bound | Self::CrossCheck => &["status", "lower_bound"],
        }
    }

    /// A finding that is failed if there are `faults`, and otherwise confirmed as `met`.
    fn judge(self, faults: Vec<String>, met: impl Into<String>) -> Finding {
        if faults.is_empty() {
            self.finding(Verdict::Confirmed, met)
        } else {
            self.finding(Verdict::Failed, faults.join("; "))
        }
    }

    fn finding(self, result: Verdict, detail: impl Into<String>) -> Finding {
        Finding { claim: self, result, detail: detail.into() }
    }
}

impl<'a> Verification<'a> {
    /// Checks `stored` as an answer to `problem`, which is usually
    /// [`StoredPlan::claimed_problem`]. A problem that is not valid for `input` is an error.
    ///
    /// `input` takes the resolution that the file states or, without one, that its plan needs.
    pub fn new(input: &'a mut Input, stored: &'a StoredPlan, mut problem: Problem) -> Result<Self> {
        stored.objective.fit(&mut problem, input)?;
        // A file of ours lists the kept sites that its certificate is for.
        if !stored.claims.is_exact() {
            input.keep_marked(&mut problem);
        }
        if problem.ignore.is_empty() && stored.ignore.is_empty() {
            problem.ignore = stored.ignored(&input.customers)?;
        }
        input.weigh(&mut problem);
        let is_evaluated = stored.claims.get("command").is_some_and(|task| task == "evaluate");
        if is_evaluated && problem.best_effort {
            problem.p = problem.p.max(problem.alpha);
        }
        problem.validate(&*input.instance)?;
        let mut problem = after_failures(&problem, &stored.failed);
        let least = if problem.best_effort { 1 } else { problem.alpha };
        problem.p = problem.p.min(input.instance.sites() - problem.exclude.len()).max(least);
        problem.move_limit.clone_from(&stored.claims.move_limit);
        let (objective, plan) = (stored.objective, &stored.plan);
        let scoring = if is_evaluated {
            as_evaluated(&*input.instance, &problem, plan)
        } else {
            problem.clone()
        };
        match stated_resolution(stored) {
            Some(resolution) => input.rescale(resolution),
            None => fit_resolution_to_plan(input, objective, &scoring, plan),
        }
        let judgement =
            Judgement::new(&*input.instance, objective, &scoring, plan).unwrap_or_default();
        Ok(Self {
            radius: judgement.radius.filter(|_| !plan.sites().is_empty()),
            leaves_needs_unmet: judgement.leaves_needs_unmet(&*input.instance, &problem, plan),
            input,
            stored,
            problem,
            scoring,
            judgement,
            certificate: None,
            cross_check: None,
        })
    }

    /// The result of every check so far.
    pub fn findings(&self) -> Findings {
        let mut checks = self.check_plan();
        checks.extend(self.check_fields());
        checks.extend(self.check_what_if());
        checks.push(self.check_bound());
        checks.extend(self.cross_check.clone());
        let valid = checks.iter().all(|check| check.result != Verdict::Failed);
        let proven = self.certificate.and_then(Result::ok).map(|claims| claims.claim);
        let is_proven =
            self.full_radius().is_some_and(|radius| proven == Some(Claim::LowerBound(radius)));
        let rounding_error = self.rounding_error();
        Findings {
            valid,
            objective: self.scored().map(|scored| self.true_radius(scored)),
            proven_optimal: valid && is_proven && rounding_error.is_none(),
            rounding_error,
            unchecked: self.unchecked(&checks),
            checks,
        }
    }

    fn unchecked(&self, checks: &[Finding]) -> Vec<String> {
        let settled = checks.iter().filter(|check| check.result != Verdict::Unchecked);
        let settled: Vec<&str> = settled.flat_map(|check| check.claim.fields()).copied().collect();
        let claims = &self.stored.claims;
        let stated = claims.fields.keys().filter(|field| claims.get(field).is_some());
        let open = stated.filter(|field| *field != "format" && !settled.contains(&field.as_str()));
        // A replacement is scored again, but no better one is sought.
        let best = settled.contains(&"what_if").then(|| "what_if.replacement.status".into());
        open.cloned().chain(best).collect()
    }

    /// The plan's radius, if it is a plan of the problem that a bound speaks of.
    fn full_radius(&self) -> Option<Radius> {
        self.radius.filter(|_| !self.leaves_needs_unmet)
    }

    fn scored(&self) -> Option<Scored<'_>> {
        let (plan, objective) = (&self.stored.plan, self.stored.objective.into());
        Some(Scored { plan, objective, problem: &self.scoring, radius: self.radius? })
    }

    /// A stated resolution may be too fine for the plan's own distances.
    fn true_radius(&self, scored: Scored<'_>) -> Length {
        if self.input.may_be_saturated(scored.radius) {
            self.input.precise_radius(scored)
        } else {
            self.length(scored.radius)
        }
    }

    fn rounding_error(&self) -> Option<Length> {
        self.input.rounding_error(self.scored()?)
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
        if !self.stored.claims.is_exact() {
            let (digits, exponent) = text.split_once('e').unwrap_or((&text, "0"));
            let places = digits.split_once('.').map_or(0, |(_, fraction)| fraction.len() as i32);
            let last_digit = 10f64.powi(exponent.parse().unwrap_or(0) - places);
            let rounded_terms = if resolution.is_exact() { 0 } else { self.problem.alpha };
            tolerance = (last_digit * resolution.scale() + rounded_terms as f64) / 2.0 + 1e-4;
        }
        if difference.abs() <= tolerance { 0.0 } else { difference }
    }
}

fn stated_resolution(stored: &StoredPlan) -> Option<Resolution> {
    stored.claims.get("resolution").and_then(Value::as_f64).and_then(Resolution::of_step)
}
