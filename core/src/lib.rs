//! An exact solver for the p-α-closest-center problem: open p sites so that the worst customer's
//! summed distance to its α nearest open sites, the *radius*, is least. With α = 1 it is the
//! p-center problem. A larger α gives plans that stay good when a site fails.
//!
//! ```
//! use alphacenter_core::{Distance, OwnedMatrix, Problem, Radius, Repair, Site, Solver, Status};
//!
//! // Six villages along a road, at these kilometres. Each could host a site.
//! let at = [0u32, 2, 5, 9, 14, 15];
//! let road: OwnedMatrix =
//!     OwnedMatrix::from_fn(6, 6, |from, to| Distance(at[from.index()].abs_diff(at[to.index()])))?;
//!
//! // Open four, so that everyone's two nearest are close.
//! let problem = Problem::new(4, 2);
//! let solution = Solver::new().solve(&road, &problem)?;
//! assert_eq!((solution.status, solution.radius), (Status::Optimal, Some(Radius(6))));
//!
//! // The site at kilometre 9 fails. Replace it, and leave the others where they are.
//! let failure = Repair::new(solution.plan.unwrap_or_default(), vec![Site(3)]);
//! let repaired = Solver::new().repair(&road, &problem, &failure)?;
//! assert_eq!((repaired.opened.len(), repaired.closed.len()), (1, 0));
//! # Ok::<(), alphacenter_core::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Give the distances | [`OwnedMatrix`], [`MatrixView`] in flash, [`FixedMatrix`], [`Points`] or your own [`Instance`] |
//! | Ask a question | [`Problem`], and [`Repair`] after a failure |
//! | Answer it | [`Solver`], or the shorthands [`solve`] and [`repair`] |
//! | Limit or follow a run | [`Settings`] and an [`Observer`] |
//! | Find how many sites meet a standard | [`Solver::fewest_sites`] |
//! | Judge a plan | [`assess`], [`score`] and [`assign`] |
//! | Check "optimal" without trusting the solver | [`Solver::certificate`] and [`proof::check`] |
//!
//! # What holds
//!
//! - Distances are integers, and "optimal" is exact for them. Floating point only proposes: every
//!   bound is checked in integers, and every plan is scored from the instance.
//! - A run that reaches a limit is no error. It returns its best plan and a true lower bound.
//! - Work is counted, not timed. On one thread, the same problem and settings give the same result
//!   on every target. The crate reads no clock and does no I/O, so a time limit is an observer.
//!
//! # Features
//!
//! None is on by default, and the crate then needs only `core` and `alloc`.
//!
//! | Feature | Adds |
//! |---|---|
//! | `std` | Threads, large point sets, [`Problem::serve`], and the widest vector instructions at hand |
//! | `minilp` | `assignment`: the formulations and the method of Gaar, Joosten and Sinnl. Needs `std`. |
//! | `link` | `link`: the messages between a host and a device |
//! | `flash` | `link::FlashStore`: a device's state in NOR flash. Turns on `link`. |
//! | `defmt` | `defmt::Format` on the public types |
//!
//! # Layers
//!
//! The modules are declared below in their order, and each uses only those before it. `model` has
//! the types above, and [`proof`] the checker. `proof_log` writes certificates, and `context` holds
//! a run's budgets and incumbent. `heuristic` finds plans, `cover` and `cells` prove them, and
//! `search` shares the work among the three. `paper` and `objectives` are the other algorithms, `api` chooses one,
//! and `link` serves it on a device.

#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;
#[cfg(test)]
extern crate self as alphacenter_core;
#[cfg(any(test, feature = "std"))]
extern crate std;

mod model;

pub mod proof;

mod proof_log;

mod context;

mod heuristic;

mod cover;

mod cells;

mod search;

#[cfg(feature = "minilp")]
mod paper;

mod objectives;

mod api;

#[cfg(feature = "link")]
pub mod link;

#[cfg(feature = "minilp")]
pub use api::assignment;
pub use api::{Fewest, RootBound, Solver, certify, related, repair, root_bound, solve};
pub use context::{Event, Observer, Progress};
#[doc(hidden)]
pub use model::ProblemParts;
pub use model::{
    Assessment, Assignment, Cell, Customer, Distance, Error, FixedMatrix, Instance, MAX_ALPHA,
    MAX_NODES, Matrix, MatrixView, Method, Metric, MoveLimit, Needs, OwnedMatrix, Plan, Point,
    Points, Precision, Problem, Radius, Repair, Repaired, Score, Settings, Share, Site, Solution,
    Sorted, Statistics, Status, Stop, Unsupported, assess, assign, digest, score,
    stranded_customers,
};
pub use objectives::Objective;
