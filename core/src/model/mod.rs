//! The questions and the answers: instances, problems, plans and their scores. Nothing here searches.

mod allowance;
mod assessment;
mod conditions;
mod digest;
mod error;
mod instance;
mod needs;
mod plan;
mod problem;
mod ratio;
mod repair;
mod score;
mod settings;
mod share;
mod solution;
mod sort;
mod sweep;
mod units;

pub(crate) use allowance::Allowance;
pub(crate) use assessment::assess_valid;
pub use assessment::{Assessment, assess};
pub(crate) use conditions::{Conditions, Domain};
#[cfg(feature = "link")]
pub(crate) use digest::CRC;
pub use digest::digest;
pub(crate) use digest::digest_in_steps;
pub use error::{Error, Unsupported};
pub(crate) use instance::check_size;
pub use instance::{
    Cell, FixedMatrix, Instance, MAX_NODES, Matrix, MatrixView, Metric, OwnedMatrix, Point, Points,
    Sorted,
};
pub use needs::Needs;
pub(crate) use needs::reachable;
pub use plan::Plan;
pub(crate) use plan::sorted;
pub use problem::{MAX_ALPHA, MoveLimit, Problem, ProblemParts};
pub(crate) use problem::{check_alpha, check_sites, distinct};
pub(crate) use ratio::Ratio;
pub use repair::{Repair, Repaired};
pub use score::{Assignment, Score, assign, score, stranded_customers};
pub(crate) use score::{
    Neighbour, assign_sites, check_plan, nearest_of, score_in_steps, score_sites, wide_sum,
};
pub use settings::{Method, Precision, Settings};
pub use share::Share;
pub use solution::{Solution, Statistics, Status, Stop};
pub(crate) use sort::sort_by_key;
pub(crate) use sweep::Sweep;
pub(crate) use units::FAR;
pub use units::{Customer, Distance, Radius, Site};
