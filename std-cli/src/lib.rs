//! The inside of the `alphacenter` command, shared with its tests and benchmarks.
//!
//! **This is not a stable API.** Programs should use `alphacenter-core`, or the command's JSON.
//!
//! Data flows one way: `input` reads a file, a command poses the problem and runs the solver,
//! `outcome` puts the answer in the input's terms, and `output` shows and saves it. `device` is
//! the host's end of the link to a microcontroller.

#![deny(unsafe_code)]

mod args;
mod assignment;
mod commands;
mod comparison;
mod coverage;
#[doc(hidden)]
pub mod device;
#[doc(hidden)]
pub mod input;
mod objective;
mod outcome;
mod output;
mod plan_file;
mod report;
mod sweep;
mod verify;
mod watch;
mod what_if;

use std::process::ExitCode;
use std::time::Instant;

use clap::Parser;

use args::{Cli, Command};

/// How the process ends. Scripts rely on the numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Exit {
    Plan = 0,
    Disagreement = 1,
    BadInput = 2,
    NoPlan = 3,
}

/// Runs the command on the process's arguments.
#[doc(hidden)]
pub fn run() -> ExitCode {
    let started = Instant::now();
    assignment::hush_minilp();
    let result = match Cli::parse().command {
        Command::Demo => commands::demo::run(),
        Command::Solve(args) => commands::solve::run(&args, started),
        Command::Sweep(args) => commands::sweep::run(&args, started),
        Command::Repair(args) => commands::repair::run(&args, started),
        Command::Evaluate(args) => commands::evaluate::run(&args, started),
        Command::Verify(args) => commands::verify::run(&args, started),
        Command::Bounds(args) => commands::bounds::run(&args, started),
        Command::Export(args) => commands::export::run(&args),
        Command::Compare(args) => commands::compare::run(&args),
        Command::Bake(args) => commands::bake::run(&args, started),
        Command::Completions { shell } => commands::completions::run(shell),
    };
    let exit = result.unwrap_or_else(|error| {
        output::terminal::complain(&error);
        Exit::BadInput
    });
    ExitCode::from(exit as u8)
}
