//! The fields that describe a plan: its distances, its worst customer, who is unserved, and what a
//! repair changed. Each is checked if the file has it.

use std::collections::BTreeSet;

use alphacenter_core::{Customer, Radius, Site, stranded_customers};
use serde_json::{Value, json};

use super::{Finding, Subject, Verdict, Verification, stated_resolution};
use crate::input::Length;
use crate::input::text::{excerpt, listed};
use crate::result::Objective;
use crate::result::judgement::total;
use crate::result::plan_file::{ClaimedStatus, id_of};

type Names = BTreeSet<String>;
type Check<'a> = fn(&Verification<'a>) -> Finding;

impl Verification<'_> {
    pub(super) fn check_fields(&self) -> Vec<Finding> {
        let has = |subject: Subject| {
            subject.fields().iter().any(|field| self.stored.claims.fields.contains_key(*field))
        };
        let checks: [(Subject, Check<'_>); 8] = [
            (Subject::Mean, Self::check_mean),
            (Subject::Distances, Self::check_distances),
            (Subject::Worst, Self::check_worst),
            (Subject::Unserved, Self::check_unserved),
            (Subject::Share, Self::check_share),
            (Subject::Changes, Self::check_changes),
            (Subject::Before, Self::check_before),
            (Subject::FewestSites, Self::check_fewest_sites),
        ];
        checks
            .into_iter()
            .filter(|&(subject, _)| has(subject))
            .map(|(_, check)| check(self))
            .collect()
    }

    fn check_distances(&self) -> Finding {
        let (claims, input) = (&self.stored.claims, self.input);
        let (step, error) = (input.resolution.step(), self.rounding_error());
        let is_step = stated_resolution(self.stored).is_some_and(|stated| stated.step() == step);
        let mut faults = Vec::new();
        if let Some(stated) = claims.get("resolution").filter(|_| !is_step) {
            faults.push(format!("the file has the resolution {stated}, but the input {step}"));
        }
        let rounded = !input.resolution.is_exact();
        for (field, actual) in [("rounded", json!(rounded)), ("metric", json!(input.measure))] {
            let stated = claims.get(field).filter(|&stated| *stated != actual);
            faults.extend(
                stated.map(|stated| format!("{field} is {stated}, but should be {actual}")),
            );
        }
        if claims.fields.get("rounding_error").is_some_and(|stated| !is_near(stated, error)) {
            let actual = error.map_or("null".into(), |error| error.to_string());
            faults.push(format!("rounding_error should be {actual}"));
        }
        let precision = if rounded { "rounded to" } else { "exact in steps of" };
        Subject::Distances.judge(faults, format!("they are {precision} {step}"))
    }

    fn check_worst(&self) -> Finding {
        let fault = match (self.stored.claims.get("worst"), self.radius) {
            (Some(worst), Some(radius)) => self.fault_in_worst(worst, radius),
            (Some(_), None) => Some("the file names one, but has no plan with a radius".into()),
            (None, Some(_)) if self.judgement.worst.is_none() => None,
            (None, Some(_)) => Some("the file names none, but its plan has a radius".into()),
            (None, None) => None,
        };
        let met = if self.radius.is_some() {
            "that customer has the radius, from those sites"
        } else {
            "there is none"
        };
        Subject::Worst.judge(Vec::from_iter(fault), met)
    }

    /// Among customers and sites that tie, any may be named.
    fn fault_in_worst(&self, worst: &Value, radius: Radius) -> Option<String> {
        let (instance, stored) = (&*self.input.instance, self.stored);
        let Some(customer) = self.customer(&worst["customer"]) else {
            return Some(format!("{} is no customer", excerpt(&worst["customer"].to_string())));
        };
        let name = excerpt(&self.input.customers.name(customer.index()));
        if self.judgement.left_out.contains(&customer) {
            return Some(format!("{name} is left out"));
        }
        let reach = self.problem.alpha.min(stored.plan.sites().len());
        let route = stored.objective.route(instance, reach, &stored.plan, customer).ok()?;
        let total = route.total.unwrap_or_else(|| total(&route.sites));
        if total != radius {
            return Some(format!("{name} is at {}, not at the radius", self.length(total)));
        }
        let legs = worst["sites"].as_array().map_or(&[][..], Vec::as_slice);
        let (mut from, mut seen) = (customer, BTreeSet::new());
        let are_true = legs.len() == route.sites.len()
            && legs.iter().zip(&route.sites).all(|(leg, &(_, distance))| {
                let Some(site) = self.site(&leg["site"]) else { return false };
                let is_so_far = instance.distance(from, site) == distance;
                if stored.objective == Objective::Next {
                    from = Customer(site.0);
                }
                let is_stated = |stated| self.excess(stated, Radius(distance.0.into())) == 0.0;
                is_so_far
                    && stored.plan.contains(site)
                    && seen.insert(site)
                    && leg["distance"].as_number().is_some_and(is_stated)
            });
        (!are_true).then(|| format!("those are not the sites and distances of {name}"))
    }

    fn check_unserved(&self) -> Finding {
        let (claims, stored, instance) = (&self.stored.claims, self.stored, &*self.input.instance);
        let has_plan = !stored.plan.sites().is_empty();
        let (unserved, left_out) = if has_plan {
            (self.judgement.unserved.clone(), &self.judgement.left_out)
        } else {
            (stranded_customers(instance, &self.problem), &self.problem.ignore)
        };
        let [actual, left_out] =
            [&unserved, left_out].map(|all| Names::from_iter(self.input.customer_names(all)));
        // A search that was stopped, or that had another objective, looks for none.
        let is_complete = has_plan
            || (claims.status == Some(ClaimedStatus::Infeasible)
                && stored.objective == Objective::Closest);
        let stated = self.stated_names("unserved").unwrap_or_default();
        let fault = (is_complete || !stated.is_subset(&actual))
            .then(|| difference("unserved", &stated, &actual));
        let other = self
            .stated_names("left_out")
            .and_then(|stated| difference("left_out", &stated, &left_out));
        let met = format!("{} are unserved and {} left out", stated.len(), left_out.len());
        Subject::Unserved.judge(fault.flatten().into_iter().chain(other).collect(), met)
    }

    /// A repair's survivors are the sites of the previous plan that may still be used.
    fn check_changes(&self) -> Finding {
        let stored = self.stored;
        let limited = stored.claims.move_limit.as_ref().map(|limit| self.name_set(&limit.sites));
        let down = self.name_set(&[&stored.failed[..], &stored.exclude].concat());
        let previous =
            stored.claims.get("previous").map(|_| self.name_set(stored.previous.sites()));
        let Some(survivors) = previous.map(|previous| &previous - &down).or(limited.clone()) else {
            return Subject::Changes.finding(Verdict::Unchecked, "the file has no previous plan");
        };
        let open = self.name_set(stored.plan.sites());
        let closed = if open.is_empty() { Names::new() } else { &survivors - &open };
        let met = format!("{} opened and {} closed", (&open - &survivors).len(), closed.len());
        let lists = [
            ("the move limit's sites, by the previous plan,", limited, survivors.clone()),
            ("opened", self.stated_names("opened"), &open - &survivors),
            ("closed", self.stated_names("closed"), closed),
        ];
        let faults = lists
            .iter()
            .filter_map(|(field, stated, actual)| difference(field, stated.as_ref()?, actual));
        Subject::Changes.judge(faults.collect(), met)
    }

    pub(super) fn site(&self, id: &Value) -> Option<Site> {
        self.input.sites.resolve(&[id_of(id)?]).ok()?.pop()
    }

    fn customer(&self, id: &Value) -> Option<Customer> {
        self.input.customers.resolve_customers(&[id_of(id)?]).ok()?.pop()
    }

    fn name_set(&self, sites: &[Site]) -> Names {
        self.input.sites.names(sites).into_iter().collect()
    }

    /// The IDs of a list. Whatever else stands there matches no ID.
    fn stated_names(&self, field: &str) -> Option<Names> {
        let value = self.stored.claims.get(field)?;
        let ids = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
        Some(ids.iter().map(|id| id_of(id).unwrap_or_else(|| id.to_string())).collect())
    }
}

fn difference(field: &str, stated: &Names, actual: &Names) -> Option<String> {
    let list = |names: &Names| if names.is_empty() { "none".into() } else { listed(names) };
    (stated != actual).then(|| format!("{field} should be {}, not {}", list(actual), list(stated)))
}

/// Whether `stated` is `actual` within the rounding that a result tolerates, or both are null.
pub(super) fn is_near(stated: &Value, actual: Option<Length>) -> bool {
    match (stated.as_f64(), actual.map(|actual| actual.to_f64())) {
        (Some(stated), Some(actual)) => (stated - actual).abs() <= 1e-5 * actual,
        (_, actual) => stated.is_null() && actual.is_none(),
    }
}
