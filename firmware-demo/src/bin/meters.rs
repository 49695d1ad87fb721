//! Spends known amounts of instructions, heap and stack, and logs what the meters read.

#![no_std]
#![no_main]

extern crate alloc;

use alloc::vec;
use core::arch::asm;
use core::hint::black_box;

use alphacenter_firmware::platform::{Stopwatch, exit};
use alphacenter_firmware::{heap, stack};

#[cortex_m_rt::entry]
fn main() -> ! {
    heap::init();
    let mut stopwatch = Stopwatch::new(defmt::unwrap!(cortex_m::Peripherals::take()).SYST);
    // The larger wraps the timer in both stretches.
    for instructions in [240_000_000, 10_000] {
        stopwatch.start();
        spend_instructions(instructions / 2);
        stopwatch.excluding(|| spend_instructions(1_000_000));
        spend_instructions(instructions / 2);
        defmt::info!("instructions {=u32} {=u64}", instructions, defmt::unwrap!(stopwatch.stop()));
    }
    measure_laps(&mut stopwatch);
    // The smaller comes second, to show that a peak is reset.
    measure_memory::<8000>();
    measure_memory::<2000>();
    exit(0)
}

/// The longest lap is neither the first nor the last. The longer one wraps the timer.
fn measure_laps(stopwatch: &mut Stopwatch) {
    for instructions in [120_000_000, 10_000] {
        stopwatch.start();
        spend_instructions(5000);
        stopwatch.lap();
        spend_instructions(instructions - 2000);
        stopwatch.excluding(|| spend_instructions(1_000_000));
        spend_instructions(2000);
        stopwatch.lap();
        spend_instructions(5000);
        defmt::info!("lap {=u32} {=u64}", instructions, defmt::unwrap!(stopwatch.longest_lap()));
    }
    stopwatch.start();
    (0..1000).for_each(|_| black_box(&mut *stopwatch).lap());
    defmt::info!("cost of a lap {=u64}", defmt::unwrap!(stopwatch.stop()) / 1000);
}

fn measure_memory<const BYTES: usize>() {
    heap::reset_peak();
    black_box(vec![0u8; BYTES]);
    defmt::info!("heap {=usize} {=usize}", BYTES, heap::peak());

    stack::reset_peak();
    spend_stack::<BYTES>();
    let peak = stack::peak();
    defmt::info!("stack {=usize} {=usize}", BYTES, peak);
}

fn spend_instructions(count: u32) {
    // SAFETY: it touches only its own register and the flags.
    unsafe { asm!("2: subs {0}, #2", "bhi 2b", inout(reg) count => _, options(nomem, nostack)) }
}

#[inline(never)]
fn spend_stack<const BYTES: usize>() {
    black_box(&mut [0u8; BYTES]);
}
