//! Small pieces of English.

use super::escape::printable;
use crate::input::Length;
pub use crate::input::text::counted;

/// A sentence names this many IDs. The JSON has them all.
const MAX_NAMED: usize = 20;

/// The significant digits of a mean in a sentence or a table.
pub const MEAN_DIGITS: u32 = 5;

/// A distance, with its unit if there is one.
pub fn amount(length: Length, unit: Option<&str>) -> String {
    unit.map_or(length.to_string(), |unit| format!("{length} {}", printable(unit)))
}

/// `1,234,567`.
pub fn grouped(number: u64) -> String {
    match number / 1000 {
        0 => number.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), number % 1000),
    }
}

/// Only nothing reads as 0%, and only the whole as 100%.
pub fn percent(part: f64, whole: f64) -> String {
    match 100.0 * (part / whole) {
        // Sums in another order differ in their last bits.
        share if share > 100.0 - 1e-9 => "100%".into(),
        share if share > 99.9 => ">99.9%".into(),
        share if share >= 0.1 => format!("{share:.1}%"),
        share if share > 0.0 => "<0.1%".into(),
        _ => "0%".into(),
    }
}

/// An ID on one line, quoted as the flags take it if it holds a comma.
pub fn id(id: &str) -> String {
    let id = printable(id);
    if id.contains(',') { format!("\"{}\"", id.replace('"', "\"\"")) } else { id }
}

/// All of `ids`, or `none`.
pub fn list(ids: &[String]) -> String {
    if ids.is_empty() {
        return "none".into();
    }
    ids.iter().map(|name| id(name)).collect::<Vec<_>>().join(", ")
}

/// `a`, `a and b`, `a, b and c`.
pub fn series(mut items: Vec<String>) -> String {
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}

pub fn short_list(ids: &[String]) -> String {
    first_few(ids, MAX_NAMED)
}

/// The first `count` of `ids`, and how many more there are.
pub fn first_few(ids: &[String], count: usize) -> String {
    match ids.split_at_checked(count) {
        Some((first, rest)) if !rest.is_empty() => {
            format!("{} and {} more", list(first), rest.len())
        }
        _ => list(ids),
    }
}
