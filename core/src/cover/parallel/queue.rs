//! The state that the threads of one tree share: who is idle, and what is on its way to whom.

use alloc::vec::Vec;
use core::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::context::Budget;
use crate::cover::simplex::Real;
use crate::cover::tree::{Subtree, Tree};
use crate::model::{Plan, Radius, Stop};
use crate::proof_log::{Encoder, Lane, ProofLog};

pub(super) struct WorkQueue {
    state: Mutex<State>,
    is_closed: AtomicBool,
}

#[derive(Default)]
pub(super) struct State {
    pub radius: Radius,
    /// The threads that wait for a subtree.
    idle: Vec<Lane>,
    /// Subtrees that are split off and not yet received.
    posted: Vec<(Lane, Subtree, Option<Encoder>)>,
    /// How many subtrees are not refuted yet, and the share of the tree that is.
    subtrees: usize,
    pub refuted: f32,
    /// What the main thread has yet to collect from the workers: their steps, in an order that a
    /// checker can follow, their plans, and why one of them stopped.
    pub steps: Vec<u8>,
    pub plans: Vec<Plan>,
    pub failure: Option<Stop>,
}

impl WorkQueue {
    /// The main thread has the only subtree.
    pub fn new(radius: Radius) -> Self {
        let state = Mutex::new(State { radius, subtrees: 1, ..State::default() });
        Self { state, is_closed: AtomicBool::new(false) }
    }

    /// A thread that panics also fails the run, so what it leaves here is never relied on.
    pub fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn is_closed(&self) -> bool {
        self.is_closed.load(Ordering::Relaxed)
    }

    /// Tells the workers to stop.
    pub fn close(&self) {
        self.is_closed.store(true, Ordering::Relaxed);
    }

    /// Returns the share of the tree that is refuted.
    pub fn lower_radius<F: Real>(&self, radius: Radius, tree: &mut Tree<'_, F>) -> f32 {
        let mut state = self.lock();
        state.radius = radius;
        state.count_refuted(tree);
        state.refuted
    }
}

impl State {
    /// Gives subtrees of `tree` to the threads that wait.
    pub fn serve_idle<F: Real>(&mut self, tree: &mut Tree<'_, F>, log: &mut ProofLog<'_>) {
        while let Some(&lane) = self.idle.last()
            && let Some(subtree) = tree.split_off()
        {
            self.idle.pop();
            self.subtrees += 1;
            self.posted.push((lane, subtree, log.encoder().map(|encoder| encoder.hand_over(lane))));
        }
    }

    pub fn is_done(&self) -> bool {
        self.subtrees == 0
    }

    pub fn join(&mut self, lane: Lane) {
        self.idle.push(lane);
    }

    /// The lane's subtree is refuted, and its steps are in `steps` or the certificate.
    pub fn finish(&mut self, lane: Lane) {
        self.subtrees -= 1;
        self.join(lane);
    }

    /// Adds what `tree` has refuted. A tree that was never split keeps that share itself, since it
    /// decides alone whether to restart.
    pub fn count_refuted<F: Real>(&mut self, tree: &mut Tree<'_, F>) {
        if tree.is_shared() {
            self.refuted += tree.take_refuted();
        }
    }

    /// Starts `tree` on the subtree for `lane`, and returns whether there was one.
    pub fn receive<F: Real>(
        &mut self,
        lane: Lane,
        tree: &mut Tree<'_, F>,
        budget: &mut Budget<'_>,
        log: &mut ProofLog<'_>,
    ) -> bool {
        let Some(place) = self.posted.iter().position(|(to, ..)| *to == lane) else { return false };
        let (_, subtree, theirs) = self.posted.swap_remove(place);
        if let (Some(ours), Some(theirs)) = (log.encoder(), theirs) {
            ours.follow(theirs, lane);
        }
        tree.adopt(subtree, budget);
        true
    }
}
