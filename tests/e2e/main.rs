//! End-to-end tests of the `alphacenter` binary.

mod bad_input;
mod bounds;
mod examples;
mod export;
mod highs;
mod hints;
mod input;
mod limits;
mod methods;
mod needs;
mod output;
mod plan_file;
mod planning;
mod reading;
mod reference;
mod repair;
mod report;
mod rounding;
mod share;
mod solve;
mod tutorial;
mod verify;
mod views;
