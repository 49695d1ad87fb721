//! Panics and hard faults: log the cause, then end QEMU with status 1 or reset the board.

use core::arch::naked_asm;
use core::panic::PanicInfo;
use core::sync::atomic::{AtomicBool, Ordering};

/// The places and messages of all panics take a tenth of the flash, so only a debug log has them.
#[panic_handler]
fn panic(info: &PanicInfo<'_>) -> ! {
    fail(|| {
        defmt::debug!("{}", defmt::Display2Format(info));
        defmt::error!("panicked; a build with DEFMT_LOG=debug says where");
    })
}

/// After an overflow there is no stack to run a handler on, so this starts it afresh.
// SAFETY: cortex-m-rt leaves this symbol to the application. The handler never returns, so
// nothing reads the frames that it overwrites.
#[unsafe(naked)]
#[unsafe(export_name = "HardFault")]
extern "C" fn hard_fault() -> ! {
    naked_asm!(
        "mov r0, sp",
        "ldr r1, =_stack_end",
        "ldr r2, =_stack_start",
        "mov sp, r2",
        "b {report}",
        ".ltorg",
        report = sym report_hard_fault,
    )
}

extern "C" fn report_hard_fault(stack_pointer: usize, stack_end: usize) -> ! {
    fail(|| {
        if stack_pointer < stack_end {
            defmt::error!("the stack overflowed");
        } else {
            defmt::error!("hard fault, with the stack pointer at {=usize:#x}", stack_pointer);
        }
    })
}

/// Logs only the first failure: if it struck inside the logger, logging it panics in turn.
fn fail(log: impl FnOnce()) -> ! {
    static FAILED: AtomicBool = AtomicBool::new(false);
    if !FAILED.swap(true, Ordering::Relaxed) {
        log();
    }
    crate::platform::abort()
}
