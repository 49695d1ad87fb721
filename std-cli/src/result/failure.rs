//! One row of the what-if table.

use alphacenter_core::Status;
use serde::Serialize;

use super::outcome::serialize_status;
use crate::input::Length;

/// What happens if one open site fails.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Failure {
    /// The site that fails.
    pub site: String,
    /// The radius of the other sites alone, unless they leave more unserved than the problem allows.
    pub objective: Option<Length>,
    /// How many customers they leave unserved.
    pub unserved: usize,
    /// Of the customers that the site serves, the one that is then worst off.
    pub hardest_hit: Option<String>,
    /// The best site to open in its place.
    pub replacement: Replacement,
}

/// The best repair that moves no working site.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Replacement {
    /// `Unknown` if the time ran out before any was found.
    #[serde(serialize_with = "serialize_status")]
    pub status: Status,
    /// The site to open, if one was found and any is spare.
    pub site: Option<String>,
    /// The radius after the repair.
    pub objective: Option<Length>,
}
