//! Valhalla's matrix service. A verbose answer has an object for each pair, and a concise one has
//! two lists of rows. In both, `null` is no route.

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use serde_json::value::RawValue;

use super::cells::Cells;
use super::quantity::{self, Quantity, length_units};
use super::{Object, arrays, waypoints};
use crate::input::{Input, Options};

pub const TABLE: &str = "sources_to_targets";

const TIME: Quantity = Quantity::new("time", "seconds");

#[derive(Deserialize)]
struct Element {
    from_index: Option<usize>,
    to_index: Option<usize>,
    time: Option<f64>,
    distance: Option<f64>,
}

pub fn read(response: &Object<'_>, options: &Options) -> Result<Input> {
    let units = response.get("units").and_then(length_units).unwrap_or("kilometres");
    let (quantity, mut cells) = match response.get::<Object<'_>>(TABLE) {
        Some(concise) => {
            let quantity = quantity::choose(&arrays::present(&concise, units), options)?;
            (quantity, arrays::cells(&concise, quantity, options)?)
        }
        None => verbose(&response.require::<Vec<_>>(TABLE)?, units, options)?,
    };
    let points = waypoints::locate(response, ["sources", "targets"], &mut cells);
    Ok(Input { points, ..cells.into_input("a Valhalla table", quantity)? })
}

fn verbose<'a>(
    rows: &[&RawValue],
    units: &'static str,
    options: &'a Options,
) -> Result<(Quantity, Cells<'a>)> {
    let bad_row = |source| format!("row {} of \"{TABLE}\" is not a list of pairs", source + 1);
    let first = rows.first().map_or("[]", |row| row.get());
    let first: Vec<Object<'_>> = serde_json::from_str(first).ok().with_context(|| bad_row(0))?;
    let mut cells = Cells::new([rows.len(), first.len()], options)?;
    let mut present = vec![TIME, Quantity::new("distance", units)];
    present.retain(|quantity| first.iter().any(|element| element.0.contains_key(quantity.name)));
    let quantity = quantity::choose(&present, options)?;

    for (source, row) in rows.iter().enumerate() {
        let mut row: Vec<Element> =
            serde_json::from_str(row.get()).ok().with_context(|| bad_row(source))?;
        row.sort_by_key(|element| element.to_index);
        let is_in_place = |(destination, element): (usize, &Element)| {
            element.from_index.is_none_or(|index| index == source)
                && element.to_index.is_none_or(|index| index == destination)
        };
        ensure!(
            row.iter().enumerate().all(is_in_place),
            "the indices in row {} of \"{TABLE}\" do not fit it; the file must hold one response",
            source + 1
        );
        let is_time = quantity.name == TIME.name;
        let cell = |element: &Element| if is_time { element.time } else { element.distance };
        cells.set_row(source, row.iter().map(|element| cell(element).into()))?;
    }
    Ok((quantity, cells))
}
