//! Decoding a firmware's defmt log as it arrives.

use std::io::{self, BufRead, BufReader, PipeReader, Write};
use std::thread::{self, JoinHandle};

use anyhow::{Context, Result};
use defmt_decoder::{DecodeError, Frame, Table};

use crate::render::escape::printable;

/// A thread that reads the log. Even an unwanted log is read: a full pipe would stop QEMU, and
/// the last line explains a crash.
pub struct Log(Option<JoinHandle<Option<String>>>);

impl Log {
    /// Reads `frames` to their end, with the format strings in `image`.
    pub fn follow(image: &[u8], frames: PipeReader, show: bool) -> Result<Self> {
        let table = Table::parse(image).and_then(|table| table.context("it has no defmt table"));
        let table = if show { Some(table.context("cannot show the log")?) } else { table.ok() };
        Ok(Self(Some(thread::spawn(move || {
            let mut frames = BufReader::new(frames);
            let last = table.and_then(|table| decode(&table, &mut frames, show));
            let _ = io::copy(&mut frames, &mut io::sink());
            last
        }))))
    }

    /// Waits for the end of the log, and returns its last line.
    pub fn finish(&mut self) -> Option<String> {
        self.0.take()?.join().ok()?
    }
}

fn decode(table: &Table, frames: &mut impl BufRead, show: bool) -> Option<String> {
    let (mut decoder, mut last) = (table.new_stream_decoder(), None);
    while let Ok(bytes @ [_, ..]) = frames.fill_buf() {
        decoder.received(bytes);
        let count = bytes.len();
        frames.consume(count);
        loop {
            let line = match decoder.decode() {
                Ok(frame) => line(&frame),
                Err(DecodeError::UnexpectedEof) => break,
                Err(_) if table.encoding().can_recover() => "(a damaged log frame)".into(),
                Err(_) => return last,
            };
            if show {
                let _ = writeln!(io::stderr(), "device: {}", printable(&line));
            }
            last = Some(line);
        }
    }
    last
}

fn line(frame: &Frame<'_>) -> String {
    let level = frame.level().map(|level| level.as_str().to_uppercase() + " ");
    format!("{}{}", level.unwrap_or_default(), frame.display_message())
}
