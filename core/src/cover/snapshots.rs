//! Saved states of the LP, in whatever memory is left over.
//!
//! The tree needs none: any basis stays dual feasible when bounds change, so it can backtrack
//! from wherever the LP is. A saved state only makes that quicker, and makes probing possible.
//! When the room runs out the oldest states go, since most of the work is near the leaves.

use alloc::vec::Vec;

use bytemuck::Pod;

use crate::context::bytes;
use crate::model::Domain;

/// The most states kept at once.
const MOST_STATES: usize = 128;

/// The depth of the node that a state belongs to, and where its bytes start.
#[derive(Clone, Copy)]
struct State {
    depth: u32,
    start: u32,
}

/// A stack of states in one allocation.
pub(super) struct Snapshots {
    arena: Vec<u8>,
    room: usize,
    states: Vec<State>,
}

/// Reads back, in order, the slices that a state was written as.
pub(super) struct Reader<'r>(pub &'r [u8]);

impl Snapshots {
    /// The bytes taken besides the room for the states.
    pub fn overhead() -> u64 {
        bytes::<State>(MOST_STATES)
    }

    /// It has no room if the heap lacks that much in one piece.
    pub fn new(room: usize) -> Self {
        let mut arena = Vec::new();
        let room = arena.try_reserve_exact(room).map_or(0, |()| room);
        Self { arena, room, states: Vec::with_capacity(MOST_STATES) }
    }

    /// Starts a state of `size` bytes for `depth`, unless it cannot fit.
    pub fn begin(&mut self, depth: usize, size: usize) -> bool {
        self.discard_from(depth);
        if size > self.room {
            return false;
        }
        while self.arena.len() + size > self.room || self.states.len() == MOST_STATES {
            self.states.remove(0);
            let freed = self.states.first().map_or(self.arena.len() as u32, |state| state.start);
            self.arena.drain(..freed as usize);
            self.states.iter_mut().for_each(|state| state.start -= freed);
        }
        self.states.push(State { depth: depth as u32, start: self.arena.len() as u32 });
        true
    }

    pub fn write<T: Pod>(&mut self, values: &[T]) {
        self.arena.extend_from_slice(bytemuck::cast_slice(values));
        debug_assert!(self.arena.len() <= self.room);
    }

    pub fn write_domains(&mut self, domains: &[Domain]) {
        self.arena.extend(domains.iter().map(|&domain| domain as u8));
    }

    /// The state saved for `depth`, if it is still there. Deeper ones are dropped.
    pub fn read(&mut self, depth: usize) -> Option<Reader<'_>> {
        self.discard_from(depth + 1);
        let state = self.states.last().filter(|state| state.depth as usize == depth)?;
        Some(Reader(&self.arena[state.start as usize..]))
    }

    /// The bytes of the state saved for `depth`, if it is still there.
    #[cfg(feature = "std")]
    pub fn peek(&self, depth: usize) -> Option<&[u8]> {
        let place = self.states.iter().position(|state| state.depth as usize == depth)?;
        let end = self.states.get(place + 1).map_or(self.arena.len(), |next| next.start as usize);
        Some(&self.arena[self.states[place].start as usize..end])
    }

    /// Drops the states of `depth` and below it in the tree.
    pub fn discard_from(&mut self, depth: usize) {
        while let Some(state) = self.states.pop_if(|state| state.depth as usize >= depth) {
            self.arena.truncate(state.start as usize);
        }
    }
}

impl Reader<'_> {
    pub fn read_domains(&mut self, domains: &mut [Domain]) {
        let (head, rest) = self.0.split_at(domains.len());
        for (domain, &code) in domains.iter_mut().zip(head) {
            *domain = match code {
                code if code == Domain::Free as u8 => Domain::Free,
                code if code == Domain::Open as u8 => Domain::Open,
                _ => Domain::Closed,
            };
        }
        self.0 = rest;
    }

    #[inline]
    pub fn read<T: Pod>(&mut self, values: &mut [T]) {
        let (head, rest) = self.0.split_at(size_of_val(values));
        bytemuck::cast_slice_mut(values).copy_from_slice(head);
        self.0 = rest;
    }
}
