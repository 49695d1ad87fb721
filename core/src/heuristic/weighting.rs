//! The weighting search for a plan within a target radius.
//!
//! Each step picks a random customer with a [deficit](super::deficits), and makes the best swap that
//! helps it and is not tabu. If the cost does not fall, the weight of every customer with a deficit
//! rises, which drives the search out of a local optimum. This is the vertex weighting tabu search
//! that Zhang, Lü, Su and others gave for α = 1; deficits extend it to any α.
//!
//! A swap updates only the customers within the target of its two sites. So a customer's list of
//! nearest sites may be out of date beyond the target. That is harmless: a site so far away cannot
//! bring the customer within the target, and the caller scores every plan afresh.

use alloc::vec;
use alloc::vec::Vec;

use super::Layout;
use super::deficits::Deficits;
#[cfg(feature = "std")]
use super::shortcuts::Shortcuts;
use crate::context::{Budget, Entry, Lease, Lists, Random, bytes, within};
use crate::model::{Customer, Distance, Neighbour, Plan, Radius, Ratio, Site, Stop};

/// Sites priced in one step. More makes better steps, and slower ones.
const SAMPLE: usize = 50;
type Sample = heapless::Vec<Site, SAMPLE>;

/// The lists are cut again when the target has fallen by this share.
const RECUT_SHARE: Ratio = Ratio(1, 16);

/// An exchange, ordered best first: by its change in cost, then by how long ago its sites
/// last changed.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Swap {
    change: i64,
    opening_free_from: u64,
    closing_free_from: u64,
    opening: Site,
    closing: Site,
}

pub(crate) struct DeficitSearch<'a> {
    layout: Layout<'a>,
    deficits: Deficits<'a>,
    reach: Reach<'a>,
    #[cfg(feature = "std")]
    shortcuts: Shortcuts<'a>,
    target: Option<Radius>,
    random: Random,
    step: u64,
    /// For each site, the step from which it is no longer tabu.
    free_from: Vec<u64>,
    /// What the site being priced changes in the cost of closing each open one.
    corrections: Vec<i64>,
    _lease: Lease<'a>,
}

impl<'a> DeficitSearch<'a> {
    /// A search from `layout` for radii up to `target`.
    pub fn new(
        layout: Layout<'a>,
        target: Radius,
        random: Random,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        let (customers, sites) = (layout.customers(), layout.task.sites());
        let lease =
            layout.task.memory.lease(bytes::<(u64, i64)>(sites) + bytes::<Entry>(customers))?;
        let deficits = Deficits::new(&layout, budget)?;
        let reach = Reach {
            lists: Lists::of_sites(target, layout.task, budget)?,
            cut_at: target,
            scanned: Vec::with_capacity(customers),
        };
        let (free_from, corrections) = (vec![0; sites], vec![0; sites]);
        Ok(Self {
            // A budget too small for lists may be a device's, whose choices a desktop repeats.
            #[cfg(feature = "std")]
            shortcuts: reach
                .lists
                .as_ref()
                .map(|_| Shortcuts::new(layout.task))
                .unwrap_or_default(),
            layout,
            deficits,
            reach,
            target: None,
            random,
            step: 0,
            free_from,
            corrections,
            _lease: lease,
        })
    }

    /// Goes on from `plan`, which came from elsewhere. After a stop, the search is of no more use.
    pub fn adopt(&mut self, plan: &Plan, budget: &mut Budget<'_>) -> Result<(), Stop> {
        self.target = None;
        self.layout.load(plan.sites(), budget)
    }

    /// Takes up to `steps` steps towards a plan within `target`, which never rises between calls.
    pub fn search(
        &mut self,
        target: Radius,
        steps: u64,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Plan>, Stop> {
        self.reach.lower(target, budget);
        self.aim(target, budget);
        for _ in 0..steps {
            if self.deficits.uncovered.is_empty() {
                break;
            }
            budget.poll()?;
            #[cfg(feature = "std")]
            self.shortcuts.prepare(
                self.step,
                self.reach.lists.as_ref(),
                target,
                self.layout.task,
                budget,
            )?;
            self.take_step(budget);
            #[cfg(feature = "std")]
            self.aim(target, budget);
        }
        if !self.deficits.uncovered.is_empty() {
            return Ok(None);
        }
        #[cfg(feature = "std")]
        self.shortcuts.succeed(self.step);
        Ok(Some(self.layout.plan()))
    }

    /// Measures the deficits against `target`, or against a radius below it.
    fn aim(&mut self, target: Radius, budget: &mut Budget<'_>) {
        #[cfg(feature = "std")]
        let target = self.shortcuts.aim(target, self.step);
        if self.target.replace(target) != Some(target) {
            self.deficits.set_target(target, &self.layout, budget);
        }
    }

    fn take_step(&mut self, budget: &mut Budget<'_>) {
        self.step += 1;
        budget.statistics.swaps += 1;
        let customer = self.deficits.uncovered[self.random.below(self.deficits.uncovered.len())];
        let cost = self.deficits.cost;
        let candidates = self.candidates(customer, budget);
        if let Some(swap) = candidates.iter().filter_map(|&site| self.best_swap(site, budget)).min()
        {
            self.apply(swap, budget);
        }
        if self.deficits.cost >= cost {
            self.deficits.raise_weights(budget);
        }
    }

    /// A sample of the sites that lower the customer's deficit or, failing that, its α-distance.
    fn candidates(&mut self, customer: Customer, budget: &mut Budget<'_>) -> Sample {
        let helped_below = self.deficits.helped_below(customer);
        let last_serving = self.layout.nearest(customer)[self.layout.task.alpha - 1].distance;
        let nearer = last_serving.min(Distance(Distance::at_most(self.reach.cut_at.0).0 + 1));
        #[cfg(feature = "std")]
        if let Some(sample) = self.sample_list(customer, helped_below, budget) {
            return if sample.is_empty() {
                self.sample_list(customer, nearer, budget).unwrap_or(sample)
            } else {
                sample
            };
        }
        self.layout.read_row(customer, budget);
        let sample = self.sample_line(helped_below);
        if sample.is_empty() { self.sample_line(nearer) } else { sample }
    }

    /// A sample of the sites in the layout's line that are nearer than `below`.
    fn sample_line(&mut self, below: Distance) -> Sample {
        let sites = Site::all(self.free_from.len()).zip(&self.layout.line);
        let near = sites.filter(|&(_, &distance)| distance < below).map(|(site, _)| site);
        draw(
            near.filter(|&site| may_open(site, &self.layout, &self.free_from, self.step)),
            &mut self.random,
        )
    }

    /// As [`Self::sample_line`], from the customer's list if it has one.
    #[cfg(feature = "std")]
    fn sample_list(
        &mut self,
        customer: Customer,
        below: Distance,
        budget: &mut Budget<'_>,
    ) -> Option<Sample> {
        let (sites, instance) = (self.shortcuts.sites_of(customer)?, self.layout.task.instance);
        let count = sites.partition_point(|&site| instance.distance(customer, Site(site)) < below);
        budget.spend(2 * count + 32);
        let near = sites[..count].iter().map(|&site| Site(site));
        Some(draw(
            near.filter(|&site| may_open(site, &self.layout, &self.free_from, self.step)),
            &mut self.random,
        ))
    }

    fn best_swap(&mut self, opening: Site, budget: &mut Budget<'_>) -> Option<Swap> {
        let customers = self.reach.of(opening, &mut self.layout, budget);
        let corrections = &mut self.corrections;
        let saving =
            self.deficits.price(customers, |site, change| corrections[site.index()] += change);
        budget.spend(2 * customers.len() + self.layout.open().len());
        let has_move = self.layout.has_move_for(opening);
        let mut best = (i64::MAX, 0, None);
        for &site in self.layout.open() {
            let cost = self.deficits.closing_cost[site.index()]
                + core::mem::take(&mut corrections[site.index()]);
            if cost <= best.0 {
                let free_from = self.free_from[site.index()];
                if (cost, free_from) < (best.0, best.1)
                    && free_from <= self.step
                    && self.layout.may_close(site, has_move)
                {
                    best = (cost, free_from, Some(site));
                }
            }
        }
        let (cost, closing_free_from, closing) = best;
        let opening_free_from = self.free_from[opening.index()];
        closing.map(|closing| Swap {
            change: cost - saving,
            opening_free_from,
            closing_free_from,
            opening,
            closing,
        })
    }

    fn apply(&mut self, Swap { opening, closing, .. }: Swap, budget: &mut Budget<'_>) {
        let alpha = self.layout.task.alpha;
        self.layout.mark_open(opening);
        for &Entry { index, distance } in self.reach.of(opening, &mut self.layout, budget) {
            let customer = Customer(index);
            if distance < self.layout.nearest(customer)[alpha].distance {
                self.layout.offer(customer, Neighbour { distance, site: opening });
                self.deficits.update(customer, &self.layout, budget);
            }
        }
        self.layout.mark_closed(closing);
        for &Entry { index, .. } in self.reach.of(closing, &mut self.layout, budget) {
            let customer = Customer(index);
            if self.layout.lists(customer, closing) {
                #[cfg(feature = "std")]
                match self.shortcuts.sites_of(customer) {
                    Some(sites) => self.layout.refill_from(customer, sites, budget),
                    None => self.layout.refill(customer, budget),
                }
                #[cfg(not(feature = "std"))]
                self.layout.refill(customer, budget);
                self.deficits.update(customer, &self.layout, budget);
            }
        }
        for site in [opening, closing] {
            self.free_from[site.index()] = self.step + 2 + self.random.below(2) as u64;
        }
    }
}

#[inline]
fn may_open(site: Site, layout: &Layout<'_>, free_from: &[u64], step: u64) -> bool {
    layout.may_open(site) && free_from[site.index()] <= step
}

/// Reservoir sampling: each of `sites` is as likely to be drawn.
#[inline]
fn draw(sites: impl Iterator<Item = Site>, random: &mut Random) -> Sample {
    let mut sample = Sample::new();
    for (seen, site) in (1..).zip(sites) {
        if sample.push(site).is_err()
            && let Some(place) = sample.get_mut(random.below(seen))
        {
            *place = site;
        }
    }
    sample
}

/// For a search that is carried over to another sample of a large instance.
#[cfg(feature = "std")]
impl DeficitSearch<'_> {
    pub fn open(&self) -> &[Site] {
        self.layout.open()
    }

    pub fn weights(&self) -> impl Iterator<Item = u32> {
        self.deficits.weights()
    }

    /// Only before the first step.
    pub fn set_weights(&mut self, weights: impl Iterator<Item = u32>) {
        self.deficits.set_weights(weights);
    }
}

/// The customers of each site, out to the target or a little beyond.
struct Reach<'a> {
    lists: Option<Lists<'a>>,
    cut_at: Radius,
    scanned: Vec<Entry>,
}

impl Reach<'_> {
    fn lower(&mut self, target: Radius, budget: &mut Budget<'_>) {
        if target.0 < self.cut_at.0 - RECUT_SHARE.of(self.cut_at.0) {
            self.cut_at = target;
            if let Some(lists) = &mut self.lists {
                lists.cut(target, budget);
            }
        }
    }

    #[inline]
    fn of(&mut self, site: Site, layout: &mut Layout<'_>, budget: &mut Budget<'_>) -> &[Entry] {
        if let Some(lists) = &self.lists {
            return lists.get(site.index());
        }
        layout.read_column(site, budget);
        self.scanned.clear();
        self.scanned
            .extend(within(&layout.line[..layout.customers()], Distance::at_most(self.cut_at.0)));
        &self.scanned
    }
}
