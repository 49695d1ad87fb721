//! Counting instructions with SysTick.

use core::sync::atomic::{AtomicU32, Ordering};

use cortex_m::peripheral::{SYST, syst::SystClkSource};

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
    is_running: bool,
    /// In the stretches that have ended.
    ticks: u64,
    /// When the current lap began, and the longest that has ended, in ticks.
    lap_start: u64,
    longest_lap: u64,
}

impl Stopwatch {
    /// A stopwatch at rest.
    pub fn new(mut timer: SYST) -> Self {
        timer.set_clock_source(SystClkSource::Core);
        timer.set_reload(PERIOD - 1);
        timer.enable_interrupt();
        Self { timer, is_running: false, ticks: 0, lap_start: 0, longest_lap: 0 }
    }

    /// Starts from zero, with a first lap.
    pub fn start(&mut self) {
        self.pause();
        (self.ticks, self.lap_start, self.longest_lap) = (0, 0, 0);
        self.resume();
    }

    /// Stops, and returns the instructions since [`Self::start`].
    pub fn stop(&mut self) -> Option<u64> {
        self.pause();
        Some(instructions(self.ticks))
    }

    /// Ends a lap and begins the next. The timer runs on, so laps add no rounding to the total.
    pub fn lap(&mut self) {
        let now = self.ticks + if self.is_running { ticks_in_stretch() } else { 0 };
        self.longest_lap = self.longest_lap.max(now.saturating_sub(self.lap_start));
        self.lap_start = now;
    }

    /// Ends a lap, and returns the instructions of the longest since [`Self::start`].
    pub fn longest_lap(&mut self) -> Option<u64> {
        self.lap();
        Some(instructions(self.longest_lap))
    }

    /// Runs `task` without counting it, in the total or in a lap.
    pub fn excluding<T>(&mut self, task: impl FnOnce() -> T) -> T {
        let was_running = self.pause();
        let result = task();
        if was_running {
            self.resume();
        }
        result
    }

    /// Each stretch starts the timer afresh, so that its rounding is the same on every run.
    fn resume(&mut self) {
        self.is_running = true;
        self.timer.clear_current();
        self.timer.enable_counter();
    }

    /// Returns whether it was running.
    fn pause(&mut self) -> bool {
        let was_running = core::mem::take(&mut self.is_running);
        if was_running {
            self.timer.disable_counter();
            self.ticks += ticks_in_stretch();
            WRAPS.store(0, Ordering::Relaxed);
        }
        was_running
    }
}

fn ticks_in_stretch() -> u64 {
    loop {
        let wraps = WRAPS.load(Ordering::Relaxed);
        let rest = (PERIOD - SYST::get_current()) % PERIOD;
        // The two readings belong together unless the timer wrapped. Its interrupt is taken here.
        cortex_m::asm::isb();
        if WRAPS.load(Ordering::Relaxed) == wraps {
            return u64::from(wraps) * u64::from(PERIOD) + u64::from(rest);
        }
    }
}

fn instructions(ticks: u64) -> u64 {
    ticks * 1000 / TICKS_PER_1000_INSTRUCTIONS
}
