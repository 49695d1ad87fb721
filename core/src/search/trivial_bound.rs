//! The trivial bound: no customer does better than with its α nearest usable sites.

use alloc::vec::Vec;

use crate::context::{Run, Task};
use crate::model::{Customer, Radius, Stop, wide_sum};
use crate::proof_log::Step;

/// Raises the lower bound to the trivial one, or finds that a customer cannot be served.
pub(crate) fn apply_trivial_bound(task: &Task<'_>, run: &mut Run<'_>) -> Result<(), Stop> {
    let (mut largest, mut worst, mut next) = (0, Customer(0), Customer(0));
    // Only a certificate needs the worst customer's sites.
    let mut its_sites = run.log.encoder().map(|_| Vec::with_capacity(task.alpha));
    let scanned = task.visit_nearest_usable(&mut run.budget, &mut |nearest| {
        if wide_sum(nearest) > largest {
            (largest, worst) = (wide_sum(nearest), next);
            if let Some(sites) = &mut its_sites {
                sites.clear();
                sites.extend(
                    nearest.iter().filter(|near| near.distance.is_route()).map(|near| near.site),
                );
            }
        }
        next.0 += 1;
    });
    run.log.record(Step::TrivialBound(worst, its_sites.as_deref(), task.instance));
    // Any customers give a bound, so a stopped scan counts too.
    match Radius::from_wide(largest) {
        Some(bound) => run.raise_bound(bound),
        None => run.close_gap(),
    }
    scanned
}
