//! Results as text, JSON, HTML, CSV and GeoJSON. Nothing here runs the solver or touches a file.

pub(crate) mod advice;
mod assignments;
mod beyond;
pub(crate) mod escape;
mod findings;
mod geojson;
mod html;
pub(crate) mod reason;
mod service;
pub(crate) mod tables;
mod text;
mod view;
pub(crate) mod words;

use anyhow::Result;
use serde::Serialize;

pub use findings::findings_text;
pub use html::sweep_html;
pub use tables::sweep_text;
pub use text::outcome_text;
pub use view::PlanView;

/// An outcome, a sweep or findings as the command's JSON. For an outcome that is the plan file.
pub fn json(result: &impl Serialize) -> Result<String> {
    Ok(escape::printable_lines(&(serde_json::to_string_pretty(result)? + "\n")))
}
