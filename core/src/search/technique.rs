//! What the scheduler asks of a technique that refutes radii.

use crate::context::{Run, Verdict};
use crate::model::{Radius, Stop};

pub(super) trait Technique {
    /// Works for about `work` towards refuting `target`, which never rises between calls. It may
    /// raise the run's lower bound on the way, and records the proof of whatever it refutes.
    fn take_turn(&mut self, target: Radius, work: u64, run: &mut Run<'_>) -> Result<Verdict, Stop>;

    /// `None` once it has no more to give.
    fn outlook(&self, target: Radius) -> Option<Outlook>;

    /// It waits for a turn of at least this much work.
    fn least_turn(&self) -> u64 {
        0
    }

    /// Drops what has outgrown the memory, and starts afresh at the next turn.
    fn free_memory(&mut self) {}

    /// Raises the bound as far as the memory allows, when no proof will fit.
    fn give_up(&mut self, _target: Radius, _run: &mut Run<'_>) -> Result<(), Stop> {
        Ok(())
    }
}

/// How a technique is doing. It steers the shares of the work, and nothing else.
#[derive(Clone, Copy)]
pub(super) struct Outlook {
    /// How far below the target its own bound is, or is soon expected to be, as a share of it.
    pub gap: f32,
    pub proof: Prospect,
}

/// How far off a technique's proof of the target seems.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Prospect {
    /// Its progress points to a few times the work that it has had.
    Close,
    /// Nothing speaks against it yet.
    Plausible,
    Remote,
}

/// A gap that is `expected` at first, and is doubted more with each doubling of the `work`.
pub(super) fn presumed_gap(expected: f32, work: u64) -> f32 {
    /// The work from which on the doubt grows: about a tenth of a second.
    const GRACE: u64 = 1 << 28;
    expected * (1.0 + (1 + work / GRACE).ilog2() as f32 / 2.0)
}
