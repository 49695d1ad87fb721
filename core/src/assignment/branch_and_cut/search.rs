//! The state that the root and the tree share, and the order of the phases.

use alloc::vec::Vec;

use super::cut::Cut;
use super::ladder::Ladder;
use super::reach::Reach;
use super::region::Region;
use super::{Cuts, Setting, heuristics, tree};
use crate::conditions::Conditions;
use crate::floor::apply_trivial_bound;
use crate::random::Random;
use crate::{Problem, Radius, Run, Stop};

/// What is reported besides the solution.
#[derive(Default)]
pub(super) struct Record {
    pub root_bound: Option<Radius>,
    pub cuts: Cuts,
    pub failed_lps: u64,
}

pub(super) struct Search<'a, 'r> {
    pub problem: &'a Problem,
    pub conditions: &'a Conditions<'a>,
    pub setting: Setting,
    pub reach: Reach<'a>,
    pub ladder: Ladder<'a>,
    /// The root's cuts. They hold in every node, since the target only falls.
    pub pool: Vec<Cut>,
    pub random: Random,
    pub record: &'a mut Record,
    pub run: &'a mut Run<'r>,
}

pub(super) fn minimise(
    problem: &Problem,
    conditions: &Conditions<'_>,
    setting: Setting,
    seed: u64,
    record: &mut Record,
    run: &mut Run<'_>,
) -> Result<(), Stop> {
    let (region, mut random) = (Region::whole(conditions), Random::new(seed));
    if !region.has_plans(conditions) {
        run.settle();
        return Ok(());
    }
    if setting >= Setting::Heuristics {
        heuristics::start(conditions, &mut random, run)?;
    }
    apply_trivial_bound(conditions, run)?;
    let Some(target) = run.target(conditions.alpha) else {
        record.root_bound = run.radius();
        return Ok(());
    };
    let reach = Reach::new(conditions, setting >= Setting::Heuristics, target, run)?;
    let ladder = Ladder::new(&reach, conditions.memory, run)?;
    let pool = Vec::new();
    let mut search =
        Search { problem, conditions, setting, reach, ladder, pool, random, record, run };
    let lp = search.solve_root(&region)?;
    if search.run.radius().is_some() || !search.is_settled() {
        search.record.root_bound = Some(search.run.lower_bound());
    }
    tree::explore(&mut search, region, lp)
}

impl Search<'_, '_> {
    pub fn is_settled(&self) -> bool {
        self.run.target(self.conditions.alpha).is_none()
    }

    /// Whether no plan of radius `bound` or more is wanted.
    pub fn prunes(&self, bound: Radius) -> bool {
        self.run.target(self.conditions.alpha).is_none_or(|target| bound > target)
    }

    /// Records that every plan within the target has a radius of at least `bound`.
    pub fn raise_bound(&mut self, bound: Radius) {
        if self.prunes(bound) { self.run.settle() } else { self.run.raise_bound(bound) }
    }

    /// Follows the best plan's radius down, and tells whether it had fallen.
    pub fn follow_target(&mut self) -> bool {
        let target = self.run.target(self.conditions.alpha);
        target.is_some_and(|target| self.reach.lower_target(target))
    }
}
