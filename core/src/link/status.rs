//! What a device says of its plan, its store and its health.

use core::fmt;

use serde::{Deserialize, Serialize};

use super::{Budget, Extension, InstanceInfo, SiteList};
use crate::model::{Status, Stop};

/// The most customers that a [`Roll`] names. Two full rolls fit a frame beside the rest.
pub const MAX_NAMED: usize = 96;

/// Answers [`Request::ReadStatus`](super::Request::ReadStatus).
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct DeviceStatus {
    /// The version of the device's solver.
    pub version: Version,
    /// Whether a request is being carried out.
    pub busy: bool,
    /// Whether the run in `origin` is still to finish.
    pub pending: bool,
    /// What the plan in force does for the customers, if there is one and no run is pending.
    pub service: Option<Service>,
    /// The last run, unless a plan has been set since.
    pub origin: Option<Origin>,
    /// Whether the state would survive a reset.
    pub storage: Storage,
    /// What the store holds, if that can be read.
    pub recorded: Option<Recorded>,
    /// What the board knows of itself.
    pub health: Health,
    pub(super) extension: Extension,
}

impl DeviceStatus {
    /// Whether it is proven that no plan within the last run's move limit has a smaller radius.
    pub fn is_proven(&self) -> bool {
        self.origin.as_ref().is_some_and(|origin| origin.status == Status::Optimal)
    }
}

/// The version of `alphacenter-core`. Two versions may choose different plans of one radius.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Version(pub u16, pub u16, pub u16);

impl Version {
    /// This crate's.
    pub const CURRENT: Self = Self(
        number(env!("CARGO_PKG_VERSION_MAJOR")),
        number(env!("CARGO_PKG_VERSION_MINOR")),
        number(env!("CARGO_PKG_VERSION_PATCH")),
    );
}

const fn number(digits: &str) -> u16 {
    match u16::from_str_radix(digits, 10) {
        Ok(number) => number,
        Err(_) => u16::MAX,
    }
}

impl fmt::Display for Version {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}.{}.{}", self.0, self.1, self.2)
    }
}

/// What the working sites of a plan do, judged by [best effort](crate::Problem::best_effort).
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Service {
    /// The largest α-distance of the customers that are not left out, unless all are.
    pub radius: Option<u64>,
    /// The customers that the radius does not cover.
    pub left_out: Roll,
    /// The other customers that reach fewer than α open sites.
    pub short: Roll,
    /// Whether fewer than p working sites are open.
    pub below_p: bool,
    /// Whether the plan names a failed site, which only the requests with codes below 13 allow.
    pub holds_failed: bool,
}

/// Some customers.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Roll {
    /// How many there are.
    pub count: u16,
    /// The lowest of their indices.
    pub first: heapless::Vec<u16, MAX_NAMED>,
}

/// The question that a run was asked, and what it proved.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Origin {
    /// The plan that it repaired, with the sites that had just failed. Empty for a solve.
    pub before: SiteList,
    /// How many survivors could close, or `None` for any number.
    pub max_moves: Option<u16>,
    /// Whether it used best effort and the tie-break.
    pub best_effort: bool,
    /// The budget as granted or, while the run is pending, as asked for.
    pub budget: Budget,
    /// What is known about the radius.
    pub status: Status,
    /// Why the run ended early, if it did.
    pub stop: Option<Stop>,
    /// No plan within the move limit has a smaller radius.
    pub lower_bound: u64,
    /// Whether it is proven that no plan of this radius closes fewer survivors.
    pub fewest_moves: bool,
}

/// The instance that a store's record belongs to, and what would be lost with the record.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Recorded {
    /// How many customers.
    pub customers: u16,
    /// How many sites.
    pub sites: u16,
    /// The [`digest`](super::digest) of the distances.
    pub digest: u32,
    /// How many sites are down.
    pub failures: u16,
}

impl Recorded {
    /// Whether the record is for the instance that `info` describes.
    pub fn is_for(&self, info: &InstanceInfo) -> bool {
        (self.customers, self.sites, self.digest) == (info.customers, info.sites, info.digest)
    }
}

/// What a [`Board`](super::Board) knows of itself.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Health {
    /// Why it last reset.
    pub reset_reason: ResetReason,
    /// Whether it runs on a fallback clock because its crystal is dead.
    pub clock_fell_back: bool,
    /// The most instructions between two reads of the link during the last request.
    pub longest_gap: Option<u64>,
}

/// Declares an enum that is sent as one byte. A code from a later release reads as `Unknown`.
macro_rules! open_enum {
    ($(#[$doc:meta])* $name:ident { $($(#[$meaning:meta])* $variant:ident = $code:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        #[serde(from = "u8", into = "u8")]
        #[non_exhaustive]
        pub enum $name {
            /// The device cannot tell, or its answer is newer than this crate.
            #[default]
            Unknown = 0,
            $($(#[$meaning])* $variant = $code,)*
        }

        impl From<u8> for $name {
            fn from(code: u8) -> Self {
                match code {
                    $($code => Self::$variant,)*
                    _ => Self::Unknown,
                }
            }
        }

        impl From<$name> for u8 {
            fn from(value: $name) -> Self {
                value as Self
            }
        }
    };
}

open_enum! {
    /// Why a device last reset.
    ResetReason {
        /// The power came on.
        PowerOn = 1,
        /// The reset pin was pulled.
        Pin = 2,
        /// A watchdog was not fed.
        Watchdog = 3,
        /// The firmware asked for it, as it does after a panic or a fault.
        Software = 4,
        /// The supply dipped.
        BrownOut = 5,
        /// The processor entered a low-power mode that is forbidden.
        LowPower = 6,
    }
}

open_enum! {
    /// How the state in force relates to the [`Store`](super::Store).
    Storage {
        /// The device has no store.
        Absent = 1,
        /// Nothing has been recorded yet.
        Empty = 2,
        /// The record is the state in force.
        Saved = 3,
        /// The state in force could not be written, so a reset would lose its latest changes.
        Unsaved = 4,
        /// The record is not in force: it is for another instance, or the instance was replaced.
        Unapplied = 5,
        /// The record is of a newer format, and is not in force.
        Newer = 6,
        /// The record could not be read, and is not in force.
        Damaged = 7,
    }
}
