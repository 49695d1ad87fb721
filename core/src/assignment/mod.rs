//! The assignment formulations of Gaar, Joosten and Sinnl, their bounds and their branch-and-cut.

#![allow(dead_code, reason = "the models come before their users")]

mod branch_and_cut;
mod f1;
mod frame;
mod lp;
mod model;

pub use branch_and_cut::{Cuts, Setting, Solved, solve};
