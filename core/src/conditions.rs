//! A valid [`Problem`] laid out by site, as the algorithms read it.

use alloc::vec;
use alloc::vec::Vec;

use crate::memory::{Lease, bytes};
use crate::score::Neighbour;
use crate::{Memory, Plan, Problem, Site, Stop};

/// What is decided about a site.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Domain {
    Free,
    Open,
    Closed,
}

pub(crate) struct Conditions<'a> {
    pub p: usize,
    pub alpha: usize,
    pub domains: Vec<Domain>,
    /// Whether each site is under the move limit.
    current: Vec<bool>,
    /// How many of those must be open.
    pub must_stay: usize,
    pub memory: &'a Memory,
    _lease: Lease<'a>,
}

impl<'a> Conditions<'a> {
    pub fn new(problem: &Problem, sites: usize, memory: &'a Memory) -> Result<Self, Stop> {
        let Problem { p, alpha, .. } = *problem;
        // Also pays for what every method holds: the best plan, a rival, and a scoring buffer.
        let lease = memory
            .lease(bytes::<[u8; 3]>(sites) + bytes::<Site>(3 * p) + bytes::<Neighbour>(alpha))?;
        let (mut domains, mut current) = (vec![Domain::Free; sites], vec![false; sites]);
        problem.keep.iter().for_each(|site| domains[site.index()] = Domain::Open);
        problem.exclude.iter().for_each(|site| domains[site.index()] = Domain::Closed);
        problem.current_sites().iter().for_each(|site| current[site.index()] = true);
        let mut conditions =
            Self { p, alpha, domains, current, must_stay: 0, memory, _lease: lease };
        if let Some(limit) = &problem.move_limit {
            conditions.limit_moves(limit.max_moves);
        }
        Ok(conditions)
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

    /// The kept sites, then the current ones, up to p in all: where a search starts.
    pub fn start(&self) -> Vec<Site> {
        let mut open = Vec::with_capacity(self.p);
        self.top_up(&mut open, |site| self.domain(site) == Domain::Open);
        self.top_up(&mut open, |site| self.is_current(site));
        open
    }

    /// Pads at most p usable sites to a plan, with current sites first. More sites never hurt.
    pub fn pad(&self, mut open: Vec<Site>) -> Plan {
        self.top_up(&mut open, |site| self.is_current(site));
        self.top_up(&mut open, |_| true);
        Plan::from_distinct(open)
    }

    fn top_up(&self, open: &mut Vec<Site>, wanted: impl Fn(Site) -> bool) {
        let mut taken = vec![false; self.sites()];
        open.iter().for_each(|site| taken[site.index()] = true);
        let spare = Site::all(self.sites()).filter(|&site| {
            !taken[site.index()] && self.domain(site) != Domain::Closed && wanted(site)
        });
        open.extend(spare.take(self.p - open.len()));
    }

    fn count(&self, wanted: impl Fn(Domain, bool) -> bool) -> usize {
        self.domains
            .iter()
            .zip(&self.current)
            .filter(|&(&domain, &current)| wanted(domain, current))
            .count()
    }
}

/// [`Conditions`] apart from a memory budget, for another thread.
#[cfg(feature = "std")]
pub(crate) struct Blueprint {
    p: usize,
    pub alpha: usize,
    domains: Vec<Domain>,
    current: Vec<bool>,
    must_stay: usize,
}

#[cfg(feature = "std")]
impl<'a> Conditions<'a> {
    /// The same conditions on an instance of only these `sites`, which hold all that are kept and
    /// all that are current and usable.
    pub fn among(&self, sites: &[Site]) -> Result<Self, Stop> {
        let Self { p, alpha, must_stay, memory, .. } = *self;
        let lease = memory.lease(bytes::<[u8; 32]>(sites.len()))?;
        let domains = sites.iter().map(|&site| self.domain(site)).collect();
        let current = sites.iter().map(|&site| self.is_current(site)).collect();
        Ok(Self { p, alpha, domains, current, must_stay, memory, _lease: lease })
    }

    pub fn blueprint(&self) -> Blueprint {
        let Self { p, alpha, must_stay, .. } = *self;
        Blueprint {
            p,
            alpha,
            must_stay,
            domains: self.domains.clone(),
            current: self.current.clone(),
        }
    }
}

#[cfg(feature = "std")]
impl Blueprint {
    /// A copy that `memory` is not charged for, as the first thread's was charged beforehand.
    pub fn build<'a>(&self, memory: &'a Memory) -> Conditions<'a> {
        let Self { p, alpha, must_stay, .. } = *self;
        let (domains, current) = (self.domains.clone(), self.current.clone());
        Conditions { p, alpha, must_stay, domains, current, memory, _lease: memory.empty_lease() }
    }
}
