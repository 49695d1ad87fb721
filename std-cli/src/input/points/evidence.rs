//! Finding coordinates by the values in a table's first rows.

use std::collections::HashSet;

use alphacenter_core::Point;
use anyhow::{Result, bail};

use super::cell::Geometry;
use super::degrees::{fits_globe, is_fine};
use super::names::{self, Guesses};
use crate::input::Options;
use crate::input::ambiguity::Ambiguity;
use crate::input::table::columns::{Header, names_customers};
use crate::input::table::numbers::is_value;
use crate::input::table::shapes::Shape;
use crate::input::table::{Row, Table};

/// Whether the values or `--point-column` show points, in a table whose header does not.
pub fn shown_by_values(table: &Table<'_>, options: &Options) -> Result<bool> {
    if !(options.point_column.is_empty() || options.has_point_files()) {
        return Ok(true);
    }
    let Some(top) = table.sample.front().filter(|_| !options.as_given) else { return Ok(false) };
    let (header, sample) = (Header::new(top), Sample(table.sample.iter().skip(1).collect()));
    // Points along the first row are the IDs of a matrix.
    if top.cells().filter_map(Geometry::recognise).count() > 1 {
        return Ok(false);
    }
    let repeating = (0..table.width).filter(|&column| sample.repeats(column)).count();
    let column = match sample.geometry_columns(table.width)[..] {
        [] => return Ok(sample.doubtful_angles(&header).is_some()),
        [column] if !sample.repeats(column) => column,
        // Points that repeat are the ends of a long table's pairs.
        ref columns => return Ok(!columns.iter().any(|&column| sample.repeats(column))),
    };
    let may_be_matrix = column == 0
        && table.width > 2
        && (1..table.width).all(|column| sample.cells(column).all(is_value));
    match sample.geometry(column) {
        // A long table or an edge list may have each route's line.
        Some(Geometry::Other(Shape::Line)) => Ok(repeating < 2),
        Some(Geometry::Pair(_)) if may_be_matrix => {
            let name = top.cell(0);
            if name.is_empty() || names_customers(name) {
                return Ok(false);
            }
            bail!(
                Ambiguity::new(format!("{} has coordinates, or a matrix's IDs", header.quoted(0)))
                    .or("as points", ["--format", "points"])
                    .or("as a matrix", ["--format", "matrix"])
            )
        }
        _ => Ok(true),
    }
}

/// The first rows below the header.
pub struct Sample<'a>(Vec<&'a Row>);

impl<'a> Sample<'a> {
    /// The header must have been taken from `table`.
    pub fn of(table: &'a Table<'_>) -> Self {
        Self(table.sample.iter().collect())
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn cells(&self, column: usize) -> impl Iterator<Item = &'a str> + Clone {
        self.0.iter().map(move |row| row.cell(column))
    }

    pub fn distinct(&self, column: usize) -> HashSet<&'a str> {
        self.cells(column).collect()
    }

    /// Whether the column's values occur twice or more on average.
    pub fn repeats(&self, column: usize) -> bool {
        2 * self.distinct(column).len() <= self.len()
    }

    /// The column's first geometry, if most of its cells that are not empty have one.
    pub fn geometry(&self, column: usize) -> Option<Geometry<'a>> {
        let filled = self.cells(column).filter(|cell| !cell.is_empty());
        let found: Vec<_> = filled.clone().filter_map(Geometry::recognise).collect();
        // Two whole numbers could be anything, such as a telephone number.
        let is_clear = |geometry: &Geometry<'_>| match geometry {
            Geometry::Pair(numbers) => numbers.iter().all(|number| number.contains(['.', ','])),
            _ => true,
        };
        (2 * found.len() > filled.count() && found.iter().any(is_clear)).then(|| found[0])
    }

    /// The columns with points or, if there is none, those with other geometries.
    pub fn geometry_columns(&self, width: usize) -> Vec<usize> {
        let found = (0..width).filter_map(|column| Some((column, self.geometry(column)?)));
        let (points, shapes): (Vec<_>, _) = found.partition(|(_, found)| found.numbers().is_some());
        let best = if points.is_empty() { shapes } else { points };
        best.into_iter().map(|(column, _)| column).collect()
    }

    /// Columns such as `Länge` and `Breite`, if their values are degrees.
    pub fn doubtful_angles(&self, header: &Header) -> Option<Guesses> {
        names::doubtful(header).filter(|[x, y]| {
            let cells = self.cells(x[0]).zip(self.cells(y[0]));
            let points: Vec<_> = cells.filter_map(|(x, y)| roughly([x, y])).collect();
            points.iter().copied().all(fits_globe)
                && points.iter().any(|point| is_fine(point.x) && is_fine(point.y))
                && !self.repeats(y[0])
        })
    }
}

/// The point with these numbers, whichever their decimal mark.
pub fn roughly(numbers: [&str; 2]) -> Option<Point> {
    let [x, y] = numbers.map(|number| number.replace(',', ".").parse().ok());
    Some(Point { x: x?, y: y? })
}
