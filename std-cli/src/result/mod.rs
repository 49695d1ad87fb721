//! Results in the input's IDs and units, and the plan file that stores them.
//!
//! A [`Question`] turns the solver's answer into an [`Outcome`]. Its JSON is the plan file, which
//! is read back as a [`StoredPlan`].

pub(crate) mod assignment;
mod failure;
mod objective;
pub(crate) mod outcome;
pub(crate) mod plan_file;
mod question;
mod reopen;

pub use failure::{Failure, Replacement};
pub use objective::Objective;
pub use outcome::{Outcome, StopReason};
pub use plan_file::StoredPlan;
pub use question::Question;
pub use reopen::Purpose;
