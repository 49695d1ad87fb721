//! QEMU's `netduinoplus2`. The log and the exit go through semihosting, which stops a real board.

use core::sync::atomic::{AtomicU32, Ordering};

use cortex_m::peripheral::{SYST, syst::SystClkSource};
// Linked for the logger that it registers.
use defmt_semihosting as _;
/// Ends QEMU with this exit status.
pub use semihosting::process::exit;
use stm32f4::stm32f405::{Peripherals, USART1};

/// Returns USART1, switched on. QEMU needs no clocks, pins or baud rate.
pub fn init(device: Peripherals) -> USART1 {
    device.USART1.cr1().write(|w| w.ue().set_bit().te().set_bit().re().set_bit());
    device.USART1
}

pub(crate) fn abort() -> ! {
    exit(1)
}

/// SysTick counts down through 24 bits, which lasts some 100 M instructions.
const PERIOD: u32 = 1 << 24;

/// With `-icount shift=0` an instruction takes a nanosecond, and the clock runs at 168 MHz.
const TICKS_PER_1000_INSTRUCTIONS: u64 = 168;

static WRAPS: AtomicU32 = AtomicU32::new(0);

#[cortex_m_rt::exception]
fn SysTick() {
    WRAPS.fetch_add(1, Ordering::Relaxed);
}

/// Counts instructions, to within a few for each stretch. QEMU must run with `-icount shift=0`.
pub struct Stopwatch {
    timer: SYST,
    /// In the stretches that have ended.
    ticks: u64,
}

impl Stopwatch {
    /// A stopwatch at rest.
    pub fn new(mut timer: SYST) -> Self {
        timer.set_clock_source(SystClkSource::Core);
        timer.set_reload(PERIOD - 1);
        timer.enable_interrupt();
        Self { timer, ticks: 0 }
    }

    /// Starts from zero.
    pub fn start(&mut self) {
        self.pause();
        self.ticks = 0;
        self.resume();
    }

    /// Stops, and returns the instructions since [`Self::start`].
    pub fn stop(&mut self) -> Option<u64> {
        self.pause();
        Some(self.ticks * 1000 / TICKS_PER_1000_INSTRUCTIONS)
    }

    /// Runs `task` without counting it.
    pub fn excluding(&mut self, task: impl FnOnce()) {
        let was_running = self.pause();
        task();
        if was_running {
            self.resume();
        }
    }

    /// Each stretch starts the timer afresh, so that its rounding is the same on every run.
    fn resume(&mut self) {
        self.timer.clear_current();
        self.timer.enable_counter();
    }

    /// Returns whether it was running.
    fn pause(&mut self) -> bool {
        if !self.timer.is_counter_enabled() {
            return false;
        }
        self.timer.disable_counter();
        // With the timer still and its last interrupt taken, the two readings belong together.
        cortex_m::asm::isb();
        let wraps = u64::from(WRAPS.swap(0, Ordering::Relaxed));
        let rest = (PERIOD - SYST::get_current()) % PERIOD;
        self.ticks += wraps * u64::from(PERIOD) + u64::from(rest);
        true
    }
}
