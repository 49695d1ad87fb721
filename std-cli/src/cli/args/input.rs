//! The input file and the flags on how to read it.

use std::path::{Path, PathBuf};

use clap::Args;

use super::Choices;
use crate::input::source::is_standard_input;
use crate::input::{Decimal, Direction, Format, Labels, MetricName, Options};

const HEADING: &str = "Input";

#[derive(Debug, Args)]
pub struct InputArgs {
    /// Distances or points as CSV, xlsx, JSON, GeoJSON, pmed or TSPLIB; - is standard input
    #[arg(value_name = "INPUT")]
    pub path: PathBuf,
    #[command(flatten)]
    reading: ReadingArgs,
}

#[derive(Debug, Args)]
struct ReadingArgs {
    /// What INPUT holds [default: detected]
    #[arg(long, value_parser = Format::parser(), ignore_case = true, help_heading = HEADING)]
    format: Option<Format>,
    /// How to measure between coordinates [default: detected]
    #[arg(long, value_parser = MetricName::parser(), ignore_case = true, help_heading = HEADING)]
    metric: Option<MetricName>,
    /// The candidate sites as points or, beside a table of distances, their coordinates
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    sites: Option<PathBuf>,
    /// The customers' coordinates and demand, beside a table of distances
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    customers: Option<PathBuf>,
    /// A long table's column of customer IDs
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    customer_column: Option<String>,
    /// A long table's column of site IDs
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    site_column: Option<String>,
    /// A long table's column of distances, or a JSON table's durations or distances
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    distance_column: Option<String>,
    /// A value that stands for no route, such as 99999 or -1
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true, help_heading = HEADING)]
    no_route: Vec<String>,
    /// The points' column of IDs; repeat it if the files differ
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    id_column: Vec<String>,
    /// The points' column of x or longitude; repeat it if the files differ
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    x_column: Vec<String>,
    /// The points' column of y or latitude; repeat it if the files differ
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    y_column: Vec<String>,
    /// The column that marks the sites that exist and must stay
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    keep_column: Option<String>,
    /// Which IDs a matrix has [default: detected]
    #[arg(long, value_parser = Labels::parser(), ignore_case = true, help_heading = HEADING)]
    labels: Option<Labels>,
    /// The decimal mark [default: detected]
    #[arg(long, value_parser = Decimal::parser(), ignore_case = true, help_heading = HEADING)]
    decimal: Option<Decimal>,
    /// The sheet of INPUT, if the workbook has several
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    sheet: Option<String>,
    /// The sheet of --sites
    #[arg(long, value_name = "NAME", requires = "sites", help_heading = HEADING)]
    sites_sheet: Option<String>,
    /// The sheet of --customers
    #[arg(long, value_name = "NAME", requires = "customers", help_heading = HEADING)]
    customers_sheet: Option<String>,
    /// The rows or origins are the sites, so travel is from the site to the customer
    #[arg(long, help_heading = HEADING)]
    transpose: bool,
    /// Mirror, fill in and drop nothing
    #[arg(long, help_heading = HEADING)]
    as_given: bool,
    /// The column that weights the mean and the loads, or none [default: population, demand or weight]
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    weight_column: Option<String>,
    /// What the distances are measured in, such as min or km; it is printed after them
    #[arg(long, value_name = "TEXT", help_heading = HEADING)]
    unit: Option<String>,
    /// The first row is data; name columns by their numbers, from 1
    #[arg(long, help_heading = HEADING)]
    no_header: bool,
    /// A column of a matrix that holds no distances; repeat it for more
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    skip_column: Vec<String>,
    /// A row of a matrix that holds no distances; repeat it for more
    #[arg(long, value_name = "ID", help_heading = HEADING)]
    skip_row: Vec<String>,
    /// The points' column of WKT or of "lat, lon"; repeat it if the files differ
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    point_column: Vec<String>,
    /// Which ways a network's edges can be used [default: detected]
    #[arg(long, value_parser = Direction::parser(), ignore_case = true, help_heading = HEADING)]
    direction: Option<Direction>,
    /// A network's column with each edge's cost from its end to its start
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    reverse_column: Option<String>,
}

impl InputArgs {
    pub fn options(&self) -> Options {
        let flags = &self.reading;
        Options {
            format: flags.format,
            metric: flags.metric,
            sites: flags.sites.clone(),
            customers: flags.customers.clone(),
            customer_column: flags.customer_column.clone(),
            site_column: flags.site_column.clone(),
            distance_column: flags.distance_column.clone(),
            no_route: flags.no_route.clone(),
            id_column: flags.id_column.clone(),
            x_column: flags.x_column.clone(),
            y_column: flags.y_column.clone(),
            keep_column: flags.keep_column.clone(),
            labels: flags.labels,
            decimal: flags.decimal,
            sheet: flags.sheet.clone(),
            sites_sheet: flags.sites_sheet.clone(),
            customers_sheet: flags.customers_sheet.clone(),
            transpose: flags.transpose,
            as_given: flags.as_given,
            weight_column: flags.weight_column.clone(),
            unit: flags.unit.clone(),
            no_header: flags.no_header,
            skip_column: flags.skip_column.clone(),
            skip_row: flags.skip_row.clone(),
            point_column: flags.point_column.clone(),
            direction: flags.direction,
            reverse_column: flags.reverse_column.clone(),
        }
    }

    /// Every file that is read, which no output may replace.
    pub fn files(&self) -> Vec<&Path> {
        let paths =
            [Some(&self.path), self.reading.sites.as_ref(), self.reading.customers.as_ref()];
        // This name leads to the file, if any, that the shell connected to standard input.
        let redirected = Path::new("/dev/stdin");
        let paths = paths.into_iter().flatten().map(PathBuf::as_path);
        paths.map(|path| if is_standard_input(path) { redirected } else { path }).collect()
    }

    /// [`Self::files`] and those of the `others` that were given.
    pub fn files_and<'a>(&'a self, others: &[&'a Option<PathBuf>]) -> Vec<&'a Path> {
        self.files().into_iter().chain(others.iter().filter_map(|path| path.as_deref())).collect()
    }
}
