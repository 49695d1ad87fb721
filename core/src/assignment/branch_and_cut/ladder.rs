//! The values that a radius can take. A bound rises to the next of them.

use alloc::vec::Vec;

use super::reach::Reach;
use crate::memory::{Lease, bytes};
use crate::{Memory, Radius, Run, Stop};

/// So many rungs are too close together to be worth their memory.
const MAX_RUNGS: usize = 1 << 20;

pub(super) struct Ladder<'a> {
    /// Every α-distance from the lower bound to the target, ascending, if they are few enough.
    rungs: Option<(Vec<u64>, Lease<'a>)>,
    beyond: Radius,
}

impl<'a> Ladder<'a> {
    pub fn new(reach: &Reach<'_>, memory: &'a Memory, run: &mut Run<'_>) -> Result<Self, Stop> {
        let rungs = list_rungs(reach, run)?.and_then(|rungs| {
            let lease = memory.lease(bytes::<u64>(rungs.capacity())).ok()?;
            Some((rungs, lease))
        });
        Ok(Self { rungs, beyond: Radius(reach.target.0 + 1) })
    }

    /// The least radius that is at least `length`, or one beyond the target.
    pub fn round_up(&self, length: f64) -> Radius {
        let least = length.ceil() as u64;
        let Some((rungs, _)) = &self.rungs else { return Radius(least) };
        let rung = rungs.get(rungs.partition_point(|&rung| rung < least));
        rung.map_or(self.beyond, |&rung| Radius(rung))
    }
}

fn list_rungs(reach: &Reach<'_>, run: &mut Run<'_>) -> Result<Option<Vec<u64>>, Stop> {
    let mut rungs = Vec::new();
    for customer in reach.customers() {
        let sets = reach.sets(customer).filter(|_| rungs.len() < MAX_RUNGS);
        let Some(sets) = sets else { return Ok(None) };
        rungs.extend(sets.totals.iter().filter(|&&total| total >= run.lower_bound().0));
        run.spend(sets.totals.len() * reach.alpha);
        run.poll()?;
    }
    rungs.sort_unstable();
    rungs.dedup();
    rungs.shrink_to_fit();
    Ok(Some(rungs))
}
