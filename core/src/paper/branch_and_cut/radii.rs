//! The values that a radius can take. A bound rises to the next of them.

use alloc::vec::Vec;

use super::reach::Reach;
use crate::context::{Budget, Lease, Run, Task, bytes};
use crate::model::{Radius, Stop};

/// With more radii than this, rounding up to the next gains too little to be worth their memory.
const MAX_RADII: usize = 1 << 20;

pub(super) struct Radii<'a> {
    /// Every α-distance from the lower bound to the target, ascending, if they are few enough.
    radii: Option<(Vec<u64>, Lease<'a>)>,
    beyond: Radius,
}

impl<'a> Radii<'a> {
    pub fn new(reach: &Reach<'_>, task: &Task<'a>, run: &mut Run<'_>) -> Result<Self, Stop> {
        let radii =
            list_radii(reach, run.incumbent.lower_bound(), &mut run.budget)?.and_then(|radii| {
                let lease = task.memory.lease(bytes::<u64>(radii.capacity())).ok()?;
                Some((radii, lease))
            });
        Ok(Self { radii, beyond: Radius(reach.target.0 + 1) })
    }

    /// The least radius that is at least `length`, or one beyond the target.
    pub fn round_up(&self, length: f64) -> Radius {
        let least = length.ceil() as u64;
        let Some((radii, _)) = &self.radii else { return Radius(least) };
        let radius = radii.get(radii.partition_point(|&radius| radius < least));
        radius.map_or(self.beyond, |&radius| Radius(radius))
    }
}

fn list_radii(
    reach: &Reach<'_>,
    least: Radius,
    budget: &mut Budget<'_>,
) -> Result<Option<Vec<u64>>, Stop> {
    let mut radii = Vec::new();
    for customer in reach.customers() {
        let sets = reach.sets(customer).filter(|_| radii.len() < MAX_RADII);
        let Some(sets) = sets else { return Ok(None) };
        radii.extend(sets.totals.iter().filter(|&&total| total >= least.0));
        budget.spend(sets.totals.len() * reach.alpha);
        budget.poll()?;
    }
    radii.sort_unstable();
    radii.dedup();
    radii.shrink_to_fit();
    Ok(Some(radii))
}
