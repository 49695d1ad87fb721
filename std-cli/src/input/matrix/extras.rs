//! The columns of a matrix that are no sites: an index, a second ID, a population or a coordinate.

use std::collections::HashSet;

use super::coordinates;
use crate::input::demand;
use crate::input::table::columns::{names_customers, units};
use crate::input::table::names::{self, Series};
use crate::input::table::profile::Column;

/// What a row or a column holds, if not distances.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Index,
    Text,
    Quantity,
    Coordinate,
    Total,
    /// Anything else that is unlike the distances.
    Other,
}

impl Kind {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Index => "an index or an ID",
            Self::Text => "text",
            Self::Quantity => "a quantity",
            Self::Coordinate => "a coordinate",
            Self::Total => "a total",
            Self::Other => "an ID or a quantity",
        }
    }
}

/// A column that is no site, or may be none.
#[derive(Clone, Copy)]
pub struct Extra {
    pub at: usize,
    pub kind: Kind,
    pub is_sure: bool,
    /// Whether its cells could be distances.
    pub is_readable: bool,
}

/// The extras among `columns`. A column that is named as one of the `row_ids` is a place.
pub fn find(columns: &[&Column<'_>], row_ids: &HashSet<&str>) -> Vec<Extra> {
    let mut rest = columns.to_vec();
    let mut extras = Vec::new();
    // Each column is compared with the others, so the search goes on without those that are sure.
    loop {
        let found = Survey::new(&rest, row_ids).extras();
        let is_sure = |at| found.iter().any(|extra| extra.at == at && extra.is_sure);
        let before = rest.len();
        rest.retain(|column| !is_sure(column.at));
        if rest.len() == before || rest.is_empty() {
            let is_sure = |extra: &Extra| extra.is_sure && !rest.is_empty();
            extras.extend(found.iter().map(|extra| Extra { is_sure: is_sure(extra), ..*extra }));
            return extras;
        }
        extras.extend(found.iter().filter(|extra| extra.is_sure));
    }
}

struct Survey<'a> {
    columns: &'a [&'a Column<'a>],
    numeric: Vec<&'a Column<'a>>,
    series: Series,
    row_ids: &'a HashSet<&'a str>,
    coordinates: Vec<usize>,
}

impl<'a> Survey<'a> {
    fn new(columns: &'a [&'a Column<'a>], row_ids: &'a HashSet<&'a str>) -> Self {
        let numeric: Vec<_> =
            columns.iter().copied().filter(|column| column.is_numeric()).collect();
        let series = Series::among(numeric.iter().map(|column| column.name));
        let coordinates = coordinates::find(&numeric, &series);
        Self { columns, numeric, series, row_ids, coordinates }
    }

    fn extras(&self) -> Vec<Extra> {
        let extra = |column: &&Column<'_>| {
            let (kind, is_sure) = self.judge(column)?;
            let is_readable = !column.is_text() && column.range().0 >= 0.0;
            Some(Extra { at: column.at, kind, is_sure, is_readable })
        };
        self.columns.iter().filter_map(extra).collect()
    }

    /// What a column holds if not distances, and whether that is sure.
    fn judge(&self, column: &Column<'_>) -> Option<(Kind, bool)> {
        let name = column.name;
        let others: Vec<_> =
            self.numeric.iter().copied().filter(|other| other.at != column.at).collect();
        let leads = others.iter().all(|other| other.at > column.at);
        if names::is_total(name) && !names::is_quantity(name) {
            return Some((Kind::Total, false));
        }
        if !name.is_empty()
            && self.row_ids.contains(name)
            && !names::is_quantity(name)
            && !column.is_text()
        {
            return None;
        }
        let is_in_series = self.series.has(name) && !names::is_placeholder(name);
        // Such a column is no site even if its cells are blank or text.
        if demand::names::is_usual(name) && !is_in_series {
            return Some((Kind::Quantity, true));
        }
        if column.is_text() {
            let is_bad_distance = others.is_empty()
                || column.codes.len() < 2
                || (is_in_series && (column.codes.len() < 3 || !column.values.is_empty()))
                || column.distinct.keys().any(|cell| has_units(cell));
            let is_sure = column.values.is_empty()
                && !is_in_series
                && (self.series.len > 1 || (leads && others.len() > 2));
            return (!is_bad_distance).then_some((Kind::Text, is_sure));
        }
        if self.coordinates.contains(&column.at) {
            return Some((Kind::Coordinate, names::is_angle(name)));
        }
        if is_in_series || !column.is_numeric() {
            return None;
        }
        if names::is_quantity(name) {
            return Some((Kind::Quantity, true));
        }
        if names_customers(name) && column.is_whole() {
            return Some((Kind::Index, leads || column.is_unique()));
        }
        if is_index(column, &others) {
            let is_long = column.counts() && column.values.len() > 5;
            return Some((Kind::Index, is_long && !name.is_empty() && self.series.len > 1));
        }
        (is_unlike(column, &others) || self.has_odd_name(column, &others))
            .then_some((Kind::Other, false))
    }

    /// Whether a column beside the sites has a name of another sort than theirs.
    fn has_odd_name(&self, column: &Column<'_>, others: &[&Column<'_>]) -> bool {
        let name = column.name;
        if name.is_empty() || names::is_placeholder(name) || names::customer_sign(name) < 0 {
            return false;
        }
        let is_place =
            |other: &&&Column<'_>| self.series.has(other.name) || self.row_ids.contains(other.name);
        let places: Vec<_> = others.iter().filter(is_place).map(|other| other.at).collect();
        let is_beside = places.iter().all(|&at| at < column.at) || places[0] > column.at;
        let is_odd = places.len() > 2 && 2 * places.len() > others.len() && is_beside;
        let is_one_word = !name.contains(' ');
        (is_odd && (column.is_whole() || name.starts_with(char::is_lowercase)))
            || (is_one_word && names::mentions_attribute(name))
    }
}

/// Whether a cell is a distance with its units, such as `12 km`, or a time.
fn has_units(cell: &str) -> bool {
    cell.starts_with(|first: char| first.is_ascii_digit())
        && (cell.contains(':')
            || units(cell.trim_start_matches(|at: char| !at.is_alphabetic())).is_some())
}

/// Whether a column counts or rises from row to row, where the `others` do not lie along a line.
pub fn is_index(column: &Column<'_>, others: &[&Column<'_>]) -> bool {
    let rows = column.values.len();
    let is_first = others.iter().all(|other| other.at > column.at);
    let starts_count = column.values.first().is_some_and(|&first| first <= 1.0);
    let stands_out =
        others.iter().all(|other| other.fractions() > 0 || other.range().1 < column.range().0);
    let least = if is_first && stands_out {
        3
    } else if starts_count || is_first {
        4
    } else {
        6
    };
    let is_ordered = (column.counts() && rows >= least) || (is_first && column.rises() && rows > 6);
    is_ordered
        && !others
            .iter()
            .all(|other| other.is_v_shaped() && other.is_numeric() && is_even(other, column))
}

/// Whether a column never changes faster than `pace`, as holds for two sites on a line.
fn is_even(column: &Column<'_>, pace: &Column<'_>) -> bool {
    let step = |pair: &[f64]| (pair[1] - pair[0]).abs();
    let mut steps = column.values.windows(2).map(step).zip(pace.values.windows(2).map(step));
    steps.all(|(step, pace)| step <= 2.0 * pace)
}

/// Whether a column's numbers cannot be distances like the `others`.
pub fn is_unlike(column: &Column<'_>, others: &[&Column<'_>]) -> bool {
    let others: Vec<_> = others.iter().filter(|other| other.is_numeric()).collect();
    let own = column.usual_values();
    if others.len() < 2 || own.len() < 2 {
        return false;
    }
    let mut highs: Vec<_> =
        others.iter().filter_map(|other| other.usual_values().last().copied()).collect();
    highs.sort_by(f64::total_cmp);
    let high = highs[highs.len() * 2 / 3 - usize::from(highs.len() < 4)];
    let is_above = |limit: f64| {
        let above = column.values.iter().filter(|&&value| value > limit).count();
        4 * above >= 3 * column.values.len()
    };
    // By the triangle inequality, even a far site's distances differ by no more than twice `high`.
    let is_spread = own[own.len() - 1] - own[0] > 4.0 * high && is_above(2.0 * high);
    let is_first = others.iter().all(|other| other.at > column.at);
    let are_codes = is_first && column.is_whole() && column.is_unique() && own[0] > 10.0 * high;

    let cells: usize = others.iter().map(|other| other.values.len()).sum();
    let fractions: usize = others.iter().map(|other| other.fractions()).sum();
    let wholes = (cells - fractions + 1) as f64 / (cells + 1) as f64;
    let is_only_whole = column.is_whole() && wholes.powf(column.distinct.len() as f64) < 1e-3;
    (high > 0.0 && (is_spread || are_codes)) || (is_only_whole && 2 * fractions > cells)
}
