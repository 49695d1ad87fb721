//! The firmware under QEMU, the link's client, `compare` and `bake`.

#![cfg(target_os = "linux")]

mod agreement;
mod bake;
mod compare;
mod emulator;
mod endurance;
mod liar;
mod mock;
mod port;
mod sizes;
mod support;
