//! Places with coordinates: as the instance itself, or beside a table of distances.

pub mod beside;
mod frame;
mod places;

use std::path::Path;

use alphacenter_core::{Metric, Point, Points};
use anyhow::{Context, Result, ensure};
use indexmap::IndexSet;

use super::table::Table;
use super::table::columns::Header;
use super::text::excerpt;
use super::{Ids, Input, Options, Resolution, detect};
use places::Places;
pub use places::is_header;

/// Keys of ID columns, in order of preference.
const IDS: &str = "id customerid siteid customer site name featureid customername sitename label \
    code geoid facility place location fid objectid";

/// The points of `table` are the customers and, without `--sites`, the sites too.
pub fn read(table: &mut Table<'_>, options: &Options) -> Result<Input> {
    ensure!(
        options.customers.is_none(),
        "--customers goes with distances, but this file has points"
    );
    let (customers, customer_ids) = named_places(table, options.sites.is_none(), options)?;
    let read_sites = |path: &Path| {
        let sheet = (options.sites_sheet.as_deref(), "--sites-sheet");
        let read =
            detect::point_file(path, sheet, options, |table| named_places(table, true, options));
        read.with_context(|| format!("--sites {}", path.display()))
    };
    let (sites, warnings) = options.sites.as_deref().map(read_sites).transpose()?.unzip();
    let (sites, site_ids) = sites.unzip();

    let (metric, warning) = frame::metric(&customers, sites.as_ref(), options)?;
    let keep = sites.as_ref().unwrap_or(&customers).kept();
    let mut layout = format!("points{}", customers.description);
    layout.extend(sites.iter().map(|sites| format!(" and their sites{}", sites.description)));
    let (points, resolution) = scaled(customers.points, sites.map(|sites| sites.points), metric)?;
    let site_ids = site_ids.unwrap_or_else(|| customer_ids.clone());
    let mut input = Input::from_points(points, (customer_ids, site_ids), resolution)?;
    (input.keep, input.layout) = (keep, layout);
    input.warnings.extend(warnings.into_iter().flatten().chain(warning));
    Ok(input)
}

/// The points at a resolution that suits their extent. Without `sites`, each customer is a site.
pub fn scaled(
    customers: Vec<Point>,
    sites: Option<Vec<Point>>,
    metric: Metric,
) -> Result<(Points, Resolution)> {
    let span = metric.span(customers.iter().chain(sites.iter().flatten()).copied());
    ensure!(span.is_finite(), "the points are too far apart to measure");
    let resolution = Resolution::rounding(span);
    Ok((Points::new(customers, sites, metric, resolution.scale())?, resolution))
}

/// The places with their IDs, which are numbers from 1 if no column has any.
fn named_places(
    table: &mut Table<'_>,
    are_sites: bool,
    options: &Options,
) -> Result<(Places, Ids)> {
    table.pad_short_header(false);
    let header = table.header()?;
    let columns = places::Columns::find(&header, are_sites, options)?;
    let guesses = id_guesses(table, &header, &columns);
    let is_named = !(guesses.is_empty() && options.id_column.is_empty());
    let id =
        is_named.then(|| header.choose("--id-column", &options.id_column, guesses)).transpose()?;

    let mut names = IndexSet::new();
    let mut places = columns.read(table, &header, options, |row| {
        let Some(column) = id else { return Ok(()) };
        let name = row.cell(column);
        ensure!(!name.is_empty(), "there is no ID under {}", header.quoted(column));
        ensure!(
            names.insert(name.to_owned()),
            "{} is repeated under {}; if another column has the IDs, give --id-column",
            excerpt(name),
            header.quoted(column)
        );
        Ok(())
    })?;
    places.describe(&id.map_or("numbered from 1".into(), |id| format!("ID {}", header.quoted(id))));
    let ids = if is_named { Ids::Named(names) } else { Ids::Numbered(places.points.len()) };
    Ok((places, ids))
}

/// The column with a usual name for IDs or, failing that, the first whose cells could be IDs.
fn id_guesses(table: &Table<'_>, header: &Header, taken: &places::Columns) -> Vec<usize> {
    let usual = header.first_of(IDS);
    if !usual.is_empty() {
        return usual;
    }
    let could_be = |&column: &usize| {
        let cells: IndexSet<_> = table.sample.iter().map(|row| row.cell(column)).collect();
        let is_named_so = ["id", "name"].iter().any(|end| header.keys[column].ends_with(end));
        let is_text = !cells.iter().any(|cell| super::table::numbers::is_value(cell));
        !taken.has(column)
            && cells.len() == table.sample.len()
            && (column == 0 || is_named_so || is_text)
    };
    (0..header.names.len()).find(could_be).into_iter().collect()
}
