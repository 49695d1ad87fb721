//! The weighting search for α = 1, where a plan within the target is a set cover.
//!
//! Each step picks a random uncovered customer, and makes the best swap that covers it and is not
//! tabu. If the uncovered weight does not fall, the weight of every uncovered customer rises. This
//! is the vertex weighting tabu search of Zhang, Lü, Su and others. It reads only lists of who covers
//! whom, and the [`Coverage`] keeps the prices up to date.
//!
//! The lists hold no excluded site, and a site closes only if the side conditions let it. So every
//! plan on the way meets them.

mod coverage;
#[cfg(test)]
mod tests;

use alloc::vec;
use alloc::vec::Vec;

use super::Layout;
use crate::context::{Budget, Lease, Random, Task, bytes};
use crate::model::{Customer, Distance, Plan, Radius, Site, Stop};
pub(super) use coverage::Coverage;

/// Without a table: the most sites that a step prices.
const SAMPLE: usize = 50;

/// With one: every slot is priced if there are at most this many. Otherwise only those are that
/// share customers with one of a few random candidates.
const FEW_SLOTS: usize = 24;
const PROBES: usize = 5;

/// An exchange, ordered best first: by its change in the uncovered weight, then by how long ago its
/// sites last changed.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Swap {
    change: i32,
    opening_free_from: u64,
    closing_free_from: u64,
    opening: Site,
    slot: usize,
}

pub(crate) struct CoverSearch<'a> {
    coverage: Coverage<'a>,
    /// Whether the coverage has followed the last change of plan or weights from outside.
    is_loaded: bool,
    rules: Rules<'a>,
    shortlist: Shortlist,
    random: Random,
    _lease: Lease<'a>,
}

impl<'a> CoverSearch<'a> {
    /// A search from `layout`, whose memory it frees first.
    pub fn new(
        mut coverage: Coverage<'a>,
        layout: Layout<'a>,
        random: Random,
    ) -> Result<Self, Stop> {
        let (task, staying) = (layout.task, layout.task.staying(layout.open()));
        coverage.set_open(layout.open());
        drop(layout);
        // The cheapest slot may be listed twice.
        let accounts = coverage.open().len() + 2;
        Ok(Self {
            _lease: task.memory.lease(bytes::<u64>(task.sites()) + bytes::<[u32; 2]>(accounts))?,
            coverage,
            is_loaded: false,
            rules: Rules { task, step: 0, free_from: vec![0; task.sites()], staying },
            shortlist: Shortlist {
                accounts: Vec::with_capacity(accounts),
                sums: vec![0; accounts],
            },
            random,
        })
    }

    pub fn adopt(&mut self, open: &[Site]) {
        self.coverage.set_open(open);
        self.rules.staying = self.rules.task.staying(self.coverage.open());
        self.is_loaded = false;
    }

    pub fn open(&self) -> &[Site] {
        self.coverage.open()
    }

    pub fn weights(&self) -> impl Iterator<Item = u32> {
        self.coverage.weights()
    }

    pub fn set_weights(&mut self, weights: impl Iterator<Item = u32>) {
        self.coverage.set_weights(weights);
        self.is_loaded = false;
    }

    /// Takes up to `steps` steps towards a plan within `target`, which never rises between calls.
    pub fn search(
        &mut self,
        target: Radius,
        steps: u64,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Plan>, Stop> {
        if !core::mem::replace(&mut self.is_loaded, true) {
            self.coverage.load(budget);
        }
        self.coverage.lower(Distance::at_most(target.0), budget)?;
        for _ in 0..steps {
            if self.coverage.uncovered().is_empty() {
                break;
            }
            budget.poll()?;
            self.take_step(budget);
        }
        Ok(self.coverage.uncovered().is_empty().then(|| Plan::from_distinct(self.open().to_vec())))
    }

    fn take_step(&mut self, budget: &mut Budget<'_>) {
        self.rules.step += 1;
        budget.statistics.swaps += 1;
        let swap = self.best_swap(budget);
        if let Some(Swap { opening, slot, .. }) = swap {
            let closing = self.coverage.swap(opening, slot, budget);
            self.rules.record(opening, closing, &mut self.random);
        }
        if swap.is_none_or(|swap| swap.change >= 0) {
            self.coverage.raise_weights(budget);
        }
    }

    fn best_swap(&mut self, budget: &mut Budget<'_>) -> Option<Swap> {
        let uncovered = self.coverage.uncovered();
        let customer = uncovered[self.random.below(uncovered.len())];
        let cheapest = self.cheapest_slots(budget);
        if self.coverage.has_table() {
            self.best_by_table(customer, cheapest, budget)
        } else {
            self.best_by_scan(customer, cheapest, budget)
        }
    }

    /// The slots that are best to give up far from the new site: for any new site, and for a
    /// current one if the move limit makes a difference.
    fn cheapest_slots(&self, budget: &mut Budget<'_>) -> [Option<usize>; 2] {
        let (rules, open) = (&self.rules, self.coverage.open());
        let mut cheapest = |has_move| {
            let mut best = (i32::MAX, 0, None);
            for (slot, &loss) in self.coverage.losses().iter().enumerate() {
                if loss <= best.0 {
                    let free_from = rules.free_from[open[slot].index()];
                    if (loss, free_from) < (best.0, best.1) && rules.may_close(open[slot], has_move)
                    {
                        best = (loss, free_from, Some(slot));
                    }
                }
            }
            budget.spend(open.len() / 2 + 32);
            best.2
        };
        let has_move = rules.has_move_for_any();
        let is_limited = !has_move && rules.staying > 0;
        [cheapest(has_move), if is_limited { cheapest(true) } else { None }]
    }

    fn best_by_table(
        &mut self,
        customer: Customer,
        cheapest: [Option<usize>; 2],
        budget: &mut Budget<'_>,
    ) -> Option<Swap> {
        self.shortlist_near(customer, budget);
        let Self { coverage, rules, shortlist, .. } = self;
        cheapest.into_iter().flatten().for_each(|slot| shortlist.mark(slot));
        let (candidates, mut best) = (coverage.sites_of(customer), None::<Swap>);
        let gains = coverage.covered_of(coverage.uncovered_account());
        let mut least = i32::MAX;
        for (slot, _) in shortlist.drain() {
            let may_close = |&&closing: &&Site| rules.may_close(closing, true);
            let Some(&closing) = coverage.open().get(slot).filter(may_close) else { continue };
            let (loss, retained) = (coverage.losses()[slot], coverage.covered_of(slot));
            for &opening in candidates {
                let change = loss - retained[opening as usize] - gains[opening as usize];
                if change <= least && rules.improve(&mut best, change, Site(opening), closing, slot)
                {
                    least = change;
                }
            }
            budget.spend(candidates.len() / 2 + 16);
        }
        best
    }

    /// Shortlists slots that share customers with the sites that cover `customer`.
    fn shortlist_near(&mut self, customer: Customer, budget: &mut Budget<'_>) {
        let Self { coverage, shortlist, random, .. } = self;
        if coverage.open().len() <= FEW_SLOTS {
            return (0..coverage.open().len()).for_each(|slot| shortlist.mark(slot));
        }
        let candidates = coverage.sites_of(customer);
        for _ in 0..PROBES.min(candidates.len()) {
            let probe = Site(candidates[random.below(candidates.len())]);
            coverage.visit_accounts(probe, budget, |account, _| shortlist.mark(account));
        }
    }

    fn best_by_scan(
        &mut self,
        customer: Customer,
        cheapest: [Option<usize>; 2],
        budget: &mut Budget<'_>,
    ) -> Option<Swap> {
        let Self { coverage, rules, shortlist, random, .. } = self;
        let (candidates, mut best) = (coverage.sites_of(customer), None::<Swap>);
        let stride = candidates.len().div_ceil(SAMPLE).max(1);
        for &opening in candidates.iter().skip(random.below(stride)).step_by(stride) {
            let opening = Site(opening);
            coverage
                .visit_accounts(opening, budget, |account, weight| shortlist.add(account, weight));
            cheapest.into_iter().flatten().for_each(|slot| shortlist.add(slot, 0));
            let gain = shortlist.sums[coverage.uncovered_account()];
            for (slot, retained) in shortlist.drain() {
                let Some(&closing) = coverage.open().get(slot) else { continue };
                let change = coverage.losses()[slot] - retained - gain;
                if best.is_none_or(|best| change <= best.change) {
                    rules.improve(&mut best, change, opening, closing, slot);
                }
            }
            budget.spend(24);
        }
        best
    }
}

/// Which swaps the side conditions and the tabu rule allow.
struct Rules<'a> {
    task: &'a Task<'a>,
    step: u64,
    /// For each site, the step from which it is no longer tabu.
    free_from: Vec<u64>,
    /// How many open sites are under the move limit.
    staying: usize,
}

impl Rules<'_> {
    fn has_move_for_any(&self) -> bool {
        self.staying > self.task.must_stay
    }

    #[inline]
    fn may_close(&self, site: Site, has_move: bool) -> bool {
        self.free_from[site.index()] <= self.step
            && self.task.is_free(site)
            && (has_move || !self.task.is_current(site))
    }

    /// Makes a swap the `best` if it is allowed and better. Returns whether it did.
    #[inline]
    fn improve(
        &self,
        best: &mut Option<Swap>,
        change: i32,
        opening: Site,
        closing: Site,
        slot: usize,
    ) -> bool {
        let [opening_free_from, closing_free_from] =
            [opening, closing].map(|site| self.free_from[site.index()]);
        let swap = Swap { change, opening_free_from, closing_free_from, opening, slot };
        let is_better = best.is_none_or(|best| swap < best)
            && opening_free_from <= self.step
            && self.may_close(closing, self.has_move_for_any() || self.task.is_current(opening));
        if is_better {
            *best = Some(swap);
        }
        is_better
    }

    fn record(&mut self, opening: Site, closing: Site, random: &mut Random) {
        self.staying += usize::from(self.task.is_current(opening));
        self.staying -= usize::from(self.task.is_current(closing));
        for site in [opening, closing] {
            self.free_from[site.index()] = self.step + 2 + random.below(2) as u64;
        }
    }
}

/// A few accounts with a sum for each, which is emptied without a look at the others.
struct Shortlist {
    accounts: Vec<u32>,
    sums: Vec<i32>,
}

impl Shortlist {
    /// Only the last additions may have a `weight` of 0.
    #[inline]
    fn add(&mut self, account: usize, weight: i32) {
        if self.sums[account] == 0 {
            self.accounts.push(account as u32);
        }
        self.sums[account] += weight;
    }

    /// Lists an account whose sum does not matter.
    #[inline]
    fn mark(&mut self, account: usize) {
        if core::mem::replace(&mut self.sums[account], 1) == 0 {
            self.accounts.push(account as u32);
        }
    }

    #[inline]
    fn drain(&mut self) -> impl Iterator<Item = (usize, i32)> {
        let take =
            |account: u32| (account as usize, core::mem::take(&mut self.sums[account as usize]));
        self.accounts.drain(..).map(take)
    }
}
