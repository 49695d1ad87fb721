//! Choosing between the times and the distances of a response.

use anyhow::{Context, Result, bail};

use crate::input::Options;
use crate::input::ambiguity::Ambiguity;
use crate::input::table::columns::key;
use crate::input::text::excerpt;

/// Keys that `--distance-column` takes for each other, since every service has its own.
const SYNONYMS: [&[&str]; 2] = [&["time", "duration"], &["distance", "distancemeter"]];

/// Something that a response gives for each pair.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Quantity {
    /// As the service spells it.
    pub name: &'static str,
    pub units: Option<&'static str>,
}

impl Quantity {
    pub const fn new(name: &'static str, units: &'static str) -> Self {
        Self { name, units: Some(units) }
    }
}

/// The units of distance that a service names.
pub fn length_units(name: &str) -> Option<&'static str> {
    match name {
        "m" | "meters" => Some("metres"),
        "km" | "kilometers" => Some("kilometres"),
        "mi" | "miles" => Some("miles"),
        _ => None,
    }
}

/// The one that `--distance-column` names or, without it, the only one.
pub fn choose(present: &[Quantity], options: &Options) -> Result<Quantity> {
    let names = |word| present.iter().map(|one| one.name).collect::<Vec<_>>().join(word);
    match (&options.distance_column, present) {
        (_, []) => bail!("the table has neither times nor distances"),
        (None, &[only]) => Ok(only),
        (None, _) => {
            let doubt = Ambiguity::new(format!("the file has {}", names(" and ")));
            let offer = |doubt: Ambiguity, Quantity { name, .. }: &Quantity| {
                doubt.or(format!("by {name}"), ["--distance-column", name])
            };
            Err(present.iter().fold(doubt, offer).into())
        }
        (Some(wanted), _) => find(present, wanted).with_context(|| {
            let (wanted, names) = (excerpt(wanted), names(" or "));
            format!("there is no table {wanted}; give --distance-column {names}")
        }),
    }
}

fn find(present: &[Quantity], wanted: &str) -> Option<Quantity> {
    let singular = |name: &str| key(name).trim_end_matches('s').to_owned();
    let wanted = singular(wanted);
    let named = |name: &str| present.iter().copied().find(|one| singular(one.name) == name);
    let synonyms = SYNONYMS.into_iter().find(|names| names.contains(&wanted.as_str()));
    named(&wanted).or_else(|| synonyms?.iter().copied().find_map(named))
}
