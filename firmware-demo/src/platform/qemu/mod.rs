//! QEMU's `netduinoplus2`. The log, the flash and the exit go through semihosting, which stops a
//! real board.

mod flash;
mod stopwatch;

use alphacenter_core::link::ResetReason;
// Linked for the logger that it registers.
use defmt_semihosting as _;
pub use flash::Flash;
/// Ends QEMU with this exit status.
pub use semihosting::process::exit;
use stm32f4::stm32f405::{CorePeripherals, Peripherals};
pub use stopwatch::Stopwatch;

use super::Parts;

/// QEMU needs no clocks, pins or baud rate.
pub fn init(core: CorePeripherals, device: Peripherals) -> Parts {
    device.USART1.cr1().write(|w| w.ue().set_bit().te().set_bit().re().set_bit());
    Parts {
        usart: device.USART1,
        flash: Flash::from_command_line(),
        stopwatch: Stopwatch::new(core.SYST),
        // A fault ends QEMU, so every start is the first.
        reset_reason: ResetReason::PowerOn,
    }
}

/// Does nothing, since QEMU emulates no watchdog.
pub fn feed_watchdog() {}

/// Never, since QEMU emulates no crystal.
pub fn clock_fell_back() -> bool {
    false
}

pub(crate) fn abort() -> ! {
    exit(1)
}
