//! Standard output and standard error. Users' text must not be able to drive a terminal.

use std::io::{ErrorKind, Write, stderr, stdout};

use anyhow::{Context, Result};

/// Prints a result. A reader that has seen enough and closed the pipe is no error.
pub fn print(text: &str) -> Result<()> {
    print_own(printable_lines(text).as_bytes())
}

/// As [`print()`], but unchanged, for text in which the user had no hand.
pub fn print_own(text: &[u8]) -> Result<()> {
    let mut out = stdout().lock();
    match out.write_all(text).and_then(|()| out.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        result => result.context("cannot write to standard output"),
    }
}

pub fn complain(error: &anyhow::Error) {
    note("error", &format!("{error:#}"));
}

pub fn warn(message: &str) {
    note("warning", message);
}

/// One line on standard error. If that fails, there is nowhere left to say so.
pub fn note(label: &str, message: &str) {
    let _ = writeln!(stderr(), "{label}: {}", printable(message));
}

/// `text` with control characters and direction overrides spelled as JSON escapes.
pub fn printable(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        let overrides = matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if character.is_control() || overrides {
            safe += &format!("\\u{:04x}", u32::from(character));
        } else {
            safe.push(character);
        }
    }
    safe
}

/// As [`printable`], but line breaks stay. JSON keeps its meaning.
pub fn printable_lines(text: &str) -> String {
    text.split('\n').map(printable).collect::<Vec<_>>().join("\n")
}
