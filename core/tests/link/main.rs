//! The device link, with the device's end running here.

mod bench;
mod bytes;
mod field;
mod field_bytes;
mod requests;
#[path = "../support/mod.rs"]
mod support;
mod survival;
