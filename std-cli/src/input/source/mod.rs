//! The one place where bytes become text. It decodes a chunk at a time, so tables can stream.

pub mod foreign;

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use foreign::Foreign;

/// The limit for a table, which is never held whole.
const MAX_STREAM_BYTES: u64 = 8 << 30;

/// The limit for any other text.
const MAX_TEXT_BYTES: u64 = 1 << 30;

const CHUNK_BYTES: u64 = 1 << 20;

/// Whether `path` is `-`.
pub fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Bytes from a file, a pipe or memory.
pub struct Source<'a> {
    reader: Box<dyn Read + 'a>,
    /// Where the bytes come from, if that is a file.
    pub path: Option<PathBuf>,
    /// The size if it is known, and else the bytes read so far.
    size: u64,
    position: u64,
    chunk: Vec<u8>,
}

impl<'a> Source<'a> {
    pub fn open(path: &Path) -> Result<Self> {
        if is_standard_input(path) {
            return Self::new(Box::new(io::stdin()), 0);
        }
        let file = File::open(path).context("cannot open the file")?;
        let size = file.metadata().map_or(0, |metadata| metadata.len());
        Ok(Self { path: Some(path.into()), ..Self::new(Box::new(file), size)? })
    }

    pub fn of(bytes: &'a [u8]) -> Result<Self> {
        Self::new(Box::new(bytes), bytes.len() as u64)
    }

    fn new(reader: Box<dyn Read + 'a>, size: u64) -> Result<Self> {
        let mut source = Self { reader, path: None, size, position: 0, chunk: Vec::new() };
        source.advance()?;
        Ok(source)
    }

    pub fn is_zip(&self) -> bool {
        self.chunk.starts_with(b"PK\x03\x04")
    }

    /// All the bytes, if there are at most `limit`.
    pub fn into_bytes(mut self, limit: u64) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        while !self.chunk.is_empty() {
            self.check_size(limit)?;
            bytes.append(&mut self.chunk);
            self.advance()?;
        }
        Ok(bytes)
    }

    fn advance(&mut self) -> Result<()> {
        self.chunk.clear();
        self.extend(CHUNK_BYTES)
    }

    fn extend(&mut self, bytes: u64) -> Result<()> {
        let read = self.reader.by_ref().take(bytes).read_to_end(&mut self.chunk);
        self.position += read.context("cannot read the file")? as u64;
        self.size = self.size.max(self.position);
        self.check_size(MAX_STREAM_BYTES)
    }

    fn check_size(&self, limit: u64) -> Result<()> {
        ensure!(self.size <= limit, "the file is larger than the limit of {} MiB", limit >> 20);
        Ok(())
    }
}

/// Decoded text, without a byte-order mark and with every line ending in `\n`, the last one too.
pub struct Text<'a> {
    source: Source<'a>,
    /// `None` while the file has shown neither a mark nor a byte beyond ASCII.
    decoder: Option<Decoder>,
    chunk: Cursor<String>,
    /// The lines before `chunk`.
    lines: usize,
    /// The last character decoded, as the file has it.
    last: Option<char>,
    ended: bool,
}

impl<'a> Text<'a> {
    pub fn new(mut source: Source<'a>) -> Result<Self> {
        let path = source.path.as_deref();
        if let Some(format) = Foreign::of_bytes(&source.chunk, path) {
            return Err(format.error(path));
        }
        let (encoding, mark) = match (Encoding::for_bom(&source.chunk), &source.chunk[..]) {
            (Some((encoding, mark)), _) => (Some(encoding), mark),
            (_, [1..=255, 0, ..]) => (Some(UTF_16LE), 0),
            (_, [0, 1..=255, ..]) => (Some(UTF_16BE), 0),
            _ => (None, 0),
        };
        source.chunk.drain(..mark);
        let decoder = encoding.map(Encoding::new_decoder_without_bom_handling);
        let chunk = Cursor::default();
        let mut text = Self { source, decoder, chunk, lines: 0, last: None, ended: false };
        text.advance()?;
        // A tool that ignores the byte-order mark keeps it and adds another.
        *text.chunk.get_mut() = text.head().trim_start_matches('\u{feff}').into();
        Ok(text)
    }

    /// Before any reading, the start of the text: about a mebibyte, if there is that much.
    pub fn head(&self) -> &str {
        self.chunk.get_ref()
    }

    /// All the text, in place of reading it piece by piece.
    pub fn whole(&mut self) -> Result<String> {
        let mut whole = self.head().to_owned();
        while !self.ended {
            self.source.check_size(MAX_TEXT_BYTES)?;
            self.advance()?;
            whole += self.head();
        }
        Ok(whole)
    }

    /// What to warn of, once all is read.
    pub fn warnings(&self) -> Vec<String> {
        let guessed = self.decoder.as_ref().is_some_and(|used| used.encoding() == WINDOWS_1252);
        // A file that is cut inside its last number is still valid, but lacks the final line break.
        let cut = self.last.is_some_and(|last| last.is_ascii_digit() || ".,;".contains(last));
        let warnings = [
            (guessed, "not UTF-8, so read as Windows-1252; if IDs look wrong, save it as UTF-8"),
            (cut, "the last line has no line break; check that the file was not cut off"),
        ];
        warnings.iter().filter(|(holds, _)| *holds).map(|&(_, warning)| warning.into()).collect()
    }

    fn advance(&mut self) -> Result<()> {
        self.lines += line_breaks(self.head());
        self.ended = self.source.chunk.is_empty();
        let (raw, malformed) = self.decode()?;
        let continues_break = self.last == Some('\r') && raw.starts_with('\n');
        self.last = raw.chars().next_back().or(self.last);
        let mut text = if continues_break { raw[1..].to_owned() } else { raw };
        if text.contains('\r') {
            text = text.replace("\r\n", "\n").replace('\r', "\n");
        }
        let line = |offset| self.lines + 1 + line_breaks(&text[..offset]);
        if let Some(offset) = malformed.then(|| text.find(char::REPLACEMENT_CHARACTER)).flatten() {
            let name = self.decoder.as_ref().map_or(UTF_8, Decoder::encoding).name();
            bail!("line {}: this is not {name} text; save the file as UTF-8", line(offset));
        }
        if let Some(offset) = text.find('\0') {
            bail!("line {}: this is not text: it holds a zero byte", line(offset));
        }
        // DOS ends a file with this character.
        text.truncate(text.trim_end_matches('\u{1a}').len());
        if self.ended && !matches!(self.last, None | Some('\n' | '\r')) {
            text.push('\n');
        }
        self.chunk = Cursor::new(text);
        if self.ended { Ok(()) } else { self.source.advance() }
    }

    /// The source's chunk as text, and whether any of it was malformed.
    fn decode(&mut self) -> Result<(String, bool)> {
        if self.decoder.is_none() && !self.source.chunk.is_ascii() {
            // The first character beyond ASCII decides, and the chunk may end inside it.
            self.source.extend(3)?;
            let start = self.source.chunk.utf8_chunks().next().map_or("", |chunk| chunk.valid());
            let encoding = if start.is_ascii() { WINDOWS_1252 } else { UTF_8 };
            self.decoder = Some(encoding.new_decoder_without_bom_handling());
        }
        let bytes = &self.source.chunk;
        let Some(decoder) = &mut self.decoder else {
            return Ok((str::from_utf8(bytes)?.into(), false));
        };
        let room = decoder.max_utf8_buffer_length(bytes.len()).context("the file is too large")?;
        let mut text = String::with_capacity(room);
        let (.., malformed) = decoder.decode_to_string(bytes, &mut text, self.ended);
        Ok((text, malformed))
    }
}

impl Read for Text<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let read = self.chunk.read(buffer)?;
            if read > 0 || self.ended || buffer.is_empty() {
                return Ok(read);
            }
            self.advance().map_err(|error| io::Error::other(format!("{error:#}")))?;
        }
    }
}

fn line_breaks(text: &str) -> usize {
    text.bytes().filter(|&byte| byte == b'\n').count()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decode(bytes: &[u8]) -> Result<String> {
        Text::new(Source::of(bytes)?)?.whole()
    }

    #[test]
    fn every_encoding_and_line_ending_gives_the_same_text() {
        for saved in ["a,é\nb", "a,é\r\nb\r\n", "a,é\rb\r", "\u{feff}a,é\r\nb\n"] {
            let little: Vec<u8> = saved.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big: Vec<u8> = saved.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [saved.as_bytes(), &little, &big, b"a,\xe9\r\nb\r\n"] {
                assert_eq!(decode(bytes).unwrap(), "a,é\nb\n");
            }
        }
    }

    #[test]
    fn a_chunk_may_end_anywhere() {
        for short in 0..5 {
            let start = "a".repeat(CHUNK_BYTES as usize - short);
            for (saved, meant) in [("€\n", "€\n"), ("\r\nb\r\n", "\nb\n")] {
                let text = decode((start.clone() + saved).as_bytes()).unwrap();
                assert_eq!(&text[start.len()..], meant);
            }
        }
    }

    #[test]
    fn mixed_encodings_are_refused_at_their_line() {
        let error = decode(b"Caf\xc3\xa9\r\nCaf\xe9\r\n").unwrap_err().to_string();
        assert_eq!(error, "line 2: this is not UTF-8 text; save the file as UTF-8");
    }
}
