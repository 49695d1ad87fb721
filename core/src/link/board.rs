//! The hardware, as the link sees it.

use super::{Reply, Request, ResetReason, Store, Usage};

/// What a [`Server`](super::Server) needs of the hardware.
pub trait Board {
    /// The next byte received, without waiting. The solver asks every few milliseconds, so the
    /// board must buffer that much, for example from an interrupt.
    fn read(&mut self) -> Option<u8>;

    /// Sends all of `bytes`.
    fn write(&mut self, bytes: &[u8]);

    /// Called before a request is carried out: the place to log it and to start measuring. A
    /// request that does not wait for a run is answered without it.
    fn begin(&mut self, _request: &Request) {}

    /// What a run has used since [`Board::begin`].
    fn usage(&mut self) -> Usage {
        Usage::default()
    }

    /// The heap in use now.
    fn heap_used(&mut self) -> Option<u32> {
        None
    }

    /// Called before each new reply is sent: the place to log it.
    fn replying(&mut self, _reply: &Reply) {}

    /// Where to keep the plan and the failures. The server resumes from it when it starts.
    fn store(&mut self) -> Option<&mut dyn Store> {
        None
    }

    /// Why the device last reset.
    fn reset_reason(&mut self) -> ResetReason {
        ResetReason::Unknown
    }

    /// Whether the device runs on a fallback clock because its crystal is dead.
    fn clock_fell_back(&mut self) -> bool {
        false
    }

    /// The most instructions without a call of [`Board::read`] between [`Board::begin`] and now.
    /// Called at the end of each request that began, before [`Board::usage`].
    fn longest_gap(&mut self) -> Option<u64> {
        None
    }
}
