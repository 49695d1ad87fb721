//! A thread that works on the parts it is given.

use core::ops::ControlFlow;

use super::SLICE;
use super::board::Board;
use crate::certify::{Lane, Scribe};
use crate::conditions::{Blueprint, Conditions};
use crate::cover::simplex::Real;
use crate::cover::tree::Tree;
use crate::cover::{Prover, Verdict, cuts};
use crate::{Instance, Memory, Progress, Radius, Run, Settings, Stop};

/// How the leader's tree was made. The same memory and radius give a helper's the same sizes.
pub(super) struct Brief {
    conditions: Blueprint,
    memory: u64,
    radius: Radius,
    find_cuts: Option<cuts::Find>,
    certifies: bool,
}

impl Brief {
    pub fn new(
        conditions: &Conditions<'_>,
        radius: Radius,
        find_cuts: Option<cuts::Find>,
        certifies: bool,
    ) -> Self {
        let memory = conditions.memory.available();
        Self { conditions: conditions.blueprint(), memory, radius, find_cuts, certifies }
    }

    pub fn alpha(&self) -> usize {
        self.conditions.alpha
    }
}

/// Tells the leader when a helper leaves, even in a panic, so that it never waits in vain.
struct Leaving<'b>(&'b Board, Stop);

impl Drop for Leaving<'_> {
    fn drop(&mut self) {
        self.0.lock().failure = Some(self.1);
    }
}

/// Works until the board closes.
pub(super) fn serve<F: Real>(lane: Lane, board: &Board, brief: &Brief, instance: &dyn Instance) {
    let mut leaving = Leaving(board, Stop::Observer);
    let (memory, mut scribe) = (Memory::new(brief.memory), Scribe::default());
    let mut observer = |_: &Progress<'_>| {
        if board.is_closed() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let mut run = Run::new(instance, &memory, &Settings::default(), &mut observer);
    if brief.certifies {
        run.recorder = Some(&mut scribe);
    }
    let conditions = brief.conditions.build(&memory);
    let served = Tree::<F>::new(&conditions, brief.radius, brief.find_cuts, &mut run).and_then(
        |mut tree| {
            run.statistics.nodes = 0;
            let mut state = board.lock();
            state.statistics.peak_memory += memory.peak();
            state.join(lane);
            drop(state);
            while let Some(mut state) = board.wait_until(|state| state.has_part_for(lane)) {
                state.collect_part(lane, &mut tree, &mut run);
                drop(state);
                refute(lane, board, &mut tree, &mut run)?;
            }
            Ok(())
        },
    );
    leaving.1 = served.err().unwrap_or(Stop::Observer);
}

/// Works on one part to its end.
fn refute<F: Real>(
    lane: Lane,
    board: &Board,
    tree: &mut Tree<'_, F>,
    run: &mut Run<'_>,
) -> Result<(), Stop> {
    let mut radius = tree.radius();
    loop {
        let verdict = tree.search(radius, SLICE, run)?;
        let mut state = board.lock();
        if !matches!(verdict, Verdict::Refuted) {
            board.share(&mut state, tree, run);
        }
        if let Some(scribe) = run.scribe() {
            scribe.drain_into(&mut state.log, lane);
        }
        run.hand_in(&mut state.statistics);
        state.count_refuted(tree);
        radius = match verdict {
            Verdict::Paused => state.radius,
            Verdict::Refuted => {
                state.finish(lane);
                board.wake_all();
                return Ok(());
            }
            Verdict::Found(plan) => {
                state.plans.push(plan);
                drop(state);
                board.wait_until(|state| state.radius < radius).ok_or(Stop::Observer)?.radius
            }
        };
    }
}
