//! The weighting search on a few open sites at a time, so that its work grows only linearly with p.
//!
//! A *pass* goes through the customers outside a target. Around each it frees the nearest open sites,
//! and searches that *window* until all of its customers are within the target. Those include
//! everyone that a freed site serves, so nobody else gets worse off. This is the decomposition of
//! Taillard and Voß, POPMUSIC.

use alloc::vec;
use alloc::vec::Vec;

use super::part::{Part, Parts, Weighted, mean_weight};
use super::{Scored, below};
use crate::context::{Budget, Lease, bytes};
use crate::model::{
    Conditions, Customer, Distance, Domain, Neighbour, Plan, Point, Radius, Site, Stop, wide_sum,
};
use crate::search::large::index::{Ball, Index};
use crate::search::large::space::locate;

/// The target starts this share below the best radius. A window that misses it halves the share.
const FIRST_STRIDE: f64 = 0.08;
const LEAST_STRIDE: f64 = 0.002;

/// A window frees this many sites, and as many again for each of α. One that misses the target is
/// tried again with twice the sites, up to this many times.
const FREED: usize = 5;
const WIDENINGS: u32 = 3;

/// For each freed site: the sites that are drawn, the steps of a search, the customers that it
/// starts with, and those that join after each plan that leaves some outside.
const SITES: usize = 16;
const STEPS: usize = 40;
const FIRST_CUSTOMERS: usize = 48;
const JOINING_CUSTOMERS: usize = 8;

/// The most plans that are tried on all of a window's customers.
const MOST_PLANS: usize = 16;

pub(super) struct Windows<'a> {
    pass: Option<Pass<'a>>,
    stride: f64,
    /// How many tries in a row have missed the target.
    misses: u32,
}

impl<'a> Windows<'a> {
    pub fn new() -> Self {
        Self { pass: None, stride: FIRST_STRIDE, misses: 0 }
    }

    /// The next round starts a pass from the best plan.
    pub fn restart(&mut self) {
        self.pass = None;
    }

    /// Whether the widest window has missed the closest target.
    pub fn is_spent(&self) -> bool {
        self.misses > WIDENINGS
    }

    /// Whether the last window met the target.
    pub fn is_gaining(&self) -> bool {
        self.misses == 0
    }

    /// Searches one window or, at the end of a pass, returns its plan.
    pub fn round(
        &mut self,
        best: &Scored,
        parts: &mut Parts<'a>,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Scored>, Stop> {
        let pass = match &mut self.pass {
            Some(pass) => pass,
            none => none.insert(Pass::new(best, below(best.1, self.stride), parts, budget)?),
        };
        let Some(centre) = pass.next_outside() else {
            let radius = parts.space.radius(&pass.places, budget)?;
            // Only a radius of 0 cannot fall.
            self.misses = self.misses.saturating_add(u32::from(radius >= best.1));
            return Ok(self.pass.take().map(|pass| (Plan::from_distinct(pass.open), radius)));
        };
        let freed = (FREED * (1 + parts.task.alpha)) << self.misses.min(WIDENINGS);
        let is_met = pass.repair(centre, freed, parts, budget)?;
        self.misses = if is_met { 0 } else { self.misses.saturating_add(1) };
        if self.misses > WIDENINGS && self.stride > LEAST_STRIDE {
            (self.stride, self.misses) = (self.stride / 2.0, 0);
            if parts.task.must_stay > 0 {
                // The moves that the pass has made may be needed elsewhere.
                self.restart();
            } else {
                pass.aim_at(below(best.1, self.stride), parts, budget)?;
            }
        }
        Ok(None)
    }
}

/// A plan on its way from one radius to a target.
struct Pass<'a> {
    radius: Radius,
    target: Radius,
    /// The open sites, and where they are.
    open: Vec<Site>,
    places: Vec<Point>,
    is_open: Vec<bool>,
    /// By position: whether the customer may be outside the target. None before `next` is.
    is_outside: Vec<bool>,
    next: usize,
    _lease: Lease<'a>,
}

/// Some open sites that may move, and what they affect.
struct Window<'a> {
    /// In order.
    freed: Vec<Site>,
    /// The other open sites that serve its customers, or would next.
    border: Vec<Site>,
    /// The positions of its customers.
    members: Vec<u32>,
    _lease: Lease<'a>,
}

impl<'a> Pass<'a> {
    fn new(
        (plan, radius): &Scored,
        target: Radius,
        parts: &Parts<'a>,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        let task = parts.task;
        let for_sites = bytes::<(Site, Point, f64, Site)>(task.p) + Index::bytes(task.p);
        let mut pass = Self {
            _lease: task
                .memory
                .lease(bytes::<bool>(task.customers() + task.sites()) + for_sites)?,
            radius: *radius,
            target,
            open: plan.sites().to_vec(),
            places: locate(plan.sites(), parts.points),
            is_open: vec![false; task.sites()],
            is_outside: vec![false; task.customers()],
            next: 0,
        };
        plan.sites().iter().for_each(|site| pass.is_open[site.index()] = true);
        pass.aim_at(target, parts, budget)?;
        Ok(pass)
    }

    fn aim_at(
        &mut self,
        target: Radius,
        parts: &Parts<'_>,
        budget: &mut Budget<'_>,
    ) -> Result<(), Stop> {
        self.is_outside.fill(false);
        (self.target, self.next) = (target, 0);
        let mark = |_, position: usize| {
            self.is_outside[position] = true;
            target
        };
        parts.space.visit_outside(&self.places, target, budget, mark).map(drop)
    }

    fn next_outside(&mut self) -> Option<usize> {
        self.next += self.is_outside[self.next..].iter().position(|&is_outside| is_outside)?;
        Some(self.next)
    }

    /// Frees `count` sites around the customer at `centre`. Returns whether they meet the target;
    /// if not, they stay where they are.
    fn repair(
        &mut self,
        centre: usize,
        count: usize,
        parts: &mut Parts<'a>,
        budget: &mut Budget<'_>,
    ) -> Result<bool, Stop> {
        let Some(window) = self.window(centre, count, parts, budget)? else { return Ok(false) };
        let Some(moved) = self.search(&window, parts, budget)? else { return Ok(false) };
        window.freed.iter().for_each(|site| self.is_open[site.index()] = false);
        let is_freed = |site: &Site| !self.is_open[site.index()];
        let slots: Vec<usize> =
            (0..self.open.len()).filter(|&at| is_freed(&self.open[at])).collect();
        for (slot, site) in slots.into_iter().zip(moved) {
            (self.open[slot], self.places[slot]) = (site, parts.points.site_points()[site.index()]);
            self.is_open[site.index()] = true;
        }
        window.members.iter().for_each(|&at| self.is_outside[at as usize] = false);
        Ok(true)
    }

    /// `None` if every open site is kept.
    fn window(
        &self,
        centre: usize,
        count: usize,
        parts: &Parts<'a>,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Window<'a>>, Stop> {
        let (customers, task, metric) = (&parts.space.customers, parts.task, parts.space.metric);
        let middle = customers.places[centre].0;
        let lengths: Vec<f64> = self.places.iter().map(|&at| metric.length(middle, at)).collect();
        budget.spend(lengths.len() * (metric.work() + 8));
        let Some((freed, width)) = self.nearest_free(&lengths, count, parts) else {
            return Ok(None);
        };

        // A site that serves a customer is within the radius of it.
        let beyond =
            |length| Ball { centre: middle, radius: self.radius.0 as f64 }.reach(length)[1];
        let near = (0..lengths.len()).filter(|&slot| lengths[slot] <= beyond(beyond(width)));
        let near = near.map(|slot| (self.places[slot], self.open[slot].0)).collect();
        let (near, mut runs) = (Index::new(near, metric, budget)?, Vec::new());
        customers
            .within(middle, Distance::at_most(beyond(width) as u64), budget, |run| runs.push(run));

        let most = runs.iter().map(|run| run.len()).sum();
        let lease = task.memory.lease(bytes::<[u32; 2]>(most))?;
        let mut window = Window { freed, border: Vec::new(), members: Vec::new(), _lease: lease };
        let mut nearest = vec![Neighbour::NONE; task.alpha + 1];
        for position in runs.into_iter().flatten() {
            let place = customers.places[position].0;
            near.nearest(place, &mut nearest, budget);
            let is_inside = self.is_outside[position] && metric.length(middle, place) <= width;
            if is_inside || nearest[..task.alpha].iter().any(|near| window.frees(near.site)) {
                window.admit(position, &nearest);
            }
            budget.poll()?;
        }
        Ok(Some(window))
    }

    /// Up to `count` open sites that are not kept and have the least `lengths`, and the longest of those.
    fn nearest_free(
        &self,
        lengths: &[f64],
        count: usize,
        parts: &Parts<'_>,
    ) -> Option<(Vec<Site>, f64)> {
        // Lengths are not negative, so their bits sort as they do.
        let all = lengths.iter().map(|length| length.to_bits()).zip(self.open.iter().copied());
        let mut free: Vec<_> = all.filter(|&(_, site)| parts.task.is_free(site)).collect();
        let last = count.min(free.len()).checked_sub(1)?;
        let width = f64::from_bits(free.select_nth_unstable(last).1.0);
        let mut sites: Vec<Site> = free[..=last].iter().map(|&(_, site)| site).collect();
        sites.sort_unstable();
        Some((sites, width))
    }

    /// Sites to take the place of the freed ones, with which the window meets the target.
    fn search(
        &self,
        window: &Window<'_>,
        parts: &mut Parts<'_>,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Vec<Site>>, Stop> {
        let (freed, mut customers) = (&window.freed, Vec::new());
        enlist(&window.members, FIRST_CUSTOMERS * freed.len(), &mut customers, parts);
        let mut open = [&freed[..], &window.border].concat();
        let mut sites = parts.draw_sites(freed, &customers, self.radius, SITES, budget)?;
        sites.retain(|site| !self.is_open[site.index()]);
        sites.extend(&open);
        sites.sort_unstable();
        sites.dedup();
        let conditions = &self.conditions(window, &sites, &open, parts);
        for _ in 0..MOST_PLANS {
            let part =
                Part { customers: &mut customers, sites: &sites, conditions, open: &mut open };
            if !parts.search(part, self.target, STEPS * freed.len(), budget)? {
                break;
            }
            let outside = window.outside(&open, self.target, parts, budget)?;
            if outside.is_empty() {
                open.retain(|site| window.border.binary_search(site).is_err());
                return Ok(Some(open));
            }
            enlist(&outside, JOINING_CUSTOMERS * freed.len(), &mut customers, parts);
        }
        Ok(None)
    }

    /// The border is kept, and the current sites that are open elsewhere count as staying.
    fn conditions(
        &self,
        window: &Window<'_>,
        sites: &[Site],
        open: &[Site],
        parts: &Parts<'_>,
    ) -> Conditions {
        let (task, mut conditions) = (parts.task, parts.task.among(sites));
        for (domain, site) in conditions.domains.iter_mut().zip(sites) {
            if window.border.binary_search(site).is_ok() {
                *domain = Domain::Open;
            }
        }
        let elsewhere = task.staying(&self.open) - task.staying(open);
        (conditions.p, conditions.must_stay) =
            (open.len(), task.must_stay.saturating_sub(elsewhere));
        conditions
    }
}

impl Window<'_> {
    fn frees(&self, site: Site) -> bool {
        self.freed.binary_search(&site).is_ok()
    }

    /// Adds the customer at `position`, which has these `nearest` open sites.
    fn admit(&mut self, position: usize, nearest: &[Neighbour]) {
        self.members.push(position as u32);
        for near in nearest.iter().filter(|near| near.distance.is_route()) {
            if let (false, Err(place)) =
                (self.frees(near.site), self.border.binary_search(&near.site))
            {
                self.border.insert(place, near.site);
            }
        }
    }

    /// The members that the `open` sites leave beyond `target`.
    fn outside(
        &self,
        open: &[Site],
        target: Radius,
        parts: &Parts<'_>,
        budget: &mut Budget<'_>,
    ) -> Result<Vec<u32>, Stop> {
        let (space, open) = (&parts.space, locate(open, parts.points));
        let index = Index::new(open.iter().copied().zip(0..).collect(), space.metric, budget)?;
        let (mut nearest, mut outside) = (vec![Neighbour::NONE; parts.task.alpha], Vec::new());
        for &position in &self.members {
            let place = space.customers.places[position as usize].0;
            // The sites of the member before are likely to serve this one too.
            let wide = |near: &Neighbour| match open.get(near.site.index()) {
                Some(&site) => space.metric.distance(place, site).wide(),
                None => Distance::NO_ROUTE.wide(),
            };
            if nearest.iter().map(wide).sum::<u64>() > target.0 {
                index.nearest(place, &mut nearest, budget);
                outside.extend((wide_sum(&nearest) > target.0).then_some(position));
            }
            budget.spend(nearest.len() * space.metric.work());
            budget.poll()?;
        }
        Ok(outside)
    }
}

/// Adds up to `most` of the customers at `positions`, evenly spaced.
fn enlist(positions: &[u32], most: usize, customers: &mut Vec<Weighted>, parts: &Parts<'_>) {
    let (places, weight) = (&parts.space.customers.places, mean_weight(customers));
    let chosen = positions.iter().step_by(positions.len().div_ceil(most).max(1));
    customers.extend(chosen.map(|&at| (Customer(places[at as usize].1), weight)));
}
