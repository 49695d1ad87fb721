//! The messages between a host and a field device, and the device's handling of them.
//!
//! A firmware implements [`Board`] and calls [`Server::poll`] in a loop. Without a host, it can
//! give requests straight to a [`Controller`]. With a [`Store`], the plan and the failures survive
//! a power cut. A host needs [`encode`] and a [`Decoder`].

mod baked;
mod board;
mod controller;
#[cfg(feature = "flash")]
mod flash;
mod frame;
mod keeper;
mod ledger;
mod line;
mod load;
mod loaded;
mod messages;
mod orders;
mod record;
mod run;
mod server;
mod shelf;
mod status;
mod store;
mod stream;
mod surroundings;
mod survey;

pub use crate::model::digest;
pub use baked::{BAKED_FORMAT, BakeError, Baked, bake};
pub use board::Board;
pub use controller::{Controller, Limits};
#[cfg(feature = "flash")]
pub use flash::FlashStore;
pub use frame::{Decoder, Frame, Header, MAX_FRAME, PROTOCOL, encode};
pub use messages::{
    Budget, CHUNK_CELLS, CHUNK_POINTS, Change, Counts, Description, Fault, InstanceInfo, MAX_LIST,
    MAX_SITES, Outcome, Reply, Request, Setup, SiteList, State, Usage, site_list, sites_of,
};
use orders::Extension;
pub use orders::{Certified, CertifyOrder, PIECE_BYTES, Piece, RepairOrder};
pub use server::Server;
pub use status::{
    DeviceStatus, Health, MAX_NAMED, Origin, Recorded, ResetReason, Roll, Service, Storage, Version,
};
pub use store::{MAX_RECORD, Store, StoreError};
