//! The JSON of OSRM's table service and of openrouteservice's matrix service.
//!
//! Sources are customers and destinations are sites. Their names are those of streets and repeat,
//! so each is known by its place in its list, from 1.

use alphacenter_core::{Metric, Point, Points};
use anyhow::{Context, Result, bail, ensure};
use serde::Deserialize;
use serde_json::value::RawValue;

use super::text::excerpt;
use super::{Ids, Input, Measure, check_pairs};

/// The rows stay text until the table is chosen and its size is known.
type Table<'a> = Vec<&'a RawValue>;

#[derive(Deserialize)]
struct Response<'a> {
    #[serde(borrow)]
    durations: Option<Table<'a>>,
    #[serde(borrow)]
    distances: Option<Table<'a>>,
    sources: Option<Vec<Option<Waypoint>>>,
    destinations: Option<Vec<Option<Waypoint>>>,
    metadata: Option<serde_json::Value>,
}

#[derive(Deserialize)]
struct Waypoint {
    /// Longitude, then latitude.
    location: Option<Vec<f64>>,
}

/// `quantity` chooses between `durations` and `distances`.
pub fn parse(json: &str, quantity: Option<&str>) -> Result<Input> {
    let response: Response<'_> = serde_json::from_str(json).context("not a routing table")?;
    let (name, table) = response.table(quantity)?;
    let (lengths, sites) = read_rows(table).with_context(|| format!("in \"{name}\""))?;
    let ids = (Ids::Numbered(table.len()), Ids::Numbered(sites));
    let mut input = Input::from_lengths(lengths, ids, Measure::Matrix)?;
    let places = locations(response.sources.as_deref(), table.len())
        .zip(locations(response.destinations.as_deref(), sites));
    input.points = places.and_then(|(customers, sites)| {
        Points::new(customers, Some(sites), Metric::GreatCircle, 1.0).ok()
    });
    input.units = Some(response.units(name).into());
    Ok(input)
}

impl<'a> Response<'a> {
    fn table(&self, quantity: Option<&str>) -> Result<(&'static str, &Table<'a>)> {
        let tables = [("durations", &self.durations), ("distances", &self.distances)];
        let present: Vec<_> =
            tables.into_iter().filter_map(|(name, table)| Some((name, table.as_ref()?))).collect();
        let names = present.iter().map(|&(name, _)| name).collect::<Vec<_>>().join(" or ");
        match (quantity, &present[..]) {
            (_, []) => bail!("the JSON has neither \"durations\" nor \"distances\""),
            (None, &[only]) => Ok(only),
            (None, _) => bail!("the file has two tables; give --distance-column {names}"),
            (Some(wanted), _) => {
                let lower = wanted.to_ascii_lowercase();
                let is_wanted =
                    |name: &str| name.trim_end_matches('s') == lower.trim_end_matches('s');
                present.iter().copied().find(|(name, _)| is_wanted(name)).with_context(|| {
                    format!("there is no table {}; give --distance-column {names}", excerpt(wanted))
                })
            }
        }
    }

    /// Only openrouteservice lets a request choose the units, and its answer quotes the request.
    fn units(&self, table: &str) -> &'static str {
        let chosen =
            self.metadata.as_ref().and_then(|metadata| metadata["query"]["units"].as_str());
        match (table, chosen) {
            ("durations", _) => "seconds",
            (_, Some("km")) => "kilometres",
            (_, Some("mi")) => "miles",
            _ => "metres",
        }
    }
}

/// All lengths row by row, with no route as infinity, and the length of a row.
fn read_rows(table: &Table<'_>) -> Result<(Vec<f64>, usize)> {
    let (mut lengths, mut sites) = (Vec::new(), 0);
    for (row, source) in table.iter().zip(1..) {
        let row: Vec<Option<f64>> = serde_json::from_str(row.get())
            .ok()
            .with_context(|| format!("row {source} is not a list of numbers and nulls"))?;
        if source == 1 {
            sites = row.len();
            check_pairs(table.len(), sites)?;
        }
        ensure!(row.len() == sites, "row 1 has {sites} cells, but row {source} has {}", row.len());
        for (cell, destination) in row.into_iter().zip(1..) {
            let length = cell.unwrap_or(f64::INFINITY);
            ensure!(
                length >= 0.0,
                "source {source}, destination {destination}: the distance {length} is negative"
            );
            lengths.push(length);
        }
    }
    ensure!(!lengths.is_empty(), "the table is empty");
    Ok((lengths, sites))
}

/// Where the waypoints are, if there are `count` and each was found.
fn locations(waypoints: Option<&[Option<Waypoint>]>, count: usize) -> Option<Vec<Point>> {
    let point = |waypoint: &Option<Waypoint>| match waypoint.as_ref()?.location.as_deref()? {
        &[x, y, ..] => Some(Point { x, y }),
        _ => None,
    };
    waypoints.filter(|waypoints| waypoints.len() == count)?.iter().map(point).collect()
}
