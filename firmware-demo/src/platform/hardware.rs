//! A real STM32F405 at 2.7 to 3.6 V, with the link on PA9 (transmit) and PA10 (receive).
//!
//! This has not run on a board.

use cortex_m::peripheral::{SCB, SYST};
// Linked for the logger that it registers.
use defmt_rtt as _;
use stm32f4xx_hal::pac::{Peripherals, USART1};
use stm32f4xx_hal::prelude::*;
use stm32f4xx_hal::time::Hertz;
use stm32f4xx_hal::{rcc, serial};

/// The board's crystal, such as `Some(Hertz::MHz(8))`. The internal oscillator starts on any
/// board, but far from room temperature it can drift more than a UART allows.
const CRYSTAL: Option<Hertz> = None;

const BAUD: u32 = 115_200;

/// Sets up the clocks and pins. Returns USART1, switched on with 8 data bits and no parity.
///
/// # Panics
/// If the clocks or the baud rate cannot be reached.
pub fn init(device: Peripherals) -> USART1 {
    // A second master keeps the bus awake while the core sleeps, so that a probe can read the log.
    device.RCC.ahb1enr().modify(|_, w| w.dma1en().set_bit());

    // This also gives the flash five wait states, and turns on its prefetch and both caches.
    let source = CRYSTAL.map_or_else(rcc::Config::hsi, rcc::Config::hse);
    let mut rcc = device.RCC.freeze(source.sysclk(168.MHz()).pclk1(42.MHz()).pclk2(84.MHz()));

    // The pull-up keeps an unplugged line quiet.
    let port = device.GPIOA.split(&mut rcc);
    let pins =
        (port.pa9.into_alternate::<7>(), port.pa10.into_alternate::<7>().internal_pull_up(true));
    let config = serial::Config::default().baudrate(BAUD.bps());
    let Ok(serial) = serial::Serial::<_, u8>::new(device.USART1, pins, config, &mut rcc) else {
        defmt::panic!("the clock cannot give {=u32} baud", BAUD)
    };
    serial.release().0
}

/// The device then comes back with its baked instance and plan, and tells the host.
pub(crate) fn abort() -> ! {
    SCB::sys_reset()
}

/// Counts nothing, since a real core's timers see cycles and not instructions.
pub struct Stopwatch;

impl Stopwatch {
    /// Leaves the timer off.
    pub fn new(_timer: SYST) -> Self {
        Self
    }

    /// Does nothing.
    pub fn start(&mut self) {}

    /// There is no count.
    pub fn stop(&mut self) -> Option<u64> {
        None
    }

    /// Runs `task`.
    pub fn excluding(&mut self, task: impl FnOnce()) {
        task();
    }
}
