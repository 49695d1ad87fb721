//! Warnings about distances and IDs that cannot be meant.

use std::collections::HashMap;

use super::Grid;
use crate::input::Ids;
use crate::input::table::names::folded;
use crate::input::text::{counted, excerpt, listed};

/// The largest signed and unsigned integers of 32 bits, which routers write for no route.
const INTEGER_LIMITS: [f64; 2] = [2_147_483_647.0, 4_294_967_295.0];

/// What they are divided by: decimal places, and milliseconds or seconds to minutes and hours.
const DIVISORS: [f64; 8] = [1.0, 10.0, 100.0, 1000.0, 60.0, 600.0, 3600.0, 60_000.0];

/// How many pairs, or groups of IDs, a warning names.
const EXAMPLES: usize = 3;

pub fn about(grid: &Grid, ids: &(Ids, Ids)) -> Vec<String> {
    let (largest, next) = two_largest(grid);
    let mut warnings = zeros(grid, ids, largest);
    warnings.extend(is_stand_in(largest, next).then(|| stand_in(grid, ids, largest)));
    warnings.extend(spellings(&ids.0, "customers"));
    warnings.extend(spellings(&ids.1, "sites"));
    warnings
}

/// The two largest distinct lengths, or 0.
fn two_largest(grid: &Grid) -> (f64, f64) {
    let (mut largest, mut next) = (0.0, 0.0);
    for &length in &grid.lengths {
        if length > next && length != largest && length.is_finite() {
            (largest, next) = (length.max(largest), length.min(largest));
        }
    }
    (largest, next)
}

fn is_stand_in(largest: f64, next: f64) -> bool {
    let is_round = |value: f64| (3..16).any(|digits| value == 10_u64.pow(digits) as f64);
    let stands_out = largest > 2.0 * next;
    let is_limit = |limit: f64| {
        let tolerance = if stands_out { 1e-5 } else { 1e-9 };
        DIVISORS.iter().any(|divisor| (largest * divisor / limit - 1.0).abs() < tolerance)
    };
    [32_767.0, 65_535.0, 16_777_215.0].contains(&largest)
        || INTEGER_LIMITS.into_iter().any(is_limit)
        || (is_round(largest.floor() + 1.0) && (largest > 9000.0 || stands_out))
        || (is_round(largest) && largest > 10.0 * next && next > 0.0)
        || (largest >= 1e9 && largest > 1000.0 * next)
}

fn stand_in(grid: &Grid, (customers, sites): &(Ids, Ids), value: f64) -> String {
    let cells = || (0..grid.lengths.len()).filter(|&at| grid.lengths[at] == value);
    let pair = |at: usize| {
        let (customer, site) = (customers.name(at / grid.stride), sites.name(at % grid.stride));
        format!("{} to {}", excerpt(&customer), excerpt(&site))
    };
    let value = if value < 1e16 { value.to_string() } else { format!("{value:e}") };
    format!(
        "{value} is read as a distance for {} ({}); if it means no route, give --no-route {value}",
        counted(cells().count(), "pair"),
        examples(cells().map(pair), ", ")
    )
}

fn examples(mut all: impl Iterator<Item = String>, separator: &str) -> String {
    let mut first: Vec<_> = all.by_ref().take(EXAMPLES).collect();
    first.extend(all.next().map(|_| "...".into()));
    first.join(separator)
}

/// Routers write zeros for a place that they could not find, and for all if none is on their map.
fn zeros(grid: &Grid, ids: &(Ids, Ids), largest: f64) -> Vec<String> {
    let (customers, sites) = grid.size();
    if largest == 0.0 {
        let warning = "every distance is 0, so every plan is as good as any other; check that \
            the table has the right column, and that the router's map covers the places";
        let has_several = grid.lengths.iter().filter(|&&length| length == 0.0).nth(1).is_some();
        return has_several.then(|| warning.into()).into_iter().collect();
    }
    let lines = |ids: &Ids, others: usize, nouns: [&str; 2], cell: &dyn Fn(usize, usize) -> f64| {
        let is_zero = |&line: &usize| others > 2 && (0..others).all(|at| cell(line, at) == 0.0);
        let names: Vec<_> = (0..ids.len()).filter(is_zero).map(|line| ids.name(line)).collect();
        (!names.is_empty()).then(|| {
            format!(
                "every {} is at distance 0 from {}: {}; write NA where there is no route",
                nouns[1],
                counted(names.len(), nouns[0]),
                listed(names)
            )
        })
    };
    let rows = lines(&ids.0, sites, ["customer", "site"], &|row, at| grid.cell(row, at));
    let columns = lines(&ids.1, customers, ["site", "customer"], &|at, row| grid.cell(row, at));
    rows.into_iter().chain(columns).collect()
}

/// A warning if some IDs differ only in letter case or accents.
fn spellings(ids: &Ids, nouns: &str) -> Option<String> {
    let Ids::Named(names) = ids else { return None };
    let (mut first, mut twins) = (HashMap::new(), Vec::new());
    for (index, name) in names.iter().enumerate() {
        // Most IDs are their own folded form, and need no copy.
        let key = folded(name);
        if key != *name {
            let twin =
                names.get_index_of(&key).unwrap_or_else(|| *first.entry(key).or_insert(index));
            twins.extend((twin != index).then_some([twin.min(index), twin.max(index)]));
        }
    }
    let pair = |pair: &[usize; 2]| pair.map(|index| excerpt(&names[index])).join(" and ");
    (!twins.is_empty()).then(|| {
        format!(
            "IDs that differ only in case or accents are read as different {nouns}: {}; \
             spell them alike if they are one place",
            examples(twins.iter().map(pair), "; ")
        )
    })
}
