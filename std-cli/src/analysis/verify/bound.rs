//! The claims about all other plans: a lower bound, optimality or infeasibility.

use std::io::{BufReader, Read};

use alphacenter_core::assignment::{self, Setting};
use alphacenter_core::proof::{self, Claim};
use alphacenter_core::{Observer, Radius, Settings, Share, Solution, Status};
use anyhow::{Result, ensure};

use super::Verdict::{self, Confirmed, Failed, Unchecked};
use super::{Finding, Subject, Verification};
use crate::result::plan_file::ClaimedStatus;

impl Verification<'_> {
    /// Checks the bound against `certificate`. A wrong certificate is a failed check. It is an
    /// error if reading fails, or if the plan's objective is not the default one.
    pub fn read_certificate(&mut self, certificate: impl Read) -> Result<()> {
        self.stored.ensure_checkable_bound()?;
        let mut read = Ok(());
        let bytes = BufReader::with_capacity(1 << 16, certificate)
            .bytes()
            .map_while(|byte| byte.map_err(|error| read = Err(error)).ok());
        let checked = proof::check_all(&*self.input.instance, &self.problem, bytes);
        read?;
        self.certificate = Some(checked);
        Ok(())
    }

    /// Checks the bound by solving again with the paper's method, until `observer` stops it. It is
    /// an error if the plan's objective is not the default one, or the problem has a share. A panic
    /// inside the LP solver is caught, but it still reaches the program's panic hook.
    pub fn cross_check(&mut self, observer: &mut dyn Observer) -> Result<()> {
        self.stored.ensure_checkable_bound()?;
        ensure!(
            self.problem.serve == Share::ALL,
            "--cross-check uses the paper's method, which cannot serve only a share; use --certificate"
        );
        let (instance, settings) = (&*self.input.instance, Settings::default());
        let solved =
            assignment::solve(instance, &self.problem, Setting::default(), &settings, observer);
        let (verdict, detail) = match solved {
            Ok(solved)
                if self.problem.best_effort && solved.solution.status == Status::Feasible =>
            {
                (Unchecked, "the paper's method settled nothing under best effort".into())
            }
            Ok(solved) => self.compare_with(&solved.solution),
            Err(error) => (Unchecked, error.to_string()),
        };
        self.cross_check = Some(Subject::CrossCheck.finding(verdict, detail));
        Ok(())
    }

    pub(super) fn check_bound(&self) -> Finding {
        const NO_CERTIFICATE: &str = "the bound was not checked, since there is no --certificate";
        let (verdict, detail) = match (
            self.disproved_by(self.full_radius()),
            self.certificate.map(|read| read.map(|claims| claims.claim)),
        ) {
            (_, Some(Err(refusal))) => (Failed, format!("the certificate is refused: {refusal}")),
            _ if self.leaves_needs_unmet
                && self.radius.is_some()
                && self.stored.claims.status == Some(ClaimedStatus::Optimal) =>
            {
                (
                    Failed,
                    "the file says optimal, but leaves out a customer that has a usable site"
                        .into(),
                )
            }
            (Some(claim), _) => {
                (Failed, format!("the file says {claim}, but its own plan shows otherwise"))
            }
            (None, None) => (Unchecked, NO_CERTIFICATE.into()),
            (None, Some(Ok(Claim::Infeasible))) if self.problem.best_effort => (
                Confirmed,
                "the certificate proves that no plan meets every customer's need".into(),
            ),
            (None, Some(Ok(Claim::Infeasible))) => {
                (Confirmed, "the certificate proves that there is no plan".into())
            }
            (None, Some(Ok(Claim::LowerBound(bound)))) => self.compare_with_proven(bound),
        };
        Subject::Bound.finding(verdict, detail)
    }

    fn compare_with_proven(&self, bound: Radius) -> (Verdict, String) {
        let proves = format!("proves that no plan is below {}", self.length(bound));
        if let Some(claim) = self.disproved_by(Some(bound)) {
            return (Failed, format!("the file says {claim}, but the certificate only {proves}"));
        }
        let optimal = match (self.full_radius() == Some(bound), self.rounding_error()) {
            (false, _) => "",
            (true, None) => ", so this one is optimal",
            (true, Some(_)) => ", but only for the rounded distances",
        };
        (Confirmed, format!("the certificate {proves}{optimal}"))
    }

    /// Compares the claims with `other`, a solution of the same problem by the paper's method.
    fn compare_with(&self, other: &Solution) -> (Verdict, String) {
        let plan_of = |radius| format!("a plan of radius {}", self.length(radius));
        let found = other.radius.map_or("no plan".into(), plan_of);
        let rules_out = |radius| other.status == Status::Infeasible || other.lower_bound > radius;
        if let Some(claim) = self.disproved_by(other.radius) {
            (Failed, format!("the file says {claim}, but the paper's method finds {found}"))
        } else if self.full_radius().is_some_and(rules_out) {
            (Failed, "the paper's method rules out the file's plan".into())
        } else if matches!(other.status, Status::Optimal | Status::Infeasible) {
            (Confirmed, format!("the paper's method finds {found}, and nothing better"))
        } else {
            let bound = self.length(other.lower_bound);
            (Unchecked, format!("the paper's method stopped with {found} and the bound {bound}"))
        }
    }

    /// The claim, in words, that would be false if some plan had this radius.
    fn disproved_by(&self, radius: Option<Radius>) -> Option<String> {
        let (claims, radius) = (&self.stored.claims, radius?);
        match (claims.status, &claims.lower_bound) {
            (Some(ClaimedStatus::Infeasible), _) => self
                .standard()
                .is_none_or(|standard| radius <= standard)
                .then(|| "that there is no plan".into()),
            (Some(ClaimedStatus::Optimal), _) if self.radius > Some(radius) => {
                Some("that its plan is optimal".into())
            }
            (_, Some(bound)) if self.excess(bound, radius) > 0.0 => {
                Some(format!("that no plan is below {bound}"))
            }
            _ => None,
        }
    }
}
