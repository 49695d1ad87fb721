//! Analyses.

pub mod coverage;
pub mod monitor;
pub mod sweep;
pub mod verify;
pub mod what_if;
