//! What differs between QEMU and a real board. Both modules have the same public items.

#[cfg(feature = "hardware")]
mod hardware;
#[cfg(not(feature = "hardware"))]
mod qemu;

use alphacenter_core::link::ResetReason;
#[cfg(feature = "hardware")]
pub use hardware::*;
#[cfg(not(feature = "hardware"))]
pub use qemu::*;
use stm32f4::stm32f405::USART1;

// The shape of the flash that holds the state. A change makes the stored records unreadable.
const WORD_BYTES: usize = 4;
const PAGE_BYTES: usize = 16 * 1024;
const FLASH_BYTES: usize = 2 * PAGE_BYTES;

/// What [`init`] has set up.
pub struct Parts {
    /// Switched on, with 8 data bits and no parity.
    pub usart: USART1,
    /// The pages for the state, if it is kept.
    pub flash: Option<Flash>,
    /// At rest.
    pub stopwatch: Stopwatch,
    /// Why the device last reset.
    pub reset_reason: ResetReason,
}
