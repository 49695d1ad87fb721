//! One tree on several threads, by work stealing.
//!
//! Each thread has an LP of its own and searches its subtree depth first. A thread that runs out
//! of work joins the [`WorkQueue`], and the next busy thread to look there splits off a subtree for
//! it. The subtrees partition the tree, so the tree is refuted when all of them are.
//!
//! The main thread searches like the workers. It also passes their steps to the certificate.

mod queue;
mod worker;

use alloc::sync::Arc;
use core::marker::PhantomData;

use super::simplex::Real;
use super::tree::Tree;
use super::{Extras, Prover};
use crate::context::{Budget, Task, Threads, Verdict};
use crate::model::{Plan, Radius, Stop};
use crate::proof_log::{Lane, ProofLog};
use queue::{State, WorkQueue};
use worker::TreeJob;

/// Work between two looks at the queue. Less serves idle threads sooner, and locks more often.
const SLICE: u64 = 1 << 17;

/// The work that a tree takes before the workers start. Most trees end sooner, and a worker must
/// first build its neighbour lists.
const SOLO_WORK: u64 = 1 << 24;

pub(super) struct ParallelTree<'a, F> {
    tree: Tree<'a, F>,
    task: &'a Task<'a>,
    threads: Threads<'a>,
    /// What `tree` was built with. The same gives a worker's tree the same sizes.
    memory: u64,
    first_radius: Radius,
    extras: Option<Extras>,
    radius: Radius,
    /// `None` until the workers start.
    job: Option<Arc<TreeJob<F>>>,
    solo_work: u64,
    /// Whether the main thread has a subtree.
    is_busy: bool,
}

impl<'a, F: Real> ParallelTree<'a, F> {
    pub fn new(
        task: &'a Task<'a>,
        radius: Radius,
        extras: Option<Extras>,
        threads: Threads<'a>,
        budget: &mut Budget<'_>,
        log: &mut ProofLog<'_>,
    ) -> Result<Self, Stop> {
        Ok(Self {
            memory: task.memory.available(),
            tree: Tree::new(task, radius, extras, budget, log)?,
            task,
            threads,
            first_radius: radius,
            extras,
            radius,
            job: None,
            solo_work: 0,
            is_busy: true,
        })
    }

    fn search_alone(
        &mut self,
        budget: &mut Budget<'_>,
        log: &mut ProofLog<'_>,
    ) -> Result<Verdict, Stop> {
        let before = budget.work();
        let verdict = self.tree.search(self.radius, SLICE, budget, log)?;
        self.solo_work += budget.work() - before;
        if self.solo_work >= SOLO_WORK {
            let job = self.job.insert(Arc::new(TreeJob {
                queue: WorkQueue::new(self.radius),
                first_radius: self.first_radius,
                extras: self.extras,
                memory: self.memory,
                certifies: log.0.is_some(),
                precision: PhantomData,
            }));
            self.threads.assign(job);
        }
        Ok(verdict)
    }

    fn search_with_workers(
        &mut self,
        queue: &WorkQueue,
        budget: &mut Budget<'_>,
        log: &mut ProofLog<'_>,
    ) -> Result<Verdict, Stop> {
        let own = if self.is_busy {
            self.tree.search(self.radius, SLICE, budget, log)?
        } else {
            self.threads.wait(budget).map(|()| Verdict::Paused)?
        };
        self.threads.collect(budget)?;
        let mut state = queue.lock();
        match own {
            Verdict::Found(_) => return Ok(own),
            Verdict::Refuted => {
                self.is_busy = false;
                state.finish(Lane::FIRST);
            }
            Verdict::Paused => {}
        }
        if let Some(encoder) = log.encoder() {
            encoder.splice(&mut state.steps, self.is_busy);
        }
        if self.is_busy {
            state.serve_idle(&mut self.tree, log);
        } else {
            self.is_busy = state.receive(Lane::FIRST, &mut self.tree, budget, log);
        }
        self.verdict(&mut state, budget)
    }

    fn verdict(&self, state: &mut State, budget: &mut Budget<'_>) -> Result<Verdict, Stop> {
        // A plan may be from before the radius fell.
        let is_within =
            |plan: &Plan| self.task.score(plan, budget).is_some_and(|radius| radius <= self.radius);
        if let Some(plan) = state.plans.drain(..).find(is_within) {
            return Ok(Verdict::Found(plan));
        }
        state
            .failure
            .map_or(Ok(if state.is_done() { Verdict::Refuted } else { Verdict::Paused }), Err)
    }

    /// As on one thread, a tree that has hardly begun starts again.
    fn lower_radius(&mut self, radius: Radius) {
        self.radius = radius;
        let Some(job) = &self.job else { return };
        let refuted = job.queue.lower_radius(radius, &mut self.tree);
        if self.tree.is_shared() && !self.tree.is_worth_keeping(refuted) {
            job.queue.close();
            (self.job, self.solo_work, self.is_busy) = (None, 0, true);
            self.tree.abandon();
        }
    }
}

impl<F: Real> Prover for ParallelTree<'_, F> {
    fn search(
        &mut self,
        radius: Radius,
        work: u64,
        budget: &mut Budget<'_>,
        log: &mut ProofLog<'_>,
    ) -> Result<Verdict, Stop> {
        if radius != self.radius {
            self.lower_radius(radius);
        }
        self.job.iter().for_each(|job| self.threads.assign(job));
        let pause_at = budget.work().saturating_add(work);
        while budget.work() < pause_at {
            let verdict = match self.job.clone() {
                Some(job) => self.search_with_workers(&job.queue, budget, log)?,
                None => self.search_alone(budget, log)?,
            };
            if !matches!(verdict, Verdict::Paused) {
                return Ok(verdict);
            }
        }
        Ok(Verdict::Paused)
    }

    fn refuted_share(&self) -> f32 {
        self.tree.refuted_share() + self.job.as_ref().map_or(0.0, |job| job.queue.lock().refuted)
    }

    fn root_refutes(
        &mut self,
        radius: Radius,
        budget: &mut Budget<'_>,
        log: &mut ProofLog<'_>,
    ) -> Result<bool, Stop> {
        self.tree.root_refutes(radius, budget, log)
    }
}

impl<F> Drop for ParallelTree<'_, F> {
    fn drop(&mut self) {
        self.job.iter().for_each(|job| job.queue.close());
    }
}
