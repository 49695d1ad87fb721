//! Results as text and files.

pub mod assignments;
pub mod geojson;
pub mod html;
pub mod reason;
pub mod tables;
pub mod text;
pub mod words;
