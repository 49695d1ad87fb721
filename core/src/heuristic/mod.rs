//! Finding good plans: the paper's greedy and swap search, then a weighting search.

mod deficits;
mod greedy;
mod layout;
mod swap;
mod weighting;

pub(crate) use greedy::greedy;
pub(crate) use layout::Layout;
pub(crate) use swap::{swap_search, undo_needless_moves};
pub(crate) use weighting::Weighting;
