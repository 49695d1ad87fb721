//! The files that planners have.

mod damage;
mod doubts;
mod edges;
mod forms;
mod meaning;
mod network_or_pairs;
mod routing;
mod samples;
mod tsplib;
