//! The claims about all other plans: a lower bound, optimality or infeasibility.

use alphacenter_core::proof::{Claim, Refusal};
use alphacenter_core::{Error, Radius, Solution, Status};

use super::{Case, Finding, Subject, Verdict};
use crate::result::plan_file::ClaimedStatus;

impl Finding {
    /// The paper's method would not take the problem.
    pub fn no_cross_check(error: Error) -> Self {
        Subject::CrossCheck.finding(Verdict::Unchecked, error.to_string())
    }
}

impl Case<'_> {
    /// `certificate` is what the checker made of it, if there is one.
    pub fn check_bound(&self, certificate: Option<Result<Claim, Refusal>>) -> Finding {
        let (verdict, detail) = match (self.disproved_by(self.radius), certificate) {
            (_, Some(Err(refusal))) => {
                (Verdict::Failed, format!("the certificate is refused: {refusal}"))
            }
            (Some(claim), _) => (
                Verdict::Failed,
                format!("the file says {claim}, but its own plan shows otherwise"),
            ),
            (None, None) => (
                Verdict::Unchecked,
                "the bound was not checked, since there is no --certificate".into(),
            ),
            (None, Some(Ok(Claim::Infeasible))) => {
                (Verdict::Confirmed, "the certificate proves that there is no plan".into())
            }
            (None, Some(Ok(Claim::LowerBound(bound)))) => {
                let proves = format!("proves that no plan is below {}", self.length(bound));
                match self.disproved_by(Some(bound)) {
                    Some(claim) => (
                        Verdict::Failed,
                        format!("the file says {claim}, but the certificate only {proves}"),
                    ),
                    None if self.radius == Some(bound) => (
                        Verdict::Confirmed,
                        format!("the certificate {proves}, so this one is optimal"),
                    ),
                    None => (Verdict::Confirmed, format!("the certificate {proves}")),
                }
            }
        };
        Subject::Bound.finding(verdict, detail)
    }

    /// Sets the claims beside `other`, a solution of the same problem by the paper's method.
    pub fn cross_check(&self, other: &Solution) -> Finding {
        let found = other
            .radius
            .map_or("no plan".into(), |radius| format!("a plan of radius {}", self.length(radius)));
        let denies_ours = |radius| other.status == Status::Infeasible || other.lower_bound > radius;
        let (verdict, detail) = match (self.disproved_by(other.radius), other.status) {
            (Some(claim), _) => (
                Verdict::Failed,
                format!("the file says {claim}, but the paper's method finds {found}"),
            ),
            _ if self.radius.is_some_and(denies_ours) => {
                (Verdict::Failed, "the paper's method rules out the file's plan".into())
            }
            (None, Status::Optimal | Status::Infeasible) => (
                Verdict::Confirmed,
                format!("the paper's method finds {found}, and nothing better"),
            ),
            (None, _) => {
                let bound = self.length(other.lower_bound);
                (
                    Verdict::Unchecked,
                    format!("the paper's method stopped with {found} and the bound {bound}"),
                )
            }
        };
        Subject::CrossCheck.finding(verdict, detail)
    }

    /// The claim, in words, that would be false if some plan had this radius.
    fn disproved_by(&self, radius: Option<Radius>) -> Option<String> {
        let (claims, radius) = (&self.stored.claims, radius?);
        match (claims.status, &claims.lower_bound) {
            (Some(ClaimedStatus::Infeasible), _) => Some("that there is no plan".into()),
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
