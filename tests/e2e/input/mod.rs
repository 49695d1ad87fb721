//! The files that planners have.

mod beside;
mod damage;
mod demand;
mod doubts;
mod edges;
mod foreign;
mod forms;
mod layouts;
mod meaning;
mod network_or_pairs;
mod points;
mod routing;
mod samples;
mod tables;
mod times;
mod tsplib;
mod workbooks;
