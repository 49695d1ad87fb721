//! Which columns have a file's coordinates.

use alphacenter_core::Point;
use anyhow::{Context, Result, bail, ensure};

use super::cell::{Geometry, PARTS};
use super::degrees::{fits_globe, swapped};
use super::evidence::{Sample, roughly};
use super::names;
use crate::input::Options;
use crate::input::ambiguity::{Ambiguity, command_line};
use crate::input::table::columns::Header;
use crate::input::table::geojson::{GEOMETRY, Layer};
use crate::input::table::{Origin, Table};
use crate::input::text::excerpt;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Coordinates {
    Columns {
        x: usize,
        y: usize,
    },
    /// Both are in one column. The order is `stated` by WKT, the column's name or the flags.
    Cell {
        column: usize,
        y_first: bool,
        stated: bool,
    },
}

impl Coordinates {
    /// By the flags, else by the names, else by the values. `None` if nothing hints at any.
    pub fn find(table: &Table<'_>, header: &Header, options: &Options) -> Result<Option<Self>> {
        let sample = Sample::of(table);
        if let Some(cell) = Self::given_cell(&sample, header, options)? {
            return Ok(Some(cell));
        }
        let mut guesses = names::usual(header);
        let is_named =
            [&options.x_column, &options.y_column].map(|to| !header.named(to).is_empty());
        if (0..2).any(|axis| guesses[axis].is_empty() && !is_named[axis]) {
            let other = names::translated(header).or_else(|| sample.doubtful_angles(header));
            guesses = other.unwrap_or(guesses);
        }
        // One name such as `lat_lon` may fit both axes.
        if is_named == [false; 2] && (!names::is_complete(&guesses) || guesses[0] == guesses[1]) {
            let cells = sample.geometry_columns(header.names.len());
            if !cells.is_empty() {
                let column = header.choose("--point-column", &[], cells)?;
                return Ok(Some(Self::cell(&sample, header, column)));
            }
            if guesses.iter().all(Vec::is_empty) {
                return Ok(None);
            }
        }
        Self::columns(header, guesses, options).map(Some)
    }

    /// As [`Self::find`], for a file that must have coordinates.
    pub fn require(table: &Table<'_>, header: &Header, options: &Options) -> Result<Self> {
        match (Self::find(table, header, options)?, table.origin) {
            (Some(found), _) => Ok(found),
            (_, Origin::Features { layer: Layer { shape: Some(shape), .. } }) => {
                Err(shape.error(None))
            }
            _ => Self::columns(header, Default::default(), options),
        }
    }

    fn columns(header: &Header, [x, y]: names::Guesses, options: &Options) -> Result<Self> {
        let x = header.choose("--x-column", &options.x_column, x).context("x or longitude")?;
        let y = header.choose("--y-column", &options.y_column, y).context("y or latitude")?;
        ensure!(x != y, "x and y need different columns; give --x-column and --y-column");
        Ok(Self::Columns { x, y })
    }

    /// The column that `--x-column NAME:1`, `--x-column NAME:2` or `--point-column` names.
    fn given_cell(sample: &Sample<'_>, header: &Header, options: &Options) -> Result<Option<Self>> {
        for name in &options.x_column {
            if let [column] = header.named(&names::whole_names(std::slice::from_ref(name)))[..]
                && !header.names.contains(name)
            {
                let y_first = name.ends_with(PARTS[1]);
                return Ok(Some(Self::Cell { column, y_first, stated: true }));
            }
        }
        // The name may be meant for the other file.
        let is_absent = options.has_point_files() && header.named(&options.point_column).is_empty();
        if options.point_column.is_empty() || is_absent {
            return Ok(None);
        }
        let column = header.choose("--point-column", &options.point_column, vec![])?;
        Ok(Some(Self::cell(sample, header, column)))
    }

    fn cell(sample: &Sample<'_>, header: &Header, column: usize) -> Self {
        let found = || sample.cells(column).filter_map(Geometry::parse);
        let has_x_first = !matches!(found().next(), Some(Geometry::Pair(_)))
            || sample.cells(column).any(|cell| cell.starts_with("c("));
        let stated =
            if has_x_first { Some(false) } else { names::has_y_first(&header.names[column]) };
        let points: Vec<_> = found().filter_map(|geometry| roughly(geometry.numbers()?)).collect();
        let fitting = |order: fn(Point) -> Point| {
            points.iter().filter(|&&point| fits_globe(order(point))).count()
        };
        let may_be_latitude = || fitting(swapped) >= fitting(|point| point).max(1);
        Self::Cell {
            column,
            y_first: stated.unwrap_or_else(may_be_latitude),
            stated: stated.is_some(),
        }
    }

    /// The columns of x and of y.
    pub fn columns_used(self) -> [usize; 2] {
        match self {
            Self::Columns { x, y } => [x, y],
            Self::Cell { column, .. } => [column, column],
        }
    }

    /// The values of `--x-column` and `--y-column` that mean these.
    pub fn names(self, header: &Header) -> [String; 2] {
        match self {
            Self::Columns { x, y } => [x, y].map(|column| header.names[column].clone()),
            Self::Cell { column, y_first, .. } => {
                ordered(PARTS, y_first).map(|part| format!("{}{part}", header.names[column]))
            }
        }
    }

    /// Words for the summary.
    pub fn describe(self, header: &Header) -> String {
        match self {
            Self::Columns { x, .. } if header.names[x] == GEOMETRY[0] => "GeoJSON geometry".into(),
            Self::Columns { x, y } => format!("x {}, y {}", header.quoted(x), header.quoted(y)),
            Self::Cell { column, y_first, .. } => {
                let first = if y_first { "latitude" } else { "x or longitude" };
                format!("point {} with {first} first", header.quoted(column))
            }
        }
    }

    /// Fails if the row that was taken as the header has a point, which would be lost.
    pub fn check_header(self, header: &Header, options: &Options) -> Result<()> {
        if let Self::Cell { column, .. } = self
            && !options.no_header
            && Geometry::recognise(&header.names[column]).is_some()
        {
            let cause = format!("the header has the point {}", header.quoted(column));
            bail!(Ambiguity::new(cause).or("if the first row is data", ["--no-header"]));
        }
        Ok(())
    }

    /// A warning if lists such as `[10.7, 59.9]`, which often follow GeoJSON, were read otherwise.
    pub fn doubt(self, sample: &Sample<'_>, header: &Header) -> Option<String> {
        let Self::Cell { column, y_first: true, stated: false } = self else { return None };
        let list = sample.cells(column).find(|cell| cell.starts_with('['))?;
        let [x, y] = self.names(header);
        let flags = command_line(["--x-column", &y, "--y-column", &x]);
        Some(format!(
            "{} is read as latitude, longitude; for the reverse, give {flags}",
            excerpt(list)
        ))
    }
}

/// Exchanges the two if y comes first.
pub fn ordered<T>([first, second]: [T; 2], y_first: bool) -> [T; 2] {
    if y_first { [second, first] } else { [first, second] }
}
