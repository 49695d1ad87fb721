//! The host's end of the link: reaching a device, giving it work and checking its answers.

mod certificate;
mod check;
mod client;
pub(crate) mod comparison;
mod flash;
mod job;
mod log;
mod qemu;
pub(crate) mod report;
mod snapshot;
mod upload;

use std::time::Duration;

use anyhow::{Context, Result};

pub use certificate::fetch_certificate;
pub use check::{contradictions, differences};
pub use client::{Client, LinkError, Patience, Wire};
pub use job::Job;
pub use qemu::Qemu;
pub use snapshot::Snapshot;
pub use upload::{Held, WrongDigest, cell_bytes, upload};
pub(crate) use upload::{is_instance_of, take_recorded_resolution, take_resolution_of};

/// How long a wire blocks before the client looks at the clock again.
pub const POLL: Duration = Duration::from_millis(20);

/// Opens a serial port with 8 data bits, no parity and one stop bit.
pub fn open_port(path: &str, baud: u32) -> Result<impl Wire + use<>> {
    let port = serialport::new(path, baud).timeout(POLL).open();
    port.with_context(|| format!("cannot open the serial port {path}"))
}
