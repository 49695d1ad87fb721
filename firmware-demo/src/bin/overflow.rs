//! Overflows the stack on purpose, to show that this faults and is reported.

#![no_std]
#![no_main]

use core::hint::black_box;

#[cortex_m_rt::entry]
fn main() -> ! {
    // Some 32 KiB of frames: more than the stack, but well within the RAM. A stack that grew
    // towards the statics would get away with it.
    descend(128);
    alphacenter_firmware::platform::exit(0)
}

#[inline(never)]
fn descend(depth: u32) {
    let mut frame = [0u8; 256];
    if depth > 0 {
        descend(depth - 1);
    }
    black_box(&mut frame);
}
