//! The global allocator.

use embedded_alloc::LlffHeap;

/// The size of the heap. The linker refuses one that leaves no room for the other statics.
pub const BYTES: usize = 96 * 1024;

#[global_allocator]
static HEAP: LlffHeap = LlffHeap::empty();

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
