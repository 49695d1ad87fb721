//! Finding columns by name, whatever the letter case and punctuation.

use anyhow::{Result, bail};

use super::Row;
use crate::input::text::{excerpt, listed};

/// A name's letters and digits, in lower case.
pub fn key(name: &str) -> String {
    name.chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Whether a matrix's first cell heads a column of customers, and is no site.
pub fn names_customers(corner: &str) -> bool {
    const WORDS: &str = "customer customers client demand origin origins source from id name \
        index label place zone tract geoid fid unnamed0 rowlabels";
    const ENDINGS: [&str; 5] = ["_id", " id", ".id", "_name", " name"];
    let (key, lower) = (key(corner), corner.to_lowercase());
    let is_word = |text: &str| WORDS.split_whitespace().any(|word| word == text);
    is_word(&key)
        || key.strip_suffix("id").is_some_and(is_word)
        || ENDINGS.iter().any(|ending| lower.ends_with(ending))
        || lower.split_once(['/', '\\']).is_some_and(|(rows, _)| is_word(rows.trim()))
        || key == "inputid"
}

/// The units that a column's name states.
pub fn units(name: &str) -> Option<String> {
    let lower = name.to_lowercase();
    let mut words = lower.rsplit(|letter: char| !letter.is_alphanumeric());
    let units = match words.find(|word| !word.is_empty())? {
        "s" | "sec" | "secs" | "seconds" => "seconds",
        "min" | "mins" | "minutes" => "minutes",
        // r5r's percentiles.
        _ if lower.starts_with("travel_time_p") => "minutes",
        "h" | "hours" => "hours",
        "m" | "meters" | "metres" => "metres",
        "km" | "kilometers" | "kilometres" => "kilometres",
        "mi" | "miles" => "miles",
        _ => return None,
    };
    Some(units.into())
}

/// The names of a table's columns.
pub struct Header {
    pub names: Vec<String>,
    pub keys: Vec<String>,
}

impl Header {
    pub fn new(row: &Row) -> Self {
        Self { names: row.cells().map(Into::into).collect(), keys: row.cells().map(key).collect() }
    }

    pub fn of(names: &[String]) -> Self {
        Self { names: names.into(), keys: names.iter().map(|name| key(name)).collect() }
    }

    /// The header of a table without one: the columns' numbers from 1.
    pub fn numbered(width: usize) -> Self {
        let names: Vec<_> = (1..=width).map(|number| number.to_string()).collect();
        Self { keys: names.clone(), names }
    }

    /// The columns whose keys `match`.
    pub fn matching(&self, matches: impl Fn(&str) -> bool) -> Vec<usize> {
        (0..self.keys.len()).filter(|&column| matches(&self.keys[column])).collect()
    }

    /// The columns with the first of the space-separated `keys` that occurs.
    pub fn first_of(&self, keys: &str) -> Vec<usize> {
        let mut found = keys.split_whitespace().map(|wanted| self.matching(|key| key == wanted));
        found.find(|columns| !columns.is_empty()).unwrap_or_default()
    }

    /// The columns with the first of `names` that occurs, spelled exactly if possible.
    /// `#3` is the third column, whatever its name.
    pub fn named(&self, names: &[String]) -> Vec<usize> {
        let find = |name: &String| {
            let exact = (0..self.names.len()).filter(|&column| self.names[column] == name.trim());
            let wanted = key(name);
            let numbered = position(name).filter(|&column| column < self.names.len());
            [
                exact.collect(),
                Vec::from_iter(numbered),
                self.matching(|key| !key.is_empty() && key == wanted),
            ]
        };
        names.iter().flat_map(find).find(|columns| !columns.is_empty()).unwrap_or_default()
    }

    /// The column that `flag` has `given` or, without it, the only one of the `guesses`.
    pub fn choose(&self, flag: &str, given: &[String], guesses: Vec<usize>) -> Result<usize> {
        let found = if given.is_empty() { guesses } else { self.named(given) };
        let all = || listed(self.names.iter().filter(|name| !name.is_empty()));
        match (&found[..], given) {
            (&[only], _) => Ok(only),
            ([], []) => bail!("name one of the columns {} with {flag}", all()),
            ([], _) => bail!("{flag}: no column is named {}; there are {}", listed(given), all()),
            _ => bail!(
                "the columns {} all fit; choose one with {flag}",
                listed(found.iter().map(|&column| &self.names[column]))
            ),
        }
    }

    /// A column's name in quotes.
    pub fn quoted(&self, column: usize) -> String {
        excerpt(&self.argument(column))
    }

    /// What a flag calls this column: its name if that will do, and else its position.
    pub fn argument(&self, column: usize) -> String {
        let is_plain = |name: &&String| {
            let is_unique = self.names.iter().filter(|other| other == name).count() == 1;
            is_unique && !name.is_empty() && !name.starts_with('-') && !name.contains('\n')
        };
        let name = self.names.get(column).filter(is_plain);
        name.cloned().unwrap_or_else(|| format!("#{}", column + 1))
    }
}

/// The column that `#3` stands for.
pub fn position(name: &str) -> Option<usize> {
    name.strip_prefix('#')?.parse::<usize>().ok()?.checked_sub(1)
}
