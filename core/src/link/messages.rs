//! What host and device say to each other.
//!
//! Postcard writes fields and variants by position. So these structs never change, and the enums,
//! with those they contain, grow only at the end.

use serde::{Deserialize, Serialize};

use super::{Certified, CertifyOrder, DeviceStatus, Piece, RepairOrder};
use crate::model::{Metric, Point, Site, Status, Stop};

/// The most sites in an instance on a device. An index then takes at most two bytes.
pub const MAX_SITES: usize = 1 << 14;

/// The most sites in one list, and so the largest p.
pub const MAX_LIST: usize = 128;

/// The most distances in one chunk.
pub const CHUNK_CELLS: usize = 128;

/// The most points in one chunk.
pub const CHUNK_POINTS: usize = 32;

/// Site indices.
pub type SiteList = heapless::Vec<u16, MAX_LIST>;

/// `sites` for a message, unless there are too many or an index is too large.
pub fn site_list(sites: &[Site]) -> Option<SiteList> {
    let fits = sites.len() <= MAX_LIST && sites.iter().all(|site| site.index() < MAX_SITES);
    fits.then(|| sites.iter().map(|site| site.0 as u16).collect())
}

/// The sites in a message's list.
pub fn sites_of(list: &[u16]) -> impl Iterator<Item = Site> {
    list.iter().map(|&site| Site(site.into()))
}

/// From host to device.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
#[allow(clippy::large_enum_variant, reason = "a message must not need the heap")]
pub enum Request {
    /// Opens the session, and asks for the device's limits.
    Describe,
    /// Asks for the instance and the plan.
    ReadState,
    /// Starts loading a matrix. What is loaded stays in force until [`Request::FinishLoad`].
    BeginMatrix {
        /// Rows.
        customers: u16,
        /// Columns.
        sites: u16,
        /// Whether to store 32-bit cells. Otherwise every distance must be below 65,535.
        wide: bool,
    },
    /// The next distances, row by row. `u32::MAX` is no route.
    Cells {
        /// How many came before.
        offset: u32,
        /// The distances.
        cells: heapless::Vec<u32, CHUNK_CELLS>,
    },
    /// Starts loading points.
    BeginPoints {
        /// How many customers will come.
        customers: u16,
        /// How many sites will follow them, or `None` if the customers are the sites.
        sites: Option<u16>,
        /// How to measure.
        metric: Metric,
        /// Units of distance in one unit of length.
        scale: f64,
    },
    /// The next points.
    Points {
        /// How many came before.
        offset: u32,
        /// The points.
        points: heapless::Vec<Point, CHUNK_POINTS>,
    },
    /// Replaces the instance with the one loaded, and clears the plan.
    FinishLoad,
    /// Goes back to the instance and plan in flash.
    UseBaked,
    /// Replaces the plan, the problem and the failed sites.
    SetPlan(Setup),
    /// Plans from nothing, without the failed sites.
    Solve(Budget),
    /// Marks sites as failed, and repairs the plan.
    SiteFailed(Change),
    /// Marks sites as working, and repairs the plan.
    SiteRestored(Change),
    /// Ends the run that has this frame's sequence number, which then reports its best plan.
    Cancel,
    /// As [`Request::Describe`], but a run goes on, and the answer does not wait for it.
    Attach,
    /// Asks how good the plan is and whether it is stored. The answer does not wait for a run.
    ReadStatus,
    /// As [`Request::ReadState`], but the answer does not wait for a run.
    PeekState,
    /// Marks sites as failed or working, and repairs the plan with best effort and the tie-break.
    /// There is always a plan, and it holds no failed site. Without a plan in force, it solves.
    Repair(RepairOrder),
    /// Puts the store's record in force if it is for this instance, and makes any pending repair.
    Resume,
    /// Proves the last run's bound again, and has a [`Server`](super::Server) stream the
    /// certificate. It changes nothing.
    Certify(CertifyOrder),
    /// Sets the state aside. Until the trial ends, requests act on a copy that is never stored.
    BeginTrial,
    /// Brings back the state that was set aside. So does a new session.
    EndTrial,
}

/// From device to host.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
#[allow(clippy::large_enum_variant, reason = "a message must not need the heap")]
pub enum Reply {
    /// This frame changed neither the instance nor the plan.
    Refused(Fault),
    /// Sent unasked at power-on: all that was loaded is gone, and all that was set but not stored.
    Started,
    /// Answers [`Request::Describe`].
    Description(Description),
    /// Answers a request that reads or replaces the state.
    State(State),
    /// Answers the start of a load, or a chunk.
    Accepted,
    /// The request is running or waiting its turn. Its answer is still to come.
    Working,
    /// A run found a better plan. Its answer is still to come.
    Better {
        /// The plan.
        open: SiteList,
        /// Its radius.
        radius: u64,
        /// No plan has a smaller radius.
        lower_bound: u64,
    },
    /// Answers a solve or a repair.
    Outcome(Outcome),
    /// Answers [`Request::ReadStatus`] and [`Request::Resume`].
    Status(DeviceStatus),
    /// Answers [`Request::Repair`] if the store failed. The plan is in force until a reset.
    Unsaved(Outcome),
    /// Part of a certificate. The answer is still to come.
    Piece(Piece),
    /// Answers [`Request::Certify`].
    Certified(Certified),
}

/// Why a frame or a request was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message is its documentation")]
pub enum Fault {
    #[error("a frame was cut off or failed its checksum")]
    Damaged,
    #[error("a frame was too long")]
    Oversized,
    #[error("the other side speaks another version of the protocol")]
    WrongProtocol,
    #[error("a frame was whole, but holds no known message")]
    Malformed,
    #[error("the device does not know this session; it may have been reset")]
    UnknownSession,
    #[error("the sequence number is older than the last request's")]
    Stale,
    #[error("one request is running and another is waiting")]
    Busy,
    #[error("no run has that sequence number")]
    NothingToCancel,
    #[error("no load of that kind is under way")]
    NoLoad,
    #[error("the chunk does not follow the last one, or runs past the end")]
    BadChunk,
    #[error("the load is not complete")]
    Incomplete,
    #[error("the instance or the plan is too large for the device")]
    TooLarge,
    #[error("the instance is empty, or a distance or coordinate is out of range")]
    BadInstance,
    #[error("the device has no instance")]
    NoInstance,
    #[error("the device has no plan")]
    NoPlan,
    #[error("a site is not in the instance, or is listed twice")]
    BadSite,
    #[error("p, alpha and the kept and excluded sites do not fit together")]
    BadProblem,
    #[error("the plan in force does not come from a run")]
    NoRun,
}

/// A device's limits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Description {
    /// The heap that the instance and the solver share.
    pub heap_bytes: u32,
    /// The most that a loaded instance may take: 2 or 4 bytes a cell, or 16 a point.
    pub instance_bytes: u32,
    /// The most customer-site pairs in a loaded set of points.
    pub point_pairs: u32,
    /// The work budget of a run that names none.
    pub default_work: u64,
    /// The instance in flash.
    pub baked: Option<InstanceInfo>,
}

/// An instance, and how the device holds it, which affects the work that a run counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct InstanceInfo {
    /// How many customers.
    pub customers: u16,
    /// How many sites.
    pub sites: u16,
    /// The [`digest`](super::digest) of the distances, as the device computes them.
    pub digest: u32,
    /// Whether the distances are in a table. Otherwise they are computed from points.
    pub tabulated: bool,
    /// Whether the instance is [`Sorted`](crate::Sorted).
    pub sorted: bool,
    /// Whether it is read from flash.
    pub baked: bool,
}

/// The problem, the plan in force and the sites that are down.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Setup {
    /// How many sites to open.
    pub p: u16,
    /// How many serve each customer.
    pub alpha: u16,
    /// The plan. It may be empty before a solve.
    pub open: SiteList,
    /// Sites that must be open while they work.
    pub keep: SiteList,
    /// Sites that must never be open.
    pub exclude: SiteList,
    /// Sites that are down.
    pub failed: SiteList,
}

/// All that a device holds.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct State {
    /// The instance in force.
    pub instance: Option<InstanceInfo>,
    /// The plan in force.
    pub setup: Option<Setup>,
    /// The heap in use now, if the board can tell.
    pub heap_used_bytes: Option<u32>,
}

/// What a run may spend.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Budget {
    /// Units of work, or `None` for the device's default.
    pub work: Option<u64>,
    /// Bytes, or `None` for all that the device can spare, which is also the most it grants.
    pub memory_bytes: Option<u32>,
    /// Seeds the heuristics.
    pub seed: u64,
}

/// Sites that failed or came back, and the repair to make.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Change {
    /// The sites. With none, the plan is repaired for the failures so far.
    pub sites: SiteList,
    /// How many survivors may close, or `None` for any number.
    pub max_moves: Option<u16>,
    /// What the repair may spend.
    pub budget: Budget,
}

/// The result of a solve or a repair. Its plan, if it has one, is now in force.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Outcome {
    /// What is known about the radius.
    pub status: Status,
    /// Why the run ended early, if it did. [`Stop::Observer`] is a cancellation.
    pub stop: Option<Stop>,
    /// The plan, or nothing if none was found.
    pub open: SiteList,
    /// Its radius.
    pub radius: Option<u64>,
    /// No plan has a smaller radius.
    pub lower_bound: u64,
    /// Whether it is proven that no plan of this radius closes fewer survivors.
    pub fewest_moves: bool,
    /// The budget as granted, with nothing left as `None`.
    pub budget: Budget,
    /// What the solver counted.
    pub counts: Counts,
    /// What the board measured.
    pub usage: Usage,
}

/// A run's [`Statistics`](crate::Statistics).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Counts {
    /// Units of work.
    pub work: u64,
    /// Nodes of the tree.
    pub nodes: u64,
    /// Simplex pivots.
    pub pivots: u64,
    /// Swaps of the weighting search.
    pub swaps: u64,
    /// The most bytes charged at once against the memory budget.
    pub peak_memory: u64,
}

/// What a board measured during a run. Each is `None` where it cannot.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Usage {
    /// The most heap in use, the instance included.
    pub peak_heap_bytes: Option<u32>,
    /// The most stack in use.
    pub peak_stack_bytes: Option<u32>,
    /// Emulated instructions, without waiting on the link.
    pub instructions: Option<u64>,
}
