//! Results.

pub mod assignment;
pub mod objective;
pub mod outcome;
pub mod plan_file;
