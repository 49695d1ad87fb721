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

#[cfg(test)]
mod tests;

use alloc::sync::Arc;

use crate::conditions::Conditions;
use crate::solve::first_layout;
use crate::{Instance, Method, Points, Run, Settings, Stop};
use packing::Packing;
use sampling::Sampling;
use scouts::Scouts;
use space::Space;
use subset::Subset;

/// Up to this many pairs, the whole instance is solved at once. The unit tests come here with
/// instances that they can enumerate.
const FEW_PAIRS: u64 = if cfg!(test) { 0 } else { 4_000_000 };

/// Up to this many it still is, if an open site has so few customers that a subset would need them all.
const MANY_PAIRS: u64 = 1 << 28;
const FEW_CUSTOMERS_PER_SITE: usize = 32;

/// Rounds without a better plan after which the search counts as stalled.
const STAMINA: u32 = 300;

/// It then gets one part in this many of the proof's work.
const STALLED_PARTS: u64 = 16;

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
    let plan = match first_layout(conditions, settings, run) {
        Ok(Some(layout)) => layout.plan(),
        Ok(None) | Err(Stop::MemoryLimit) => conditions.pad(conditions.start()),
        Err(stop) => return Err(stop),
    };
    run.offer(plan, conditions.alpha);
    let _lease = conditions.memory.lease(Space::bytes(points))?;
    let space = Arc::new(Space::new(points, conditions, run)?);
    let scouts = Scouts::send(&space, conditions, settings, run);
    let ended = space.apply_trivial_bound(run).and_then(|()| {
        Turns::new(&space, points, conditions, settings, run).take(scouts.as_ref(), settings, run)
    });
    scouts.inspect(|scouts| scouts.exchange(conditions.alpha, run));
    ended
}

/// The three parts, each until it has nothing more to give, and the work that each has had.
struct Turns<'a> {
    alpha: usize,
    search: Option<Sampling<'a>>,
    bound: Option<Packing<'a>>,
    proof: Option<Subset<'a>>,
    work: [u64; 3],
}

impl<'a> Turns<'a> {
    fn new(
        space: &'a Space,
        points: &'a Points,
        conditions: &'a Conditions<'a>,
        settings: &Settings,
        run: &Run<'_>,
    ) -> Self {
        let proves = settings.method == Method::Cover;
        Self {
            alpha: conditions.alpha,
            search: Some(Sampling::new(space, points, conditions, settings.seed)),
            bound: run
                .radius()
                .filter(|_| proves)
                .and_then(|radius| Packing::new(space, conditions, radius).ok()),
            proof: proves.then(|| Subset::new(space, points, conditions)),
            work: [0; 3],
        }
    }

    fn take(
        mut self,
        scouts: Option<&Scouts>,
        settings: &Settings,
        run: &mut Run<'_>,
    ) -> Result<(), Stop> {
        let mut reason = Stop::Stalled;
        while run.target(self.alpha).is_some() {
            let (turn, before) = (self.next().ok_or(reason)?, run.work());
            match self.play(turn, settings, run) {
                Err(Stop::MemoryLimit) => {
                    reason = Stop::MemoryLimit;
                    self.retire(turn);
                }
                played => played?,
            }
            self.work[turn as usize] += run.work() - before;
            scouts.inspect(|scouts| scouts.exchange(self.alpha, run));
        }
        Ok(())
    }

    /// The part that is furthest behind its share. A stalled search gets little, and none once it is alone.
    fn next(&self) -> Option<Turn> {
        let [search, bound, proof] = self.work;
        let search = self.search.as_ref().and_then(|sampling| match sampling.idle_rounds {
            ..STAMINA => Some(search),
            _ => self.proof.as_ref().map(|_| search.saturating_mul(STALLED_PARTS)),
        });
        let bound = self.bound.as_ref().filter(|packing| !packing.is_spent()).map(|_| bound);
        let proof = self.proof.as_ref().map(|subset| proof.saturating_add(subset.allowance));
        let turns = [(search, Turn::Search), (bound, Turn::Bound), (proof, Turn::Proof)];
        let due = turns.into_iter().filter_map(|(work, turn)| Some((work?, turn)));
        due.min_by_key(|&(work, _)| work).map(|(_, turn)| turn)
    }

    fn play(&mut self, turn: Turn, settings: &Settings, run: &mut Run<'_>) -> Result<(), Stop> {
        match (turn, &mut self.search, &mut self.bound, &mut self.proof) {
            (Turn::Search, Some(search), ..) => {
                run.plan().zip(run.radius()).inspect(|&(plan, radius)| search.follow(plan, radius));
                search.round(run)?.into_iter().for_each(|(plan, _)| run.offer(plan, self.alpha));
                Ok(())
            }
            (Turn::Bound, _, Some(bound), _) => bound.round(run),
            (Turn::Proof, .., Some(proof)) => proof.round(settings, run),
            _ => Ok(()),
        }
    }

    fn retire(&mut self, turn: Turn) {
        match turn {
            Turn::Search => self.search = None,
            Turn::Bound => self.bound = None,
            Turn::Proof => self.proof = None,
        }
    }
}

#[derive(Clone, Copy)]
enum Turn {
    Search,
    Bound,
    Proof,
}
