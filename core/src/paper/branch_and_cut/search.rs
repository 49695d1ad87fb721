//! The state that the root and the tree share, and the order of the phases.

use alloc::vec::Vec;

use super::cut::Cut;
use super::radii::Radii;
use super::reach::Reach;
use super::region::Region;
use super::{Report, Setting, heuristics, tree};
use crate::context::{Random, Run, Task};
use crate::model::{Problem, Radius, Stop};
use crate::search::apply_trivial_bound;

pub(super) struct Search<'a, 'r> {
    pub problem: &'a Problem,
    pub task: &'a Task<'a>,
    pub setting: Setting,
    pub reach: Reach<'a>,
    pub radii: Radii<'a>,
    /// The root's cuts. They hold in every node, since the target only falls.
    pub pool: Vec<Cut>,
    pub random: Random,
    pub report: &'a mut Report,
    pub run: &'a mut Run<'r>,
}

pub(super) fn minimise(
    problem: &Problem,
    task: &Task<'_>,
    setting: Setting,
    seed: u64,
    report: &mut Report,
    run: &mut Run<'_>,
) -> Result<(), Stop> {
    let (region, mut random) = (Region::whole(task), Random::new(seed));
    if !region.has_plans(task) {
        run.close_gap();
        return Ok(());
    }
    if setting >= Setting::Heuristics {
        heuristics::start(task, &mut random, run)?;
    }
    apply_trivial_bound(task, run)?;
    let Some(target) = run.incumbent.target(task.alpha) else {
        report.root_bound = run.incumbent.radius();
        return Ok(());
    };
    let reach = Reach::new(task, setting >= Setting::Heuristics, target, &mut run.budget)?;
    let radii = Radii::new(&reach, task, run)?;
    let pool = Vec::new();
    let mut search = Search { problem, task, setting, reach, radii, pool, random, report, run };
    let lp = search.solve_root(&region)?;
    if search.run.incumbent.radius().is_some() || !search.is_gap_closed() {
        search.report.root_bound = Some(search.run.incumbent.lower_bound());
    }
    tree::explore(&mut search, region, lp)
}

impl Search<'_, '_> {
    pub fn is_gap_closed(&self) -> bool {
        self.run.incumbent.target(self.task.alpha).is_none()
    }

    /// Whether no plan of radius `bound` or more is wanted.
    pub fn prunes(&self, bound: Radius) -> bool {
        self.run.incumbent.target(self.task.alpha).is_none_or(|target| bound > target)
    }

    /// Records that every plan within the target has a radius of at least `bound`.
    pub fn raise_bound(&mut self, bound: Radius) {
        if self.prunes(bound) { self.run.close_gap() } else { self.run.raise_bound(bound) }
    }

    /// Follows the best plan's radius down, and tells whether it had fallen.
    pub fn follow_target(&mut self) -> bool {
        let target = self.run.incumbent.target(self.task.alpha);
        target.is_some_and(|target| self.reach.lower_target(target))
    }
}
