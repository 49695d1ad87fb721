//! The heap, and what happens after a panic.

use embedded_alloc::LlffHeap;

// Linked for the critical sections that the heap takes.
use cortex_m as _;

/// The RAM in memory.x, less room for the other statics.
pub const HEAP_BYTES: usize = 22 * 1024 - 128;

/// First fit, which keeps the solver's share in one piece.
#[global_allocator]
static HEAP: LlffHeap = LlffHeap::empty();

/// Gives the allocator its memory. It panics if called twice.
pub fn init_heap() {
    // SAFETY: only the macro can name the memory that it declares, and it hands it over once.
    unsafe {
        embedded_alloc::init!(HEAP, HEAP_BYTES);
    }
}

/// Printing the message would link the code that formats it. A board would reset here.
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    semihosting::println!("panicked");
    semihosting::process::exit(1)
}
