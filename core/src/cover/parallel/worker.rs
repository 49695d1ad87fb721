//! A worker thread, which refutes the subtrees that it is given.

use core::marker::PhantomData;

use super::SLICE;
use super::queue::WorkQueue;
use crate::context::{Budget, Job, Task};
use crate::cover::simplex::Real;
use crate::cover::tree::Tree;
use crate::cover::{Prover, Verdict, cuts};
use crate::model::{Radius, Stop};
use crate::proof_log::{Encoder, Lane, ProofLog};

pub(super) struct TreeJob<F> {
    pub queue: WorkQueue,
    pub first_radius: Radius,
    pub find_cuts: Option<cuts::Find>,
    pub certifies: bool,
    pub precision: PhantomData<fn() -> F>,
}

/// Reports a worker's end, even in a panic, so that the main thread never waits for it in vain.
struct ExitGuard<'q>(&'q WorkQueue, Stop);

impl Drop for ExitGuard<'_> {
    fn drop(&mut self) {
        self.0.lock().failure = Some(self.1);
    }
}

impl<F: Real> Job for TreeJob<F> {
    fn is_cancelled(&self) -> bool {
        self.queue.is_closed()
    }

    fn work(&self, worker: u8, task: &Task<'_>, budget: &mut Budget<'_>) {
        let mut guard = ExitGuard(&self.queue, Stop::Observer);
        let mut encoder = Encoder::default();
        let mut log = ProofLog(self.certifies.then_some(&mut encoder));
        guard.1 = self.serve(Lane(worker), task, budget, &mut log).err().unwrap_or(Stop::Observer);
    }
}

impl<F: Real> TreeJob<F> {
    /// Takes subtrees until the queue closes.
    fn serve(
        &self,
        lane: Lane,
        task: &Task<'_>,
        budget: &mut Budget<'_>,
        log: &mut ProofLog<'_>,
    ) -> Result<(), Stop> {
        let mut tree = Tree::<F>::new(task, self.first_radius, self.find_cuts, budget, log)?;
        // The main thread has counted the root.
        budget.statistics.nodes = 0;
        let mut state = self.queue.lock();
        state.statistics.peak_memory += task.memory.peak();
        state.join(lane);
        drop(state);
        while let Some(mut state) = self.queue.wait_until(|state| state.has_subtree_for(lane)) {
            state.receive(lane, &mut tree, budget, log);
            drop(state);
            self.refute(lane, &mut tree, budget, log)?;
        }
        Ok(())
    }

    /// Searches one subtree to its end. After finding a plan, it waits for the radius to fall.
    fn refute(
        &self,
        lane: Lane,
        tree: &mut Tree<'_, F>,
        budget: &mut Budget<'_>,
        log: &mut ProofLog<'_>,
    ) -> Result<(), Stop> {
        let (queue, mut radius) = (&self.queue, tree.radius());
        loop {
            let verdict = tree.search(radius, SLICE, budget, log)?;
            let mut state = queue.lock();
            if !matches!(verdict, Verdict::Refuted) {
                queue.serve_idle(&mut state, tree, log);
            }
            if let Some(encoder) = log.encoder() {
                encoder.drain_into(&mut state.steps, lane);
            }
            budget.move_counts_to(&mut state.statistics);
            state.count_refuted(tree);
            radius = match verdict {
                Verdict::Paused => state.radius,
                Verdict::Refuted => {
                    state.finish(lane);
                    queue.wake_all();
                    return Ok(());
                }
                Verdict::Found(plan) => {
                    state.plans.push(plan);
                    drop(state);
                    queue.wait_until(|state| state.radius < radius).ok_or(Stop::Observer)?.radius
                }
            };
        }
    }
}
