//! `completions`: the script that lets a shell complete commands and flags.

use anyhow::Result;
use clap::CommandFactory;
use clap_complete::Shell;

use crate::cli::Exit;
use crate::cli::args::Cli;
use crate::cli::terminal::print_unescaped;

pub fn run(shell: Shell) -> Result<Exit> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "alphacenter", &mut script);
    print_unescaped(&script).map(|()| Exit::Plan)
}
