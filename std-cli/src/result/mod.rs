//! Results in the input's IDs and units, and the plan file that stores them.
//!
//! A [`Question`] turns the solver's answer into an [`Outcome`]. Its JSON is the plan file, which
//! is read back as a [`StoredPlan`].

pub(crate) mod advice;
pub(crate) mod assignment;
pub(crate) mod beyond;
mod failure;
pub(crate) mod judgement;
mod objective;
pub(crate) mod outcome;
pub(crate) mod plan_file;
pub(crate) mod question;
mod reopen;
pub(crate) mod share;

pub use failure::{Failure, Replacement};
pub use objective::Objective;
pub use outcome::{Outcome, StopReason};
pub use plan_file::StoredPlan;
pub use question::Question;
pub use reopen::Purpose;
