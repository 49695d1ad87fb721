//! Standard output and standard error. Users' text must not be able to control a terminal.

use std::env;
use std::io::{ErrorKind, Write, stderr, stdout};

use anyhow::{Context, Result};

use crate::input::ambiguity::{Ambiguity, command_line};
use crate::render::escape::{printable, printable_lines};

/// Prints a result. It is no error if the reader has closed the pipe.
pub fn print(text: &str) -> Result<()> {
    print_unescaped(printable_lines(text).as_bytes())
}

/// As [`print()`], but without escaping, for text that holds nothing from the user or goes to no terminal.
pub fn print_unescaped(text: &[u8]) -> Result<()> {
    let mut out = stdout().lock();
    match out.write_all(text).and_then(|()| out.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        result => result.context("cannot write to standard output"),
    }
}

/// For a file that can be read in several ways, it adds the command for each.
pub fn report_error(error: &anyhow::Error) {
    note("error", &format!("{error:#}"));
    let ambiguity = error.chain().find_map(|cause| cause.downcast_ref::<Ambiguity>());
    for reading in ambiguity.iter().flat_map(|ambiguity| &ambiguity.readings) {
        let given = env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned());
        let command = command_line(given.chain(reading.arguments.iter().cloned()));
        note(&format!("  {}", printable(&reading.meaning)), &format!("alphacenter {command}"));
    }
}

pub fn warn(message: &str) {
    note("warning", message);
}

/// One line on standard error. If that fails, there is nowhere left to say so.
pub fn note(label: &str, message: &str) {
    let _ = writeln!(stderr(), "{label}: {}", printable(message));
}
