//! Rows from text, with the delimiter that splits its first lines most evenly.

use std::io::Read;

use anyhow::{Result, ensure};
use csv::{Reader, ReaderBuilder, StringRecord};

use super::{Origin, Row, SAMPLE_ROWS, Table};
use crate::input::source::Text;

const MAX_ROW_BYTES: u64 = 4 << 20;

/// In order of preference, because numbers with decimal commas also split evenly at commas.
const DELIMITERS: [u8; 4] = *b"\t;|,";

pub fn table<'a>(text: &'a mut Text<'_>) -> Result<Table<'a>> {
    let declared = declared_delimiter(text.head());
    let delimiter = declared.unwrap_or_else(|| guess_delimiter(text.head()));
    let origin = Origin::Text(delimiter);
    let mut reader = reader(text.take(MAX_ROW_BYTES), delimiter);
    if declared.is_some() {
        reader.read_record(&mut StringRecord::new())?;
    }
    let rows = move |row: &mut Row| {
        let start = reader.position().line() as usize;
        reader.get_mut().set_limit(MAX_ROW_BYTES);
        let found = reader.read_record(&mut row.cells)?;
        let too_long = "the row is longer than the limit of 4 MiB; is a quote left open?";
        ensure!(reader.get_ref().limit() > 0, origin.error(start, too_long));
        // The reader passes over empty lines, so count back from the row's end.
        row.number = (reader.position().line() as usize - 1).max(start);
        if found && row.cells.as_slice().contains('\n') {
            let breaks = row.cells.as_slice().matches('\n').count();
            row.number = row.number.saturating_sub(breaks).max(start);
            let open = "a quote is left open, and takes in the rows below";
            ensure!(!contains_rows(&row.cells, delimiter), origin.error(row.number, open));
        }
        squeeze(&mut row.cells, delimiter);
        if delimiter == b'|' && is_psql_frame(&row.cells) {
            row.cells.clear();
        }
        Ok(found)
    };
    Table::new(origin, Box::new(rows))
}

fn reader<R: Read>(text: R, delimiter: u8) -> Reader<R> {
    ReaderBuilder::new().has_headers(false).flexible(true).delimiter(delimiter).from_reader(text)
}

/// A run of spaces is one delimiter.
fn squeeze(cells: &mut StringRecord, delimiter: u8) {
    if delimiter == b' ' && cells.iter().any(str::is_empty) {
        *cells = cells.iter().filter(|cell| !cell.is_empty()).collect();
    }
}

/// Whether this is the rule that psql prints below a header, or its last line, such as `(12 rows)`.
fn is_psql_frame(cells: &StringRecord) -> bool {
    let line = cells.as_slice().trim();
    let is_rule = || line.contains("-+-") && line.chars().all(|mark| matches!(mark, '-' | '+'));
    cells.len() == 1 && (is_rule() || (line.starts_with('(') && line.ends_with(" rows)")))
}

/// Whether a cell of several lines holds one that looks like a row, with a number in it.
fn contains_rows(cells: &StringRecord, delimiter: u8) -> bool {
    let is_row = |line: &str| {
        let parts = line.split(char::from(delimiter));
        parts.clone().count() >= cells.len().max(2)
            && parts.map(str::trim).any(super::numbers::is_number)
    };
    cells.iter().any(|cell| cell.lines().skip(1).any(is_row))
}

/// Excel's first line `sep=;`.
fn declared_delimiter(head: &str) -> Option<u8> {
    match head.lines().next()?.trim_matches('"').as_bytes() {
        [name @ .., delimiter] if name.eq_ignore_ascii_case(b"sep=") => Some(*delimiter),
        _ => None,
    }
}

fn guess_delimiter(head: &str) -> u8 {
    let scored = DELIMITERS.iter().rev().map(|&delimiter| (even_rows(head, delimiter), delimiter));
    let (rows, best) = scored.max_by_key(|&(rows, _)| rows).unwrap_or((0, b','));
    if 2 * rows < even_rows(head, b' ') {
        b' '
    } else if rows == 0 {
        b','
    } else {
        best
    }
}

/// How many of the first rows split into the same number of cells, or one fewer.
fn even_rows(head: &str, delimiter: u8) -> usize {
    let width = |mut cells: StringRecord| {
        squeeze(&mut cells, delimiter);
        cells.len()
    };
    let records = reader(head.as_bytes(), delimiter).into_records().take(SAMPLE_ROWS).flatten();
    let widths: Vec<_> = records.map(width).filter(|&width| width > 1).collect();
    let near = |&width: &usize| widths.iter().filter(|&&w| w == width || w + 1 == width).count();
    widths.iter().map(near).max().unwrap_or(0)
}
