//! Every public item of release 0.1.0, as another crate may use it. Most checks are made by the
//! compiler: if this program does not compile, a change has broken the crate's users.
//!
//! These files are frozen. Mend the crate, and not the check. What a later release adds goes into
//! new files beside them, and this one gains only their `mod` lines.

#![allow(clippy::type_complexity, reason = "the signatures are spelled out on purpose")]

#[macro_use]
mod macros;

#[cfg(feature = "minilp")]
mod assignment;
mod certificates;
mod instances;
#[cfg(feature = "link")]
mod link;
mod related;
mod solving;
mod units;
