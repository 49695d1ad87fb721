//! Sharing the caller's thread among the search, the bound and the proof.

use super::packing::Packing;
use super::sampling::Sampling;
use super::scouts::Scouts;
use super::space::Space;
use super::subset::Subset;
use crate::conditions::Conditions;
use crate::{Method, Points, Run, Settings, Stop};

/// Rounds without a better plan after which the search counts as stalled.
const STAMINA: u32 = 300;

/// It then gets one part in this many of the proof's work.
const STALLED_PARTS: u64 = 16;

/// The three parts, each until it has nothing more to give, and the work that each has had.
pub(super) struct Turns<'a> {
    alpha: usize,
    search: Option<Sampling<'a>>,
    bound: Option<Packing<'a>>,
    proof: Option<Subset<'a>>,
    work: [u64; 3],
}

impl<'a> Turns<'a> {
    pub fn new(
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

    pub fn take(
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
            scouts.inspect(|scouts| scouts.exchange(run));
        }
        Ok(())
    }

    /// The part that is furthest behind its share. A stalled search gets little, and none once it is alone.
    fn next(&self) -> Option<Turn> {
        if self.bound.as_ref().is_some_and(Packing::is_urgent) {
            return Some(Turn::Bound);
        }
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
                search.round(run)?.into_iter().for_each(|(plan, radius)| run.record(&plan, radius));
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
