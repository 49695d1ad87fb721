//! Sending a certificate as numbered pieces, while the solver writes it.

use core::cell::RefCell;
use core::ops::ControlFlow;

use super::surroundings::{Watcher, tick};
use super::{PIECE_BYTES, Piece};
use crate::context::{Event, Observer, Progress};
use crate::proof_log::Sink;

/// The solver's observer and its sink both need the surroundings, but never at once.
#[derive(Clone, Copy)]
pub(super) struct Shared<'s, 'w, 'a>(pub &'s RefCell<Watcher<'w, 'a>>);

impl Observer for Shared<'_, '_, '_> {
    /// No plan of this run comes into force, so none is announced.
    fn observe(&mut self, progress: &Progress<'_>) -> ControlFlow<()> {
        self.0.borrow_mut().observe(&Progress { event: Event::Tick, ..*progress })
    }
}

pub(super) struct Stream<'s, 'w, 'a> {
    pub to: Shared<'s, 'w, 'a>,
    pub first_piece: u32,
    /// How many pieces there have been, sent or not.
    pub pieces: u32,
}

impl Stream<'_, '_, '_> {
    fn add(&mut self, offset: u64, bytes: &[u8]) {
        if self.pieces >= self.first_piece {
            let bytes = heapless::Vec::from_slice(bytes).unwrap_or_default();
            self.to.0.borrow_mut().1.send(Piece { number: self.pieces, offset, bytes });
            tick(&mut self.to);
        }
        self.pieces = self.pieces.saturating_add(1);
    }
}

impl Sink for Stream<'_, '_, '_> {
    fn write_at(&mut self, offset: u64, bytes: &[u8]) {
        for (offset, bytes) in (offset..).step_by(PIECE_BYTES).zip(bytes.chunks(PIECE_BYTES)) {
            self.add(offset, bytes);
        }
    }

    fn truncate(&mut self, length: u64) {
        self.add(length, &[]);
    }
}
