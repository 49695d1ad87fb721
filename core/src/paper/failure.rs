//! Why a model was not written, or a bound not found.

use super::MAX_COEFFICIENTS;
use crate::model::Error;

/// Why a model was not written, or a bound not found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Failure {
    /// The problem makes no sense.
    #[error(transparent)]
    Invalid(#[from] Error),
    /// The model could have more than [`MAX_COEFFICIENTS`].
    #[error(
        "too large: up to {:.1e} coefficients, and the limit is {:.1e}",
        *.0 as f64,
        MAX_COEFFICIENTS as f64
    )]
    TooLarge(u128),
    /// Even the part of the LP that decides the bound would keep minilp busy for too long.
    #[error("too large for minilp: an LP has {rows} rows and {coefficients} coefficients")]
    LpTooLarge {
        /// Rows of the LP that was not solved.
        rows: usize,
        /// Its coefficients.
        coefficients: usize,
    },
    /// Closest-assignment inequalities were asked of F1 or F2.
    #[error("only F3 and F3-V have closest-assignment inequalities")]
    NoClosestAssignment,
    /// The observer asked to stop.
    #[error("stopped early")]
    Stopped,
    /// minilp broke down, or its answer did not pass the checks made outside it.
    #[error("minilp gave no answer that could be confirmed")]
    Numerical,
}
