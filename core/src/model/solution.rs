//! What a run found, and how sure it is.

use super::{Plan, Radius};

/// The best plan found and a true lower bound, however the run ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Solution {
    /// What is known about the radius.
    pub status: Status,
    /// The best plan, if any was found.
    pub plan: Option<Plan>,
    /// The radius of `plan`.
    pub radius: Option<Radius>,
    /// No plan has a smaller radius. It says nothing when the problem is infeasible.
    pub lower_bound: Radius,
    /// Why the run ended early, if it did.
    pub stop: Option<Stop>,
    /// What the run cost.
    pub statistics: Statistics,
}

/// What is known about the radius.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "link", derive(serde::Serialize, serde::Deserialize))]
pub enum Status {
    /// No plan has a smaller radius than this one.
    Optimal,
    /// There is a plan, but a better one may exist.
    Feasible,
    /// No plan serves every customer under the side conditions.
    Infeasible,
    /// The run ended with neither a plan nor a proof that there is none.
    Unknown,
}

/// Why a run ended before its proof did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[cfg_attr(feature = "link", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Stop {
    /// The work budget ran out.
    WorkLimit,
    /// Going on needed more than the memory budget.
    MemoryLimit,
    /// The observer asked to stop.
    Observer,
    /// The heuristics, running alone, had long stopped finding better plans.
    Stalled,
}

/// Counts that are the same on every target.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Statistics {
    /// Units of work, as in [`Settings::work_limit`](crate::Settings::work_limit).
    pub work: u64,
    /// Nodes of the branch-and-cut and of the cell search.
    pub nodes: u64,
    /// Simplex pivots, strong branching included.
    pub pivots: u64,
    /// Swaps made by the weighting search.
    pub swaps: u64,
    /// The most bytes charged at once against the memory budget.
    pub peak_memory: u64,
}
