//! The paper's starting heuristic and primal heuristic, each followed by its local search.

use super::Setting;
use super::cut::Point;
use super::region::Region;
use super::search::Search;
use crate::context::{Random, Run, Task};
use crate::heuristic::{Layout, greedy, swap_search};
use crate::model::Stop;

/// The paper's `numStartHeurRuns`.
const STARTS: usize = 10;

pub(super) fn start(task: &Task<'_>, random: &mut Random, run: &mut Run<'_>) -> Result<(), Stop> {
    let mut layout = Layout::new(task)?;
    (0..STARTS).try_for_each(|_| {
        greedy(&mut layout, task.start(None), random, &mut run.budget)?;
        improve(&mut layout, run)
    })
}

impl Search<'_, '_> {
    /// Opens the sites of largest y. The plain setting takes only what is whole already.
    pub fn round(&mut self, region: &Region, point: &Point) -> Result<(), Stop> {
        let plan = region.round(self.task, |site| point.y[site.index()]);
        if self.setting >= Setting::Heuristics {
            let mut layout = Layout::new(self.task)?;
            layout.load(plan.sites(), &mut self.run.budget)?;
            improve(&mut layout, self.run)?;
        } else if point.is_whole() {
            self.run.offer(&plan, self.task);
        }
        Ok(())
    }
}

fn improve(layout: &mut Layout<'_>, run: &mut Run<'_>) -> Result<(), Stop> {
    let searched = swap_search(layout, &mut run.budget);
    if run.incumbent.radius().is_none_or(|best| layout.worst().1 < best.0) {
        run.offer(&layout.plan(), layout.task);
    }
    searched
}
