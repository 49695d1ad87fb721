//! The assignment formulations of Gaar, Joosten and Sinnl, their bounds and their branch-and-cut.

#![allow(dead_code, reason = "the models come before their users")]

mod f1;
mod frame;
mod lp;
mod model;
