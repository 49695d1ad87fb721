//! The weighting search on parts of a large point set, in rounds.
//!
//! It goes through up to three stages, each until it has nothing more to give:
//!
//! | Stage | When | A round searches |
//! |---|---|---|
//! | [`Windows`] | p is large | A few open sites that are close together |
//! | [`Samples`] | p is not very large | A sample of the customers and sites |
//! | Whole | A sample would be much of the instance | The instance, from where the last round ended |

mod part;
mod samples;
#[cfg(test)]
mod tests;
mod windows;

use alloc::sync::Arc;

use super::space::{Space, locate};
use crate::context::{Budget, Random, Task};
use crate::heuristic::{Layout, Weighting};
use crate::model::{Plan, Points, Radius, Stop};
use part::Parts;
use samples::Samples;
use windows::Windows;

/// Windows come first above this p.
const WINDOWS_ABOVE: usize = 128;

/// A round on a sample grows with p², and is not tried above this p.
const SAMPLES_UP_TO: usize = 512;

/// The whole instance is searched up to this many customers for each open site, and this many pairs.
const WHOLE_CUSTOMERS: usize = 160;
const WHOLE_PAIRS: u64 = 1 << 28;

/// The steps of a round on the whole instance, for each open site.
const WHOLE_STEPS: u64 = 160;

/// A plan, and its radius by the index.
type Scored = (Plan, Radius);

#[allow(clippy::large_enum_variant, reason = "a thread has one")]
enum Stage<'a> {
    Windows(Windows<'a>),
    Samples(Samples),
    Whole(Weighting<'a>),
}

pub(super) struct Sampling<'a> {
    parts: Parts<'a>,
    stage: Stage<'a>,
    /// The best plan known, and whether the stage has yet to go on from it.
    best: Scored,
    is_best_new: bool,
    may_search_whole: bool,
    /// Rounds since the radius fell. Those that repair a window do not count.
    pub idle_rounds: u32,
}

impl<'a> Sampling<'a> {
    pub fn new(space: Arc<Space>, points: &'a Points, task: &'a Task<'a>, seed: u64) -> Self {
        let parts = Parts { space, points, task, random: Random::new(seed) };
        let stage = match task.p > WINDOWS_ABOVE {
            true => Stage::Windows(Windows::new()),
            false => Stage::Samples(Samples::new(&parts)),
        };
        Self {
            parts,
            stage,
            best: (Plan::default(), Radius(u64::MAX)),
            is_best_new: false,
            may_search_whole: task.customers() <= WHOLE_CUSTOMERS * task.p
                && task.customers() as u64 * task.sites() as u64 <= WHOLE_PAIRS,
            idle_rounds: 0,
        }
    }

    /// Goes on from `plan` if it beats all that this search has seen.
    pub fn follow(&mut self, plan: &Plan, radius: Radius) {
        if radius < self.best.1 {
            (self.best, self.is_best_new, self.idle_rounds) = ((plan.clone(), radius), true, 0);
        }
    }

    /// Returns a better plan and its radius by the index, if the round finds one.
    pub fn round(&mut self, budget: &mut Budget<'_>) -> Result<Option<Scored>, Stop> {
        self.advance(budget)?;
        if self.is_best_new {
            self.adopt_best(budget)?;
        }
        self.idle_rounds = self.idle_rounds.saturating_add(1);
        let Self { parts, best, .. } = self;
        let found = match &mut self.stage {
            Stage::Windows(windows) => {
                let found = windows.round(best, parts, budget)?;
                self.idle_rounds -= u32::from(windows.is_gaining());
                found
            }
            Stage::Samples(samples) => samples.round(best.1, parts, budget)?,
            Stage::Whole(search) => whole_round(search, best.1, parts, budget)?,
        };
        let better = found.filter(|&(_, radius)| radius < self.best.1);
        if let Some(better) = &better {
            (self.best, self.idle_rounds) = (better.clone(), 0);
        }
        Ok(better)
    }

    fn adopt_best(&mut self, budget: &mut Budget<'_>) -> Result<(), Stop> {
        match &mut self.stage {
            Stage::Windows(windows) => windows.restart(),
            Stage::Samples(samples) => samples.plan = self.best.0.clone(),
            Stage::Whole(search) => search.adopt(&self.best.0, budget)?,
        }
        self.is_best_new = false;
        Ok(())
    }

    /// Enters the next stage if that is due.
    fn advance(&mut self, budget: &mut Budget<'_>) -> Result<(), Stop> {
        let is_spent = match &self.stage {
            Stage::Windows(windows) => windows.is_spent(),
            Stage::Samples(samples) => samples.is_spent(),
            Stage::Whole(_) => false,
        };
        if is_spent && self.may_search_whole {
            match self.search_whole(budget) {
                Ok(search) => (self.stage, self.idle_rounds) = (Stage::Whole(search), 0),
                Err(Stop::MemoryLimit) => self.may_search_whole = false,
                Err(stop) => return Err(stop),
            }
        } else if is_spent
            && matches!(self.stage, Stage::Windows(_))
            && self.parts.task.p <= SAMPLES_UP_TO
        {
            (self.stage, self.is_best_new) = (Stage::Samples(Samples::new(&self.parts)), true);
        }
        Ok(())
    }

    fn search_whole(&mut self, budget: &mut Budget<'_>) -> Result<Weighting<'a>, Stop> {
        let mut layout = Layout::new(self.parts.task)?;
        layout.load(self.best.0.sites(), budget)?;
        Weighting::new(layout, self.best.1, Random::new(self.parts.random.next()), budget)
    }
}

fn whole_round(
    search: &mut Weighting<'_>,
    radius: Radius,
    parts: &Parts<'_>,
    budget: &mut Budget<'_>,
) -> Result<Option<Scored>, Stop> {
    let (target, steps) = (Radius(radius.0.saturating_sub(1)), WHOLE_STEPS * parts.task.p as u64);
    let Some(plan) = search.search(target, steps, budget)? else { return Ok(None) };
    let radius = parts.space.radius(&locate(plan.sites(), parts.points), budget)?;
    Ok(Some((plan, radius)))
}

/// The largest radius that is more than `share` below `radius`.
fn below(radius: Radius, share: f64) -> Radius {
    Radius(radius.0.saturating_sub(1 + (radius.0 as f64 * share) as u64))
}
