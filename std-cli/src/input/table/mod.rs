//! Rows of text cells under a header, whether from delimited text, a workbook or GeoJSON.
//!
//! The first rows are held, to guess the layout from. The rest pass through one buffer.

pub mod columns;
pub mod delimited;
pub mod geojson;
pub mod names;
pub mod numbers;
pub mod profile;
mod ragged;
pub mod shapes;
pub mod workbook;

use std::collections::VecDeque;
use std::fmt::Display;

use anyhow::{Error, Result, anyhow, bail, ensure};
use csv::StringRecord;

use columns::{Header, names_customers};
use numbers::is_value;

/// How many rows the guesses look at.
const SAMPLE_ROWS: usize = 50;

/// How far [`Table::look_ahead`] reads. A long table's IDs may repeat only after thousands of rows.
const AHEAD_ROWS: usize = 30_000;
const AHEAD_BYTES: usize = 1 << 20;

/// Fills in the next row, or returns false at the end.
pub type Rows<'a> = Box<dyn FnMut(&mut Row) -> Result<bool> + 'a>;

/// What the rows come from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    /// Text with this delimiter.
    Text(u8),
    Sheet,
    /// GeoJSON, which may name a reference system of its own.
    Features {
        layer: geojson::Layer,
    },
}

impl Origin {
    /// An error that names a line, a row or a feature.
    pub fn error(self, number: usize, cause: impl Display) -> Error {
        anyhow!("{} {number}: {cause:#}", self.noun())
    }

    fn noun(self) -> &'static str {
        match self {
            Self::Text(_) => "line",
            Self::Sheet => "row",
            Self::Features { .. } => "feature",
        }
    }
}

#[derive(Clone, Default)]
pub struct Row {
    /// Counted from 1.
    pub number: usize,
    cells: StringRecord,
    /// The empty columns to the left of the table.
    margin: usize,
}

impl Row {
    /// A cell without the white space around it. Past the row's end it is empty.
    pub fn cell(&self, column: usize) -> &str {
        let raw = self.cells.get(self.margin + column).unwrap_or_default();
        let cell = raw.trim();
        // The CSV reader sees a quote only right after the delimiter.
        let inside = cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        inside.filter(|_| raw.starts_with(' ')).unwrap_or(cell)
    }

    pub fn cells(&self) -> impl DoubleEndedIterator<Item = &str> + ExactSizeIterator + Clone {
        (0..self.len()).map(|column| self.cell(column))
    }

    pub fn len(&self) -> usize {
        self.cells.len().saturating_sub(self.margin)
    }

    /// The first column that is not empty.
    fn start(&self) -> Option<usize> {
        self.cells().position(|cell| !cell.is_empty())
    }

    /// One past the last column that is not empty.
    fn end(&self) -> usize {
        self.cells().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    }

    /// Whether this is a few words above a table whose widest row fills `width` cells.
    fn is_title(&self, width: usize) -> bool {
        let filled: Vec<_> = self.cells().filter(|cell| !cell.is_empty()).collect();
        match filled[..] {
            [only] if width == 2 => !is_value(only) && self.end() == 1,
            [only] => width > 2 && !is_value(only),
            [first, ..] if first.starts_with("# ") => true,
            _ => filled.len() + 1 < width && !filled.iter().any(|cell| is_value(cell)),
        }
    }
}

pub struct Table<'a> {
    pub origin: Origin,
    /// The first rows that are not blank, until they are read.
    pub sample: VecDeque<Row>,
    /// How many columns are in use.
    pub width: usize,
    /// How many rows of nothing but delimiters were passed over.
    pub blank_rows: usize,
    /// Whether the header lacked its first cell.
    pub is_padded: bool,
    /// Whether the header is the columns' numbers, and no row of the file.
    pub is_numbered: bool,
    /// Rows after the sample that are held too.
    ahead: VecDeque<Row>,
    titles: usize,
    margin: usize,
    rows: Rows<'a>,
}

impl<'a> Table<'a> {
    pub fn new(origin: Origin, rows: Rows<'a>) -> Result<Self> {
        let mut table = Self {
            origin,
            sample: VecDeque::new(),
            width: 0,
            blank_rows: 0,
            is_padded: false,
            is_numbered: false,
            ahead: VecDeque::new(),
            titles: 0,
            margin: 0,
            rows,
        };
        let mut row = Row::default();
        while table.sample.len() < SAMPLE_ROWS && table.fetch(&mut row)? {
            table.sample.push_back(row.clone());
        }
        ensure!(!table.sample.is_empty(), "the file is empty");
        Ok(table)
    }

    /// Holds more rows than the sample. Returns whether they are all that the table has.
    pub fn look_ahead(&mut self) -> Result<bool> {
        let size = |row: &Row| row.cells.as_slice().len() + row.cells.len();
        let (mut row, mut bytes) = (Row::default(), self.held().map(size).sum::<usize>());
        while self.ahead.len() < AHEAD_ROWS && bytes < AHEAD_BYTES {
            if !self.fetch(&mut row)? {
                return Ok(true);
            }
            bytes += size(&row);
            self.ahead.push_back(row.clone());
        }
        Ok(false)
    }

    /// The rows that were fetched but not yet read.
    pub fn held(&self) -> impl Iterator<Item = &Row> + Clone {
        self.sample.iter().chain(&self.ahead)
    }

    /// Starts the table below its titles, under a header of the columns' numbers from 1.
    pub fn number_columns(&mut self) {
        if !std::mem::replace(&mut self.is_numbered, true) {
            self.skip_titles();
            let cells = Header::numbered(self.width).names.iter().collect();
            self.sample.push_front(Row { number: self.sample[0].number, cells, margin: 0 });
        }
    }

    /// Starts the table at the first row that `is_header`. Returns whether there is one.
    pub fn seek(&mut self, is_header: impl Fn(&Header) -> bool) -> bool {
        // Below a row of numbers, any such words are data.
        let is_data = |row: &&Row| row.cells().filter(|cell| numbers::is_number(cell)).count() > 1;
        let end = self.sample.iter().position(|row| is_data(&row)).unwrap_or(SAMPLE_ROWS);
        let found = self.sample.iter().take(end + 1).position(|row| is_header(&Header::new(row)));
        found.inspect(|&titles| self.start_at(titles)).is_some()
    }

    /// Starts the table at the first row that is no title.
    pub fn skip_titles(&mut self) {
        let filled = |row: &Row| row.cells().filter(|cell| !cell.is_empty()).count();
        let width = self.sample.iter().map(filled).max().unwrap_or(0);
        self.start_at(self.sample.iter().position(|row| !row.is_title(width)).unwrap_or(0));
    }

    fn start_at(&mut self, titles: usize) {
        self.sample.drain(..titles);
        self.titles += titles;
        let margin = self.sample.iter().filter_map(Row::start).min().unwrap_or(0);
        self.margin += margin;
        self.sample.iter_mut().chain(&mut self.ahead).for_each(|row| row.margin += margin);
        self.measure();
    }

    fn measure(&mut self) {
        let longest = if self.is_text() { self.sample[0].len() } else { usize::MAX };
        let ends = self.sample.iter().map(Row::end);
        self.width = ends.filter(|&end| end <= longest).max().unwrap_or(0);
    }

    fn is_text(&self) -> bool {
        matches!(self.origin, Origin::Text(_))
    }

    /// R leaves out the header's cell above its row names. This puts an empty one there.
    /// Unless `any_names` are allowed, they must be R's own rising numbers.
    pub fn pad_short_header(&mut self, any_names: bool) {
        let (first, rest) = (&self.sample[0], || self.sample.iter().skip(1));
        let is_short = self.is_text()
            && rest().all(|row| row.len() == first.len() + 1)
            && rest().any(|row| row.end() == row.len());
        let numbers: Option<Vec<u64>> = rest().map(|row| row.cell(0).parse().ok()).collect();
        let rise = numbers.is_some_and(|numbers| numbers.is_sorted_by(|a, b| a < b));
        if is_short && (if any_names { !names_customers(first.cell(0)) } else { rise }) {
            let cells = [""].into_iter().chain(first.cells()).collect();
            self.sample[0] = Row { number: first.number, cells, margin: 0 };
            self.is_padded = true;
            self.measure();
        }
    }

    /// Takes the first row as the names of the columns.
    pub fn header(&mut self) -> Result<Header> {
        let Some(row) = self.sample.pop_front() else { bail!("the file is empty") };
        ensure!(
            !self.sample.is_empty(),
            self.origin.error(row.number, "no row follows the header")
        );
        Ok(Header::new(&row))
    }

    /// Words for the summary, if anything above the table was passed over.
    pub fn skipped(&self) -> String {
        match self.titles {
            0 => String::new(),
            1 => format!(" below a title {}", self.origin.noun()),
            titles => format!(" below {titles} title {}s", self.origin.noun()),
        }
    }

    /// Visits the remaining rows, which must have `needed` cells. An error gets the row's number.
    pub fn each(&mut self, needed: usize, mut visit: impl FnMut(&Row) -> Result<()>) -> Result<()> {
        let mut row = Row::default();
        loop {
            match self.sample.pop_front().or_else(|| self.ahead.pop_front()) {
                Some(held) => row = held,
                None if self.fetch(&mut row)? => {}
                None => return Ok(()),
            }
            let visited = self.check(&row, needed).and_then(|()| visit(&row));
            visited.map_err(|cause| self.origin.error(row.number, cause))?;
        }
    }

    fn check(&self, row: &Row, needed: usize) -> Result<()> {
        let (width, found) = (self.width, row.len());
        let fits = (found >= needed || !self.is_text()) && (found <= width || row.end() <= width);
        ensure!(fits, "the table has {width} columns, but this row has {found}");
        let mut outside = row.cells.iter().take(row.margin);
        ensure!(outside.all(|cell| cell.trim().is_empty()), "a cell lies left of the table");
        Ok(())
    }

    /// The next row that is not blank.
    fn fetch(&mut self, row: &mut Row) -> Result<bool> {
        while (self.rows)(row)? {
            row.margin = 0;
            if row.start().is_some() {
                row.margin = self.margin;
                return Ok(true);
            }
            self.blank_rows += usize::from(row.len() > 1 || self.origin == Origin::Sheet);
        }
        Ok(false)
    }
}
