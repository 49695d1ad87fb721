//! A worker thread, which refutes the subtrees that it is given.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::marker::PhantomData;

use super::SLICE;
use super::queue::WorkQueue;
use crate::context::{Budget, Job, Part, Task, Verdict};
use crate::cover::simplex::Real;
use crate::cover::tree::Tree;
use crate::cover::{Extras, Prover};
use crate::model::{Radius, Stop};
use crate::proof_log::{Encoder, Lane, ProofLog};

pub(super) struct TreeJob<F> {
    pub queue: WorkQueue,
    /// What the main thread's tree was built with.
    pub first_radius: Radius,
    pub extras: Option<Extras>,
    pub memory: u64,
    pub certifies: bool,
    pub precision: PhantomData<fn() -> F>,
}

impl<F: Real> Job for TreeJob<F> {
    fn is_cancelled(&self) -> bool {
        self.queue.is_closed()
    }

    fn join<'a>(
        self: Arc<Self>,
        worker: u8,
        task: &'a Task<'a>,
        budget: &mut Budget<'_>,
    ) -> Result<Box<dyn Part + 'a>, Stop> {
        // A smaller tree could not take over the others' states.
        if task.memory.available() < self.memory {
            return Err(Stop::MemoryLimit);
        }
        let build = || Tree::unstarted(task, self.first_radius, self.extras, budget);
        let (tree, lane) = (task.memory.with_at_most(self.memory, build)?, Lane(worker));
        self.queue.lock().join(lane);
        Ok(Box::new(Worker {
            job: self,
            lane,
            tree,
            encoder: Encoder::default(),
            status: Status::Idle,
        }))
    }
}

#[derive(Clone, Copy)]
enum Status {
    Idle,
    Busy,
    /// It has found a plan within this radius, and waits for a lower one.
    Found(Radius),
}

struct Worker<'a, F> {
    job: Arc<TreeJob<F>>,
    lane: Lane,
    tree: Tree<'a, F>,
    encoder: Encoder,
    status: Status,
}

impl<F: Real> Part for Worker<'_, F> {
    fn step(&mut self, budget: &mut Budget<'_>) -> Result<bool, Stop> {
        let Self { job, lane, tree, encoder, status } = self;
        let log = &mut ProofLog(job.certifies.then_some(encoder));
        let mut state = job.queue.lock();
        let has_work = match *status {
            Status::Idle => state.receive(*lane, tree, budget, log),
            Status::Busy => true,
            Status::Found(radius) => state.radius < radius,
        };
        if !has_work {
            return Ok(false);
        }
        let radius = state.radius;
        drop(state);
        let verdict = tree.search(radius, SLICE, budget, log);

        let mut state = job.queue.lock();
        let verdict = verdict.inspect_err(|&stop| state.failure = Some(stop))?;
        if !matches!(verdict, Verdict::Refuted) {
            state.serve_idle(tree, log);
        }
        if let Some(encoder) = log.encoder() {
            encoder.drain_into(&mut state.steps, *lane);
        }
        state.count_refuted(tree);
        *status = match verdict {
            Verdict::Paused => Status::Busy,
            Verdict::Refuted => {
                state.finish(*lane);
                Status::Idle
            }
            Verdict::Found(plan) => {
                state.plans.push(plan);
                Status::Found(radius)
            }
        };
        Ok(true)
    }
}
