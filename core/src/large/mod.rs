//! Point sets with too many pairs to look at each.
//!
//! Three things take turns: a [search](sampling) for plans on samples, a [bound](packing) from
//! the LP, and the [branch-and-cut](subset) on a subset of the customers, which ends the run if it
//! can. Other threads [search](scouts) all the time.

mod discs;
mod index;
mod packing;
mod sampling;
mod scouts;
mod space;
mod subset;
mod turns;

#[cfg(test)]
mod tests;

use alloc::sync::Arc;

use crate::conditions::Conditions;
use crate::solve::first_layout;
use crate::{Instance, Method, Plan, Points, Radius, Run, Settings, Stop};
use scouts::Scouts;
use space::Space;
use subset::Subset;
use turns::Turns;

/// Up to this many pairs, the whole instance is solved at once. The unit tests come here with
/// instances that they can enumerate.
const FEW_PAIRS: u64 = if cfg!(test) { 0 } else { 4_000_000 };

/// Up to this many it still is, if an open site has so few customers that a subset would need them all.
const MANY_PAIRS: u64 = 1 << 28;
const FEW_CUSTOMERS_PER_SITE: usize = 32;

/// The points of an instance that is better solved here.
pub(crate) fn points_of<'a>(
    instance: &'a dyn Instance,
    conditions: &Conditions<'_>,
    settings: &Settings,
) -> Option<&'a Points> {
    let pairs = instance.customers() as u64 * instance.sites() as u64;
    let is_crowded = instance.customers() < FEW_CUSTOMERS_PER_SITE * conditions.p;
    let is_large = pairs > if is_crowded { MANY_PAIRS } else { FEW_PAIRS };
    instance.points().filter(|_| {
        is_large && settings.method != Method::TreeOnly && conditions.freedom().is_some()
    })
}

/// Lowers the radius until that is refuted. Some p sites must meet the side conditions.
pub(crate) fn minimise(
    points: &Points,
    conditions: &Conditions<'_>,
    settings: &Settings,
    run: &mut Run<'_>,
) -> Result<(), Stop> {
    match first_layout(conditions, settings, run) {
        Ok(Some(layout)) => run.record(&layout.plan(), Radius(layout.worst().1)),
        Ok(None) | Err(Stop::MemoryLimit) => {
            run.offer(conditions.pad(conditions.start()), conditions.alpha)
        }
        Err(stop) => return Err(stop),
    }
    let _lease = conditions.memory.lease(Space::bytes(points))?;
    let space = Arc::new(Space::new(points, conditions, run)?);
    let scouts = Scouts::send(&space, conditions, settings, run);
    let ended = space.apply_trivial_bound(run).and_then(|()| {
        Turns::new(&space, points, conditions, settings, run).take(scouts.as_ref(), settings, run)
    });
    scouts.inspect(|scouts| scouts.exchange(run));
    ended
}

/// A plan within `target`, from a `start` that meets the conditions, or `None` if there is none.
pub(crate) fn find_within(
    points: &Points,
    conditions: &Conditions<'_>,
    start: Plan,
    target: Radius,
    settings: &Settings,
    run: &mut Run<'_>,
) -> Result<Option<Plan>, Stop> {
    let _lease = conditions.memory.lease(Space::bytes(points))?;
    let space = Space::new(points, conditions, run)?;
    Subset::new(&space, points, conditions).find_within(start, target, settings, run)
}
