//! The inside of the `alphacenter` command, shared with its tests and benchmarks.
//!
//! **This is not a stable API.** Programs should use `alphacenter-core`, or the command's JSON.
//!
//! Data flows one way: `input` reads a file, a command poses the problem and runs the solver,
//! `outcome` puts the answer in the input's terms, and `output` shows and saves it. `device` is
//! the host's end of the link to a microcontroller.

#![deny(unsafe_code)]

mod analysis;
mod cli;
#[doc(hidden)]
pub mod device;
#[doc(hidden)]
pub mod input;
mod render;
mod result;

#[doc(hidden)]
pub use cli::run;
