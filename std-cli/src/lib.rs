//! Places facilities that may fail: opens p sites so that the worst customer's summed distance to
//! its α nearest open sites, the *radius*, is least. This is the library behind the `alphacenter`
//! command. It prints nothing, and sets no signal handler or panic hook.
//!
//! ```
//! use std::time::Duration;
//!
//! use alphacenter::analysis::{Monitor, Search, what_if};
//! use alphacenter::{input::Input, render, solver::Problem};
//!
//! let mut input = Input::parse("home,Mill,Quay,Ridge\nAsh,2,7,9\nElm,6,1.5,8\nOak,9,5,3\n")?;
//! let minute = || Monitor::new(Duration::from_secs(60));
//! let mut outcome = Search::default().solve(&mut input, &Problem::new(2, 1), minute())?;
//! assert_eq!(outcome.open, ["Mill", "Quay"]);
//!
//! what_if(&input, &mut outcome, &mut minute())?;
//! assert!(render::outcome_text(&outcome).contains("Best replacement"));
//! # anyhow::Ok(())
//! ```
//!
//! Each module uses only those above it:
//!
//! | Module | Job |
//! |---|---|
//! | [`solver`] | The crate `alphacenter-core`, which works in indices and whole-number distances |
//! | [`input`] | Reads a file into an instance, with its IDs and units |
//! | [`result`] | Puts the solver's answer in those IDs and units, and reads plan files |
//! | [`analysis`] | Solving, repair, sweep, what-if and verification, within a time limit |
//! | [`render`] | Text, JSON, HTML, CSV and GeoJSON |
//!
//! The default features are `cli`, the command, and `device`, its link to a microcontroller.
//! Neither adds to the documented API, so a library can set `default-features = false`.

#![deny(unsafe_code)]
#![cfg_attr(not(feature = "cli"), allow(dead_code, reason = "some items serve only the command"))]

pub mod analysis;
#[cfg(feature = "cli")]
mod cli;
#[cfg(feature = "device")]
#[doc(hidden)]
pub mod device;
pub mod input;
pub mod render;
#[doc(hidden)]
#[allow(missing_docs, reason = "its fields are the flags of the same names")]
pub mod request;
pub mod result;

pub use alphacenter_core as solver;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run;
