//! The error for a file that can be read in more than one way.

use std::fmt;

/// What is in doubt, and the flags that force each reading. The command prints a whole command
/// line for each.
#[derive(Debug)]
pub struct Ambiguity {
    pub cause: String,
    pub readings: Vec<Reading>,
}

#[derive(Clone, Debug)]
pub struct Reading {
    /// Such as `as a long table`.
    pub meaning: String,
    /// The arguments to add to those that the user gave, unquoted.
    pub arguments: Vec<String>,
}

impl Ambiguity {
    pub fn new(cause: impl Into<String>) -> Self {
        Self { cause: cause.into(), readings: Vec::new() }
    }

    pub fn or(
        mut self,
        meaning: impl Into<String>,
        arguments: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        let arguments = arguments.into_iter().map(Into::into).collect();
        self.readings.push(Reading { meaning: meaning.into(), arguments });
        self
    }
}

impl fmt::Display for Ambiguity {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.cause)?;
        self.readings.iter().try_for_each(|Reading { meaning, arguments }| {
            write!(out, "; {meaning}, give {}", command_line(arguments))
        })
    }
}

impl std::error::Error for Ambiguity {}

/// The words as a shell takes them.
pub fn command_line(words: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let quoted = |word: &str| shlex::try_quote(word).map_or_else(|_| word.into(), String::from);
    words.into_iter().map(|word| quoted(word.as_ref())).collect::<Vec<_>>().join(" ")
}
