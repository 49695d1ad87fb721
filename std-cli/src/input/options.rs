//! What a user can say about a file, in place of the reader's guesses.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

/// How to read. The reader guesses whatever is not given. Fields will be added, so build this with
/// `..Options::default()`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Options {
    /// What the file holds.
    pub format: Option<Format>,
    /// How to measure between coordinates.
    pub metric: Option<MetricName>,
    /// The candidate sites as points or, beside a table of distances, their coordinates.
    pub sites: Option<PathBuf>,
    /// The customers' coordinates and demand, beside a table of distances.
    pub customers: Option<PathBuf>,
    /// A long table's column of customer IDs.
    pub customer_column: Option<String>,
    /// A long table's column of site IDs.
    pub site_column: Option<String>,
    /// A long table's column of distances, or a JSON table's durations or distances.
    pub distance_column: Option<String>,
    /// Values that stand for no route, such as 99999 or -1.
    pub no_route: Vec<String>,
    /// The points' column of IDs; several if the files differ.
    pub id_column: Vec<String>,
    /// The points' column of x or longitude; several if the files differ.
    pub x_column: Vec<String>,
    /// The points' column of y or latitude; several if the files differ.
    pub y_column: Vec<String>,
    /// The column that marks the sites that exist and must stay.
    pub keep_column: Option<String>,
    /// Which IDs a matrix has.
    pub labels: Option<Labels>,
    /// The decimal mark.
    pub decimal: Option<Decimal>,
    /// The sheet to read, if the workbook has several.
    pub sheet: Option<String>,
    /// The sheet of `sites`.
    pub sites_sheet: Option<String>,
    /// The sheet of `customers`.
    pub customers_sheet: Option<String>,
    /// The rows or origins are the sites, so travel is from the site to the customer.
    pub transpose: bool,
    /// Nothing is mirrored, filled in or dropped, and a table of numbers is a matrix unless its
    /// header says otherwise. A plan file that records no reading was read so.
    pub as_given: bool,
    /// The column with each customer's demand, or `none` to use no column.
    pub weight_column: Option<String>,
    /// What the distances are measured in. It is only printed.
    pub unit: Option<String>,
    /// The first row is data. Columns are then named by their numbers, from 1.
    pub no_header: bool,
    /// Columns of a matrix that hold no distances.
    pub skip_column: Vec<String>,
    /// Rows of a matrix that hold no distances, by their IDs.
    pub skip_row: Vec<String>,
    /// The points' column that has both coordinates; several if the files differ.
    pub point_column: Vec<String>,
    /// Which ways a network's edges can be used.
    pub direction: Option<Direction>,
    /// A network's column with the cost of each edge from its end to its start.
    pub reverse_column: Option<String>,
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
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Format {
    /// A row for each customer-site pair.
    Long,
    /// A row for each customer and a column for each site.
    Matrix,
    /// A row or a GeoJSON feature for each place.
    Points,
    /// A JSON table from OSRM or openrouteservice.
    Json,
    /// An OR-Library graph.
    Pmed,
    /// A TSPLIB file.
    Tsplib,
    /// A road network, with a row for each edge.
    Edges,
}

/// Which ways an edge can be used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Direction {
    /// Only from its start to its end.
    OneWay,
    /// Both ways, at the same cost.
    TwoWay,
}

/// How to measure between coordinates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum MetricName {
    /// Straight lines in the plane.
    Euclidean,
    /// Metres on the globe, from longitude and latitude.
    GreatCircle,
    /// A TSPLIB file's own formula and rounding.
    Tsplib,
}

/// Where a matrix has IDs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Labels {
    /// Sites in the first row and customers in the first column.
    Both,
    /// Only customers, in the first column.
    Customers,
    /// Only sites, in the first row.
    Sites,
    /// Every cell is a distance.
    None,
}

/// What stands before the fraction of a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Decimal {
    /// As in `1,234.5`.
    Point,
    /// As in `1.234,5`.
    Comma,
}
