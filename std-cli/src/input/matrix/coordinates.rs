//! Telling two columns of coordinates from two columns of distances.

use crate::input::Options;
use crate::input::ambiguity::Reading;
use crate::input::table::columns::{Header, names_customers};
use crate::input::table::names::{self, Series};
use crate::input::table::profile::{Column, Profile};

/// Northings in metres are mostly beyond this, and distances rarely all are.
const PROJECTED: f64 = 100_000.0;

/// Those of the `numeric` columns that are coordinates, by their names or their values.
pub fn find(numeric: &[&Column<'_>], series: &Series) -> Vec<usize> {
    let named: Vec<_> = numeric.iter().filter(|column| names::is_coordinate(column.name)).collect();
    // In W, X, Y, Z they are sites.
    let is_lettered = series.len == numeric.len() && numeric.is_sorted_by_key(|column| column.name);
    if named.len() > 1 {
        return named.iter().filter(|_| !is_lettered).map(|column| column.at).collect();
    }
    let is_other = |column: &Column<'_>| {
        let is_in_series = series.has(column.name) && !names::is_placeholder(column.name);
        (is_in_series && column.name.len() > 1)
            || names::customer_sign(column.name) < 0
            || names_customers(column.name)
    };
    let far = numeric.iter().filter(|column| is_far(column)).count();
    let fits = |pair: &&[&Column<'_>]| {
        let pair = [pair[0], pair[1]];
        let is_negative = pair.iter().any(|column| column.range().1 < 0.0);
        // Where all sites are far from all customers, every column has a narrow range.
        let is_rare = far <= 2 || (far <= 4 && numeric.len() > far);
        let is_precise = |column: &&Column<'_>| column.distinct.keys().any(|cell| cell.len() > 5);
        let is_no_chance =
            pair[0].values.len() > 5 || numeric.len() < 4 || pair.iter().all(is_precise);
        let stands_out = is_negative || (is_rare && is_no_chance);
        let is_planar = numeric.len() == 2
            && !series.has(pair[0].name)
            && !is_proper_name(pair[0].name)
            && are_scattered(pair);
        !pair.iter().any(|column| is_other(column))
            && pair.iter().all(|column| column.values.len() == column.codes.len())
            && ((stands_out && (are_degrees(pair) || are_projected(pair))) || is_planar)
    };
    numeric.windows(2).find(fits).map_or_else(Vec::new, |pair| vec![pair[0].at, pair[1].at])
}

fn is_proper_name(name: &str) -> bool {
    name.starts_with(char::is_uppercase) && name.ends_with(char::is_lowercase)
}

/// Whether the numbers lie close together, far from 0.
fn is_far(column: &Column<'_>) -> bool {
    let (low, high) = column.range();
    high > low && high - low < 0.25 * low.abs().min(high.abs())
}

fn is_within(column: &Column<'_>, limit: f64) -> bool {
    column.values.iter().all(|value| value.abs() <= limit)
}

fn span(column: &Column<'_>) -> f64 {
    column.range().1 - column.range().0
}

fn are_degrees([a, b]: [&Column<'_>; 2]) -> bool {
    let is_fine = |column: &Column<'_>| 2 * column.fractions() > column.values.len();
    let is_signed = |column: &Column<'_>| {
        column.distinct.keys().filter(|cell| cell.starts_with('-')).count() > 1
    };
    let fit = |x: &Column<'_>, y: &Column<'_>| {
        let is_region = is_far(y) && span(x) < 10.0 * span(y) && span(y) < 10.0 * span(x);
        is_within(x, 180.0) && is_within(y, 90.0) && (is_region || is_signed(x) || is_signed(y))
    };
    a.values.len() > 2 && is_fine(a) && is_fine(b) && (fit(a, b) || fit(b, a))
}

fn are_projected([a, b]: [&Column<'_>; 2]) -> bool {
    let is_large = |column: &Column<'_>| column.values.iter().all(|value| value.abs() > PROJECTED);
    let is_region = span(a) < 10.0 * span(b) && span(b) < 10.0 * span(a);
    let is_northing = |column: &Column<'_>| is_large(column) && is_far(column);
    let is_easting = |column: &Column<'_>| is_far(column) || is_large(column);
    let fit = |x, y| is_easting(x) && is_northing(y);
    a.values.len() > 2 && is_region && (fit(a, b) || fit(b, a))
}

/// Whether a table's only two columns are unlike the distances to two sites.
fn are_scattered(pair: [&Column<'_>; 2]) -> bool {
    let is_signed = pair.iter().all(|column| column.range().0 < 0.0 && column.range().0 != -1.0);
    is_signed || (pair[0].values.len() > 4 && !fit_triangle(pair, 1.1))
}

/// Whether two sites can have these distances: each row's difference is at most the distance
/// between the sites, and each row's sum is at least that.
fn fit_triangle([a, b]: [&Column<'_>; 2], slack: f64) -> bool {
    let rows = || a.values.iter().zip(&b.values);
    let difference = rows().map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
    a.values.len() != b.values.len() || rows().all(|(a, b)| difference <= slack * (a + b))
}

/// The columns beside the coordinates of points, if they look like distances to sites.
pub fn distances_beside(profile: &Profile<'_>) -> Option<Vec<usize>> {
    let is_row_id = |column: &&Column<'_>| {
        !column.name.is_empty()
            && profile
                .columns
                .iter()
                .take(2)
                .any(|ids| ids.is_unique() && ids.distinct.contains_key(column.name))
    };
    let places: Vec<_> = profile.columns.iter().filter(is_row_id).map(|column| column.at).collect();
    if places.len() > 2 {
        return Some(places);
    }
    let is_other = |column: &&Column<'_>| {
        let is_year = column.name.parse().is_ok_and(|year: u32| (1900..2100).contains(&year));
        column.at > 0
            && column.is_numeric()
            && column.range().0 >= 0.0
            && column.distinct.len() > 2.min(profile.rows.saturating_sub(1))
            && !(is_year
                || names::is_coordinate(column.name)
                || names::mentions_attribute(column.name))
            && !names_customers(column.name)
    };
    let others: Vec<_> = profile.columns.iter().filter(is_other).collect();
    let series = Series::among(others.iter().map(|column| column.name));
    let sites: Vec<_> =
        others.into_iter().filter(|column| series.len < 2 || series.has(column.name)).collect();
    let highs = || sites.iter().filter_map(|column| column.usual_values().last().copied());
    let ratio = highs().fold(0.0, f64::max) / highs().fold(f64::INFINITY, f64::min);
    let are_proper_names = sites.iter().all(|column| is_proper_name(column.name));
    let are_metric = || {
        let near = sites.iter().filter(|column| 2.0 * column.range().0 < column.range().1).count();
        2 * near >= sites.len()
            && sites.windows(2).all(|pair| fit_triangle([pair[0], pair[1]], 1.5))
    };

    let are_sites = if series.len > 1 {
        sites.len() > 1
    } else {
        sites.len() > 2 && (profile.rows < 12 || (are_proper_names && ratio < 2.0) || are_metric())
    };
    (are_sites && ratio <= 8.0).then(|| sites.iter().map(|column| column.at).collect())
}

/// The readings of a table as points with these two columns.
pub fn readings(
    pair: [&Column<'_>; 2],
    header: &Header,
    has_header: bool,
    options: &Options,
) -> Vec<Reading> {
    let reading = |[x, y]: [&Column<'_>; 2], metric: &str, axes: [&str; 2]| {
        let mut arguments = vec!["--format".into(), "points".into()];
        if !has_header && !options.no_header {
            arguments.push("--no-header".into());
        }
        arguments.extend(["--x-column".into(), header.argument(x.at)]);
        arguments.extend(["--y-column".into(), header.argument(y.at)]);
        if options.metric.is_none() {
            arguments.extend(["--metric".into(), metric.into()]);
        }
        let (x, y) = (header.quoted(x.at), header.quoted(y.at));
        Reading { meaning: format!("as points ({} {x}, {} {y})", axes[0], axes[1]), arguments }
    };
    let is_latitude = |column: &Column<'_>| names::folded(column.name).starts_with("lat");
    let on_globe = |[x, y]: &[&Column<'_>; 2]| {
        is_within(x, 180.0) && is_within(y, 90.0) && x.fractions() > 0 && !is_latitude(x)
    };
    let orders = [pair, [pair[1], pair[0]]].into_iter().filter(on_globe);
    let globe = orders.map(|pair| reading(pair, "great-circle", ["longitude", "latitude"]));
    globe.chain([reading(pair, "euclidean", ["x", "y"])]).collect()
}
