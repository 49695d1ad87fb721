//! The IDs of points: which column has them, and what stands in for one that repeats or is missing.

use std::collections::{HashMap, HashSet};

use alphacenter_core::Point;
use anyhow::{Result, bail};
use indexmap::IndexSet;

use super::coordinates::Coordinates;
use super::evidence::Sample;
use super::keep;
use super::places::{Columns, Places};
use crate::input::ambiguity::Ambiguity;
use crate::input::demand;
use crate::input::table::Table;
use crate::input::table::columns::names_customers;
use crate::input::table::numbers::{is_decimal, means_no_route};
use crate::input::table::workbook::formulas;
use crate::input::text::{counted, excerpt, listed};
use crate::input::{Ids, Options};

/// Keys of ID columns, in order of preference.
const IDS: &str = "id customerid siteid customer site name featureid customername sitename label \
    code geoid facility place location fid objectid";

/// Parts of the names of a row of sums.
const TOTALS: &str = "total totaal sum som gesamt razem итого 合计 合計";

/// What a file's points are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Customers,
    Sites,
    Both,
}

/// The places with their IDs, which are numbers from 1 if no column has any.
pub fn named_places(table: &mut Table<'_>, role: Role, options: &Options) -> Result<Places> {
    let are_sites = role != Role::Customers;
    let mut columns = Columns::new(table, are_sites, options)?;
    columns.coordinates = Some(Coordinates::require(table, &columns.header, options)?);
    if role != Role::Sites {
        columns.find_demand(table, options);
    }
    let sample = Sample::of(table);
    let guesses = id_guesses(&sample, &columns);
    let is_named = !(guesses.is_empty() && options.id_column.is_empty());
    let choose = || columns.header.choose("--id-column", &options.id_column, guesses);
    let id = is_named.then(choose).transpose()?;
    columns.id = id;
    if let Some(id) = id.filter(|_| options.weight_column.is_none())
        && names_customers(&columns.header.names[id])
        && only_labels(&sample, id)
    {
        columns.demand.leave_out(|column| column == id);
    }
    let lacks_keep = are_sites && columns.keep.is_none();
    let overlooked = lacks_keep.then(|| keep::overlooked(&sample, &columns.header)).flatten();

    let mut cells = Vec::new();
    let mut places = Places::read(table, columns, options, |row| {
        let Some(cell) = id.map(|column| row.cell(column)) else { return Ok(()) };
        cells.push(cell.to_owned());
        formulas::check(cell)
    })?;
    places.warnings.extend(overlooked);
    if !options.as_given && ends_with_total(&places.points, &cells) {
        let total = excerpt(&cells.pop().unwrap_or_default());
        places
            .warnings
            .push(format!("the last row, {total}, is the sum of the others, and is left out"));
        places.remove_last();
    }
    if cells.iter().all(String::is_empty) {
        places.columns.id = None;
    } else {
        if options.format.is_none() && role != Role::Sites {
            refuse_pairs(&places, &cells)?;
        }
        name(&mut places, &cells);
    }
    places.weigh_in_order();
    Ok(places)
}

/// Whether a column has text or counts the rows, as `demand` does where it names demand points.
fn only_labels(sample: &Sample<'_>, column: usize) -> bool {
    let counts = |first| sample.cells(column).zip(first..).all(|(cell, n)| cell.parse() == Ok(n));
    counts(0_usize) || counts(1) || !sample.cells(column).any(is_decimal)
}

/// The column with a usual name for IDs or, failing that, the first whose cells could be IDs.
fn id_guesses(sample: &Sample<'_>, columns: &Columns) -> Vec<usize> {
    let header = &columns.header;
    let is_point =
        |at| matches!(columns.coordinates, Some(Coordinates::Cell { column, .. }) if column == at);
    let usual = || {
        let found = IDS.split_whitespace().map(|key| header.first_of(key));
        found.filter(|found| found.first().is_some_and(|&column| !is_point(column)))
    };
    let could_be = |&column: &usize| {
        let cells = sample.distinct(column);
        let is_named_so = ["id", "name"].iter().any(|end| header.keys[column].ends_with(end));
        let is_text = !cells.iter().any(|cell| means_no_route(cell) || is_decimal(cell));
        // A usual name stays a choice, so that the IDs are the same with and without weights.
        let is_weight =
            columns.demand.has(column) && !demand::names::is_usual(&header.names[column]);
        !columns.has(column)
            && !is_weight
            && cells.len() == sample.len()
            && (column == 0 || is_named_so || is_text)
    };
    // A GIS often adds a column `id` and leaves it empty or 0.
    let is_filled = |found: &Vec<usize>| sample.distinct(found[0]).len() > 1 || sample.len() == 1;
    let other = || (0..header.names.len()).find(could_be).map(|column| vec![column]);
    usual().find(is_filled).or_else(other).or_else(|| usual().next()).unwrap_or_default()
}

/// Whether the last row is named as a total, and its coordinates are the sums of the others.
fn ends_with_total(points: &[Point], ids: &[String]) -> bool {
    let Some(((last, others), id)) = points.split_last().zip(ids.last()) else { return false };
    let is_sum = |axis: fn(&Point) -> f64| {
        let sum: f64 = others.iter().map(axis).sum();
        (axis(last) - sum).abs() <= 1e-3 * sum.abs()
    };
    let id = id.to_lowercase();
    let is_named_so = TOTALS.split(' ').any(|word| id.contains(word));
    is_named_so && others.len() > 1 && is_sum(|point| point.x) && is_sum(|point| point.y)
}

/// A long table with coordinates has each ID and its point many times.
fn refuse_pairs(places: &Places, cells: &[String]) -> Result<()> {
    let bits = places.points.iter().map(|point| [point.x, point.y].map(f64::to_bits));
    let distinct: HashSet<_> = cells.iter().zip(bits).collect();
    if 2 * distinct.len() <= cells.len() {
        let cause = "most rows repeat an ID with its point; \
            if each row is one pair, give --customer-column and --site-column";
        bail!(Ambiguity::new(cause).or("with each row as a point", ["--format", "points"]));
    }
    Ok(())
}

/// Gives the places distinct IDs: `Quay#2` for a second `Quay`, and `point#7` for a seventh
/// place that has none.
fn name(places: &mut Places, cells: &[String]) {
    let given: HashSet<&str> = cells.iter().map(String::as_str).collect();
    let (mut ids, mut counts) = (IndexSet::new(), HashMap::new());
    let (mut repeated, mut missing) = (Vec::new(), Vec::new());
    for (index, cell) in cells.iter().enumerate() {
        if !cell.is_empty() && ids.insert(cell.clone()) {
            continue;
        }
        let (stem, least) = if cell.is_empty() { ("point", index) } else { (cell.as_str(), 1) };
        let count = counts.entry(stem).or_insert(least);
        let id = loop {
            *count = least.max(*count) + 1;
            let id = format!("{stem}#{count}");
            if !given.contains(id.as_str()) {
                break id;
            }
        };
        if cell.is_empty() { &mut missing } else { &mut repeated }.push(id.clone());
        ids.insert(id);
    }
    let column = places.columns.id.map(|id| places.columns.header.quoted(id)).unwrap_or_default();
    for (ids, fault) in [(repeated, "a repeated ID"), (missing, "no ID")] {
        if !ids.is_empty() {
            let (count, ids) = (counted(ids.len(), "point"), listed(ids));
            places.warnings.push(format!("{count} with {fault} under {column}, now named {ids}"));
        }
    }
    places.ids = Ids::Named(ids);
}
