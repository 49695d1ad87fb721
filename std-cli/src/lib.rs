//! Places facilities that may fail: opens p sites so that the worst customer's summed distance to
//! its α nearest open sites, the *radius*, is least. This is the library behind the `alphacenter`
//! command. It prints nothing, and sets no signal handler or panic hook.
//!
//! ```
//! use alphacenter::solver::{Problem, Solver};
//! use alphacenter::{analysis, input::Input, render, result::Question};
//!
//! let input = Input::parse("home,Mill,Quay,Ridge\nAsh,2,7,9\nElm,6,1.5,8\nOak,9,5,3\n")?;
//! let problem = Problem::new(2, 1);
//! let question = Question::new(&input, &problem);
//! let solution = Solver::new().solve(&*input.instance, &problem)?;
//! let mut outcome = question.solved(&solution)?;
//! assert_eq!(outcome.open, ["Mill", "Quay"]);
//!
//! let mut monitor = analysis::Monitor::new(std::time::Duration::from_secs(5));
//! analysis::what_if(&input, &mut outcome, &mut monitor)?;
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
//! | [`analysis`] | Sweep, what-if and verification, and a time limit for any run |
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
pub mod result;

pub use alphacenter_core as solver;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run;
