//! The what-if table of an evaluated plan.

use alphacenter_core::{Objective, Plan, Site, assess};
use serde_json::Value;

use super::fields::is_near;
use super::{Finding, Subject, Verification};
use crate::analysis::losses::{Loss, losses};
use crate::analysis::what_if::without;
use crate::input::text::excerpt;
use crate::input::{Length, Scored};
use crate::result::plan_file::id_of;

impl Verification<'_> {
    pub(super) fn check_what_if(&self) -> Option<Finding> {
        let rows = self.stored.claims.get("what_if")?.as_array().map_or(&[][..], Vec::as_slice);
        let losses =
            self.radius.and_then(|_| losses(self.input, &self.scoring, &self.stored.plan).ok());
        let losses = losses.unwrap_or_default();
        let mut faults = Vec::from_iter(
            (rows.len() != losses.len()).then(|| format!("it should have {} rows", losses.len())),
        );
        let sites: Vec<_> = rows.iter().map(|row| self.site(&row["site"])).collect();
        for loss in &losses {
            let row = sites.iter().position(|&site| site == Some(loss.site)).map(|at| &rows[at]);
            if !row.is_some_and(|row| self.is_true(row, loss)) {
                let site = excerpt(&self.input.sites.name(loss.site.index()));
                faults.push(format!("the row of {site} is wrong or missing"));
            }
        }
        Some(Subject::WhatIf.judge(faults, "each failure and replacement has that radius"))
    }

    fn is_true(&self, row: &Value, loss: &Loss) -> bool {
        let hardest_hit = loss.hardest_hit.map(|who| self.input.customers.name(who.index()));
        let (replacement, radius) = (&row["replacement"]["site"], &row["replacement"]["objective"]);
        let is_usable = |site: &Site| !self.problem.exclude.contains(site) && *site != loss.site;
        let replaced = match replacement {
            Value::Null if radius.is_null() => None,
            Value::Null => self.radius_with(None, loss.site),
            id => self
                .site(id)
                .filter(is_usable)
                .and_then(|site| self.radius_with(Some(site), loss.site)),
        };
        is_near(&row["objective"], loss.radius)
            && row["unserved"].as_u64() == Some(loss.unserved as u64)
            && id_of(&row["hardest_hit"]) == hardest_hit
            && is_near(radius, replaced)
    }

    /// The radius once `opened` has taken the place of `lost`.
    fn radius_with(&self, opened: Option<Site>, lost: Site) -> Option<Length> {
        let others = self.stored.plan.sites().iter().copied().filter(|&site| site != lost);
        let (plan, problem) = (
            &Plan::new(others.chain(opened)).ok()?,
            &without(&self.problem, &self.stored.plan, lost),
        );
        let radius = assess(&*self.input.instance, problem, plan).ok()?.radius?;
        Some(self.input.precise_radius(Scored {
            plan,
            objective: Objective::Closest,
            problem,
            radius,
        }))
    }
}
