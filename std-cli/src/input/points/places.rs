//! The coordinates and the keep marks of one file.

use alphacenter_core::{MAX_NODES, Point, Site};
use anyhow::{Context, Result, bail, ensure};

use crate::input::Options;
use crate::input::table::columns::Header;
use crate::input::table::geojson::GEOMETRY;
use crate::input::table::numbers::{Numbers, means_no_route};
use crate::input::table::{Origin, Row, Table};
use crate::input::text::excerpt;

const LONGITUDES: &str = "longitude lon long lng longitudedeg londeg londd stoplon intptlon";
const LATITUDES: &str = "latitude lat latitudedeg latdeg latdd stoplat intptlat";
const EASTINGS: &str = "x pointx xcoord xcoordinate coordx easting xm";
const NORTHINGS: &str = "y pointy ycoord ycoordinate coordy northing ym";
const KEEPS: &str = "keep existing exists fixed mustkeep muststay";

const YES: [&str; 9] = ["1", "1.0", "true", "t", "yes", "y", "x", "keep", "existing"];
const NO: [&str; 9] = ["0", "0.0", "false", "f", "no", "n", "-", "new", "candidate"];

/// Whether these are the columns of points, by their names or by the flags.
pub fn is_header(header: &Header, options: &Options) -> bool {
    let [x, y] = guesses(header);
    let has = |given, guesses: Vec<_>| !(guesses.is_empty() && header.named(given).is_empty());
    // A latitude or a longitude column alone shows that this is not a matrix.
    (has(&options.x_column, x) && has(&options.y_column, y))
        || !header.first_of("latitude longitude lat").is_empty()
}

/// The columns that may hold x, and those that may hold y.
fn guesses(header: &Header) -> [Vec<usize>; 2] {
    let ending = |words: &str| {
        let ends = |name: &str| {
            let last = name.rsplit([' ', '_', '.']).next().unwrap_or_default();
            words.split(' ').any(|word| last.eq_ignore_ascii_case(word))
        };
        let starts = |key: &str| words.split(' ').next().is_some_and(|word| key.starts_with(word));
        let fits = |&column: &usize| ends(&header.names[column]) || starts(&header.keys[column]);
        (0..header.names.len()).filter(fits).collect::<Vec<_>>()
    };
    let pairs = [
        GEOMETRY.map(|name| header.named(&[name.into()])),
        [LONGITUDES, LATITUDES].map(|keys| header.first_of(keys)),
        [EASTINGS, NORTHINGS].map(|keys| header.first_of(keys)),
        [LONGITUDES, LATITUDES].map(ending),
    ];
    let found = |pair: &[Vec<usize>; 2]| pair.iter().filter(|axis| !axis.is_empty()).count();
    pairs.into_iter().rev().max_by_key(found).unwrap_or_default()
}

/// The places of one file.
pub struct Places {
    pub points: Vec<Point>,
    /// The line, row or feature of each point.
    pub numbers: Vec<usize>,
    pub keep: Vec<bool>,
    pub origin: Origin,
    /// Whether the file says that these are longitudes and latitudes.
    pub in_degrees: bool,
    /// The columns in use, for the summary.
    pub description: String,
    skipped: String,
}

impl Places {
    pub fn kept(&self) -> Vec<Site> {
        Site::all(self.keep.len()).filter(|site| self.keep[site.index()]).collect()
    }

    /// Completes the description with where the IDs come from.
    pub fn describe(&mut self, ids: &str) {
        self.description = format!("{} ({ids}, {})", self.skipped, self.description);
    }
}

pub struct Columns {
    x: usize,
    y: usize,
    keep: Option<usize>,
}

impl Columns {
    pub fn find(header: &Header, are_sites: bool, options: &Options) -> Result<Self> {
        let [x, y] = guesses(header);
        let x = header.choose("--x-column", &options.x_column, x).context("x or longitude")?;
        let y = header.choose("--y-column", &options.y_column, y).context("y or latitude")?;
        ensure!(x != y, "x and y need different columns; give --x-column and --y-column");
        let (given, guesses) = (options.keep_column.as_slice(), header.first_of(KEEPS));
        let has_keep = are_sites && !(given.is_empty() && guesses.is_empty());
        let keep = has_keep.then(|| header.choose("--keep-column", given, guesses)).transpose()?;
        Ok(Self { x, y, keep })
    }

    pub fn has(&self, column: usize) -> bool {
        column == self.x || column == self.y || Some(column) == self.keep
    }

    /// Reads every row, and shows it to `visit` first.
    pub fn read(
        &self,
        table: &mut Table<'_>,
        header: &Header,
        options: &Options,
        mut visit: impl FnMut(&Row) -> Result<()>,
    ) -> Result<Places> {
        let mut places = self.no_places(table, header);
        let mut numbers = Numbers::new(table, &[self.x, self.y], options);
        table.each(self.x.max(self.y) + 1, |row| {
            visit(row)?;
            ensure!(places.points.len() < MAX_NODES, "the limit is {MAX_NODES} points");
            let mut coordinate = |column| {
                let cell = row.cell(column);
                ensure!(!cell.is_empty(), "the point has no {}", header.quoted(column));
                numbers.number(cell.trim_end_matches('°')).with_context(|| header.quoted(column))
            };
            places.points.push(Point { x: coordinate(self.x)?, y: coordinate(self.y)? });
            places.numbers.push(row.number);
            let mark = |column| is_marked(row.cell(column)).with_context(|| header.quoted(column));
            places.keep.push(self.keep.map_or(Ok(false), mark)?);
            Ok(())
        })?;
        numbers.finish()?;
        Ok(places)
    }

    fn no_places(&self, table: &Table<'_>, header: &Header) -> Places {
        let is_angle = |column: usize| {
            let name = header.names[column].to_lowercase();
            let mut words = name.split(|letter: char| !letter.is_alphabetic());
            let is_known =
                |word| LONGITUDES.split(' ').chain(LATITUDES.split(' ')).any(|key| key == word);
            words.any(is_known)
        };
        let is_geometry = GEOMETRY.contains(&header.names[self.x].as_str());
        let in_degrees = (is_angle(self.x) && is_angle(self.y))
            || (is_geometry && table.origin == Origin::Features { has_crs: false });
        let mut description = if is_geometry {
            "GeoJSON geometry".into()
        } else {
            format!("x {}, y {}", header.quoted(self.x), header.quoted(self.y))
        };
        description.extend(self.keep.map(|keep| format!(", keep {}", header.quoted(keep))));
        Places {
            points: Vec::new(),
            numbers: Vec::new(),
            keep: Vec::new(),
            origin: table.origin,
            in_degrees,
            description,
            skipped: table.skipped(),
        }
    }
}

fn is_marked(cell: &str) -> Result<bool> {
    let is_in = |words: &[&str]| words.iter().any(|word| cell.eq_ignore_ascii_case(word));
    if !(is_in(&YES) || is_in(&NO) || means_no_route(cell)) {
        bail!("{} says neither yes nor no to keeping the site", excerpt(cell));
    }
    Ok(is_in(&YES))
}
