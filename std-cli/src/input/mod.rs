//! Reading a file into an instance, with the IDs and units that put results in the user's terms.

pub(crate) mod allowance;
pub(crate) mod ambiguity;
mod demand;
mod detect;
mod edges;
mod grid;
mod ids;
mod labelled;
mod layout;
mod long;
mod matrix;
mod options;
#[doc(hidden)]
pub mod paths;
mod pmed;
mod points;
mod precision;
mod record;
mod resolution;
mod routing;
mod saturation;
mod scaling;
mod shared;
pub(crate) mod source;
mod table;
pub(crate) mod text;
#[doc(hidden)]
pub mod tsplib;

use std::path::Path;

use alphacenter_core::{Customer, Distance, Instance, Points, Problem, Site, digest};
use anyhow::{Context, Result, ensure};
use serde::Serialize;

pub use ids::Ids;
#[cfg(feature = "cli")]
pub(crate) use ids::split_lists;
#[doc(hidden)]
pub use labelled::LabelledMatrix;
pub use options::{Decimal, Direction, Format, Labels, MetricName, Options};
pub(crate) use precision::Scored;
pub use resolution::{Length, Resolution};
use scaling::{Unscaled, tabulated_if_small};
use shared::Distances;
#[doc(hidden)]
pub use shared::SharedInput;
use source::Source;
use text::counted;

/// The most customer-site pairs in a file whose distances must all be stored, at 4 bytes each.
const MAX_PAIRS: usize = 64_000_000;

/// What a file held.
pub struct Input {
    /// The distances, in units of `resolution`.
    pub instance: Box<dyn Instance>,
    /// The customers' IDs.
    pub customers: Ids,
    /// The sites' IDs.
    pub sites: Ids,
    /// One unit of distance, in the file's units.
    pub resolution: Resolution,
    /// Where the distances come from.
    pub measure: Measure,
    /// The coordinates, if the file has them.
    pub points: Option<Points>,
    /// What the lengths are measured in, if the file says.
    pub units: Option<String>,
    /// The number of sites to open, if the file gives one.
    pub p: Option<usize>,
    /// The sites that the file marks as existing, which must stay open.
    pub keep: Vec<Site>,
    /// Each customer's demand, which is finite and not negative. Empty if the file gives none.
    pub demand: Vec<f64>,
    /// The columns that may hold the demand, until one is chosen.
    offers: Vec<demand::Offer>,
    /// The format and the columns that were read, in words.
    layout: String,
    /// What may be wrong with the file, though it could be read.
    pub warnings: Vec<String>,
    /// What the readers decided. With the options that were given, it forces the same reading.
    pub(crate) reading: Options,
    unscaled: Option<Unscaled>,
    /// What `instance` was made from.
    distances: Distances,
}

/// Where distances come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Measure {
    /// The file lists them.
    Matrix,
    /// Shortest paths in a graph.
    ShortestPath,
    /// Straight lines in the plane.
    Euclidean,
    /// Metres on the globe.
    GreatCircle,
    /// TSPLIB's own whole-number distances between coordinates.
    Tsplib,
}

impl Input {
    /// Reads a file in any known format.
    pub fn read(path: &Path) -> Result<Self> {
        Self::read_with(path, &Options::default())
    }

    /// Reads a file, or standard input for `-`, as `options` say.
    pub fn read_with(path: &Path, options: &Options) -> Result<Self> {
        Self::read_from(Source::open(path), path, options)
    }

    /// Reads `source`, which was opened from `path`.
    pub(crate) fn read_from(
        source: Result<Source<'_>>,
        path: &Path,
        options: &Options,
    ) -> Result<Self> {
        let input = source.and_then(|source| detect::read(source, options)?.transposed_if(options));
        Self::recorded(input, path, options)
    }

    /// Names `path` in an error, or else notes the `options` that were given.
    fn recorded(input: Result<Self>, path: &Path, options: &Options) -> Result<Self> {
        let mut input = input.with_context(|| path.display().to_string())?;
        input.reading = input.reading.or(options.clone()).seen_from(path);
        input.units = options.unit.clone().or(input.units);
        Ok(input)
    }

    /// Reads a file's text.
    pub fn parse(text: &str) -> Result<Self> {
        Self::from_bytes(text.as_bytes())
    }

    /// Reads a file's bytes.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        detect::read(Source::of(bytes)?, &Options::default())
    }

    /// The coordinates, if the distances are measured between them and not only drawn with them.
    pub fn measured_points(&self) -> Option<&Points> {
        let is_measured = matches!(self.measure, Measure::Euclidean | Measure::GreatCircle);
        self.points.as_ref().filter(|_| is_measured)
    }

    /// Adds the sites that the file marks to those that `problem` keeps.
    pub(crate) fn keep_marked(&self, problem: &mut Problem) {
        let marked: Vec<_> = self.keep.iter().filter(|site| !problem.keep.contains(site)).collect();
        problem.keep.extend(marked);
    }

    /// The IDs of `customers`, in the input's order.
    pub(crate) fn customer_names(&self, customers: &[Customer]) -> Vec<String> {
        let customers: std::collections::BTreeSet<_> = customers.iter().collect();
        customers.into_iter().map(|customer| self.customers.name(customer.index())).collect()
    }

    /// Whether the two have the same IDs and distances.
    pub(crate) fn is_same_as(&self, other: &Self) -> bool {
        let names = |ids: &Ids| (0..ids.len()).map(|index| ids.name(index)).collect::<Vec<_>>();
        let identity = |input: &Self| {
            (
                names(&input.customers),
                names(&input.sites),
                digest(&*input.instance),
                input.resolution,
            )
        };
        identity(self) == identity(other)
    }

    /// The options that force the same reading.
    #[doc(hidden)]
    pub fn reading(&self) -> &Options {
        &self.reading
    }

    /// Whether a table was mirrored, or its diagonal filled in.
    #[doc(hidden)]
    pub fn is_completed(&self) -> bool {
        grid::Repairs::NOTES.iter().any(|note| self.layout.contains(note))
    }

    /// What was read, in one line.
    pub fn summary(&self) -> String {
        let (customers, sites) = (self.instance.customers(), self.instance.sites());
        let units = match self.measure {
            Measure::GreatCircle => "great-circle metres",
            Measure::Euclidean => "straight lines in the coordinates' units",
            _ => self.units.as_deref().unwrap_or("the file's own units"),
        };
        let kept = match self.keep.len() {
            0 => String::new(),
            kept => format!(" ({kept} to keep)"),
        };
        format!(
            "{} and {}{kept} from {}; {units}; {} without a route",
            counted(customers, "customer"),
            counted(sites, "site"),
            self.layout,
            counted(self.pairs_without_route(), "pair")
        )
    }

    /// Applies `transpose` to a TSPLIB matrix. The readers of tables do so themselves, and the
    /// distances between points or in a pmed graph are the same both ways.
    fn transposed_if(self, options: &Options) -> Result<Self> {
        let is_matrix =
            self.reading.format == Some(Format::Tsplib) && self.measure == Measure::Matrix;
        if !(options.transpose && is_matrix) {
            return Ok(self);
        }
        let (nodes, input) = (self.sites.len(), &self);
        let column = |site| Customer::all(nodes).map(move |row| input.unrounded(row, site));
        let lengths = Site::all(nodes).flat_map(column).collect();
        let Self { customers, sites, points, demand, layout, warnings, reading, .. } = self;
        let input = Self::from_lengths(lengths, (sites, customers), Measure::Matrix)?;
        Ok(Self { points, demand, layout: layout + ", transposed", warnings, reading, ..input })
    }

    fn pairs_without_route(&self) -> usize {
        if !matches!(self.measure, Measure::Matrix | Measure::ShortestPath) {
            return 0;
        }
        let in_row = |customer| {
            let is_cut =
                |&site: &Site| self.instance.distance(customer, site) == Distance::NO_ROUTE;
            Site::all(self.instance.sites()).filter(is_cut).count()
        };
        Customer::all(self.instance.customers()).map(in_row).sum()
    }

    fn new(
        distances: Distances,
        (customers, sites): (Ids, Ids),
        resolution: Resolution,
        measure: Measure,
    ) -> Self {
        Self {
            instance: distances.instance(),
            distances,
            customers,
            sites,
            resolution,
            measure,
            points: None,
            units: None,
            p: None,
            keep: Vec::new(),
            demand: Vec::new(),
            offers: Vec::new(),
            layout: String::new(),
            warnings: Vec::new(),
            reading: Options::default(),
            unscaled: None,
        }
    }
}

fn check_pairs(customers: usize, sites: usize) -> Result<()> {
    ensure!(
        customers.saturating_mul(sites) <= MAX_PAIRS,
        "{customers} customers and {sites} sites are too many: the limit is {MAX_PAIRS} pairs"
    );
    Ok(())
}
