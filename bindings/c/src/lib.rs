//! The solver for C. `include/alphacenter.h` is written from these sources by cbindgen.
//!
//! Every function checks its pointers for null and alignment, copies what it is given into the
//! solver's types, and writes its results last. The rest of each function's safety section is the
//! caller's promise.

#![no_std]

extern crate alloc;

mod code;
mod heap;
mod instance;
mod panic;
mod pointers;
mod run;
mod score;
mod types;
