//! A ledger as the bytes that a store keeps.
//!
//! The magic number and the format come first, then a [`Body`] in postcard, then the CRC-32 of all
//! that. Later formats may change only the body.

use serde::{Deserialize, Serialize};

use super::ledger::Ledger;
use super::{InstanceInfo, MAX_RECORD, Origin, Recorded, Setup};
use crate::model::CRC;

const MAGIC: [u8; 4] = *b"ACST";
const FORMAT: u8 = 1;

/// Generic, so that writing borrows the lists and reading owns them.
#[derive(Serialize, Deserialize)]
pub(super) struct Body<S = Setup, O = Origin> {
    customers: u16,
    sites: u16,
    digest: u32,
    pub setup: S,
    pub origin: Option<O>,
    pub pending: bool,
}

impl<S: core::borrow::Borrow<Setup>, O> Body<S, O> {
    pub fn summary(&self) -> Recorded {
        let Self { customers, sites, digest, .. } = *self;
        Recorded { customers, sites, digest, failures: self.setup.borrow().failed.len() as u16 }
    }
}

impl<'a> Body<&'a Setup, &'a Origin> {
    pub fn of(ledger: &'a Ledger, info: InstanceInfo) -> Option<Self> {
        let InstanceInfo { customers, sites, digest, .. } = info;
        let (setup, origin) = (ledger.setup.as_ref()?, ledger.origin.as_ref());
        Some(Self { customers, sites, digest, setup, origin, pending: ledger.pending })
    }

    pub fn write<'b>(&self, buffer: &'b mut [u8; MAX_RECORD]) -> Option<&'b [u8]> {
        let length = postcard::to_slice(&(MAGIC, FORMAT, self), buffer).ok()?.len();
        let (covered, rest) = buffer.split_at_mut(length);
        *rest.first_chunk_mut()? = CRC.checksum(covered).to_le_bytes();
        buffer.get(..length + size_of::<u32>())
    }
}

#[derive(Clone, Copy)]
pub(super) enum Unreadable {
    Newer,
    Damaged,
}

pub(super) fn read(bytes: &[u8]) -> Result<Body, Unreadable> {
    let (covered, checksum) = bytes.split_last_chunk().ok_or(Unreadable::Damaged)?;
    let is_whole = CRC.checksum(covered) == u32::from_le_bytes(*checksum);
    match covered.strip_prefix(&MAGIC).filter(|_| is_whole) {
        Some([FORMAT, body @ ..]) => postcard::from_bytes(body).or(Err(Unreadable::Damaged)),
        Some([format, ..]) if *format > FORMAT => Err(Unreadable::Newer),
        _ => Err(Unreadable::Damaged),
    }
}
