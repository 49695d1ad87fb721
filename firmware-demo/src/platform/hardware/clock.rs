//! 168 MHz from the crystal, or from the internal oscillator if there is none or it fails.

use core::sync::atomic::{AtomicBool, Ordering};

use stm32f4xx_hal::pac::RCC;
use stm32f4xx_hal::prelude::*;
use stm32f4xx_hal::rcc::{Config, Rcc};
use stm32f4xx_hal::time::Hertz;

/// The board's crystal, such as `Some(Hertz::MHz(8))`. The internal oscillator starts on any
/// board, but far from room temperature it can drift more than a UART allows.
const CRYSTAL: Option<Hertz> = None;

/// A sound crystal starts in a few milliseconds.
const CRYSTAL_PATIENCE_MS: u32 = 100;

/// The internal oscillator, on which the chip starts.
const INTERNAL: Hertz = Hertz::MHz(16);

static FELL_BACK: AtomicBool = AtomicBool::new(false);

/// Whether the crystal did not start, or has stopped since.
pub fn clock_fell_back() -> bool {
    FELL_BACK.load(Ordering::Relaxed)
}

pub(super) fn start(rcc: RCC) -> Rcc {
    // The HAL would wait for a dead crystal forever.
    let crystal = CRYSTAL.filter(|_| crystal_starts(&rcc));
    FELL_BACK.store(crystal != CRYSTAL, Ordering::Relaxed);

    // This also gives the flash five wait states, and turns on its prefetch and both caches.
    let source = crystal.map_or_else(Config::hsi, Config::hse);
    let rcc = rcc.freeze(source.sysclk(168.MHz()).pclk1(42.MHz()).pclk2(84.MHz()));
    // The clock security system watches the crystal from here on.
    rcc.cr().modify(|_, w| w.csson().bit(crystal.is_some()));
    rcc
}

/// Leaves the crystal on only if it starts.
fn crystal_starts(rcc: &RCC) -> bool {
    rcc.cr().modify(|_, w| w.hseon().set_bit());
    let starts = (0..CRYSTAL_PATIENCE_MS).any(|_| {
        cortex_m::asm::delay(INTERNAL.to_kHz());
        rcc.cr().read().hserdy().bit_is_set()
    });
    rcc.cr().modify(|_, w| w.hseon().bit(starts));
    starts
}

/// The clock security system raises this when the crystal stops. It has then turned off the PLL,
/// and the chip runs at 16 MHz. Restoring 168 MHz restores the baud rate, and a repair goes on.
// SAFETY: the handler ignores critical sections, but shares only an atomic. It does not log.
#[cortex_m_rt::exception]
unsafe fn NonMaskableInt() {
    // SAFETY: once the security system is on, nothing else changes the clock's source.
    let rcc = unsafe { RCC::steal() };
    if rcc.cir().read().cssf().bit_is_clear() {
        return;
    }
    rcc.cir().modify(|_, w| w.cssc().set_bit());
    FELL_BACK.store(true, Ordering::Relaxed);

    // The PLL takes new factors only while it is off. The watchdog ends a wait that does not.
    rcc.cfgr().modify(|_, w| w.sw().hsi());
    rcc.cr().modify(|_, w| w.pllon().clear_bit());
    while rcc.cr().read().pllrdy().bit_is_set() {}
    rcc.pllcfgr().modify(|_, w| {
        // SAFETY: 16 MHz / 8 × 168 = 336 MHz is in the PLL's range. It gives 168 MHz and 48 MHz.
        unsafe { w.pllsrc().hsi().pllm().bits(8).plln().bits(168).pllp().div2().pllq().bits(7) }
    });
    rcc.cr().modify(|_, w| w.pllon().set_bit());
    while rcc.cr().read().pllrdy().bit_is_clear() {}
    rcc.cfgr().modify(|_, w| w.sw().pll());
}
