//! What every image needs: a heap, a log, and an end that says what went wrong.
//!
//! The log and the exit go through semihosting, so they need QEMU or a debugger.

#![no_std]

mod fault;
pub mod heap;

// Linked for the critical sections and the logger that they register.
use {cortex_m as _, defmt_semihosting as _};

/// Ends QEMU with this exit status.
pub use semihosting::process::exit;
