//! The command: arguments, progress, Ctrl-C, the terminal and saving files.

mod args;
mod commands;
mod connect;
mod limits;
mod output;
mod progress;
mod terminal;

use std::panic;
use std::process::ExitCode;
use std::time::Instant;

use clap::Parser;

use args::{Cli, Command};
use limits::Limits;
use output::{CertificateFile, Destination, Kind, Output, PlanOutput};

/// How the process ends. Scripts rely on the numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Exit {
    Plan = 0,
    Disagreement = 1,
    BadInput = 2,
    NoPlan = 3,
}

/// Runs the command on the process's arguments.
pub fn run() -> ExitCode {
    let started = Instant::now();
    ignore_minilp_panics();
    let result = match Cli::parse().command {
        Command::Demo => commands::demo::run(),
        Command::Solve(args) => commands::solve::run(&args, started),
        Command::Sweep(args) => commands::sweep::run(&args, started),
        Command::Repair(args) => commands::repair::run(&args, started),
        Command::Evaluate(args) => commands::evaluate::run(&args, started),
        Command::Verify(args) => commands::verify::run(&args, started),
        Command::Bounds(args) => commands::bounds::run(&args, started),
        Command::Export(args) => commands::export::run(&args),
        Command::Device(command) => commands::device::run(&command),
        Command::Compare(args) => commands::compare::run(&args),
        Command::Bake(args) => commands::bake::run(&args, started),
        Command::Completions { shell } => commands::completions::run(shell),
    };
    let exit = result.unwrap_or_else(|error| {
        terminal::report_error(&error);
        Exit::BadInput
    });
    ExitCode::from(exit as u8)
}

/// minilp panics on a singular basis. The solver catches that and goes on, so it is not printed.
fn ignore_minilp_panics() {
    let usual = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        let file = info.location().map_or("", |location| location.file());
        if !["minilp-0.", "sprs-0."].iter().any(|name| file.contains(name)) {
            usual(info);
        }
    }));
}
