//! The state that the threads of one tree share: who is idle, and what is on its way to whom.

use alloc::vec::Vec;
use core::sync::atomic::{AtomicBool, Ordering};
use core::time::Duration;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use crate::context::Budget;
use crate::cover::simplex::Real;
use crate::cover::tree::{Subtree, Tree};
use crate::model::{Plan, Radius, Statistics, Stop};
use crate::proof_log::{Encoder, Lane, ProofLog};

/// How long an idle main thread goes without calling the observer.
const POLL_INTERVAL: Duration = Duration::from_millis(1);

pub(super) struct WorkQueue {
    state: Mutex<State>,
    changed: Condvar,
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
    refuted: f32,
    /// What the main thread has yet to collect from the workers: their steps, in an order that a
    /// checker can follow, their counts, their plans, and why one of them stopped.
    pub steps: Vec<u8>,
    pub statistics: Statistics,
    pub plans: Vec<Plan>,
    pub failure: Option<Stop>,
}

impl WorkQueue {
    /// The main thread has the only subtree.
    pub fn new(radius: Radius) -> Self {
        let state = Mutex::new(State { radius, subtrees: 1, ..State::default() });
        Self { state, changed: Condvar::new(), is_closed: AtomicBool::new(false) }
    }

    /// A thread that panics also fails the run, so what it leaves here is never relied on.
    pub fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn wake_all(&self) {
        self.changed.notify_all();
    }

    pub fn is_closed(&self) -> bool {
        self.is_closed.load(Ordering::Relaxed)
    }

    /// Tells the workers to stop.
    pub fn close(&self) {
        let _no_one_is_about_to_wait = self.lock();
        self.is_closed.store(true, Ordering::Relaxed);
        self.wake_all();
    }

    /// Waits until `is_ready`. Returns `None` if the queue closes first.
    pub fn wait_until(&self, is_ready: impl Fn(&State) -> bool) -> Option<MutexGuard<'_, State>> {
        let waited =
            self.changed.wait_while(self.lock(), |state| !is_ready(state) && !self.is_closed());
        waited.ok().filter(|_| !self.is_closed())
    }

    /// Waits a moment for anything that concerns an idle main thread.
    pub fn wait_briefly(&self) {
        let is_quiet = |state: &mut State| !state.has_subtree_for(Lane::FIRST) && !state.is_done();
        drop(self.changed.wait_timeout_while(self.lock(), POLL_INTERVAL, is_quiet));
    }

    /// Returns the share of the tree that is refuted.
    pub fn lower_radius<F: Real>(&self, radius: Radius, tree: &mut Tree<'_, F>) -> f32 {
        let mut state = self.lock();
        state.radius = radius;
        state.count_refuted(tree);
        self.wake_all();
        state.refuted
    }

    /// Gives subtrees of `tree` to the threads that wait.
    pub fn serve_idle<F: Real>(
        &self,
        state: &mut State,
        tree: &mut Tree<'_, F>,
        log: &mut ProofLog<'_>,
    ) {
        while let Some(&lane) = state.idle.last()
            && let Some(subtree) = tree.split_off()
        {
            state.idle.pop();
            state.subtrees += 1;
            state.posted.push((
                lane,
                subtree,
                log.encoder().map(|encoder| encoder.hand_over(lane)),
            ));
            self.wake_all();
        }
    }
}

impl State {
    pub fn is_done(&self) -> bool {
        self.subtrees == 0
    }

    pub fn has_subtree_for(&self, lane: Lane) -> bool {
        self.posted.iter().any(|(to, ..)| *to == lane)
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
