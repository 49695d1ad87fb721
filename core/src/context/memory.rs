//! The memory budget. Sizes are charged in bytes that do not depend on the target, so a device
//! and a desktop with the same budget make the same choices.

use alloc::vec::Vec;
use core::cell::Cell;

use crate::model::Stop;

/// Counts the bytes that the solver holds.
pub(crate) struct Memory {
    limit: Cell<u64>,
    used: Cell<u64>,
    peak: Cell<u64>,
    /// Whether the buffers of a certificate count too.
    pub holds_proof: bool,
}

/// Bytes taken from a [`Memory`] until this is dropped. Keep it beside what it pays for.
pub(crate) struct Lease<'a> {
    memory: &'a Memory,
    bytes: u64,
}

impl Memory {
    pub fn new(limit: u64) -> Self {
        Self { limit: Cell::new(limit), used: Cell::new(0), peak: Cell::new(0), holds_proof: false }
    }

    pub fn available(&self) -> u64 {
        self.limit.get() - self.used.get()
    }

    #[cfg(feature = "std")]
    pub fn limit(&self) -> u64 {
        self.limit.get()
    }

    /// Calls `body` with at most `bytes` available, for a part that sizes itself to fill them.
    pub fn with_at_most<T>(&self, bytes: u64, body: impl FnOnce() -> T) -> T {
        let whole = self.limit.replace(self.used.get() + bytes.min(self.available()));
        let result = body();
        self.limit.set(whole);
        result
    }

    pub fn peak(&self) -> u64 {
        self.peak.get()
    }

    pub fn lease(&self, bytes: u64) -> Result<Lease<'_>, Stop> {
        if bytes > self.available() {
            return Err(Stop::MemoryLimit);
        }
        self.used.set(self.used.get() + bytes);
        self.peak.set(self.peak.get().max(self.used.get()));
        Ok(Lease { memory: self, bytes })
    }
}

impl Drop for Lease<'_> {
    fn drop(&mut self) {
        self.memory.used.set(self.memory.used.get() - self.bytes);
    }
}

/// `count` copies of `value`, for a block that may be most of the budget. A small heap can have the
/// bytes that were leased, and yet not in one piece.
pub(crate) fn large_block<T: Clone>(value: T, count: usize) -> Result<Vec<T>, Stop> {
    let mut block = Vec::new();
    block.try_reserve_exact(count).or(Err(Stop::MemoryLimit))?;
    block.resize(count, value);
    Ok(block)
}

/// The size of `count` values of `T`, which must hold no pointer and no `usize`.
pub(crate) fn bytes<T>(count: usize) -> u64 {
    size_of::<T>() as u64 * count as u64
}
