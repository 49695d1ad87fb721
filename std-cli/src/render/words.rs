//! Small pieces of English.

use crate::cli::terminal::printable;

/// A sentence names this many IDs. The JSON has them all.
const MAX_NAMED: usize = 20;

/// `1 site`, `2 sites`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `1,234,567`.
pub fn grouped(number: u64) -> String {
    match number / 1000 {
        0 => number.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), number % 1000),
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

/// The first of `ids`, and how many more there are.
pub fn short_list(ids: &[String]) -> String {
    match ids.split_at_checked(MAX_NAMED) {
        Some((first, rest)) if !rest.is_empty() => {
            format!("{} and {} more", list(first), rest.len())
        }
        _ => list(ids),
    }
}
