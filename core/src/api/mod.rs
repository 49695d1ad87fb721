//! The front door: [`Solver`], and the functions that are shorthands for it.

#[cfg(feature = "minilp")]
pub mod assignment;
pub mod certify;
mod functions;
pub mod related;
mod root_bound;
mod solver;

pub use functions::{repair, solve};
pub use root_bound::{RootBound, root_bound};
pub use solver::Solver;
