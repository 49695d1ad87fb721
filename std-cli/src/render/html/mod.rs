//! The report: one HTML file with its styles and drawings inside, and no script.
//!
//! All text goes through `maud`, which escapes it.

mod bounds;
mod chart;
mod decision;
mod figures;
mod labels;
mod map;
mod notes;
mod numbers;
mod page;
mod places;
mod plan;
mod projection;
mod shares;
mod sweep;
mod table;
mod terms;

pub use sweep::sweep_html;
