//! Checking a certificate that no plan has a radius below some bound.
//!
//! The checker shares no code with the solver, and uses only checked integer arithmetic. It reads
//! the certificate once, front to back, and keeps only each lane's rows and path. It refuses a
//! certificate that would take far more memory or work than the solver's own of that length.

mod cells;
mod check;
mod claims;
mod dominance;
pub(crate) mod format;
mod lane;
mod limits;
mod remaining;
mod rows;
mod share;

pub use claims::{check, check_all};
pub use format::FORMAT;

use crate::model::Radius;

/// What a certificate proves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Claim {
    /// No plan has a smaller radius.
    LowerBound(Radius),
    /// No plan serves every customer or, under best effort, meets every need.
    Infeasible,
}

/// All that a certificate proves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Claims {
    /// Of the problem.
    pub claim: Claim,
    /// Of the same problem with p − 1 sites, if it is from a search for the fewest.
    pub with_one_site_fewer: Option<Claim>,
}

/// Why a certificate proves nothing about this problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message is its documentation")]
pub enum Refusal {
    #[error("it is not a certificate")]
    NotACertificate,
    #[error("it has a newer format than this release reads")]
    NewerFormat,
    #[error("it is for other distances")]
    OtherInstance,
    #[error("it is for another p, alpha or side condition")]
    OtherProblem,
    #[error("it ends before every case is covered")]
    Incomplete,
    #[error("it holds an unknown step, site or row, or goes on after the proof")]
    Malformed,
    #[error("it uses a row that is not known to hold")]
    InvalidRow,
    #[error("its multipliers do not give the bound that a step needs")]
    WeakBound,
    #[error("a number in it is too large")]
    Overflow,
    #[error("its rows would take more memory than the checker allows")]
    TooMuchMemory,
    #[error("it would take more work than the checker allows for its length")]
    TooMuchWork,
    #[error("a step rules out plans that the distances do not")]
    WeakStep,
}
