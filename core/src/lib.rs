//! An exact solver for the p-α-closest-center problem: open p sites so that the worst customer's
//! summed distance to its α nearest open sites is least.
//!
//! The crate needs only `core` and `alloc`. It reads no clock and does no I/O.

#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;
#[cfg(test)]
extern crate self as alphacenter_core;
#[cfg(any(test, feature = "std"))]
extern crate std;

#[cfg(feature = "minilp")]
pub mod assignment;
pub mod certify;
mod conditions;
mod cover;
#[cfg(feature = "std")]
mod crew;
mod digest;
mod engine;
mod error;
mod floor;
mod heuristic;
mod instance;
#[cfg(feature = "std")]
mod large;
#[cfg(feature = "link")]
pub mod link;
mod lists;
mod memory;
mod observer;
mod plan;
mod problem;
pub mod proof;
mod random;
pub mod related;
mod repair;
mod root_bound;
mod run;
mod score;
mod settings;
mod solution;
mod solve;
mod units;

pub use digest::digest;
pub use error::Error;
pub use instance::{
    Cell, FixedMatrix, Instance, MAX_NODES, Matrix, MatrixView, Metric, OwnedMatrix, Point, Points,
    Sorted,
};
pub use observer::{Event, Observer, Progress};
pub use plan::Plan;
pub use problem::{MAX_ALPHA, MoveLimit, Problem};
pub use repair::{Repair, Repaired, repair};
pub use root_bound::{RootBound, root_bound};
pub use score::{Assignment, Score, assign, score, stranded_customers};
pub use settings::{Method, Precision, Settings};
pub use solution::{Solution, Statistics, Status, Stop};
pub use solve::solve;
pub use units::{Customer, Distance, Radius, Site};

use memory::Memory;
use run::Run;
