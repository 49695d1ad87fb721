//! The plans that a node of the tree stands for. Everything here is exact.

use alloc::vec::Vec;

use super::reach::Reach;
use crate::model::{Conditions, Domain, Plan, Radius, Site};

/// The plans that obey the side conditions and the branching decisions so far.
#[derive(Clone)]
pub(super) struct Region(Vec<Domain>);

impl Region {
    pub fn whole(conditions: &Conditions) -> Self {
        Self(conditions.domains.clone())
    }

    /// The part in which `site` is open, or closed.
    pub fn with(&self, site: Site, open: bool) -> Self {
        let mut part = self.clone();
        part.0[site.index()] = if open { Domain::Open } else { Domain::Closed };
        part
    }

    pub fn domain(&self, site: Site) -> Domain {
        self.0[site.index()]
    }

    pub fn sites(&self, domain: Domain) -> impl Iterator<Item = Site> {
        Site::all(self.0.len()).filter(move |&site| self.domain(site) == domain)
    }

    /// Whether any p sites fit, whatever their distances.
    pub fn has_plans(&self, conditions: &Conditions) -> bool {
        let current = |domain| self.sites(domain).filter(|&s| conditions.is_current(s)).count();
        let (open, free) = (self.sites(Domain::Open).count(), self.sites(Domain::Free).count());
        let to_stay = conditions.must_stay.saturating_sub(current(Domain::Open));
        to_stay <= current(Domain::Free) && (open + to_stay..=open + free).contains(&conditions.p)
    }

    /// Whether no choice is left.
    pub fn is_leaf(&self, p: usize) -> bool {
        let open = self.sites(Domain::Open).count();
        open == p || open + self.sites(Domain::Free).count() == p
    }

    /// The radius if every site that is not closed were open. `None` if someone is unserved.
    pub fn trivial_bound(&self, reach: &Reach<'_>) -> Option<Radius> {
        reach.lists().try_fold(Radius(0), |largest, list| {
            let usable = list.iter().filter(|near| self.domain(near.site) != Domain::Closed);
            let (count, total) = usable
                .take(reach.alpha)
                .fold((0, 0), |(count, total), near| (count + 1, total + near.distance.wide()));
            (count == reach.alpha).then(|| largest.max(Radius(total)))
        })
    }

    /// The plan that prefers sites of large `weight`, then of low index. Needs [`Self::has_plans`].
    pub fn round(&self, conditions: &Conditions, weight: impl Fn(Site) -> f64) -> Plan {
        let mut open: Vec<Site> = self.sites(Domain::Open).collect();
        let mut free: Vec<Site> = self.sites(Domain::Free).collect();
        free.sort_by(|&a, &b| weight(b).total_cmp(&weight(a)));
        let to_stay = conditions.must_stay.saturating_sub(conditions.staying(&open));
        open.extend(free.extract_if(.., |&mut site| conditions.is_current(site)).take(to_stay));
        open.extend(free.into_iter().take(conditions.p - open.len()));
        Plan::from_distinct(open)
    }
}
