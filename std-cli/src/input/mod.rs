//! Reading a file into an instance, with the IDs and units that put results in the user's terms.

mod ids;
mod matrix;
pub mod paths;
mod pmed;
mod resolution;
mod routing;
pub(crate) mod text;
pub mod tsplib;

use std::path::Path;

use alphacenter_core::{Instance, Metric, OwnedMatrix, Points};
use anyhow::{Context, Result, bail, ensure};
use serde::Serialize;

pub use ids::Ids;
pub use resolution::{Length, Resolution};

/// The most customer-site pairs in a file whose distances must all be stored, at 4 bytes each.
const MAX_PAIRS: usize = 64_000_000;

/// Up to this many pairs, distances between points are stored and not computed at each use.
/// It trades 16 MB for look-ups that are several times faster.
const MAX_TABULATED_PAIRS: usize = 4_000_000;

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
    /// Doubts about the file that did not stop the reading.
    pub warnings: Vec<String>,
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
        let input = text::read(path).and_then(|text| Self::parse(&text));
        input.with_context(|| path.display().to_string())
    }

    /// Reads decoded text, whose first line tells the format.
    pub fn parse(text: &str) -> Result<Self> {
        let Some(first) = text::lines(text).next() else { bail!("the file is empty") };
        let mut input = if tsplib::starts(first.text) {
            tsplib::parse(text, false)?
        } else if first.text.starts_with('{') {
            routing::parse(text, None)?
        } else if pmed::starts(first.text) {
            pmed::parse(text)?
        } else if first.text.contains(',') {
            matrix::parse(text)?
        } else {
            bail!(first.error(format!(
                "{} starts no known format: expected a comma-separated matrix \
                 (customer,SITE,SITE,...), a pmed graph (NODES EDGES P) or a TSPLIB file (NAME: ...)",
                text::excerpt(first.text)
            )));
        };
        // A cut inside the last number leaves a valid file, and this is its only trace.
        if text.ends_with(|last: char| last.is_ascii_digit() || last == '.' || last == ',') {
            let doubt = "the last line has no line break; check that the file was not cut off";
            input.warnings.push(doubt.into());
        }
        Ok(input)
    }

    fn new(
        instance: Box<dyn Instance>,
        (customers, sites): (Ids, Ids),
        resolution: Resolution,
        measure: Measure,
    ) -> Self {
        let warnings = Vec::new();
        Self {
            instance,
            customers,
            sites,
            resolution,
            measure,
            points: None,
            units: None,
            p: None,
            warnings,
        }
    }

    fn from_points(points: Points, ids: (Ids, Ids), resolution: Resolution) -> Result<Self> {
        let (customers, sites) = (points.customers(), points.sites());
        let instance: Box<dyn Instance> = if customers.saturating_mul(sites) <= MAX_TABULATED_PAIRS
        {
            let distance = |customer, site| points.distance(customer, site);
            Box::new(OwnedMatrix::<u32>::from_fn(customers, sites, distance)?)
        } else {
            Box::new(points.clone())
        };
        let measure = match points.metric() {
            Metric::GreatCircle => Measure::GreatCircle,
            _ => Measure::Euclidean,
        };
        Ok(Self { points: Some(points), ..Self::new(instance, ids, resolution, measure) })
    }
}

fn check_pairs(customers: usize, sites: usize) -> Result<()> {
    ensure!(
        customers.saturating_mul(sites) <= MAX_PAIRS,
        "{customers} customers and {sites} sites are too many: the limit is {MAX_PAIRS} pairs"
    );
    Ok(())
}
