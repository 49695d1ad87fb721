//! What every image needs: a heap, a stack gauge, a log, and an end that says what went wrong.

#![no_std]

#[cfg(not(any(feature = "qemu", feature = "hardware")))]
compile_error!("choose the feature `qemu` or `hardware`");
#[cfg(all(feature = "qemu", feature = "hardware"))]
compile_error!("the feature `hardware` needs --no-default-features");

mod fault;
pub mod heap;
pub mod platform;
pub mod stack;

// Linked for the critical sections and the interrupt vectors that they register.
use {cortex_m as _, stm32f4 as _};
