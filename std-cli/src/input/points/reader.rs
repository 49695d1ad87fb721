//! Reading each row's point.

use alphacenter_core::Point;
use anyhow::{Context, Result, bail, ensure};

use super::cell::Geometry;
use super::coordinates::{Coordinates, ordered};
use super::evidence::Sample;
use super::names;
use super::system::System;
use crate::input::Options;
use crate::input::table::columns::Header;
use crate::input::table::geojson::{GEOMETRY, Layer};
use crate::input::table::numbers::Numbers;
use crate::input::table::workbook::formulas;
use crate::input::table::{Origin, Row, Table};
use crate::input::text::excerpt;

/// Reads the points of one file.
pub struct PointReader<'a> {
    coordinates: Coordinates,
    header: &'a Header,
    origin: Origin,
    numbers: Numbers,
    srid: Option<u32>,
}

impl<'a> PointReader<'a> {
    pub fn new(
        coordinates: Coordinates,
        table: &Table<'_>,
        header: &'a Header,
        options: &Options,
    ) -> Self {
        let numbers = match coordinates {
            Coordinates::Columns { x, y } => Numbers::new(table, &[x, y], options),
            Coordinates::Cell { column, .. } => {
                let (mut numbers, sample) = (Numbers::new(table, &[], options), Sample::of(table));
                for geometry in sample.cells(column).filter_map(Geometry::parse) {
                    // WKT has a decimal point in every language.
                    if let Geometry::Wkt(..) = geometry {
                        numbers.learn_from("0.5");
                    }
                    geometry.numbers().into_iter().flatten().for_each(|n| numbers.learn_from(n));
                }
                numbers
            }
        };
        Self { coordinates, header, origin: table.origin, numbers, srid: None }
    }

    pub fn point(&mut self, row: &Row) -> Result<Point> {
        let columns = self.coordinates.columns_used();
        if let Some(&column) = columns.iter().find(|&&column| row.cell(column).is_empty()) {
            if let Origin::Features { layer: Layer { shape: Some(shape), .. } } = self.origin {
                return Err(shape.error(None));
            }
            bail!("the point has no {}", self.header.quoted(column));
        }
        let cells = match self.coordinates {
            Coordinates::Columns { .. } => columns.map(|at| row.cell(at).trim_end_matches('°')),
            Coordinates::Cell { column, y_first, .. } => ordered(self.split(row, column)?, y_first),
        };
        let mut number = |axis: usize| {
            self.numbers.number(cells[axis]).with_context(|| self.header.quoted(columns[axis]))
        };
        Ok(Point { x: number(0)?, y: number(1)? })
    }

    fn split<'r>(&mut self, row: &'r Row, column: usize) -> Result<[&'r str; 2]> {
        let cell = row.cell(column);
        formulas::check(cell)?;
        match Geometry::parse(cell) {
            Some(Geometry::Pair(numbers) | Geometry::Wkt(numbers, None)) => Ok(numbers),
            Some(Geometry::Wkt(numbers, Some(srid))) => {
                let first = *self.srid.get_or_insert(srid);
                ensure!(srid == first, "the point has SRID {srid}, but those above have {first}");
                Ok(numbers)
            }
            Some(Geometry::Other(shape)) => Err(shape.error(Some(&self.header.names[column]))),
            None => bail!("{} is neither a WKT point nor two numbers", excerpt(cell)),
        }
    }

    /// Once all rows are read, what the file says of its coordinate system.
    pub fn finish(self) -> Result<System> {
        self.numbers.finish()?;
        let names =
            self.coordinates.columns_used().map(|column| self.header.names[column].as_str());
        let layer = if let Origin::Features { layer } = self.origin { Some(layer) } else { None };
        Ok(match (self.coordinates, layer) {
            (Coordinates::Cell { .. }, _) if self.srid.is_some() => System::Named(self.srid),
            (Coordinates::Cell { y_first: true, stated: true, .. }, _) => System::LikelyDegrees,
            (Coordinates::Cell { .. }, _) => System::UnnamedGeometry,
            _ if names.into_iter().all(names::is_angle) => System::Degrees,
            (_, Some(Layer { has_crs: true, epsg, .. })) => System::Named(epsg),
            (_, Some(_)) if GEOMETRY.contains(&names[0]) => System::Degrees,
            _ if names.into_iter().all(names::may_be_angle) => System::LikelyDegrees,
            _ => System::Unknown,
        })
    }
}
