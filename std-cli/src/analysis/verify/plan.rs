//! The claims that scoring the plan again can settle.

use alphacenter_core::{ProblemParts, Site};

use super::Verdict::{Confirmed, Failed, Unchecked};
use super::{Finding, Subject, Verification};
use crate::result::plan_file::ClaimedStatus;

impl Verification<'_> {
    pub(super) fn check_plan(&self) -> Vec<Finding> {
        let claims = &self.stored.claims;
        let admits_none =
            matches!(claims.status, Some(ClaimedStatus::Infeasible | ClaimedStatus::Unknown));
        if admits_none && self.stored.plan.sites().is_empty() && claims.radius.is_none() {
            return vec![Subject::Radius.finding(Unchecked, "the file holds no plan")];
        }
        vec![self.check_size(), self.check_side_conditions(), self.check_radius()]
    }

    fn check_size(&self) -> Finding {
        let open = self.stored.plan.sites().len();
        // An evaluated plan is short of the sites that failed.
        let is_evaluated = self.stored.claims.get("command").is_some_and(|task| task == "evaluate");
        let wanted = self.problem.p;
        let is_short = is_evaluated && open < wanted;
        let mut stated =
            [(!is_short).then_some(wanted), self.stored.claims.p].into_iter().flatten();
        match stated.find(|&p| p != open) {
            Some(p) => Subject::P.finding(Failed, format!("p is {p}, but the plan opens {open}")),
            None => Subject::P.finding(Confirmed, format!("the plan opens p = {open}")),
        }
    }

    fn check_side_conditions(&self) -> Finding {
        let ProblemParts {
            keep,
            exclude,
            move_limit,
            p: _,
            alpha: _,
            ignore: _,
            best_effort: _,
            demand: _,
            serve: _,
        } = self.problem.parts();
        let plan = &self.stored.plan;
        let is_only_marked =
            |site: &&Site| !keep.contains(site) && !self.stored.failed.contains(site);
        let keep: Vec<Site> =
            keep.iter().chain(self.input.keep.iter().filter(is_only_marked)).copied().collect();
        let missing = self.names(keep.iter().copied().filter(|&site| !plan.contains(site)));
        let barred = self.names(exclude.iter().copied().filter(|&site| plan.contains(site)));
        let mut faults = Vec::new();
        if !missing.is_empty() {
            faults.push(format!("kept but not open: {missing}"));
        }
        if !barred.is_empty() {
            faults.push(format!("excluded or failed, but open: {barred}"));
        }
        let mut met = format!("{} kept, {} excluded or failed", keep.len(), exclude.len());
        if let Some(limit) = move_limit {
            let moves = limit.sites.iter().filter(|&&site| !plan.contains(site)).count();
            let most = limit.max_moves;
            met += &format!(", {moves} of {most} moves used");
            if moves > most {
                faults.push(format!("the move limit is {most}, but the plan closes {moves}"));
            }
        }
        Subject::SideConditions.judge(faults, met)
    }

    fn check_radius(&self) -> Finding {
        let share = self.share();
        let Some(radius) = self.radius else {
            let whom = if share.is_some() { "too many customers" } else { "a customer" };
            let detail = format!("the plan leaves {whom} unserved; `evaluate` names them");
            return Subject::Radius.finding(Failed, detail);
        };
        if let Some(error) = self.rounding_error().filter(|_| self.input.may_be_saturated(radius)) {
            let detail = format!("the file's resolution cuts its own radius short by {error}");
            return Subject::Radius.finding(Failed, detail);
        }
        let (length, alpha) = (self.length(radius), self.problem.alpha);
        let scope = share.map_or(String::new(), |share| format!(" for {share}"));
        let scored = format!("it is {length}{scope}, with alpha = {alpha}");
        let (verdict, detail) = match &self.stored.claims.radius {
            Some(claimed) if self.excess(claimed, radius) != 0.0 => (
                Failed,
                format!("the file says {claimed}, but with alpha = {alpha} it is {length}{scope}"),
            ),
            Some(_) => (Confirmed, scored),
            None => (Unchecked, format!("the file states none; {scored}")),
        };
        Subject::Radius.finding(verdict, detail)
    }
}
