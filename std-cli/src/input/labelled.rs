//! A matrix that is in memory already, with the IDs of its rows and columns.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

use super::grid::Grid;
use super::table::columns::Header;
use super::table::names;
use super::text::excerpt;
use super::{Format, Ids, Input, Labels, Options, demand, detect, long, points};

/// A warning that names one of these doubts whether a row or a column holds distances.
const LAYOUT_FLAGS: [&str; 4] = ["--skip-column", "--skip-row", "--format", "--weight-column"];

/// Nothing in it is guessed, mirrored or filled in.
pub struct LabelledMatrix {
    /// Row by row. NaN and infinity are no route.
    pub lengths: Vec<f64>,
    /// The IDs of the rows.
    pub customers: Vec<String>,
    /// The IDs of the columns.
    pub sites: Vec<String>,
}

impl LabelledMatrix {
    /// Whether the readers would take each row of a table for a customer and each column for a site.
    /// They judge the `names` of all its columns, and a `sample` of it as CSV.
    pub fn is_plain(names: &[String], sample: &str) -> bool {
        let is_whole = |Input { reading, warnings, demand, .. }: Input| {
            let doubts_layout =
                |warning: &String| LAYOUT_FLAGS.iter().any(|flag| warning.contains(flag));
            reading.labels == Some(Labels::Both)
                && reading.skip_column.is_empty()
                && reading.skip_row.is_empty()
                && demand.is_empty()
                && !warnings.iter().any(doubts_layout)
        };
        // A negative distance is refused or marked later, by its row and column.
        let is_bad_distance = |error: anyhow::Error| format!("{error:#}").contains("--no-route");
        Self::are_sites(names) && Input::parse(sample).map_or_else(is_bad_distance, is_whole)
    }

    fn are_sites(names: &[String]) -> bool {
        let (header, none) = (Header::of(names), Options::default());
        let is_other = |name: &String| {
            // Most names of a wide table are numbers, which say nothing.
            !name.bytes().all(|byte| byte.is_ascii_digit())
                && (demand::names::is_usual(name)
                    || names::is_quantity(name)
                    || names::is_total(name)
                    || names::is_angle(name)
                    || names::is_distance(name)
                    || name.eq_ignore_ascii_case("id")
                    || name.starts_with("Unnamed: "))
        };
        !(names.iter().any(is_other)
            || long::is_header(&header, &none)
            || points::is_header(&header, &none))
    }

    /// Reads it as `options` say, with their other files. Messages call it `name`.
    pub fn into_input(self, name: &Path, options: &Options) -> Result<Input> {
        Input::recorded(self.read(options), name, options)
    }

    fn read(mut self, options: &Options) -> Result<Input> {
        let size = (self.customers.len(), self.sites.len());
        ensure!(!self.lengths.is_empty(), "it is empty");
        ensure!(size.0.checked_mul(size.1) == Some(self.lengths.len()), "its IDs do not fit it");
        self.mark_missing_routes(options)?;
        let grid = Grid::of(size, self.lengths)?;
        let [rows, columns] =
            [self.customers, self.sites].map(|ids| Ids::Named(ids.into_iter().collect()));
        ensure!((rows.len(), columns.len()) == size, "two rows or two columns have one ID");
        let as_given = Options { as_given: true, ..Options::default() };
        let (mut input, _) = grid.into_repaired((rows, columns), options.transpose, &as_given)?;
        // With this reading, the same table gives the same distances from a file.
        input.reading = Options { labels: Some(Labels::Both), ..as_given };
        input.layout = "a matrix".into();
        detect::complete(input, Format::Matrix, options)
    }

    fn mark_missing_routes(&mut self, options: &Options) -> Result<()> {
        let number = |text: &String| {
            text.parse()
                .ok()
                .with_context(|| format!("--no-route: {} is not a number", excerpt(text)))
        };
        for stand_in in options.no_route.iter().map(number).collect::<Result<Vec<f64>>>()? {
            let marked = self.lengths.iter_mut().filter(|length| **length == stand_in);
            marked.for_each(|length| *length = f64::INFINITY);
        }
        let Some(at) = self.lengths.iter().position(|&length| length < 0.0) else { return Ok(()) };
        let (row, column) =
            (&self.customers[at / self.sites.len()], &self.sites[at % self.sites.len()]);
        bail!(
            "row {}, column {}: the distance {2} is negative; if it means no route, give --no-route {2}",
            excerpt(row),
            excerpt(column),
            self.lengths[at]
        )
    }
}
