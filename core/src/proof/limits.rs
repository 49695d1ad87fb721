//! How much memory and work a certificate may cost. `docs/certificates.md` says why the solver's own
//! certificates stay within both.

use alloc::rc::Rc;
use core::cell::Cell;

use super::Refusal;

/// The work that is always allowed, in passes over the sites and besides those.
const FREE_PASSES: u64 = 4;
const FREE_WORK: u64 = 1 << 24;

/// Each byte of the steps allows this much more, besides seven eighths of a pass.
const WORK_PER_BYTE: u64 = 3_072;

/// The rows may hold this many terms for each lane, of the most that have been open at once.
const TERMS_PER_LANE: u64 = 1 << 24;

/// Nor may they hold more than this many, and so many more for each byte of the steps.
const FREE_TERMS: u64 = 1 << 25;
const TERMS_PER_BYTE: u64 = 1 << 8;

/// What a row is charged besides its terms, as a number of terms.
const ROW_OVERHEAD: u64 = 16;

pub(super) struct Limits {
    sites: u64,
    /// The bytes of the steps so far, which their reader counts.
    bytes: Rc<Cell<u64>>,
    work: u64,
    held: Rc<Cell<u64>>,
    lanes: u64,
}

/// Terms that count as held until this is dropped.
#[derive(Default)]
pub(super) struct Held {
    terms: u64,
    total: Option<Rc<Cell<u64>>>,
}

impl Drop for Held {
    fn drop(&mut self) {
        self.total.iter().for_each(|total| total.set(total.get() - self.terms));
    }
}

impl Limits {
    pub fn new(sites: usize, bytes: Rc<Cell<u64>>) -> Self {
        Self { sites: sites as u64, bytes, work: 0, held: Rc::default(), lanes: 1 }
    }

    /// Charges for a look at so many sites, terms or slots.
    pub fn spend(&mut self, work: usize) -> Result<(), Refusal> {
        self.work = self.work.saturating_add(work as u64);
        let earned = self.bytes.get().saturating_mul(self.sites * 7 / 8 + WORK_PER_BYTE);
        let limit = earned.saturating_add(FREE_WORK + FREE_PASSES * self.sites);
        if self.work <= limit { Ok(()) } else { Err(Refusal::TooMuchWork) }
    }

    /// Charges for a row of so many terms.
    pub fn hold(&mut self, terms: usize) -> Result<Held, Refusal> {
        let terms = terms as u64 + ROW_OVERHEAD;
        let by_length = self.bytes.get().saturating_mul(TERMS_PER_BYTE).saturating_add(FREE_TERMS);
        if self.held.get() + terms > by_length.min(self.lanes * TERMS_PER_LANE) {
            return Err(Refusal::TooMuchMemory);
        }
        self.held.set(self.held.get() + terms);
        Ok(Held { terms, total: Some(Rc::clone(&self.held)) })
    }

    /// Notes that this many lanes are open at once.
    pub fn allow_lanes(&mut self, open: usize) {
        self.lanes = self.lanes.max(open as u64);
    }
}
