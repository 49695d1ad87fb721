//! The claims that scoring the plan again can settle.

use super::{Case, Finding, Subject, Verdict};
use crate::result::plan_file::ClaimedStatus;

impl Case<'_> {
    pub fn check_plan(&self) -> Vec<Finding> {
        let claims = &self.stored.claims;
        let admits_none =
            matches!(claims.status, Some(ClaimedStatus::Infeasible | ClaimedStatus::Unknown));
        if admits_none && self.stored.plan.sites().is_empty() && claims.radius.is_none() {
            return vec![Subject::Radius.finding(Verdict::Unchecked, "the file holds no plan")];
        }
        vec![self.check_size(), self.check_side_conditions(), self.check_radius()]
    }

    fn check_size(&self) -> Finding {
        let open = self.stored.plan.sites().len();
        match [Some(self.problem.p), self.stored.claims.p]
            .into_iter()
            .flatten()
            .find(|&p| p != open)
        {
            Some(p) => {
                Subject::P.finding(Verdict::Failed, format!("p is {p}, but the plan opens {open}"))
            }
            None => Subject::P.finding(Verdict::Confirmed, format!("the plan opens p = {open}")),
        }
    }

    fn check_side_conditions(&self) -> Finding {
        let (problem, plan) = (&self.problem, &self.stored.plan);
        let missing = self.names(problem.keep.iter().copied().filter(|&site| !plan.contains(site)));
        let barred =
            self.names(problem.exclude.iter().copied().filter(|&site| plan.contains(site)));
        let mut faults = Vec::new();
        if !missing.is_empty() {
            faults.push(format!("kept but not open: {missing}"));
        }
        if !barred.is_empty() {
            faults.push(format!("excluded or failed, but open: {barred}"));
        }
        let mut met =
            format!("{} kept, {} excluded or failed", problem.keep.len(), problem.exclude.len());
        if let Some(limit) = &problem.move_limit {
            let (moves, most) =
                (limit.sites.iter().filter(|&&site| !plan.contains(site)).count(), limit.max_moves);
            met += &format!(", {moves} of {most} moves used");
            faults.extend(
                (moves > most)
                    .then(|| format!("the move limit is {most}, but the plan closes {moves}")),
            );
        }
        if faults.is_empty() {
            Subject::SideConditions.finding(Verdict::Confirmed, met)
        } else {
            Subject::SideConditions.finding(Verdict::Failed, faults.join("; "))
        }
    }

    fn check_radius(&self) -> Finding {
        let Some(radius) = self.radius else {
            return Subject::Radius.finding(
                Verdict::Failed,
                "the plan leaves a customer unserved; `evaluate` names them",
            );
        };
        let (length, alpha) = (self.length(radius), self.problem.alpha);
        match &self.stored.claims.radius {
            Some(claimed) if self.excess(claimed, radius) != 0.0 => Subject::Radius.finding(
                Verdict::Failed,
                format!("the file says {claimed}, but with alpha = {alpha} it is {length}"),
            ),
            Some(_) => Subject::Radius
                .finding(Verdict::Confirmed, format!("it is {length}, with alpha = {alpha}")),
            None => Subject::Radius.finding(
                Verdict::Unchecked,
                format!("the file states none; it is {length}, with alpha = {alpha}"),
            ),
        }
    }
}
