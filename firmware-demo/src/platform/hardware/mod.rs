//! A real STM32F405 at 2.7 to 3.6 V, with the link on PA9 (transmit) and PA10 (receive).
//!
//! This has not run on a board. The registers are described in ST's reference manual RM0090.

mod clock;
mod flash;
mod stopwatch;
mod watchdog;

use alphacenter_core::link::ResetReason;
pub use clock::clock_fell_back;
use cortex_m::peripheral::SCB;
// Linked for the logger that it registers.
use defmt_rtt as _;
pub use flash::Flash;
use stm32f4xx_hal::pac::{CorePeripherals, GPIOA, Peripherals, RCC, USART1};
use stm32f4xx_hal::prelude::*;
use stm32f4xx_hal::rcc::Rcc;
use stm32f4xx_hal::serial;
pub use stopwatch::Stopwatch;
pub use watchdog::feed_watchdog;

use super::Parts;

const BAUD: u32 = 115_200;

/// Starts the watchdog, and sets up the clocks and pins.
///
/// # Panics
/// If the clocks or the baud rate cannot be reached.
pub fn init(core: CorePeripherals, device: Peripherals) -> Parts {
    let reset_reason = take_reset_reason(&device.RCC);
    // It comes first, so that it also ends a wait for a clock that never starts.
    watchdog::start(device.IWDG, &device.DBGMCU, core.SYST);
    // A second master keeps the bus awake while the core sleeps, so that a probe can read the log.
    device.RCC.ahb1enr().modify(|_, w| w.dma1en().set_bit());
    let mut rcc = clock::start(device.RCC);
    Parts {
        usart: start_usart(device.USART1, device.GPIOA, &mut rcc),
        flash: Some(Flash::new(device.FLASH)),
        stopwatch: Stopwatch,
        reset_reason,
    }
}

/// Reads the flags and clears them, since they would add up over later resets.
fn take_reset_reason(rcc: &RCC) -> ResetReason {
    let flags = rcc.csr().read();
    rcc.csr().modify(|_, w| w.rmvf().set_bit());
    // Every reset also pulls the pin, and a power-on also counts as a brown-out.
    let by_precedence = [
        (flags.porrstf(), ResetReason::PowerOn),
        (flags.borrstf(), ResetReason::BrownOut),
        (flags.lpwrrstf(), ResetReason::LowPower),
        (flags.wdgrstf(), ResetReason::Watchdog),
        (flags.wwdgrstf(), ResetReason::Watchdog),
        (flags.sftrstf(), ResetReason::Software),
        (flags.padrstf(), ResetReason::Pin),
    ];
    let first = by_precedence.into_iter().find(|(flag, _)| flag.bit_is_set());
    first.map_or(ResetReason::Unknown, |(_, reason)| reason)
}

fn start_usart(usart: USART1, port: GPIOA, rcc: &mut Rcc) -> USART1 {
    // The pull-up keeps an unplugged line quiet.
    let port = port.split(rcc);
    let pins =
        (port.pa9.into_alternate::<7>(), port.pa10.into_alternate::<7>().internal_pull_up(true));
    let config = serial::Config::default().baudrate(BAUD.bps());
    let Ok(serial) = serial::Serial::<_, u8>::new(usart, pins, config, rcc) else {
        defmt::panic!("the clock cannot give {=u32} baud", BAUD)
    };
    serial.release().0
}

/// The device then comes back with the state in its flash, and tells the host.
pub(crate) fn abort() -> ! {
    SCB::sys_reset()
}
