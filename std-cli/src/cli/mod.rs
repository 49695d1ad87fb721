//! The command: arguments, progress, Ctrl-C, the terminal and saving files.

pub mod args;
pub mod commands;
pub mod output;
pub mod terminal;

use std::process::ExitCode;
use std::time::Instant;

use clap::Parser;

use args::{Cli, Command};

/// How the process ends. Scripts rely on the numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Plan = 0,
    Disagreement = 1,
    BadInput = 2,
    NoPlan = 3,
}

/// Runs the command on the process's arguments.
pub fn run() -> ExitCode {
    let started = Instant::now();
    crate::result::assignment::hush_minilp();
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
        terminal::complain(&error);
        Exit::BadInput
    });
    ExitCode::from(exit as u8)
}
