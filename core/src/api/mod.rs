//! The front door: [`Solver`], and the functions that are shorthands for it.

mod answer;
#[cfg(feature = "minilp")]
pub mod assignment;
pub mod certify;
mod fewest;
mod functions;
pub mod related;
mod relay;
mod root_bound;
mod runs;
mod solver;

pub use fewest::Fewest;
pub use functions::{repair, solve};
pub use root_bound::{RootBound, root_bound};
pub use solver::Solver;
