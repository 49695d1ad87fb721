//! The stack's high-water mark: paint what is free, and later look for the lowest word changed.

use core::arch::asm;

const PAINT: u32 = 0xC5AC_CE55;

// From memory.x.
unsafe extern "C" {
    static _stack_end: u32;
    static _stack_start: u32;
}

/// Lowers the peak to what is in use now.
pub fn reset_peak() {
    // SAFETY: nothing lives below the stack pointer, and this loop needs no stack of its own.
    // An interrupt may use that space, but is done with it before the loop goes on.
    unsafe {
        asm!(
            "2: str {paint}, [{word}], #4",
            "cmp sp, {word}",
            "bhi 2b",
            word = inout(reg) &raw const _stack_end => _,
            paint = in(reg) PAINT,
        );
    }
}

/// The most bytes in use since [`reset_peak`], counted from the top to the lowest word written.
pub fn peak() -> usize {
    let (bottom, top) = (&raw const _stack_end as usize, &raw const _stack_start as usize);
    // SAFETY: each address is an aligned word of the stack's RAM.
    let is_changed = |&word: &usize| unsafe { (word as *const u32).read_volatile() } != PAINT;
    (bottom..top).step_by(size_of::<u32>()).find(is_changed).map_or(0, |lowest| top - lowest)
}
