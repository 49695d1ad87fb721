//! The report: one HTML file with its styles and drawings inside, and no script.
//!
//! All text goes through `maud`, which escapes it.

mod chart;
mod labels;
mod map;
mod page;
mod plan;
mod plots;
mod projection;
mod sweep;

pub use sweep::sweep_html;
