//! Telling a matrix's IDs from its distances, where both may be numbers.

use std::collections::HashSet;

use anyhow::{Result, bail};

use crate::input::options::Labels;
use crate::input::table::Table;
use crate::input::table::columns::names_customers;
use crate::input::table::numbers::{is_number, is_value, means_no_route};

/// From this many sites on, a first row 0, 1, 2, ... is no coincidence.
const LONG_COUNT: usize = 6;

pub fn guess(table: &Table<'_>) -> Result<Labels> {
    let row = |index| table.sample.get(index).into_iter().flat_map(|row| row.cells());
    let top: Vec<_> = row(0).take(table.width).collect();
    let second: Vec<_> = row(1).take(table.width).collect();
    let left: Vec<_> = table.sample.iter().skip(1).map(|row| row.cell(0)).collect();
    let Some((&corner, sites)) = top.split_first() else { return Ok(Labels::None) };
    // A few words among numbers are more likely bad distances than IDs.
    let is_text = |cells: &[&str]| {
        let count = |test: fn(&str) -> bool| cells.iter().filter(|cell| test(cell)).count();
        count(|cell| !is_value(cell)) > count(is_number)
    };
    let has_diagonal = second.get(1).is_some_and(|&cell| cell == corner || cell == "0");

    if names_customers(corner) || (corner.is_empty() && (is_text(sites) || is_text(&left))) {
        return Ok(Labels::Both);
    }
    match (is_text(sites), is_text(&left)) {
        (true, true) => Ok(Labels::Both),
        (true, false) if are_alike(&top) || !could_be_ids(&left) => Ok(Labels::Sites),
        (true, false) if are_alike(sites) && sites.len() > 1 => Ok(Labels::Both),
        (true, false) => either("the first column holds customer IDs", "both", "sites"),
        (false, true) if !could_be_ids(sites) => Ok(Labels::Customers),
        (false, true) => either("this row holds site IDs", "both", "customers"),
        (false, false) if corner.is_empty() && could_be_ids(sites) && could_be_ids(&left) => {
            let counts = |cells| counts_from(0, cells) || counts_from(1, cells);
            if (counts(sites) && counts(&left)) || second.get(1).is_some_and(|cell| is_number(cell))
            {
                Ok(Labels::Both)
            } else {
                either("this row and the first column hold IDs", "both", "none")
            }
        }
        (false, false) if !is_value(corner) => {
            either("this row and the first column hold IDs", "both", "none")
        }
        (false, false) if top.len() > 1 && (counts_from(0, &top) || counts_from(1, &top)) => {
            // pandas numbers its columns, and writes every float with a fraction.
            let floats = !second.is_empty() && !second.iter().any(|cell| is_whole(cell));
            if floats || (top.len() >= LONG_COUNT && !has_diagonal) {
                Ok(Labels::Sites)
            } else {
                either("this row holds site IDs", "sites", "none")
            }
        }
        (false, false) if left.len() > 2 && counts_from(1, &left) => {
            either("this row and the first column hold IDs", "both", "none")
        }
        (false, false) if left.len() > 1 && corner == "1" && counts_from(2, &left) => {
            either("the first column holds customer IDs", "customers", "none")
        }
        (false, false) => Ok(Labels::None),
    }
}

fn either(claim: &str, if_so: &str, if_not: &str) -> Result<Labels> {
    bail!("if {claim}, give --labels {if_so}; for distances there, give --labels {if_not}")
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
fn are_alike(names: &[&str]) -> bool {
    let stem = |name: &str| match name.trim_end_matches(|last: char| last.is_ascii_digit()) {
        stem if stem.len() < name.len() => stem.to_owned(),
        letter if letter.chars().count() == 1 => String::new(),
        word => word.rsplit_once([' ', '_']).map_or(word, |(stem, _)| stem).to_owned(),
    };
    names.windows(2).all(|pair| stem(pair[0]) == stem(pair[1]))
}
