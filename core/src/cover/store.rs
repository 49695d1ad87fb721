//! The rows derived so far, one byte a coefficient, each stored once under its name.
//!
//! Dense rows vectorise and all have one size, so the store never fragments. A row that the LP
//! has released stays until its slot is needed, since nearby nodes tend to want it back.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use hashbrown::HashTable;

use super::cuts::Pool;
use super::neighbours::Neighbours;
use super::simplex::{LANES, padded};
use crate::context::{Budget, Task, bytes};
use crate::model::{Domain, Radius, Ratio, Site};
use crate::proof_log::{RowName, Term};

/// The index of a row in the store.
pub(super) type Slot = u16;

/// With memory to spare, a row is also kept as a list if at most this share of the coefficients
/// in its span is not 0. Adding such a list is faster than the vector instructions.
const LIST_DENSITY: Ratio = Ratio(1, 8);

/// An upper bound on what the hash table takes for each slot, with room to rehash in place.
const TABLE_BYTES_PER_SLOT: u64 = 14;

/// A site's index, which has 24 bits, and its coefficient.
#[derive(Clone, Copy, Default)]
pub(super) struct Entry(u32);

impl Entry {
    pub fn new(site: Site, coefficient: u8) -> Self {
        Self(site.0 << 8 | u32::from(coefficient))
    }

    #[inline]
    pub fn site(self) -> usize {
        (self.0 >> 8) as usize
    }

    #[inline]
    pub fn coefficient(self) -> u8 {
        self.0 as u8
    }
}

#[derive(Clone, Copy, Default)]
struct Head {
    rhs: u32,
    /// The whole vectors outside which every coefficient is 0.
    start: u32,
    end: u32,
    /// Whether the LP is using the row.
    held: bool,
    /// Whether the table leads here.
    named: bool,
    /// The length of its list, or 0 if it has none.
    listed: u16,
}

/// Σ coefficient × y ≥ rhs
pub(super) struct Row<'r> {
    pub rhs: u32,
    pub span: Range<usize>,
    /// The coefficients of the sites in `span`.
    pub coefficients: &'r [u8],
}

pub(super) struct RowStore<'a> {
    pub task: &'a Task<'a>,
    pub neighbours: Neighbours<'a>,
    pub pool: Pool,
    /// Whether each customer is covered once the others are. Empty unless the problem is reduced.
    pub implied: Vec<bool>,
    radius: Radius,
    stride: usize,
    words: usize,
    coefficients: Vec<u8>,
    lists: Vec<Entry>,
    list_stride: usize,
    heads: Vec<Head>,
    names: Vec<u32>,
    table: HashTable<Slot>,
    /// The slot to try next for reuse.
    next_to_reuse: usize,
}

impl<'a> RowStore<'a> {
    pub fn bytes(task: &Task<'_>, slots: usize, has_lists: bool) -> u64 {
        let name = bytes::<u32>(RowName::words(task.alpha));
        let each = bytes::<u8>(padded(task.sites()))
            + bytes::<Entry>(list_stride(task, has_lists))
            + bytes::<Head>(1)
            + name
            + TABLE_BYTES_PER_SLOT;
        each * slots as u64 + 64
    }

    pub fn new(
        task: &'a Task<'a>,
        neighbours: Neighbours<'a>,
        radius: Radius,
        (slots, has_lists): (usize, bool),
    ) -> Self {
        let list_stride = list_stride(task, has_lists);
        let (stride, words) = (padded(task.sites()), RowName::words(task.alpha));
        Self {
            task,
            neighbours,
            pool: Pool::default(),
            implied: Vec::new(),
            radius,
            stride,
            words,
            coefficients: vec![0; slots * stride],
            lists: vec![Entry(0); slots * list_stride],
            list_stride,
            heads: vec![Head::default(); slots],
            names: vec![0; slots * words],
            table: HashTable::with_capacity(2 * slots),
            next_to_reuse: 0,
        }
    }

    pub fn radius(&self) -> Radius {
        self.radius
    }

    /// Forgets every row, since the same names mean other rows at `radius`.
    pub fn set_radius(&mut self, radius: Radius) {
        self.radius = radius;
        self.table.clear();
        self.heads.iter_mut().for_each(|head| (head.held, head.named) = (false, false));
        self.next_to_reuse = 0;
    }

    #[inline]
    pub fn row(&self, slot: Slot) -> Row<'_> {
        let Head { rhs, start, end, .. } = self.heads[usize::from(slot)];
        let span = start as usize..end as usize;
        Row { rhs, coefficients: &self.dense(slot)[span.clone()], span }
    }

    /// The coefficients that are not 0, or none if the row is not kept as a list.
    #[inline]
    pub fn list(&self, slot: Slot) -> &[Entry] {
        &self.lists[usize::from(slot) * self.list_stride..]
            [..self.heads[usize::from(slot)].listed.into()]
    }

    /// Every site's coefficient.
    #[inline]
    pub fn dense(&self, slot: Slot) -> &[u8] {
        &self.coefficients[usize::from(slot) * self.stride..][..self.stride]
    }

    #[inline]
    pub fn coefficient(&self, slot: Slot, column: usize) -> u8 {
        self.coefficients[usize::from(slot) * self.stride + column]
    }

    /// The packed name.
    pub fn name(&self, slot: Slot) -> &[u32] {
        &self.names[usize::from(slot) * self.words..][..self.words]
    }

    /// The row as a certificate takes it.
    pub fn term(&self, slot: Slot, multiplier: u64) -> Term<'_> {
        Term { slot, row: RowName::unpack(self.name(slot)), multiplier }
    }

    /// Whether the row fails even with every site open that may be.
    pub fn is_unmeetable(&self, slot: Slot, domains: &[Domain]) -> bool {
        let reachable =
            self.dense(slot).iter().zip(domains).filter(|&(_, &domain)| domain != Domain::Closed);
        reachable.map(|(&coefficient, _)| u64::from(coefficient)).sum::<u64>()
            < self.row(slot).rhs.into()
    }

    /// Holds the row with this packed name, deriving it if need be. Returns its slot, and whether
    /// it was held already. Some slot must be free.
    pub fn hold(&mut self, name: &[u32], budget: &mut Budget<'_>) -> (Slot, bool) {
        let known = self.table.find(hash(name), |&slot| self.name(slot) == name).copied();
        let slot = known.unwrap_or_else(|| self.derive(name, budget));
        budget.spend(2 * name.len());
        (slot, core::mem::replace(&mut self.heads[usize::from(slot)].held, true))
    }

    /// Like [`Self::hold`], for a row that was last seen in `slot`.
    #[inline]
    pub fn hold_again(&mut self, slot: Slot, name: &[u32], budget: &mut Budget<'_>) -> Slot {
        if self.heads[usize::from(slot)].named && self.name(slot).iter().eq(name) {
            self.heads[usize::from(slot)].held = true;
            slot
        } else {
            self.hold(name, budget).0
        }
    }

    pub fn release(&mut self, slot: Slot) {
        self.heads[usize::from(slot)].held = false;
    }

    fn derive(&mut self, name: &[u32], budget: &mut Budget<'_>) -> Slot {
        let (slot, words) = (self.vacate(), self.words);
        let index = usize::from(slot);
        let out = &mut self.coefficients[index * self.stride..][..self.stride];
        let (rhs, span) = RowName::unpack(name).derive(
            self.radius,
            self.task,
            (&mut self.neighbours, &self.pool),
            out,
            budget,
        );
        let (start, end) = ((span.start / LANES * LANES) as u32, padded(span.end) as u32);
        self.heads[index] = Head { rhs, start, end, held: false, named: true, listed: 0 };
        if self.list_stride > 0 {
            self.make_list(slot, budget);
        }
        self.names[index * words..][..words].copy_from_slice(name);
        let names = &self.names;
        self.table.insert_unique(hash(name), slot, |&slot| {
            hash(&names[usize::from(slot) * words..][..words])
        });
        slot
    }

    fn make_list(&mut self, slot: Slot, budget: &mut Budget<'_>) {
        let (index, Row { span, coefficients, .. }) = (usize::from(slot), self.row(slot));
        let count = coefficients.iter().filter(|&&coefficient| coefficient > 0).count();
        budget.spend(span.len() / 4);
        if count > self.list_stride.min(LIST_DENSITY.of_count(span.len())) {
            return;
        }
        let mut list = self.lists[index * self.list_stride..].iter_mut();
        let vectors = self.coefficients[index * self.stride..][span.clone()].as_chunks::<LANES>().0;
        for (vector, start) in
            vectors.iter().zip(span.step_by(LANES)).filter(|(vector, _)| **vector != [0; LANES])
        {
            let entries =
                (start as u32..).map(Site).zip(vector).filter(|(_, coefficient)| **coefficient > 0);
            entries
                .zip(&mut list)
                .for_each(|((site, &coefficient), out)| *out = Entry::new(site, coefficient));
        }
        self.heads[index].listed = count as u16;
    }

    /// Empties the next slot that is not held.
    fn vacate(&mut self) -> Slot {
        while self.heads[self.next_to_reuse].held {
            self.next_to_reuse = (self.next_to_reuse + 1) % self.heads.len();
        }
        let (index, slot) = (self.next_to_reuse, self.next_to_reuse as Slot);
        self.next_to_reuse = (index + 1) % self.heads.len();
        let Head { start, end, named, .. } = self.heads[index];
        self.coefficients[index * self.stride..][start as usize..end as usize].fill(0);
        if named
            && let Ok(entry) = self.table.find_entry(hash(self.name(slot)), |&other| other == slot)
        {
            entry.remove();
        }
        slot
    }
}

fn list_stride(task: &Task<'_>, has_lists: bool) -> usize {
    if has_lists { LIST_DENSITY.of_count(padded(task.sites())).min(u16::MAX.into()) } else { 0 }
}

fn hash(name: &[u32]) -> u64 {
    let mixed = name
        .iter()
        .fold(0u32, |hash, &word| (hash.rotate_left(13) ^ word).wrapping_mul(0x9e37_79b1));
    let mixed = u64::from(mixed ^ (mixed >> 16));
    mixed << 32 | mixed
}
