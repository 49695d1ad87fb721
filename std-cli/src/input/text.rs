//! The pieces that all readers of text share.

use std::fmt::Display;
use std::path::Path;

use anyhow::{Context, Error, Result, anyhow, ensure};

use super::source::{Source, Text};

/// How much of a user's text an error message quotes, in characters.
const EXCERPT_LENGTH: usize = 60;

/// How many names an error message lists.
const LIST_LENGTH: usize = 20;

/// The file's text, without a byte-order mark and with every line ending in `\n`.
pub fn read(path: &Path) -> Result<String> {
    Text::new(Source::open(path)?)?.whole()
}

/// A line without the white space around it.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    /// Counted from 1.
    pub number: usize,
    pub text: &'a str,
}

impl<'a> Line<'a> {
    /// The first line at or after byte `offset` that is not empty.
    pub fn at(text: &'a str, offset: usize) -> Self {
        let rest = text.get(offset..).unwrap_or_default().trim_start_matches('\n');
        let number = 1 + text[..text.len() - rest.len()].matches('\n').count();
        Self { number, text: rest.lines().next().unwrap_or_default().trim() }
    }

    /// An error that names this line.
    pub fn error(self, cause: impl Display) -> Error {
        anyhow!("line {}: {cause:#}", self.number)
    }

    /// The line's `N` words. `layout` describes them if there are more or fewer.
    pub fn words<const N: usize>(self, layout: &str) -> Result<[&'a str; N]> {
        let mut rest = self.text.split_whitespace();
        let words = std::array::from_fn(|_| rest.next().unwrap_or_default());
        let complete = !words.contains(&"") && rest.next().is_none();
        ensure!(complete, "expected {layout}, but found {}", excerpt(self.text));
        Ok(words)
    }
}

/// The lines that are not blank.
pub fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    let numbered = text.lines().zip(1..).map(|(text, number)| Line { number, text: text.trim() });
    numbered.filter(|line| !line.text.is_empty())
}

/// A user's text in quotes, cut short for a message.
pub fn excerpt(text: &str) -> String {
    match text.char_indices().nth(EXCERPT_LENGTH) {
        Some((end, _)) => format!("'{}...'", &text[..end]),
        None => format!("'{text}'"),
    }
}

/// `1 site`, `2 sites`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A whole number of things.
pub fn count(word: &str) -> Result<usize> {
    word.parse().map_err(|error: std::num::ParseIntError| match error.kind() {
        std::num::IntErrorKind::PosOverflow => anyhow!("{} is too large", excerpt(word)),
        _ => anyhow!("{} is not a whole number, 0 or more", excerpt(word)),
    })
}

/// The index of the node that `word` numbers from 1.
pub fn node(word: &str, nodes: usize) -> Result<usize> {
    let number = count(word)?;
    ensure!((1..=nodes).contains(&number), "node {number} is not between 1 and {nodes}");
    Ok(number - 1)
}

/// A finite number.
pub fn number(word: &str) -> Result<f64> {
    let value = word.parse().ok().filter(|value: &f64| value.is_finite());
    value.with_context(|| format!("{} is not a number", excerpt(word)))
}

/// A finite number that is not negative.
pub fn distance(word: &str) -> Result<f64> {
    let value = number(word)?;
    ensure!(value >= 0.0, "the distance {} is negative", excerpt(word));
    Ok(value)
}

/// Users' names in quotes, cut short for a message.
pub fn listed(names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let mut names = names.into_iter().map(|name| excerpt(name.as_ref()));
    let first: Vec<_> = names.by_ref().take(LIST_LENGTH).collect();
    first.join(", ") + names.next().map_or("", |_| ", ...")
}
