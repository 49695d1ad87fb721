//! Who works when in little memory: the cell search first, and then the LP, if it is linked.
//!
//! They do not take turns, since each wants all the memory and streams its proof.

use super::Found;
use crate::cells::CompactSearch;
use crate::context::{Run, Task};
use crate::model::{Radius, Stop};
use crate::proof_log::{Step, WholeProof};

/// With more sites to choose at will than this, the LP is nearly always quicker.
pub(super) const MOST_SITES_BEFORE_LP: usize = 6;

/// The cell search's work before the LP takes over.
pub(super) const WORK_BEFORE_LP: u64 = 1 << 24;

/// With a `target`, looks for a plan within it. Without, offers better plans until none is left.
pub(super) fn search_cells(target: Option<Radius>, task: &Task<'_>, run: &mut Run<'_>) -> Found {
    let radius = |run: &Run<'_>| target.or_else(|| run.incumbent.target(task.alpha));
    let Some(first) = radius(run) else { return Ok(None) };
    if task.freedom().is_none() {
        // In format 2, counting the sites is proof enough.
        run.log.record(Step::Bound(WholeProof::evident()));
        return Ok(None);
    } else if !CompactSearch::applies(task) {
        return Err(Stop::MemoryLimit);
    }
    let mut search = CompactSearch::new(task, first, &mut run.budget, &mut run.log)?;
    while let Some(radius) = radius(run) {
        match search.search(radius, &mut run.budget, &mut run.log)? {
            Some(plan) if target.is_none() => run.offer(&plan, task),
            found => return Ok(found),
        }
    }
    Ok(None)
}
