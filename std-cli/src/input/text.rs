//! The one place where bytes become text, and the pieces that all readers of text share.

use std::fmt::Display;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use anyhow::{Context, Error, Result, anyhow, bail, ensure};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

const MAX_FILE_BYTES: u64 = 1 << 30;

/// How much of a user's text an error message quotes, in characters.
const EXCERPT_LENGTH: usize = 60;

/// The file's text, without a byte-order mark and with every line ending in `\n`.
pub fn read(path: &Path) -> Result<String> {
    const TOO_LARGE: &str = "the file is larger than the limit of 1 GiB";
    let file = File::open(path).context("cannot open the file")?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    ensure!(size <= MAX_FILE_BYTES, TOO_LARGE);
    // A pipe has no size to check in advance.
    let mut bytes = Vec::with_capacity(size as usize);
    file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes).context("cannot read the file")?;
    ensure!(bytes.len() as u64 <= MAX_FILE_BYTES, TOO_LARGE);
    decode(&bytes)
}

fn decode(bytes: &[u8]) -> Result<String> {
    ensure!(!bytes.starts_with(b"PK\x03\x04"), "this is a workbook or an archive; save it as CSV");
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or(match bytes {
        [1..=255, 0, ..] => (UTF_16LE, 0),
        [0, 1..=255, ..] => (UTF_16BE, 0),
        _ => (UTF_8, 0),
    });
    let (text, malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
    let text = if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.into_owned()
    };
    if let Some(offset) = malformed.then(|| text.find(char::REPLACEMENT_CHARACTER)).flatten() {
        let cause = format!("this is not {} text; save the file as UTF-8", encoding.name());
        bail!(Line::at(&text, offset).error(cause));
    }
    if let Some(offset) = text.find('\0') {
        bail!(Line::at(&text, offset).error("this is not text: it holds a zero byte"));
    }
    Ok(text)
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

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn every_encoding_and_line_ending_gives_the_same_text() {
        for saved in ["a,é\nb\n", "a,é\r\nb\r\n", "a,é\rb\r", "\u{feff}a,é\r\nb\n"] {
            let little: Vec<u8> = saved.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big: Vec<u8> = saved.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [saved.as_bytes(), &little, &big] {
                assert_eq!(decode(bytes).unwrap(), "a,é\nb\n");
            }
        }
    }

    #[test]
    fn a_code_page_is_refused_at_its_line() {
        let error = decode(b"a\r\nCaf\xe9\r\n").unwrap_err().to_string();
        assert_eq!(error, "line 2: this is not UTF-8 text; save the file as UTF-8");
    }
}
