//! The coordinates and the keep marks of one file.

use alphacenter_core::{MAX_NODES, Point, Site};
use anyhow::{Context, Error, Result, ensure};

use super::coordinates::Coordinates;
use super::evidence::Sample;
use super::keep;
use super::reader::PointReader;
use super::system::System;
use crate::input::demand::{self, Offer, Repeats, names};
use crate::input::table::columns::Header;
use crate::input::table::{Origin, Row, Table};
use crate::input::{Ids, Options};

/// The columns that a file's places are read from.
pub struct Columns {
    pub header: Header,
    pub coordinates: Option<Coordinates>,
    pub keep: Option<usize>,
    pub id: Option<usize>,
    pub demand: demand::Columns,
}

impl Columns {
    /// Takes the header from `table`, and finds the keep marks if the places `are_sites`.
    pub fn new(table: &mut Table<'_>, are_sites: bool, options: &Options) -> Result<Self> {
        table.pad_short_header(false);
        let header = table.header()?;
        let keep = if are_sites { keep::column(&header, options)? } else { None };
        Ok(Self { header, coordinates: None, keep, id: None, demand: demand::Columns::default() })
    }

    /// Finds the columns that may hold the demand, once the coordinates are known.
    pub fn find_demand(&mut self, table: &Table<'_>, options: &Options) {
        let axes: Vec<_> = self.coordinates.iter().flat_map(|found| found.columns_used()).collect();
        let wanted = names::wanted(options);
        self.demand = demand::Columns::find(table, &self.header, &wanted, &axes, options);
        self.demand.leave_out(|column| axes.contains(&column));
    }

    /// Whether a column holds coordinates or keep marks.
    pub fn has(&self, column: usize) -> bool {
        self.coordinates.is_some_and(|found| found.columns_used().contains(&column))
            || Some(column) == self.keep
    }
}

/// The places of one file.
pub struct Places {
    /// Empty if the file has no coordinates.
    pub points: Vec<Point>,
    /// The line, row or feature of each place.
    pub numbers: Vec<usize>,
    pub keep: Vec<bool>,
    pub ids: Ids,
    pub system: System,
    pub columns: Columns,
    /// The flag and the path, unless this is the main input.
    pub file: Option<String>,
    pub warnings: Vec<String>,
    /// What the columns of demand hold, once the rows are matched to customers.
    pub offers: Vec<Offer>,
    origin: Origin,
    skipped: String,
}

impl Places {
    /// Reads every row, and shows it to `visit` first. The places are numbered from 1.
    pub fn read(
        table: &mut Table<'_>,
        mut columns: Columns,
        options: &Options,
        mut visit: impl FnMut(&Row) -> Result<()>,
    ) -> Result<Self> {
        let (header, coordinates) = (&columns.header, columns.coordinates);
        let capacity = names::unused_capacity(&header.names, options);
        coordinates.map_or(Ok(()), |found| found.check_header(header, options))?;
        let doubt = coordinates.and_then(|found| found.doubt(&Sample::of(table), header));
        let mut reader = coordinates.map(|found| PointReader::new(found, table, header, options));
        let needed = coordinates.iter().flat_map(|found| found.columns_used()).max().unwrap_or(0);
        let (mut points, mut numbers, mut keep) = (Vec::new(), Vec::new(), Vec::new());
        table.each(needed + 1, |row| {
            visit(row)?;
            ensure!(numbers.len() < MAX_NODES, "the limit is {MAX_NODES} points");
            points.extend(reader.as_mut().map(|reader| reader.point(row)).transpose()?);
            numbers.push(row.number);
            columns.demand.push(row);
            let mark = |at| keep::is_marked(row.cell(at)).with_context(|| header.quoted(at));
            keep.push(columns.keep.map_or(Ok(false), mark)?);
            Ok(())
        })?;
        Ok(Self {
            ids: Ids::Numbered(numbers.len()),
            system: reader.map_or(Ok(System::Unknown), PointReader::finish)?,
            points,
            numbers,
            keep,
            columns,
            file: None,
            warnings: doubt.into_iter().chain(capacity).collect(),
            offers: Vec::new(),
            origin: table.origin,
            skipped: table.skipped(),
        })
    }

    /// Whether both coordinates are in one column.
    pub fn has_point_cells(&self) -> bool {
        matches!(self.columns.coordinates, Some(Coordinates::Cell { .. }))
    }

    /// The places must still be numbered.
    pub fn remove_last(&mut self) {
        self.points.pop();
        self.numbers.pop();
        self.keep.pop();
        self.ids = Ids::Numbered(self.numbers.len());
    }

    /// Reads the demand, given the customer of each row.
    pub fn weigh(&mut self, owners: &[Option<usize>]) {
        let columns = std::mem::take(&mut self.columns.demand);
        self.offers = columns.offers(owners, &self.ids, Repeats::Agree);
    }

    /// Reads the demand, where each row is the next customer.
    pub fn weigh_in_order(&mut self) {
        self.weigh(&(0..self.ids.len()).map(Some).collect::<Vec<_>>());
    }

    pub fn kept(&self) -> Vec<Site> {
        Site::all(self.keep.len()).filter(|site| self.keep[site.index()]).collect()
    }

    /// The columns in use, for the summary. `without_ids` says what holds if none has the IDs.
    pub fn describe(&self, without_ids: &str) -> String {
        let Columns { header, coordinates, keep, id, .. } = &self.columns;
        let parts = [
            Some(id.map_or(without_ids.into(), |id| format!("ID {}", header.quoted(id)))),
            coordinates.map(|found| found.describe(header)),
            keep.map(|keep| format!("keep {}", header.quoted(keep))),
        ];
        format!("{} ({})", self.skipped, parts.into_iter().flatten().collect::<Vec<_>>().join(", "))
    }

    /// The file in a sentence. A message about the main input already starts with its path.
    pub fn name(&self) -> &str {
        self.file.as_deref().unwrap_or("this file")
    }

    /// A message that names the file, unless it is the main input.
    pub fn about(&self, message: &str) -> String {
        self.file.as_ref().map_or(message.into(), |file| format!("{file}: {message}"))
    }

    /// An error about the place at `index`.
    pub fn error(&self, index: usize, cause: String) -> Error {
        Error::msg(self.about(&self.origin.error(self.numbers[index], cause).to_string()))
    }

    pub fn all_warnings(&self) -> impl Iterator<Item = String> {
        self.warnings.iter().map(|warning| self.about(warning))
    }
}
