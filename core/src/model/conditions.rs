//! A valid [`Problem`] laid out by site, as the algorithms read it.

use alloc::vec;
use alloc::vec::Vec;

use super::{MoveLimit, Plan, Problem, Site};

/// What is decided about a site.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Domain {
    Free,
    Open,
    Closed,
}

#[derive(Clone)]
pub(crate) struct Conditions {
    pub p: usize,
    pub alpha: usize,
    pub domains: Vec<Domain>,
    /// Whether each site is *current*: open today, and so under the move limit.
    current: Vec<bool>,
    /// How many of those must be open.
    pub must_stay: usize,
}

impl Conditions {
    pub fn new(problem: &Problem, sites: usize) -> Self {
        // The rest is about customers: see `Needs` and `Allowance`.
        let Problem {
            p,
            alpha,
            keep,
            exclude,
            move_limit,
            ignore: _,
            best_effort: _,
            demand: _,
            serve: _,
        } = problem;
        let (mut domains, current) = (vec![Domain::Free; sites], vec![false; sites]);
        keep.iter().for_each(|site| domains[site.index()] = Domain::Open);
        exclude.iter().for_each(|site| domains[site.index()] = Domain::Closed);
        let mut conditions = Self { p: *p, alpha: *alpha, domains, current, must_stay: 0 };
        if let Some(MoveLimit { sites, max_moves }) = move_limit {
            sites.iter().for_each(|site| conditions.current[site.index()] = true);
            conditions.limit_moves(*max_moves);
        }
        conditions
    }

    /// The same conditions on an instance of only these `sites`, which hold all that are kept and
    /// all that are current and usable.
    #[cfg(feature = "std")]
    pub fn among(&self, sites: &[Site]) -> Self {
        let domains = sites.iter().map(|&site| self.domain(site)).collect();
        let current = sites.iter().map(|&site| self.is_current(site)).collect();
        Self { domains, current, ..*self }
    }

    /// Sets the move limit, or tightens it.
    pub fn limit_moves(&mut self, max_moves: usize) {
        self.must_stay = self.count(|_, current| current).saturating_sub(max_moves);
        if self.must_stay == self.count(|domain, current| current && domain != Domain::Closed) {
            for (domain, &current) in self.domains.iter_mut().zip(&self.current) {
                if current && *domain == Domain::Free {
                    *domain = Domain::Open;
                }
            }
        }
    }

    pub fn sites(&self) -> usize {
        self.domains.len()
    }

    #[inline]
    pub fn domain(&self, site: Site) -> Domain {
        self.domains[site.index()]
    }

    #[inline]
    pub fn is_free(&self, site: Site) -> bool {
        self.domain(site) == Domain::Free
    }

    #[inline]
    pub fn is_current(&self, site: Site) -> bool {
        self.current[site.index()]
    }

    /// How many of `open` are under the move limit.
    pub fn staying(&self, open: &[Site]) -> usize {
        open.iter().filter(|&&site| self.is_current(site)).count()
    }

    /// How many sites under the move limit `plan` closes.
    pub fn moves(&self, plan: &Plan) -> usize {
        self.count(|_, current| current) - self.staying(plan.sites())
    }

    /// How many sites of a plan can be chosen at will, or `None` if no p sites meet the conditions.
    pub fn freedom(&self) -> Option<usize> {
        if self.must_stay > self.count(|domain, current| current && domain != Domain::Closed) {
            return None;
        }
        let kept_current = self.count(|domain, current| current && domain == Domain::Open);
        let kept = self.count(|domain, _| domain == Domain::Open);
        self.p.checked_sub(kept + self.must_stay.saturating_sub(kept_current))
    }

    /// At most p sites for a search to start from: the kept ones, then as many of `preferred` as
    /// the move limit leaves room for, then the current ones.
    pub fn start(&self, preferred: Option<&Plan>) -> Vec<Site> {
        let mut open = Vec::with_capacity(self.p);
        self.fill(&mut open, self.p, &|site| self.domain(site) == Domain::Open);
        if let Some(plan) = preferred {
            self.fill(&mut open, self.p, &|site| self.is_current(site) && plan.contains(site));
            let with_stayers = open.len() + self.must_stay.saturating_sub(self.staying(&open));
            self.fill(&mut open, with_stayers.min(self.p), &|site| self.is_current(site));
            self.fill(&mut open, self.p, &|site| plan.contains(site));
        }
        self.fill(&mut open, self.p, &|site| self.is_current(site));
        open
    }

    /// Pads at most p usable sites to a plan, with current sites first. More sites never hurt.
    pub fn pad(&self, mut open: Vec<Site>) -> Plan {
        self.fill(&mut open, self.p, &|site| self.is_current(site));
        self.fill(&mut open, self.p, &|_| true);
        Plan::from_distinct(open)
    }

    /// Adds usable sites that are `wanted` until `open` has `length`.
    fn fill(&self, open: &mut Vec<Site>, length: usize, wanted: &dyn Fn(Site) -> bool) {
        let mut taken = vec![false; self.sites()];
        open.iter().for_each(|site| taken[site.index()] = true);
        let spare = Site::all(self.sites()).filter(|&site| {
            !taken[site.index()] && self.domain(site) != Domain::Closed && wanted(site)
        });
        open.extend(spare.take(length - open.len()));
    }

    fn count(&self, wanted: impl Fn(Domain, bool) -> bool) -> usize {
        self.domains
            .iter()
            .zip(&self.current)
            .filter(|&(&domain, &current)| wanted(domain, current))
            .count()
    }
}
