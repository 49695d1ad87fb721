//! A wide matrix: a row for each customer and a column for each site, with or without their IDs.

mod body;
mod coordinates;
mod doubts;
mod extras;
mod labels;
mod shape;
mod totals;
mod weights;

use anyhow::{Result, bail, ensure};

use super::ambiguity::Reading;
use super::grid::Grid;
use super::options::Labels;
use super::table::numbers::is_value;
use super::table::{Row, Table};
use super::text::excerpt;
use super::{Ids, Input, Options};
use body::Body;
pub use coordinates::distances_beside;
use shape::Shape;
use weights::Weights;

const NEITHER: &str = "expected a table of distances or of points, a pmed graph or a TSPLIB file";

/// With this many times more sites than customers, and at least 20, the rows may well be the sites.
const WIDE: usize = 4;

pub fn read(table: &mut Table<'_>, options: &Options) -> Result<Input> {
    ensure!(
        !(options.no_header && options.labels.is_some_and(Labels::has_header)),
        "--no-header goes only with --labels customers or --labels none"
    );
    let is_ragged = !options.as_given && table.fill_out_triangle()?;
    let (origin, top) = (table.origin, table.sample[0].number);
    let has_value = table.sample.iter().flat_map(Row::cells).any(is_value);
    ensure!(has_value || table.sample[0].len() > 1, origin.error(top, NEITHER));
    let mut shapes = shapes(table, options)?;
    shapes.retain(|shape| !shape.columns.is_empty());
    ensure!(!shapes.is_empty(), origin.error(top, NEITHER));
    let may_stop = !options.as_given && !doubts::is_forced(options);
    if shapes.len() > 1 || (may_stop && shapes[0].is_blocked()) {
        bail!(doubts::ambiguity(&shapes, options));
    }
    let mut shape = shapes.remove(0);
    let mut weights = Weights::new(table, &shape, options);
    let mut body = Body::read(table, &shape, &mut weights, options)?;
    body.drop_extras(&mut shape, options)?;
    if may_stop && shape.has_doubts() {
        bail!(doubts::ambiguity(&[shape], options));
    }

    let mut warnings = warnings(table, &shape, &body, options);
    let (layout, reading) =
        (layout(table, &shape, &body, options), reading(&shape, &body, options));
    let (mut grid, mut ids) = (body.grid, (body.rows.into_ids(), body.columns.into_ids()));
    if shape.labels == Labels::None && !options.as_given {
        warnings.extend(add_diagonal(&mut grid, &mut ids)?);
    }
    let columns = ids.1.clone();
    let (mut input, repairs) = grid.into_repaired(ids, options.transpose, options)?;
    ensure!(
        !is_ragged || repairs.is_mirrored,
        "the rows differ in length as in a triangular matrix, but do not fit its places; \
         write the same IDs along the first row and down the first column"
    );
    input.offers = weights.offers(table, (&shape, &columns), &input.customers, options);
    input.warnings.extend(warnings);
    input.layout = layout + &input.layout;
    body.written.describe(&mut input);
    // A header that was padded is not padded again under other labels.
    let labels = reading.labels.filter(|&labels| !table.is_padded || labels == Labels::Both);
    input.reading = Options { labels, ..reading };
    Ok(input)
}

/// The ways to read a table as a matrix, for a refusal that offers other layouts too.
pub fn readings(table: &mut Table<'_>, options: &Options) -> Vec<Reading> {
    let mut shapes = shapes(table, options).unwrap_or_default();
    shapes.iter_mut().for_each(|shape| shape.points.clear());
    if shapes.is_empty() { Vec::new() } else { doubts::ambiguity(&shapes, options).readings }
}

fn shapes(table: &mut Table<'_>, options: &Options) -> Result<Vec<Shape>> {
    if matches!(options.labels, None | Some(Labels::Both)) && !options.no_header {
        if !options.as_given {
            table.pad_short_header(false);
        }
        table.pad_short_header(true);
    }
    table.look_ahead()?;
    shape::shapes(table, options)
}

/// A bare triangle without zeros has no diagonal, so it lacks the row of one place and the column
/// of another. This adds them, and returns a warning.
fn add_diagonal(grid: &mut Grid, ids: &mut (Ids, Ids)) -> Result<Option<String>> {
    let (size, columns) = grid.size();
    let is_triangle = |is_lower: bool| {
        let fits = |row: usize, at: usize| match grid.cell(row, at) {
            cell if row == at => cell > 0.0,
            cell => cell.is_nan() != ((at < row) == is_lower),
        };
        size == columns && size > 2 && (0..size).all(|row| (0..size).all(|at| fits(row, at)))
    };
    let Some(is_lower) = [true, false].into_iter().find(|&side| is_triangle(side)) else {
        return Ok(None);
    };
    let cell = |from: usize, to: usize| match (from > to, is_lower) {
        (true, true) => grid.cell(from - 1, to),
        (true, false) => grid.cell(to, from - 1),
        (false, _) => f64::NAN,
    };
    let places = size + 1;
    *grid = Grid::from_fn((places, places), cell)?;
    *ids = (Ids::Numbered(places), Ids::Numbered(places));
    Ok(Some(format!(
        "the triangle has no zeros, so it is read as the distances between {places} places \
         without the diagonal; if that is wrong, give the rows and the columns IDs"
    )))
}

fn warnings(table: &Table<'_>, shape: &Shape, body: &Body, options: &Options) -> Vec<String> {
    let advise = |(doubt, flag)| format!("{doubt}; if that is so, give {flag}");
    let mut warnings: Vec<_> = shape.doubts_in_words().into_iter().map(advise).collect();
    warnings.extend(body.warnings.iter().cloned().chain(weights::warnings(shape, body, options)));
    warnings.extend(body.rows.warning("rows").into_iter().chain(body.columns.warning("columns")));
    let (rows, columns) = body.grid.size();
    if shape.ids.is_none() && table.blank_rows > 0 && rows != columns {
        warnings.push(format!(
            "rows of empty cells are not counted as customers ({}); write NA for no route",
            table.blank_rows
        ));
    }
    let is_settled = options.transpose || doubts::is_forced(options) || shape.names_rows();
    if columns >= (WIDE * rows).max(20) && !is_settled {
        warnings.push(format!(
            "the {rows} rows are read as customers and the {columns} columns as sites; \
             if the rows are the sites, give --transpose"
        ));
    }
    warnings
}

fn layout(table: &Table<'_>, shape: &Shape, body: &Body, options: &Options) -> String {
    let columns =
        shape.dropped.iter().map(|extra| ("column", shape.header.argument(extra.at), extra.kind));
    let rows = body.dropped_rows.iter().map(|(id, kind)| ("row", id.clone(), *kind));
    let dropped = columns
        .chain(rows)
        .map(|(noun, name, kind)| format!("{noun} {} ({})", excerpt(&name), kind.noun()));
    let skipped = [("column", &options.skip_column), ("row", &options.skip_row)];
    let skipped = skipped.into_iter().flat_map(|(noun, names)| {
        names.iter().map(move |name| format!("{noun} {}", excerpt(name)))
    });
    let left_out = skipped.chain(dropped).collect::<Vec<_>>().join(", ");
    let without = if left_out.is_empty() { "" } else { " without " };
    let ids = doubts::describe(shape, options.transpose);
    format!("a matrix{} ({ids}){without}{left_out}", table.skipped())
}

/// The flags that force this reading.
fn reading(shape: &Shape, body: &Body, options: &Options) -> Options {
    let columns = shape.dropped.iter().map(|extra| shape.header.argument(extra.at));
    let rows = body.dropped_rows.iter().map(|(id, _)| id.clone());
    Options {
        labels: Some(shape.labels),
        skip_column: options.skip_column.iter().cloned().chain(columns).collect(),
        skip_row: options.skip_row.iter().cloned().chain(rows).collect(),
        ..Options::default()
    }
}
