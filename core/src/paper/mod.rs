//! The assignment formulations of Gaar, Joosten and Sinnl, their bounds and their branch-and-cut.

mod bounds;
mod branch_and_cut;
mod claim;
mod export;
mod f1;
mod f2;
mod f3;
mod failure;
mod formulation;
mod frame;
mod lp;
mod model;
mod sets;
#[cfg(test)]
mod tests;

pub use bounds::{Lifting, lifted_bound, lp_bound};
pub(crate) use branch_and_cut::BranchAndCut;
pub use branch_and_cut::{Cuts, Report, Setting};
pub use export::{Export, FileFormat, export};
pub use failure::Failure;
pub use formulation::{Formulation, MAX_COEFFICIENTS};
