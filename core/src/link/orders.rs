//! The fields of the messages for a best-effort repair and its certificate.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Budget, Counts, SiteList};
use crate::model::{Status, Stop};

/// The most bytes in one [`Piece`].
pub const PIECE_BYTES: usize = 256;

/// Sites that failed or came back, and the repair to make. The default changes no site, and allows
/// any number of moves.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct RepairOrder {
    /// Sites that are down, besides those that the device knows of.
    pub failed: SiteList,
    /// Sites that work again. None may be in `failed`.
    pub restored: SiteList,
    /// How many survivors may close, or `None` for any number.
    pub max_moves: Option<u16>,
    /// What the repair may spend.
    pub budget: Budget,
    extension: Extension,
}

/// Which certificate to send. The same order gives the same pieces while the state is the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct CertifyOrder {
    /// What the proof may spend.
    pub budget: Budget,
    /// The pieces before this one are not sent.
    pub first_piece: u32,
    extension: Extension,
}

/// One step of writing a certificate. The steps must be applied in the order of their numbers.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Piece {
    /// Counts the pieces from 0.
    pub number: u32,
    /// Where `bytes` go. With no bytes, the certificate is cut to this length.
    pub offset: u64,
    /// What to write there.
    pub bytes: heapless::Vec<u8, PIECE_BYTES>,
}

/// The end of a certificate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Certified {
    /// How many pieces make it whole.
    pub pieces: u32,
    /// What the run that wrote it came to know.
    pub status: Status,
    /// Why that run ended early, if it did.
    pub stop: Option<Stop>,
    /// The bound that it proves.
    pub lower_bound: u64,
    /// The budget as granted.
    pub budget: Budget,
    /// What the solver counted.
    pub counts: Counts,
    pub(super) extension: Extension,
}

/// Ends a message with a counted string of bytes, in which later releases can add fields. This
/// release writes it empty and skips what it reads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Extension;

impl Serialize for Extension {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(&[])
    }
}

impl<'de> Deserialize<'de> for Extension {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_bytes(serde::de::IgnoredAny).map(|_| Self)
    }
}
