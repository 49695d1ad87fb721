//! The independent watchdog. No interrupt feeds it, so it resets a main loop that hangs.

use cortex_m::peripheral::{SYST, syst::SystClkSource};
use stm32f4xx_hal::pac::{DBGMCU, IWDG};
use stm32f4xx_hal::prelude::*;
use stm32f4xx_hal::watchdog::IndependentWatchdog;

/// At the nominal 32 kHz. The watchdog's oscillator may run at 47 kHz, which leaves 2.7 s. The
/// longest wait between two feeds is the erase of a sector, of up to 0.8 s.
const TIMEOUT_MS: u32 = 4000;

/// Starts the watchdog, and a timer that wakes an idle main loop ten times a second to feed it.
pub(super) fn start(watchdog: IWDG, debug: &DBGMCU, mut timer: SYST) {
    let mut watchdog = IndependentWatchdog::new(watchdog);
    watchdog.stop_on_debug(debug, true);
    watchdog.start(TIMEOUT_MS.millis());

    timer.set_clock_source(SystClkSource::Core);
    timer.set_reload((1 << 24) - 1);
    timer.clear_current();
    timer.enable_interrupt();
    timer.enable_counter();
}

/// Puts off the reset.
pub fn feed_watchdog() {
    // SAFETY: `start` has dropped its handle, and a feed is one write that changes no setting.
    IndependentWatchdog::new(unsafe { IWDG::steal() }).feed();
}

/// Taking the interrupt is what ends the sleep.
#[cortex_m_rt::exception]
fn SysTick() {}
