//! The names that demand is looked for under, and those of a capacity, which is never used.

use crate::input::Options;
use crate::input::table::columns::{Header, key, position};
use crate::input::table::names::is_capacity;
use crate::input::text::excerpt;

/// The columns that are taken without a flag, in order of preference.
const USUAL: [&str; 3] = ["population", "demand", "weight"];

/// What `--weight-column` takes to give all customers the same weight.
const NONE: &str = "none";

pub fn is_usual(name: &str) -> bool {
    USUAL.contains(&&*key(name))
}

/// The column that `--weight-column` names.
pub fn given(options: &Options) -> Option<&str> {
    options.weight_column.as_deref().filter(|name| !name.eq_ignore_ascii_case(NONE))
}

/// As [`given`], for a table of distances. Every file has a third column, so a number means only
/// the file of `--customers`, if there is one.
pub fn given_for_table(options: &Options) -> Option<&str> {
    let is_number = |name: &str| {
        position(name).is_some() || (options.no_header && name.parse::<usize>().is_ok())
    };
    given(options).filter(|name| options.customers.is_none() || !is_number(name))
}

/// The usual names, unless a flag rules out guessing.
pub fn guesses(options: &Options) -> &'static [&'static str] {
    if options.weight_column.is_some() || options.as_given { &[] } else { &USUAL }
}

/// The names to look for in a file of customers.
pub fn wanted(options: &Options) -> Vec<&str> {
    given(options).into_iter().chain(guesses(options).iter().copied()).collect()
}

/// The names to look for in a matrix.
pub fn wanted_in_matrix(options: &Options) -> Vec<&str> {
    given_for_table(options).into_iter().chain(guesses(options).iter().copied()).collect()
}

/// The columns of `header` with this name, if there is one.
pub fn columns_named(header: &Header, name: Option<&str>) -> Vec<usize> {
    header.named(name.map(String::from).as_slice())
}

/// A warning if one of these names of columns or rows is a capacity's.
pub fn unused_capacity(
    names: impl IntoIterator<Item = impl AsRef<str>>,
    options: &Options,
) -> Option<String> {
    let is_weight = |name: &str| given(options).is_some_and(|given| key(given) == key(name));
    let is_unused = |name: &str| is_capacity(name) && !is_weight(name);
    let name = names.into_iter().find(|name| is_unused(name.as_ref()))?;
    Some(format!(
        "{} is not used: a site has no capacity, and serves any number of customers",
        excerpt(name.as_ref())
    ))
}
