//! Lowering the mean α-distance of a plan without raising its radius.
//!
//! With one site to choose, every candidate is [tried](replacement). Otherwise it is an iterated
//! local search: [swaps](costs) lower the mean until none does; a few forced swaps then leave that
//! plan, more swaps bring the customers back within the radius, and the better plan stays.
//!
//! With no limit on the radius, the same search serves as many customers as it can.

mod costs;
mod replacement;

use alloc::vec::Vec;

use super::Layout;
use crate::context::{Budget, Random, Task};
use crate::model::{Allowance, Needs, Plan, Problem, Radius, Site, Stop};
use costs::{Cost, Costs, Swap};

/// Rounds without a better plan that end the search, for each swap that there is.
const STALL_ROUNDS_PER_SWAP: usize = 6;

/// A round starts with up to this many forced swaps.
const MOST_FORCED: usize = 3;

/// Swaps that a round may take to bring everyone back within the radius.
const MOST_RECOVERY_SWAPS: usize = 12;

/// Up to this many pairs, a single replacement is exact whatever work that takes.
const EXACT_PAIRS: u64 = 1 << 28;

/// What a plan is judged by: first the customers beyond `radius`, then the mean.
#[derive(Clone, Copy)]
pub(crate) struct Standard<'a> {
    /// Only its demand is read.
    pub problem: &'a Problem,
    pub needs: &'a Needs,
    pub radius: Radius,
    /// With one, customers count by their weight, and only beyond what it allows.
    pub allowance: Option<&'a Allowance>,
}

/// Improves `plan`, which meets the side conditions, for about `work`. It stays a plan if stopped.
pub(crate) fn lower_mean(
    plan: &mut Plan,
    standard: Standard<'_>,
    task: &Task<'_>,
    seed: u64,
    work: u64,
    budget: &mut Budget<'_>,
) -> Result<(), Stop> {
    if !plan.sites().iter().any(|&site| task.is_free(site)) {
        return Ok(());
    }
    let only = only_free_site(plan, task);
    let is_exact = only.is_some() && task.customers() as u64 * task.sites() as u64 <= EXACT_PAIRS;
    budget.for_at_most(if is_exact { u64::MAX } else { work }, |budget| {
        if let Some(site) = only {
            return replacement::choose(plan, site, standard, task, budget);
        }
        let mut layout = Layout::new(task)?;
        for &site in plan.sites() {
            layout.open_site(site, budget);
            budget.poll()?;
        }
        let costs = Costs::new(layout, standard, budget)?;
        Search { best: costs.total(), costs, plan, random: Random::new(seed) }.run(budget)
    })
}

/// The site of `plan` that the conditions leave free, if there is just one.
pub(crate) fn only_free_site(plan: &Plan, task: &Task<'_>) -> Option<Site> {
    let mut free = plan.sites().iter().copied().filter(|&site| task.is_free(site));
    free.next().filter(|_| free.next().is_none())
}

struct Search<'a> {
    costs: Costs<'a>,
    /// The best plan so far, and its cost.
    plan: &'a mut Plan,
    best: Cost,
    random: Random,
}

impl Search<'_> {
    fn run(mut self, budget: &mut Budget<'_>) -> Result<(), Stop> {
        self.descend(budget)?;
        let layout = &self.costs.layout;
        let spare = Site::all(layout.task.sites()).filter(|&site| layout.may_open(site)).count();
        let free = layout.open().iter().filter(|&&site| layout.task.is_free(site)).count();
        let most = spare.saturating_mul(free).saturating_mul(STALL_ROUNDS_PER_SWAP);
        let mut stalled = 0;
        while stalled < most {
            let before = self.best;
            self.round(budget)?;
            stalled = if self.best < before { 0 } else { stalled + 1 };
        }
        Ok(())
    }

    fn round(&mut self, budget: &mut Budget<'_>) -> Result<(), Stop> {
        let mut recent = Vec::new();
        for _ in 0..=self.random.below(MOST_FORCED) {
            let swap = self.forced_swap(&recent, budget);
            self.apply(swap, &mut recent, budget);
        }
        for _ in 0..MOST_RECOVERY_SWAPS {
            if self.costs.total().beyond == 0 {
                break;
            }
            let swap = self.recovery_swap(&recent, budget)?;
            self.apply(swap, &mut recent, budget);
        }
        self.costs.relax(budget);
        if self.costs.total().beyond <= self.best.beyond && self.costs.layout.plan() != *self.plan {
            self.descend(budget)?;
        }
        self.costs.return_to(self.plan, budget);
        budget.poll()
    }

    /// Makes `swap`. The next one may not undo it.
    fn apply(&mut self, swap: Option<Swap>, recent: &mut Vec<Site>, budget: &mut Budget<'_>) {
        recent.clear();
        if let Some(swap) = swap {
            self.costs.apply(swap, budget);
            recent.extend([swap.opening, swap.closing]);
        }
    }

    /// Opens a random site, and closes a random one or the one that adds least to the mean.
    fn forced_swap(&mut self, recent: &[Site], budget: &mut Budget<'_>) -> Option<Swap> {
        let (layout, random) = (&self.costs.layout, &mut self.random);
        let mut spare = Site::all(layout.task.sites()).filter(|&site| layout.may_open(site));
        let opening = spare.nth(random.below(spare.clone().count()))?;
        budget.spend(2 * layout.task.sites());
        let is_random = random.below(4) == 0;
        let swaps =
            self.costs.swaps(opening, budget).filter(|swap| !recent.contains(&swap.closing));
        swaps.min_by_key(|swap| if is_random { random.next().into() } else { swap.change.sum })
    }

    /// The best swap that helps a random customer beyond the radius, which then counts for more.
    fn recovery_swap(
        &mut self,
        recent: &[Site],
        budget: &mut Budget<'_>,
    ) -> Result<Option<Swap>, Stop> {
        let mut best = None::<Swap>;
        for opening in self.costs.press_random_customer(&mut self.random, budget) {
            if !recent.contains(&opening) {
                let swaps = self.costs.swaps(opening, budget);
                let allowed = swaps.filter(|swap| !recent.contains(&swap.closing));
                best = best.into_iter().chain(allowed).min_by_key(|swap| swap.change);
                budget.poll()?;
            }
        }
        Ok(best)
    }

    /// Swaps until no single exchange lowers the cost.
    fn descend(&mut self, budget: &mut Budget<'_>) -> Result<(), Stop> {
        let sites = self.costs.layout.task.sites();
        let mut untried = sites;
        self.keep_if_best();
        for opening in Site::all(sites).cycle().skip(self.random.below(sites)) {
            if untried == 0 {
                break;
            }
            untried -= 1;
            if !self.costs.layout.may_open(opening) {
                continue;
            }
            let best = self.costs.swaps(opening, budget).min_by_key(|swap| swap.change);
            if let Some(swap) = best.filter(|swap| swap.change < Cost::default()) {
                self.costs.apply(swap, budget);
                self.keep_if_best();
                untried = sites;
            }
            budget.poll()?;
        }
        Ok(())
    }

    /// An equal plan takes the place of the best, so that the search does not stay in one place.
    fn keep_if_best(&mut self) {
        if self.costs.total() <= self.best {
            (self.best, *self.plan) = (self.costs.total(), self.costs.layout.plan());
        }
    }
}
