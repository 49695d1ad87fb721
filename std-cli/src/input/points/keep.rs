//! The column that marks the sites that must stay open.

use anyhow::{Result, bail};

use super::evidence::Sample;
use crate::input::Options;
use crate::input::ambiguity::command_line;
use crate::input::table::columns::{Header, key};
use crate::input::table::numbers::means_no_route;
use crate::input::table::workbook::formulas;
use crate::input::text::excerpt;

const COLUMNS: &str = "keep existing exists fixed mustkeep muststay";

/// Keys of the words that speak of sites, and of plain yes and no in several languages.
const REQUIRED: &str = "keep kept existing exists required mandatory fixed forced must mustkeep";
const OPTIONAL: &str = "new candidate optional potential proposed possible chosen notrequired";
const YES: &str = "true t yes y x ja oui si sí sì sim tak kyllä да wahr vrai verdadero vero waar";
const NO: &str = "false f no n nein non nee nei nej não nie ei нет falsch faux falso onwaar";

pub fn column(header: &Header, options: &Options) -> Result<Option<usize>> {
    let (given, guesses) = (options.keep_column.as_slice(), header.first_of(COLUMNS));
    let has_keep = !(given.is_empty() && guesses.is_empty());
    has_keep.then(|| header.choose("--keep-column", given, guesses)).transpose()
}

pub fn is_marked(cell: &str) -> Result<bool> {
    formulas::check(cell)?;
    match cell {
        "1" | "1.0" | "1,0" | "✓" | "✔" => Ok(true),
        "0" | "0.0" | "0,0" | "-" => Ok(false),
        _ if is_among(cell, &[REQUIRED, YES]) => Ok(true),
        _ if is_among(cell, &[OPTIONAL, NO]) || means_no_route(cell) => Ok(false),
        _ => bail!(
            "{} says neither yes nor no to keeping the site; write yes or no, or required or candidate",
            excerpt(cell)
        ),
    }
}

fn is_among(cell: &str, lists: &[&str]) -> bool {
    let key = key(cell);
    lists.iter().flat_map(|list| list.split(' ')).any(|word| word == key)
}

/// A warning if a column that is not used seems to mark sites to keep.
pub fn overlooked(sample: &Sample<'_>, header: &Header) -> Option<String> {
    let has_marks = |&column: &usize| {
        let has = |list| sample.cells(column).any(|cell| is_among(cell, &[list]));
        let is_named_so = is_among(&header.names[column], &[REQUIRED]);
        sample.cells(column).all(|cell| is_marked(cell).is_ok())
            && (has(REQUIRED) && has(OPTIONAL) || is_named_so)
    };
    let column = (0..header.names.len()).find(has_marks)?;
    let flag = command_line(["--keep-column", &header.names[column]]);
    Some(format!("{} is not used; if it marks sites to keep, give {flag}", header.quoted(column)))
}
