//! The firmware under QEMU, the link's client, and the commands `device`, `compare` and `bake`.

#![cfg(target_os = "linux")]

mod agreement;
mod bake;
mod compare;
mod emulator;
mod endurance;
mod liar;
mod listening;
mod mock;
mod operator;
mod port;
mod power;
mod sizes;
mod support;
