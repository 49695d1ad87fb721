//! An exact solver for the p-α-closest-center problem: open p sites so that the worst customer's
//! summed distance to its α nearest open sites is least.
//!
//! The crate needs only `core` and `alloc`. It reads no clock and does no I/O.

#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod error;
mod instance;
mod observer;
mod plan;
mod problem;
mod score;
mod settings;
mod solution;
mod units;

pub use error::Error;
pub use instance::{
    Cell, FixedMatrix, Instance, MAX_NODES, Matrix, MatrixView, Metric, OwnedMatrix, Point, Points,
    Sorted,
};
pub use observer::{Event, Observer, Progress};
pub use plan::Plan;
pub use problem::{MAX_ALPHA, MoveLimit, Problem};
pub use score::{Assignment, Score, assign, score, stranded_customers};
pub use settings::{Method, Precision, Settings};
pub use solution::{Solution, Statistics, Status, Stop};
pub use units::{Customer, Distance, Radius, Site};
