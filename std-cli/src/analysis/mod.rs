//! Questions about an input: the best plan or repair, how many sites are needed, what a failure
//! would do, and whether a plan file is true.
//!
//! Nothing here prints, and the caller decides when a run stops.

mod advice;
pub(crate) mod coverage;
mod losses;
mod monitor;
pub(crate) mod refine;
mod search;
mod sweep;
pub(crate) mod verify;
mod what_if;

pub use monitor::Monitor;
pub use search::Search;
pub use sweep::{Sweep, SweepEntry};
pub use verify::{Findings, Verification};
pub use what_if::what_if;
