//! The most violated rows seen so far in one scan.

use alloc::collections::BinaryHeap;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::slice::ChunksExact;

use crate::context::bytes;
use crate::proof_log::RowName;

/// A row's depth, as bits that sort like the positive number, and the place of its name.
type Rank = Reverse<(u32, u32)>;

pub(super) struct Shortlist {
    most: usize,
    words: usize,
    ranks: BinaryHeap<Rank>,
    names: Vec<u32>,
}

impl Shortlist {
    pub fn bytes(alpha: usize, rows: usize) -> u64 {
        bytes::<Rank>(rows) + bytes::<u32>(RowName::words(alpha)) * rows as u64
    }

    pub fn new(alpha: usize, rows: usize) -> Self {
        let words = RowName::words(alpha);
        Self {
            most: rows,
            words,
            ranks: BinaryHeap::with_capacity(rows),
            names: vec![0; rows * words],
        }
    }

    /// Starts a scan for at most `most` rows.
    pub fn clear(&mut self, most: usize) {
        self.most = most.min(self.names.len() / self.words);
        self.ranks.clear();
    }

    /// Keeps the row if it is violated and among the deepest.
    #[inline]
    pub fn offer(&mut self, name: RowName<'_>, depth: f32) {
        if depth <= 0.0 {
            return;
        }
        let mut place = self.ranks.len() as u32;
        if self.ranks.len() < self.most {
            self.ranks.push(Reverse((depth.to_bits(), place)));
        } else if let Some(mut shallowest) = self.ranks.peek_mut()
            && shallowest.0.0 < depth.to_bits()
        {
            place = shallowest.0.1;
            *shallowest = Reverse((depth.to_bits(), place));
        } else {
            return;
        }
        name.pack(&mut self.names[place as usize * self.words..][..self.words]);
    }

    pub fn names(&self) -> ChunksExact<'_, u32> {
        self.names[..self.ranks.len() * self.words].chunks_exact(self.words)
    }
}
