//! Finding good plans: the paper's greedy and swap search, a weighting search, and the tie-break.

mod deficits;
mod greedy;
mod layout;
mod mean;
mod swap;
mod weighting;

pub(crate) use greedy::greedy;
pub(crate) use layout::Layout;
pub(crate) use mean::{Standard, lower_mean};
pub(crate) use swap::{swap_search, undo_needless_moves};
pub(crate) use weighting::Weighting;
