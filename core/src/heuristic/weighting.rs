//! A weighting search for a plan within a target radius.
//!
//! Each step makes the best swap that helps one random customer with a deficit. When that does
//! not lower the cost, everyone still short weighs more, until the search leaves the local optimum.
//!
//! Swaps only tell the customers within the target. An open site beyond it can serve no one, so
//! it does no harm that the layout's lists go stale out there.

use alloc::vec;
use alloc::vec::Vec;

use super::Layout;
use super::deficits::Deficits;
use crate::lists::{Entry, Lists, within};
use crate::memory::{Lease, bytes};
use crate::random::Random;
use crate::score::Neighbour;
use crate::{Customer, Distance, Plan, Radius, Run, Site, Stop};

/// Sites priced in one step. More makes better steps, and slower ones.
const SAMPLE: usize = 50;

/// The lists are cut again when the target has fallen by one part in this many.
const RECUT_PARTS: u64 = 16;

/// An exchange, ordered best first: by its change in cost, then by how long its sites have rested.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Swap {
    change: i64,
    opening_free_from: u64,
    closing_free_from: u64,
    opening: Site,
    closing: Site,
}

pub(crate) struct Weighting<'a> {
    layout: Layout<'a>,
    deficits: Deficits<'a>,
    reach: Reach<'a>,
    target: Option<Radius>,
    random: Random,
    step: u64,
    /// For each site, the step from which it is no longer tabu.
    free_from: Vec<u64>,
    /// What the site being priced changes in the cost of closing each open one.
    corrections: Vec<i64>,
    _lease: Lease<'a>,
}

impl<'a> Weighting<'a> {
    /// A search from `layout` for radii up to `target`.
    pub fn new(
        layout: Layout<'a>,
        target: Radius,
        random: Random,
        run: &mut Run<'_>,
    ) -> Result<Self, Stop> {
        let (customers, sites) = (layout.customers(), layout.conditions.sites());
        let lease = layout
            .conditions
            .memory
            .lease(bytes::<(u64, i64)>(sites) + bytes::<Entry>(customers))?;
        let deficits = Deficits::new(&layout, run)?;
        let reach = Reach {
            lists: Lists::of_sites(target, layout.conditions.memory, run)?,
            cut_at: target,
            scanned: Vec::with_capacity(customers),
        };
        let (free_from, corrections) = (vec![0; sites], vec![0; sites]);
        Ok(Self {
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

    /// Goes on from `plan`, which came from elsewhere.
    pub fn adopt(&mut self, plan: &Plan, run: &mut Run<'_>) {
        self.layout.load(plan.sites(), run);
        self.target = None;
    }

    /// Takes up to `steps` steps towards a plan within `target`, which never rises between calls.
    pub fn search(
        &mut self,
        target: Radius,
        steps: u64,
        run: &mut Run<'_>,
    ) -> Result<Option<Plan>, Stop> {
        if self.target.replace(target) != Some(target) {
            self.reach.lower(target, run);
            self.deficits.aim(target, &self.layout, run);
        }
        for _ in 0..steps {
            if self.deficits.needy.is_empty() {
                break;
            }
            run.poll()?;
            self.take_step(run);
        }
        Ok(self.deficits.needy.is_empty().then(|| self.layout.plan()))
    }

    fn take_step(&mut self, run: &mut Run<'_>) {
        self.step += 1;
        run.statistics.swaps += 1;
        let customer = self.deficits.needy[self.random.below(self.deficits.needy.len())];
        let cost = self.deficits.cost;
        let candidates = self.candidates(customer, run);
        if let Some(swap) = candidates.iter().filter_map(|&site| self.best_swap(site, run)).min() {
            self.apply(swap, run);
        }
        if self.deficits.cost >= cost {
            self.deficits.raise_weights(run);
        }
    }

    /// A sample of the sites that lower the customer's deficit or, failing that, its α-distance.
    fn candidates(&mut self, customer: Customer, run: &mut Run<'_>) -> heapless::Vec<Site, SAMPLE> {
        self.layout.read_row(customer, run);
        let sample = self.sample(self.deficits.helped_below(customer));
        if !sample.is_empty() {
            return sample;
        }
        let last_serving = self.layout.nearest(customer)[self.layout.conditions.alpha - 1].distance;
        self.sample(last_serving.min(Distance(Distance::at_most(self.reach.cut_at.0).0 + 1)))
    }

    fn sample(&mut self, below: Distance) -> heapless::Vec<Site, SAMPLE> {
        let (mut sample, mut seen) = (heapless::Vec::new(), 0);
        for (site, &distance) in Site::all(self.free_from.len()).zip(&self.layout.line) {
            if distance < below
                && self.layout.may_open(site)
                && self.free_from[site.index()] <= self.step
            {
                seen += 1;
                if sample.push(site).is_err()
                    && let Some(place) = sample.get_mut(self.random.below(seen))
                {
                    *place = site;
                }
            }
        }
        sample
    }

    fn best_swap(&mut self, opening: Site, run: &mut Run<'_>) -> Option<Swap> {
        let customers = self.reach.of(opening, &mut self.layout, run);
        let corrections = &mut self.corrections;
        let saving =
            self.deficits.price(customers, |site, change| corrections[site.index()] += change);
        run.spend(2 * customers.len() + self.layout.open().len());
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

    fn apply(&mut self, Swap { opening, closing, .. }: Swap, run: &mut Run<'_>) {
        let alpha = self.layout.conditions.alpha;
        self.layout.mark_open(opening);
        for &Entry { index, distance } in self.reach.of(opening, &mut self.layout, run) {
            let customer = Customer(index);
            if distance < self.layout.nearest(customer)[alpha].distance {
                self.layout.offer(customer, Neighbour { distance, site: opening });
                self.deficits.update(customer, &self.layout, run);
            }
        }
        self.layout.mark_closed(closing);
        for &Entry { index, .. } in self.reach.of(closing, &mut self.layout, run) {
            let customer = Customer(index);
            if self.layout.lists(customer, closing) {
                self.layout.refill(customer, run);
                self.deficits.update(customer, &self.layout, run);
            }
        }
        for site in [opening, closing] {
            self.free_from[site.index()] = self.step + 2 + self.random.below(2) as u64;
        }
    }
}

/// For a search that is carried over to another sample of a large instance.
#[cfg(feature = "std")]
impl Weighting<'_> {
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
    fn lower(&mut self, target: Radius, run: &mut Run<'_>) {
        if target.0 < self.cut_at.0 - self.cut_at.0 / RECUT_PARTS {
            self.cut_at = target;
            if let Some(lists) = &mut self.lists {
                lists.cut(target, run);
            }
        }
    }

    #[inline]
    fn of(&mut self, site: Site, layout: &mut Layout<'_>, run: &mut Run<'_>) -> &[Entry] {
        if let Some(lists) = &self.lists {
            return lists.get(site.index());
        }
        layout.read_column(site, run);
        self.scanned.clear();
        self.scanned
            .extend(within(&layout.line[..layout.customers()], Distance::at_most(self.cut_at.0)));
        &self.scanned
    }
}
