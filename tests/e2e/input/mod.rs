//! The files that planners have.

mod damage;
mod doubts;
mod forms;
mod meaning;
mod samples;
mod tsplib;
