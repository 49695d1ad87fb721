//! The choice between the two weighting searches: the one for set covers if α = 1 and its lists fit
//! the memory, and otherwise the one on deficits.

use super::Layout;
use super::set_cover::{CoverSearch, Coverage};
use super::weighting::DeficitSearch;
use crate::context::{Budget, Random};
use crate::model::{Plan, Radius, Site, Stop};

#[allow(clippy::large_enum_variant, reason = "a run has one")]
pub(crate) enum Weighting<'a> {
    Cover(CoverSearch<'a>),
    Deficit(DeficitSearch<'a>),
}

impl<'a> Weighting<'a> {
    /// A search from `layout` for radii up to `target`.
    pub fn new(
        layout: Layout<'a>,
        target: Radius,
        random: Random,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        if layout.task.alpha == 1 {
            match Coverage::new(layout.task, layout.open().len(), target, budget) {
                Err(Stop::MemoryLimit) => {}
                coverage => return CoverSearch::new(coverage?, layout, random).map(Self::Cover),
            }
        }
        DeficitSearch::new(layout, target, random, budget).map(Self::Deficit)
    }

    /// Goes on from `plan`, which came from elsewhere. After a stop, the search is of no more use.
    pub fn adopt(&mut self, plan: &Plan, budget: &mut Budget<'_>) -> Result<(), Stop> {
        match self {
            Self::Cover(search) => search.adopt(plan.sites()),
            Self::Deficit(search) => search.adopt(plan, budget)?,
        }
        Ok(())
    }

    /// Takes up to `steps` steps towards a plan within `target`, which never rises between calls.
    pub fn search(
        &mut self,
        target: Radius,
        steps: u64,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Plan>, Stop> {
        match self {
            Self::Cover(search) => search.search(target, steps, budget),
            Self::Deficit(search) => search.search(target, steps, budget),
        }
    }

    pub fn open(&self) -> &[Site] {
        match self {
            Self::Cover(search) => search.open(),
            Self::Deficit(search) => search.open(),
        }
    }

    /// The customers' weights, to carry over to another sample of a large instance.
    pub fn weights(&self) -> impl Iterator<Item = u32> {
        let (cover, deficit) = match self {
            Self::Cover(search) => (Some(search.weights()), None),
            Self::Deficit(search) => (None, Some(search.weights())),
        };
        cover.into_iter().flatten().chain(deficit.into_iter().flatten())
    }

    /// Only before the first step.
    pub fn set_weights(&mut self, weights: impl Iterator<Item = u32>) {
        match self {
            Self::Cover(search) => search.set_weights(weights),
            Self::Deficit(search) => search.set_weights(weights),
        }
    }
}
