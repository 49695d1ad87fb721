//! The global allocator, and its high-water mark.

use core::alloc::{GlobalAlloc, Layout};
use core::sync::atomic::{AtomicUsize, Ordering};

use embedded_alloc::LlffHeap;

/// The size of the heap: what the stack and the other statics leave of the RAM. The linker refuses
/// more. It is the same in every build, so that a board grants the budgets that QEMU does.
pub const BYTES: usize = 100 * 1024;

/// First fit, which the link relies on to keep the solver's share in one piece.
static HEAP: LlffHeap = LlffHeap::empty();
static PEAK: AtomicUsize = AtomicUsize::new(0);

#[global_allocator]
static ALLOCATOR: Metered = Metered;

struct Metered;

// SAFETY: both calls go to `HEAP` unchanged.
unsafe impl GlobalAlloc for Metered {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are the ones that `HEAP` needs.
        let block = unsafe { HEAP.alloc(layout) };
        PEAK.fetch_max(used(), Ordering::Relaxed);
        block
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the block came from `HEAP`, with this layout.
        unsafe { HEAP.dealloc(block, layout) }
    }
}

/// Gives the allocator its memory. Until then every allocation fails.
///
/// # Panics
/// If called twice.
pub fn init() {
    // SAFETY: the macro declares the memory, so nothing else can name it, and it panics rather
    // than hand it over twice.
    unsafe {
        embedded_alloc::init!(HEAP, BYTES);
    }
}

/// The bytes in use, with the allocator's rounding but not the gaps between blocks.
pub fn used() -> usize {
    HEAP.used()
}

/// The most bytes in use since [`reset_peak`].
pub fn peak() -> usize {
    PEAK.load(Ordering::Relaxed)
}

/// Lowers the peak to what is in use now.
pub fn reset_peak() {
    PEAK.store(used(), Ordering::Relaxed);
}
