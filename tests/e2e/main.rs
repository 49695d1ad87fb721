//! End-to-end tests of the `alphacenter` binary.

mod bad_input;
mod bounds;
mod examples;
mod export;
mod limits;
mod methods;
mod output;
mod plan_file;
mod planning;
mod readers;
mod reference;
mod repair;
mod report;
mod solve;
mod tsplib;
mod verify;
mod views;
