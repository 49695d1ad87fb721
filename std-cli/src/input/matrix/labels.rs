//! Telling a matrix's IDs from its distances, where both may be numbers.

use std::collections::HashSet;

use super::extras;
use crate::input::options::{Labels, Options};
use crate::input::table::columns::names_customers;
use crate::input::table::numbers::{is_number, is_value, means_no_route};
use crate::input::table::profile::{Column, Profile};
use crate::input::table::{Table, names};

/// From this many sites on, a first row 0, 1, 2, ... is no coincidence.
const LONG_COUNT: usize = 6;

impl Labels {
    pub(super) fn has_row_ids(self) -> bool {
        matches!(self, Self::Both | Self::Customers)
    }

    pub(super) fn has_header(self) -> bool {
        matches!(self, Self::Both | Self::Sites)
    }

    fn of(has_row_ids: bool, has_header: bool) -> Self {
        match (has_row_ids, has_header) {
            (true, true) => Self::Both,
            (true, false) => Self::Customers,
            (false, true) => Self::Sites,
            (false, false) => Self::None,
        }
    }
}

/// The labels that these `columns` of a table may have. There are several if that is in doubt.
pub fn guess(table: &Table<'_>, columns: &[usize], options: &Options) -> Vec<Labels> {
    if let Some(labels) = options.labels {
        return vec![labels];
    }
    let row = |index| {
        let cells = table.sample.get(index).map(|row| columns.iter().map(|&at| row.cell(at)));
        cells.into_iter().flatten().collect::<Vec<_>>()
    };
    let (top, second) = (row(0), row(1));
    let left: Vec<_> = table.sample.iter().skip(1).map(|row| row.cell(columns[0])).collect();
    let mut choices = by_spelling(&top, &second, &left);
    if options.no_header {
        let without = |labels: &Labels| Labels::of(labels.has_row_ids(), false);
        choices = choices.iter().map(without).collect();
        choices.dedup();
    }
    if options.as_given || (choices == [Labels::Both] && !options.no_header) {
        return choices;
    }
    if table.is_padded {
        return vec![Labels::Both];
    }
    let profile = Profile::new(table, choices.iter().all(|labels| labels.has_header()), options);
    let is_symmetric = top.len() > 2 && top[1..].iter().zip(&left).all(|(a, b)| a == b) && {
        second.get(1).is_some_and(|cell| *cell == top[0])
    };
    if !is_symmetric {
        weigh_first_column(&mut choices, &profile, columns);
    }
    if !is_symmetric && !options.no_header {
        weigh_first_row(&mut choices, &top, &Profile::new(table, true, options));
    }
    choices
}

/// Adds the readings with IDs in the first column if its values suggest them, and drops the others
/// if they leave no doubt.
fn weigh_first_column(choices: &mut Vec<Labels>, profile: &Profile<'_>, columns: &[usize]) {
    let profiled: Vec<_> = columns.iter().filter_map(|&at| profile.column(at)).collect();
    let Some((first, others)) = profiled.split_first().filter(|(_, others)| !others.is_empty())
    else {
        return;
    };
    let series = names::Series::among(others.iter().map(|column| column.name));
    let is_site =
        series.has(first.name) && first.name.len() > 1 && !names::is_placeholder(first.name);
    let is_odd = series.len > 1 && !series.has(first.name);
    let is_index = extras::is_index(first, others);
    if is_site || !(is_index || is_odd || extras::is_unlike(first, others)) {
        return;
    }
    add(choices, |labels| Labels::of(true, labels.has_header()));
    let least_rows = if first.name.is_empty() { LONG_COUNT } else { 4 };
    if is_index && first.counts() && profile.rows >= least_rows {
        choices.retain(|labels| labels.has_row_ids());
    }
}

/// Adds the readings with IDs in a first row of numbers, if it is unlike the rows `below`.
fn weigh_first_row(choices: &mut Vec<Labels>, top: &[&str], below: &Profile<'_>) {
    let whole = |cell: &&str| cell.strip_suffix(".0").unwrap_or(cell).parse::<u64>().ok();
    let (numbers, words): (Vec<_>, Vec<_>) =
        top[1..].iter().copied().partition(|cell| is_value(cell));
    let Some(ids) = numbers.iter().map(whole).collect::<Option<Vec<_>>>() else { return };
    if ids.len() < 2 || below.rows == 0 || ids.iter().collect::<HashSet<_>>().len() < ids.len() {
        return;
    }
    let body = || below.columns.iter().skip(1).filter(|column| column.is_numeric());
    let largest = body().map(|column| column.range().1).fold(0.0, f64::max);
    let is_apart = below.rows > 2 && ids.iter().all(|&id| id as f64 > 3.0 * largest);
    let counts =
        ids.len() > 2 && ids.windows(2).all(|pair| pair[1].checked_sub(pair[0]) == Some(1));
    let is_rising = ids.len() >= LONG_COUNT && ids.is_sorted();
    // On a line, every row rises or falls from site to site.
    let is_ordered = (counts || is_rising) && !body().all(|column| column.is_v_shaped());
    let fractions: usize = body().map(Column::fractions).sum();
    let cells: usize = body().map(|column| column.values.len()).sum();
    let is_only_whole = 4 * fractions > 3 * cells && ids.len() > 2;
    let has_corner = !is_number(top[0]) && !top[0].is_empty() && choices.len() > 1;
    if is_apart || is_ordered || is_only_whole || !words.is_empty() {
        add(choices, |labels| Labels::of(labels.has_row_ids() || !is_number(top[0]), true));
        let is_heading = |word: &&str| names::is_quantity(word) || names_customers(word);
        if (has_corner && counts && ids[0] <= 1) || words.iter().any(is_heading) {
            choices.retain(|labels| labels.has_header());
        }
    }
}

fn add(choices: &mut Vec<Labels>, change: impl Fn(Labels) -> Labels) {
    for labels in choices.clone().into_iter().map(change) {
        if !choices.contains(&labels) {
            choices.insert(0, labels);
        }
    }
}

/// What the first two rows and the first column suggest, by which cells are words or whole numbers.
fn by_spelling(top: &[&str], second: &[&str], left: &[&str]) -> Vec<Labels> {
    let Some((&corner, sites)) = top.split_first() else { return vec![Labels::None] };
    // A few words among numbers are more likely bad distances than IDs.
    let is_text = |cells: &[&str]| {
        let count = |test: fn(&str) -> bool| cells.iter().filter(|cell| test(cell)).count();
        count(|cell| !is_value(cell)) > count(is_number)
    };
    let has_diagonal = second.get(1).is_some_and(|&cell| cell == corner || cell == "0");

    if names_customers(corner) || (corner.is_empty() && (is_text(sites) || is_text(left))) {
        return vec![Labels::Both];
    }
    match (is_text(sites), is_text(left)) {
        (true, true) => vec![Labels::Both],
        (true, false) if are_alike(top) || !could_be_ids(left) => vec![Labels::Sites],
        (true, false) if are_alike(sites) && sites.len() > 1 => vec![Labels::Both],
        (true, false) => vec![Labels::Both, Labels::Sites],
        (false, true) if !could_be_ids(sites) => vec![Labels::Customers],
        (false, true) => vec![Labels::Both, Labels::Customers],
        (false, false) if corner.is_empty() && could_be_ids(sites) && could_be_ids(left) => {
            let counts = |cells| counts_from(0, cells) || counts_from(1, cells);
            if (counts(sites) && counts(left)) || second.get(1).is_some_and(|cell| is_number(cell))
            {
                vec![Labels::Both]
            } else {
                vec![Labels::Both, Labels::None]
            }
        }
        (false, false) if !is_value(corner) => {
            vec![Labels::Both, Labels::None]
        }
        (false, false) if top.len() > 1 && (counts_from(0, top) || counts_from(1, top)) => {
            // pandas numbers its columns, and writes every float with a fraction.
            let floats = !second.is_empty() && !second.iter().any(|cell| is_whole(cell));
            if floats || (top.len() >= LONG_COUNT && !has_diagonal) {
                vec![Labels::Sites]
            } else {
                vec![Labels::Sites, Labels::None]
            }
        }
        (false, false) if left.len() > 2 && counts_from(1, left) => {
            vec![Labels::Both, Labels::None]
        }
        (false, false) if left.len() > 1 && corner == "1" && counts_from(2, left) => {
            vec![Labels::Customers, Labels::None]
        }
        (false, false) => vec![Labels::None],
    }
}

fn is_whole(cell: &str) -> bool {
    !cell.is_empty() && cell.bytes().all(|byte| byte.is_ascii_digit())
}

fn counts_from(start: usize, cells: &[&str]) -> bool {
    cells.iter().zip(start..).all(|(cell, number)| *cell == number.to_string())
}

/// Whether numbers are distinct, and whole or written like codes.
fn could_be_ids(cells: &[&str]) -> bool {
    let is_code = |cell: &str| cell.bytes().take_while(u8::is_ascii_digit).count() > 6;
    let fits = |cell: &&str| {
        !means_no_route(cell) && (is_whole(cell) || is_code(cell) || !is_number(cell))
    };
    cells.iter().all(fits) && cells.iter().collect::<HashSet<_>>().len() == cells.len()
}

/// Whether names are of one series, such as V1, V2 or A, B.
fn are_alike(ids: &[&str]) -> bool {
    ids.windows(2).all(|pair| names::stem(pair[0]) == names::stem(pair[1]))
}
