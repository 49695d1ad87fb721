//! What a user can say about a file, in place of the reader's guesses.

use std::path::PathBuf;

use clap::{Args, ValueEnum};

const HEADING: &str = "Input";

/// How to read. The default guesses everything.
#[derive(Clone, Debug, Default, Args)]
#[command(about = None, long_about = None)]
pub struct Options {
    /// What INPUT holds [default: detected]
    #[arg(long, value_enum, ignore_case = true, help_heading = HEADING)]
    pub format: Option<Format>,
    /// How to measure between coordinates [default: detected]
    #[arg(long, value_enum, ignore_case = true, help_heading = HEADING)]
    pub metric: Option<MetricName>,
    /// The candidate sites as points or, beside a table of distances, their coordinates
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    pub sites: Option<PathBuf>,
    /// The customers' coordinates, beside a table of distances
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    pub customers: Option<PathBuf>,
    /// A long table's column of customer IDs
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    pub customer_column: Option<String>,
    /// A long table's column of site IDs
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    pub site_column: Option<String>,
    /// A long table's column of distances, or a JSON table's durations or distances
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    pub distance_column: Option<String>,
    /// A value that stands for no route, such as 99999 or -1
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true, help_heading = HEADING)]
    pub no_route: Vec<String>,
    /// The points' column of IDs; repeat it if the files differ
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    pub id_column: Vec<String>,
    /// The points' column of x or longitude; repeat it if the files differ
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    pub x_column: Vec<String>,
    /// The points' column of y or latitude; repeat it if the files differ
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    pub y_column: Vec<String>,
    /// The column that marks the sites that exist and must stay
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    pub keep_column: Option<String>,
    /// Which IDs a matrix has [default: detected]
    #[arg(long, value_enum, ignore_case = true, help_heading = HEADING)]
    pub labels: Option<Labels>,
    /// The decimal mark [default: detected]
    #[arg(long, value_enum, ignore_case = true, help_heading = HEADING)]
    pub decimal: Option<Decimal>,
    /// The sheet of INPUT, if the workbook has several
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    pub sheet: Option<String>,
    /// The sheet of --sites
    #[arg(long, value_name = "NAME", requires = "sites", help_heading = HEADING)]
    pub sites_sheet: Option<String>,
    /// The sheet of --customers
    #[arg(long, value_name = "NAME", requires = "customers", help_heading = HEADING)]
    pub customers_sheet: Option<String>,
}

impl Options {
    pub(super) fn names_long_columns(&self) -> bool {
        self.customer_column.is_some()
            || self.site_column.is_some()
            || self.distance_column.is_some()
    }

    pub(super) fn names_point_columns(&self) -> bool {
        let lists = [&self.id_column, &self.x_column, &self.y_column];
        lists.iter().any(|names| !names.is_empty()) || self.keep_column.is_some()
    }

    pub(super) fn has_point_files(&self) -> bool {
        self.sites.is_some() || self.customers.is_some()
    }
}

/// What a file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// A row for each customer-site pair
    Long,
    /// A row for each customer and a column for each site
    #[value(alias = "wide")]
    Matrix,
    /// A row or a GeoJSON feature for each place
    #[value(alias = "geojson")]
    Points,
    /// A JSON table from OSRM or openrouteservice
    #[value(alias = "osrm", alias = "ors")]
    Json,
    /// An OR-Library graph
    Pmed,
    /// A TSPLIB file
    Tsplib,
}

/// How to measure between coordinates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum MetricName {
    /// Straight lines in the plane
    Euclidean,
    /// Metres on the globe, from longitude and latitude
    GreatCircle,
    /// A TSPLIB file's own formula and rounding
    Tsplib,
}

/// Where a matrix has IDs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Labels {
    /// Sites in the first row and customers in the first column
    Both,
    /// Only customers, in the first column
    Customers,
    /// Only sites, in the first row
    Sites,
    /// Every cell is a distance
    None,
}

/// What stands before the fraction of a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Decimal {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}
