//! The claims about the mean, the customers that are left out, and the fewest sites.

use alphacenter_core::proof::Claim;
use alphacenter_core::{Distance, Plan, Radius};
use serde_json::Value;

use super::Verdict::{Confirmed, Failed, Unchecked};
use super::fields::is_near;
use super::{Finding, Subject, Verification};
use crate::result::question::Standing;

impl Verification<'_> {
    pub(super) fn check_mean(&self) -> Finding {
        let mean = self.judgement.mean_length(self.input, &self.scoring, &self.stored.plan);
        let mean = mean.filter(|_| self.radius.is_some());
        let text = mean.map_or("null".into(), |mean| mean.to_string());
        let fault = (!is_near(&self.stored.claims.fields["mean"], mean))
            .then(|| format!("it should be {text}"));
        Subject::Mean.judge(Vec::from_iter(fault), format!("it is {text}"))
    }

    /// The figures of a repair's previous plan, whole and with the survivors alone.
    pub(super) fn check_before(&self) -> Finding {
        let (stored, input) = (self.stored, self.input);
        let standing = |plan: &Plan| Standing::of(input, &self.problem, plan).unwrap_or_default();
        let survivors = crate::result::judgement::survivors(&stored.previous, &stored.failed);
        let (before, unrepaired) = (standing(&stored.previous), standing(&survivors));
        let actual = [before.radius, before.mean, unrepaired.radius, unrepaired.mean];
        let faults = Subject::Before.fields().iter().zip(actual).filter_map(|(field, actual)| {
            let text = actual.map_or("null".into(), |length| length.to_string());
            let stated = stored.claims.fields.get(*field)?;
            (!is_near(stated, actual)).then(|| format!("{field} should be {text}"))
        });
        Subject::Before
            .judge(faults.collect(), "the previous plan and its survivors have those figures")
    }

    pub(super) fn check_fewest_sites(&self) -> Finding {
        let finding = |verdict, detail: &str| Subject::FewestSites.finding(verdict, detail);
        let is_claimed = self.stored.claims.get("fewest_sites") == Some(&Value::Bool(true));
        let Some((standard, radius)) = self.standard().zip(self.radius) else {
            let verdict = if is_claimed { Failed } else { Unchecked };
            return finding(verdict, "the file has no standard, or no plan with a radius");
        };
        if radius > standard || self.leaves_needs_unmet {
            return finding(Failed, "the plan does not meet the standard");
        }
        let refutes = |claim| !matches!(claim, Claim::LowerBound(bound) if bound <= standard);
        let least = self.problem.alpha.max(self.problem.keep.len());
        match self.certificate {
            _ if !is_claimed => {
                finding(Confirmed, "the plan meets the standard; fewer sites may too")
            }
            _ if self.stored.plan.sites().len() <= least => {
                finding(Confirmed, "the plan meets the standard, and none can have fewer sites")
            }
            None => {
                finding(Unchecked, "the plan meets the standard, but there is no --certificate")
            }
            Some(Ok(claims)) if claims.with_one_site_fewer.is_some_and(refutes) => finding(
                Confirmed,
                "the certificate proves that one site fewer cannot meet the standard",
            ),
            Some(_) => finding(Failed, "the certificate does not rule out one site fewer"),
        }
    }

    /// The radius that the file says was to be met.
    pub(super) fn standard(&self) -> Option<Radius> {
        let standard = self.stored.claims.get("standard")?.as_f64()?;
        // No plan has a larger radius, so a certificate that refutes this one refutes them all.
        let largest = Radius(self.problem.alpha as u64 * u64::from(Distance::MAX.0));
        Some(self.input.resolution.radius_within(standard).min(largest))
    }
}
