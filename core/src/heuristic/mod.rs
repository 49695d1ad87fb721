//! Finding good plans: the paper's greedy and swap search, two weighting searches, and the tie-break.

#[cfg(feature = "std")]
mod adjacency;
#[cfg(feature = "std")]
mod choice;
mod deficits;
mod greedy;
mod layout;
mod mean;
#[cfg(feature = "std")]
mod set_cover;
#[cfg(feature = "std")]
mod shortcuts;
#[cfg(feature = "std")]
mod stride;
mod swap;
#[cfg(all(test, feature = "std"))]
mod tests;
mod vacancy;
mod weighting;

#[cfg(feature = "std")]
pub(crate) use choice::Weighting;
pub(crate) use greedy::greedy;
pub(crate) use layout::Layout;
pub(crate) use mean::{Standard, lower_mean, only_free_site};
pub(crate) use swap::{swap_search, undo_needless_moves};
pub(crate) use vacancy::Vacancy;
#[cfg(not(feature = "std"))]
pub(crate) use weighting::DeficitSearch as Weighting;
