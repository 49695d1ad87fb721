//! The allocator, which has the caller's memory for the length of one call.

use core::alloc::{GlobalAlloc, Layout};
use core::cell::UnsafeCell;
use core::ptr::{NonNull, null_mut};
use core::sync::atomic::{AtomicBool, Ordering};

use linked_list_allocator::Heap;

use crate::code::Code;
use crate::pointers::checked;
use crate::types::Memory;

/// Room for the allocator's alignment, and for the small blocks of any call.
pub(crate) const LEAST_BYTES: u64 = 1024;

struct Allocator {
    is_taken: AtomicBool,
    heap: UnsafeCell<Heap>,
}

// SAFETY: only the call that has set `is_taken` touches the heap, since this crate allocates only
// within `with_heap`, and the solver starts no thread without its `std` feature.
unsafe impl Sync for Allocator {}

#[global_allocator]
static ALLOCATOR: Allocator =
    Allocator { is_taken: AtomicBool::new(false), heap: UnsafeCell::new(Heap::empty()) };

// SAFETY: `Heap` hands out each block of its memory once, with the size and alignment asked for.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: one call has the heap, as above, and the heap's methods do not allocate.
        let heap = unsafe { &mut *self.heap.get() };
        heap.allocate_first_fit(layout).map_or(null_mut(), NonNull::as_ptr)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as in `alloc`. The block came from there in this call, since none outlives one.
        unsafe { (*self.heap.get()).deallocate(NonNull::new_unchecked(block), layout) }
    }
}

impl Allocator {
    #[cfg(target_has_atomic = "8")]
    fn take(&self) -> bool {
        !self.is_taken.swap(true, Ordering::Acquire)
    }

    /// A Cortex-M0 has no atomic swap. There the caller promises that no call preempts another.
    #[cfg(not(target_has_atomic = "8"))]
    fn take(&self) -> bool {
        let was_taken = self.is_taken.load(Ordering::Acquire);
        self.is_taken.store(true, Ordering::Relaxed);
        !was_taken
    }
}

/// Runs `call` with `memory` as the heap, if that has the `needed` bytes.
///
/// # Safety
/// Unless it is null, `memory` is writable and nothing else uses it meanwhile. The result, and
/// whatever `call` leaves behind, holds no allocation.
pub unsafe fn with_heap<T>(
    memory: Memory,
    needed: u64,
    call: impl FnOnce() -> Result<T, Code>,
) -> Result<T, Code> {
    let start = checked(memory.start.cast_const().cast::<u8>(), memory.bytes)?.cast_mut();
    if (memory.bytes as u64) < needed.max(LEAST_BYTES) {
        return Err(Code::TooLittleMemory);
    }
    if !ALLOCATOR.take() {
        return Err(Code::Busy);
    }
    // SAFETY: this call has the heap. The memory is ours until we return, and large enough for the
    // heap's own header. The last heap is dropped without reading its memory.
    unsafe { *ALLOCATOR.heap.get() = Heap::new(start, memory.bytes) };
    let result = call();
    ALLOCATOR.is_taken.store(false, Ordering::Release);
    result
}
