//! Sharing the main thread's work among the search, the bound and the proof.

use super::accept::accept;
use super::packing::Packing;
use super::sampling::Sampling;
use super::space::Space;
use super::subset::Subset;
use super::workers::Workers;
use crate::context::{Incumbent, Run, Task};
use crate::model::{Method, Points, Ratio, Stop};
use crate::search::Strategy;

/// Rounds without a better plan after which the search counts as stalled.
const STALL_ROUNDS: u32 = 300;

/// Its work from then on, for each unit of the proof's.
const STALLED_SHARE: Ratio = Ratio(1, 16);

#[derive(Clone, Copy)]
enum Turn {
    Search,
    Bound,
    Proof,
}

pub(super) struct Scheduler<'a> {
    space: &'a Space,
    task: &'a Task<'a>,
    strategy: &'a Strategy<'a>,
    /// Each is `None` if the method leaves it out, or once it has run out of memory.
    search: Option<Sampling<'a>>,
    bound: Option<Packing<'a>>,
    proof: Option<Subset<'a>>,
    /// The work that each has had, by [`Turn`].
    work: [u64; 3],
}

impl<'a> Scheduler<'a> {
    pub fn new(
        space: &'a Space,
        points: &'a Points,
        task: &'a Task<'a>,
        strategy: &'a Strategy<'a>,
        incumbent: &Incumbent,
    ) -> Self {
        let proves = strategy.method != Method::Heuristic;
        let radius = incumbent.radius().filter(|_| proves);
        Self {
            space,
            task,
            strategy,
            search: Some(Sampling::new(space, points, task, strategy.seed)),
            bound: radius.and_then(|radius| Packing::new(space, task, radius).ok()),
            proof: proves.then(|| Subset::new(space, points, task)),
            work: [0; 3],
        }
    }

    pub fn minimise(mut self, workers: Option<&Workers>, run: &mut Run<'_>) -> Result<(), Stop> {
        let mut reason = Stop::Stalled;
        while run.incumbent.target(self.task.alpha).is_some() {
            let (turn, before) = (self.next().ok_or(reason)?, run.budget.work());
            match self.take(turn, run) {
                Err(Stop::MemoryLimit) => {
                    reason = Stop::MemoryLimit;
                    self.disable(turn);
                }
                taken => taken?,
            }
            self.work[turn as usize] += run.budget.work() - before;
            workers.map_or(Ok(()), |workers| workers.exchange(self.task, run))?;
        }
        Ok(())
    }

    /// The one that is furthest behind its share. A stalled search gets no turn without a proof.
    fn next(&self) -> Option<Turn> {
        if self.bound.as_ref().is_some_and(Packing::is_urgent) {
            return Some(Turn::Bound);
        }
        let [search, bound, proof] = self.work;
        let search = self.search.as_ref().and_then(|sampling| match sampling.idle_rounds {
            ..STALL_ROUNDS => Some(search),
            _ => self.proof.as_ref().map(|_| STALLED_SHARE.whole(search)),
        });
        let bound = self.bound.as_ref().filter(|packing| !packing.is_finished()).map(|_| bound);
        let proof = self.proof.as_ref().map(|subset| proof.saturating_add(subset.allowance));
        let turns = [(search, Turn::Search), (bound, Turn::Bound), (proof, Turn::Proof)];
        let due = turns.into_iter().filter_map(|(work, turn)| Some((work?, turn)));
        due.min_by_key(|&(work, _)| work).map(|(_, turn)| turn)
    }

    fn take(&mut self, turn: Turn, run: &mut Run<'_>) -> Result<(), Stop> {
        match (turn, &mut self.search, &mut self.bound, &mut self.proof) {
            (Turn::Search, Some(search), ..) => {
                if let Some((plan, radius)) = run.incumbent.plan().zip(run.incumbent.radius()) {
                    search.follow(&plan, radius);
                }
                let Some((plan, radius)) = search.round(&mut run.budget)? else { return Ok(()) };
                accept(&plan, radius, self.space.customers_in_order(), self.task, run)
            }
            (Turn::Bound, _, Some(bound), _) => bound.round(run),
            (Turn::Proof, .., Some(proof)) => proof.round(self.strategy, run),
            _ => Ok(()),
        }
    }

    fn disable(&mut self, turn: Turn) {
        match turn {
            Turn::Search => self.search = None,
            Turn::Bound => self.bound = None,
            Turn::Proof => self.proof = None,
        }
    }
}
