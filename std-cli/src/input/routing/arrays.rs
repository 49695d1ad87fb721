//! Tables that are lists of rows of numbers, with `null` for no route: those of OSRM,
//! openrouteservice and GraphHopper, and Valhalla's concise one.

use anyhow::{Context, Result};
use serde_json::Value;
use serde_json::value::RawValue;

use super::Object;
use super::cells::{Cell, Cells, Pair};
use super::quantity::{self, Quantity, length_units};
use super::waypoints::{self, NOT_FOUND};
use crate::input::{Input, Options};

/// The tables that `--as-given` knows.
const OSRM: [&str; 2] = ["durations", "distances"];

pub fn are_in(object: &Object<'_>) -> bool {
    !present(object, "").is_empty()
}

/// The tables in `object`, where distances are in `units`.
pub fn present(object: &Object<'_>, units: &'static str) -> Vec<Quantity> {
    let all = [
        Quantity::new("durations", "seconds"),
        Quantity::new("times", "seconds"),
        Quantity::new("distances", units),
        Quantity { name: "weights", units: None },
    ];
    let is_list = |name| object.0.get(name).is_some_and(|value| value.get().starts_with('['));
    all.into_iter().filter(|quantity| is_list(quantity.name)).collect()
}

pub fn read(response: &Object<'_>, options: &Options) -> Result<Input> {
    let mut present = present(response, units(response));
    let tables = present.len();
    let is_osrm = |quantity: &Quantity| OSRM.contains(&quantity.name);
    if options.as_given && options.distance_column.is_none() && present.iter().any(is_osrm) {
        present.retain(is_osrm);
    }
    let quantity = quantity::choose(&present, options)?;
    let mut cells = cells(response, quantity, options)?;
    warn_of_hints(response, &mut cells);
    let points = waypoints::locate(response, ["sources", "destinations"], &mut cells);
    let mut input = cells.into_input("a JSON table", quantity)?;
    input.points = points;
    if present.len() < tables {
        input.warnings.push(format!(
            "the {} are read, though the file has other tables; --distance-column chooses",
            quantity.name
        ));
    }
    Ok(input)
}

/// openrouteservice lets a request choose the units, and its answer quotes the request.
fn units(response: &Object<'_>) -> &'static str {
    let metadata: Value = response.get("metadata").unwrap_or_default();
    metadata["query"]["units"].as_str().and_then(length_units).unwrap_or("metres")
}

/// The table of `quantity`. Its rows stay text until its size is known to be within the limit.
pub fn cells<'a>(
    object: &Object<'_>,
    quantity: Quantity,
    options: &'a Options,
) -> Result<Cells<'a>> {
    let rows: Vec<&RawValue> = object.require(quantity.name)?;
    let parse = |source: usize| {
        let row = serde_json::from_str::<Vec<Option<f64>>>(rows[source].get()).ok();
        row.with_context(|| format!("row {} is not a list of numbers and nulls", source + 1))
    };
    let read = || {
        let width = if rows.is_empty() { 0 } else { parse(0)?.len() };
        let mut cells = Cells::new([rows.len(), width], options)?;
        for source in 0..rows.len() {
            cells.set_row(source, parse(source)?.into_iter().map(Cell::from))?;
        }
        anyhow::Ok(cells)
    };
    read().with_context(|| format!("in \"{}\"", quantity.name))
}

/// OSRM lists the cells that it estimated, and GraphHopper the points that it did not find.
fn warn_of_hints(response: &Object<'_>, cells: &mut Cells<'_>) {
    let estimated: Vec<Pair> = response.get("fallback_speed_cells").unwrap_or_default();
    cells.warn_of_pairs("the router found no route, and gave a straight line", &estimated);
    let hints: Vec<Object<'_>> = response.get("hints").unwrap_or_default();
    for (side, name) in ["invalid_from_points", "invalid_to_points"].into_iter().enumerate() {
        let indices = hints.iter().filter_map(|hint| hint.get::<Vec<u32>>(name)).flatten();
        let places = indices.map(|index| (index as usize, String::new()));
        cells.warn_of_places(NOT_FOUND, side, places.collect());
    }
}
