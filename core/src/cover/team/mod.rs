//! One tree on several threads.
//!
//! Each thread has an LP of its own and works depth first on its part. One that runs out waits on
//! the [`Board`], and the next to look there gives it a part. The caller's thread *leads*: it
//! works like the others, speaks for all to the observer and the certificate, and leaves now and
//! then to search for plans, while the helpers go on.

mod board;
mod helper;

use alloc::boxed::Box;
use alloc::sync::Arc;

use super::simplex::Real;
use super::tree::{KEEP_SHARE, Tree};
use super::{Prover, Verdict, cuts};
use crate::certify::Lane;
use crate::conditions::Conditions;
use crate::{Plan, Radius, Run, Stop};
use board::{Board, State};
use helper::Brief;

/// Work between looks at the board. Less hands parts over sooner, and takes the lock more often.
const SLICE: u64 = 1 << 17;

/// The work that a tree takes alone. Most end sooner, and a helper must first build its lists.
const SOLO_WORK: u64 = 1 << 24;

pub(super) struct Team<'a, F> {
    tree: Tree<'a, F>,
    brief: Arc<Brief>,
    radius: Radius,
    /// `None` until the helpers are called in.
    board: Option<Arc<Board>>,
    solo_work: u64,
    is_busy: bool,
}

impl<'a, F: Real> Team<'a, F> {
    pub fn new(
        conditions: &'a Conditions<'a>,
        radius: Radius,
        find_cuts: Option<cuts::Find>,
        run: &mut Run<'_>,
    ) -> Result<Self, Stop> {
        let brief = Arc::new(Brief::new(conditions, radius, find_cuts, run.recorder.is_some()));
        let tree = Tree::new(conditions, radius, find_cuts, run)?;
        Ok(Self { tree, brief, radius, board: None, solo_work: 0, is_busy: true })
    }

    fn work_alone(&mut self, run: &mut Run<'_>) -> Result<Verdict, Stop> {
        let before = run.work();
        let verdict = self.tree.search(self.radius, SLICE, run)?;
        self.solo_work += run.work() - before;
        if self.solo_work >= SOLO_WORK
            && let Some(crew) = run.crew
        {
            let board = self.board.insert(Arc::new(Board::new(self.radius)));
            for lane in (1..=crew.helpers).map(Lane) {
                let (board, brief) = (Arc::clone(board), Arc::clone(&self.brief));
                (crew.start)(Box::new(move |instance| {
                    helper::serve::<F>(lane, &board, &brief, instance)
                }));
            }
        }
        Ok(verdict)
    }

    fn work_along(&mut self, board: &Board, run: &mut Run<'_>) -> Result<Verdict, Stop> {
        let own = if self.is_busy {
            self.tree.search(self.radius, SLICE, run)?
        } else {
            board.wait_briefly();
            run.poll_idle().map(|()| Verdict::Paused)?
        };
        let mut state = board.lock();
        match own {
            Verdict::Found(_) => return Ok(own),
            Verdict::Refuted => {
                self.is_busy = false;
                state.finish(Lane::FIRST);
            }
            Verdict::Paused => {}
        }
        state.report_to(run, self.is_busy);
        if self.is_busy {
            board.share(&mut state, &mut self.tree, run);
        } else {
            self.is_busy = state.collect_part(Lane::FIRST, &mut self.tree, run);
        }
        self.verdict(&mut state, run)
    }

    fn verdict(&self, state: &mut State, run: &mut Run<'_>) -> Result<Verdict, Stop> {
        // A plan may be from before the radius fell.
        let is_within = |plan: &Plan| {
            run.score(plan, self.brief.alpha()).is_some_and(|radius| radius <= self.radius)
        };
        if let Some(plan) = state.plans.drain(..).find(is_within) {
            return Ok(Verdict::Found(plan));
        }
        state
            .failure
            .map_or(Ok(if state.is_done() { Verdict::Refuted } else { Verdict::Paused }), Err)
    }

    /// As on one thread, a tree that has hardly begun starts again.
    fn lower_radius(&mut self, radius: Radius, run: &mut Run<'_>) {
        self.radius = radius;
        let Some(board) = &self.board else { return };
        let refuted = board.lower_radius(radius, &mut self.tree);
        if self.tree.is_shared() && refuted < KEEP_SHARE {
            board.close();
            (self.board, self.solo_work, self.is_busy) = (None, 0, true);
            self.tree.restart(run);
        }
    }
}

impl<F: Real> Prover for Team<'_, F> {
    fn search(&mut self, radius: Radius, work: u64, run: &mut Run<'_>) -> Result<Verdict, Stop> {
        if radius != self.radius {
            self.lower_radius(radius, run);
        }
        let pause_at = run.work().saturating_add(work);
        while run.work() < pause_at {
            let verdict = match self.board.clone() {
                Some(board) => self.work_along(&board, run)?,
                None => self.work_alone(run)?,
            };
            if !matches!(verdict, Verdict::Paused) {
                return Ok(verdict);
            }
        }
        Ok(Verdict::Paused)
    }

    fn root_refutes(&mut self, radius: Radius, run: &mut Run<'_>) -> Result<bool, Stop> {
        self.tree.root_refutes(radius, run)
    }
}

impl<F> Drop for Team<'_, F> {
    fn drop(&mut self) {
        self.board.iter().for_each(|board| board.close());
    }
}
