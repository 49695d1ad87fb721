//! What the threads of one tree tell each other.

use alloc::vec::Vec;
use core::sync::atomic::{AtomicBool, Ordering};
use core::time::Duration;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use crate::certify::{Lane, Scribe};
use crate::cover::simplex::Real;
use crate::cover::tree::{Part, Tree};
use crate::{Plan, Radius, Run, Statistics, Stop};

/// How long an idle leader goes without calling the observer.
const NAP: Duration = Duration::from_millis(1);

pub(super) struct Board {
    state: Mutex<State>,
    changed: Condvar,
    is_closed: AtomicBool,
}

#[derive(Default)]
pub(super) struct State {
    pub radius: Radius,
    /// The threads that wait for a part.
    idle: Vec<Lane>,
    /// Parts on their way to a thread.
    posted: Vec<(Lane, Part, Option<Scribe>)>,
    /// How many parts are not refuted yet, and the share of the tree that is.
    parts: usize,
    refuted: f32,
    /// What the helpers have done and the leader has not heard: their steps, in an order that a
    /// checker can follow, their counts, their plans, and why one gave up.
    pub log: Vec<u8>,
    pub statistics: Statistics,
    pub plans: Vec<Plan>,
    pub failure: Option<Stop>,
}

impl Board {
    /// The leader has the only part.
    pub fn new(radius: Radius) -> Self {
        let state = Mutex::new(State { radius, parts: 1, ..State::default() });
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

    /// Sends the helpers home.
    pub fn close(&self) {
        let _no_one_is_about_to_wait = self.lock();
        self.is_closed.store(true, Ordering::Relaxed);
        self.wake_all();
    }

    /// Waits until `is_ready`. Returns `None` if the board closes first.
    pub fn wait_until(&self, is_ready: impl Fn(&State) -> bool) -> Option<MutexGuard<'_, State>> {
        let waited =
            self.changed.wait_while(self.lock(), |state| !is_ready(state) && !self.is_closed());
        waited.ok().filter(|_| !self.is_closed())
    }

    /// Waits a moment for anything that concerns an idle leader.
    pub fn wait_briefly(&self) {
        let is_quiet = |state: &mut State| !state.has_part_for(Lane::FIRST) && !state.is_done();
        drop(self.changed.wait_timeout_while(self.lock(), NAP, is_quiet));
    }

    /// Returns the share of the tree that is refuted.
    pub fn lower_radius<F: Real>(&self, radius: Radius, tree: &mut Tree<'_, F>) -> f32 {
        let mut state = self.lock();
        state.radius = radius;
        state.count_refuted(tree);
        self.wake_all();
        state.refuted
    }

    /// Gives parts of `tree` to the threads that wait.
    pub fn share<F: Real>(&self, state: &mut State, tree: &mut Tree<'_, F>, run: &mut Run<'_>) {
        while let Some(&lane) = state.idle.last()
            && let Some(part) = tree.give()
        {
            state.idle.pop();
            state.parts += 1;
            state.posted.push((lane, part, run.scribe().map(|scribe| scribe.hand_over(lane))));
            self.wake_all();
        }
    }
}

impl State {
    pub fn is_done(&self) -> bool {
        self.parts == 0
    }

    pub fn has_part_for(&self, lane: Lane) -> bool {
        self.posted.iter().any(|(to, ..)| *to == lane)
    }

    pub fn join(&mut self, lane: Lane) {
        self.idle.push(lane);
    }

    /// The lane's part is refuted, and its steps are in the log or the certificate.
    pub fn finish(&mut self, lane: Lane) {
        self.parts -= 1;
        self.join(lane);
    }

    /// A tree that is still whole keeps its own count.
    pub fn count_refuted<F: Real>(&mut self, tree: &mut Tree<'_, F>) {
        if tree.is_shared() {
            self.refuted += tree.take_refuted();
        }
    }

    /// Starts `tree` on the part for `lane`, and returns whether there was one.
    pub fn collect_part<F: Real>(
        &mut self,
        lane: Lane,
        tree: &mut Tree<'_, F>,
        run: &mut Run<'_>,
    ) -> bool {
        let Some(place) = self.posted.iter().position(|(to, ..)| *to == lane) else { return false };
        let (_, part, theirs) = self.posted.swap_remove(place);
        if let (Some(ours), Some(theirs)) = (run.scribe(), theirs) {
            ours.follow(theirs, lane);
        }
        tree.take(part, run);
        true
    }

    /// Passes the helpers' steps and counts to the leader's run.
    pub fn report_to(&mut self, run: &mut Run<'_>, is_busy: bool) {
        if let Some(scribe) = run.scribe() {
            scribe.splice(&mut self.log, is_busy);
        }
        run.count_helpers(&mut self.statistics);
    }
}
