//! Reaching the device that the flags name.

use std::fs;
use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

use alphacenter_core::link::Description;
use anyhow::{Result, ensure};
use signal_hook::consts::SIGTERM;

use super::Limits;
use super::args::DeviceArgs;
use crate::device::{Client, LinkError, Patience, Qemu, open_port};

/// An open session.
pub struct Connection {
    pub client: Client,
    pub description: Description,
    /// Whether the firmware knows only the requests of the first release.
    pub is_outdated: bool,
}

/// What to do with a firmware that cannot be reached without ending its run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum IfOutdated {
    Refuse,
    TakeOver,
}

/// Lets a run on the device go on. `--flash` must name none of the `inputs`. From here on, Ctrl-C
/// and SIGTERM end a run in order.
pub fn connect(
    args: &DeviceArgs,
    inputs: &[&Path],
    outdated: IfOutdated,
) -> Result<(Connection, Limits)> {
    let limits = Limits::new(Instant::now(), args.time_limit)?.interrupted_by(SIGTERM)?;
    let interrupted = Arc::clone(&limits.interrupted);
    let patience = Patience { interrupted, ..Patience::new(args.time_limit) };
    let mut client = if let Some(elf) = &args.qemu {
        if let Some(flash) = args.flash.as_ref().and_then(|path| fs::canonicalize(path).ok()) {
            let is_input = |input| fs::canonicalize(input).is_ok_and(|input| input == flash);
            ensure!(!inputs.iter().any(is_input), "--flash names the input file");
        }
        Client::new(Box::new(Qemu::with_flash(elf, args.flash.as_deref(), args.log)?), patience)
    } else {
        let port = open_port(args.port.as_deref().unwrap_or_default(), args.baud)?;
        Client::new(Box::new(port), patience.at_baud(args.baud))
    };
    let (description, is_outdated) = match client.attach() {
        Err(LinkError::Outdated) if outdated == IfOutdated::TakeOver => (client.take_over()?, true),
        attached => (attached?, false),
    };
    Ok((Connection { client, description, is_outdated }, limits))
}
