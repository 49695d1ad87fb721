//! A panic is a fault in this library. It cannot unwind into C, so it ends the program.

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    // SAFETY: every C library has this function, and it takes no arguments.
    unsafe extern "C" {
        safe fn abort() -> !;
    }
    abort()
}
