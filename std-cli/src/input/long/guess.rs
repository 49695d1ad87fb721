//! The readings of a table as a long table, where neither flags nor names give both columns of IDs.

use anyhow::Result;

use super::columns::{self, Columns};
use super::pairs::{self, Pair};
use crate::input::ambiguity::Ambiguity;
use crate::input::table::columns::Header;
use crate::input::table::numbers::is_value;
use crate::input::table::profile::{Column, Profile};
use crate::input::table::{Row, Table, names};
use crate::input::{Format, Options};

/// How many pairs of ID columns, and how many columns of distances for each, a refusal offers.
const OFFERED_PAIRS: usize = 2;
const OFFERED_DISTANCES: usize = 6;

pub struct Guess {
    pub has_header: bool,
    header: Header,
    /// The likeliest first.
    choices: Vec<Columns>,
    /// Whether the values leave no doubt of the layout and of the two columns of IDs.
    is_clear: bool,
    /// Whether the customers are only taken to be the origins, and no name says so.
    pub by_order: bool,
    /// Whether a matrix could have these cells.
    pub may_be_matrix: bool,
    /// Whether some pairs of the likeliest IDs have several rows.
    pub has_repeats: bool,
}

impl Guess {
    /// `None` if nothing speaks for a long table.
    pub fn new(table: &mut Table<'_>, options: &Options) -> Result<Option<Self>> {
        let is_whole = table.look_ahead()?;
        let has_header =
            table.is_numbered || (!options.no_header && has_header(table, is_whole, options));
        let header =
            if has_header { Header::new(&table.sample[0]) } else { Header::numbered(table.width) };
        let profile = Profile::new(table, has_header, options);
        let mut pairs = pairs::find(&profile, is_whole);
        let is_asked = options.format == Some(Format::Long) || options.names_long_columns();
        if pairs.is_empty() {
            pairs.extend(pairs::by_position(&profile, is_asked));
        }
        let mut named = Vec::new();
        for (flag, given) in [
            ("--customer-column", &options.customer_column),
            ("--site-column", &options.site_column),
        ] {
            let column = given.is_some().then(|| header.choose(flag, given.as_slice(), vec![]));
            named.push(column.transpose()?);
        }
        pairs.retain(|pair| named.iter().flatten().all(|column| pair.ids.contains(column)));
        let Some(best) = pairs.first() else { return Ok(None) };

        let (is_clear, has_repeats) = (best.is_clear(), best.has_repeats);
        let is_text = |&at: &usize| profile.column(at).is_some_and(|column| column.is_text());
        let may_be_matrix = !(is_asked || (is_clear && best.ids.iter().all(is_text)));
        let mut guess = Self {
            has_header,
            header,
            choices: Vec::new(),
            is_clear,
            by_order: false,
            may_be_matrix,
            has_repeats,
        };
        for pair in rivals(&profile, &pairs).take(if is_clear { 1 } else { OFFERED_PAIRS }) {
            guess.add(
                pair,
                &table.sample[table.sample.len() - 1],
                [named[0], named[1]],
                options,
            )?;
        }
        Ok((!guess.choices.is_empty()).then_some(guess))
    }

    /// Adds the readings with these IDs, of which flags may have `named` the customers or the sites.
    fn add(
        &mut self,
        pair: &Pair,
        row: &Row,
        named: [Option<usize>; 2],
        options: &Options,
    ) -> Result<()> {
        let (header, ids) = (&self.header, pair.ids);
        let other = |column: usize| ids[0] + ids[1] - column;
        let destination = other(columns::origin(header, ids));
        let told = named[0].or(named[1].map(other));
        if options.transpose && told.is_some_and(|customer| customer != destination) {
            return Ok(());
        }
        let told = told.or(options.transpose.then_some(destination));
        let likely = told.or(columns::named_customer(header, row, ids));
        self.by_order |= likely.is_none();
        let first = likely.unwrap_or(other(destination));
        let is_settled = told.is_some() || (likely.is_some() && self.is_clear);
        let mut distances = columns::distances(header, ids, &pair.distances, options)?;
        distances.retain(|distance| !ids.contains(distance));
        for customer in [first, other(first)].into_iter().take(if is_settled { 1 } else { 2 }) {
            let with = |&distance: &usize| Columns { customer, site: other(customer), distance };
            self.choices.extend(distances.iter().take(OFFERED_DISTANCES).map(with));
        }
        Ok(())
    }

    /// The columns, if at most the roles of the two with IDs are in doubt.
    pub fn columns(&self) -> Option<Columns> {
        let first = self.choices[0];
        let agree = self.choices.iter().all(|other| other.distance == first.distance);
        (self.is_clear && agree).then_some(first)
    }

    /// Whether the table's coordinates belong to one of the IDs, and so repeat with it.
    pub fn repeats_points(&self, profile: &Profile<'_>) -> bool {
        let Columns { customer, site, .. } = self.choices[0];
        let coordinates =
            || profile.columns.iter().filter(|column| names::is_coordinate(column.name));
        let is_coordinate = |at: usize| coordinates().any(|column| column.at == at);
        if is_coordinate(customer) || is_coordinate(site) {
            return coordinates().count() >= 4;
        }
        let has_point = |id| coordinates().filter(|column| column.follows(id)).count() > 1;
        !self.has_repeats
            && ([customer, site].into_iter().filter_map(|at| profile.column(at)).any(has_point)
                || (self.is_clear && coordinates().count() == 0))
    }

    pub fn evidence(&self) -> String {
        let Columns { customer, site, .. } = self.choices[0];
        let ids = [customer.min(site), customer.max(site)];
        let [left, right] = ids.map(|column| self.header.quoted(column));
        if ids.iter().all(|&column| names::is_coordinate(&self.header.names[column])) {
            format!(
                "each row seems to be a trip between two points, but no column has their IDs; \
                 {left} and {right} can stand in if no two places share one"
            )
        } else {
            format!("the columns {left} and {right} look like the IDs of a long table")
        }
    }

    pub fn ambiguity(&self, cause: String, options: &Options) -> Ambiguity {
        let reading = |columns: &Columns| columns.reading(&self.header, self.has_header, options);
        Ambiguity { cause, readings: self.choices.iter().map(reading).collect() }
    }
}

/// The pairs, without those that only repeat the first with names in place of numbers.
fn rivals<'a>(profile: &'a Profile<'_>, pairs: &'a [Pair]) -> impl Iterator<Item = &'a Pair> {
    let is_alias = |a: usize, b: usize| {
        let columns = profile.column(a).zip(profile.column(b));
        columns.is_some_and(|(a, b)| a.codes == b.codes)
    };
    let is_new = move |pair: &&Pair| {
        !pair.ids.iter().all(|&at| pairs[0].ids.iter().any(|&first| is_alias(at, first)))
    };
    pairs.iter().take(1).chain(pairs.iter().filter(is_new))
}

/// Whether the first row has a word above numbers or words that no other row has, or counts.
fn has_header(table: &Table<'_>, is_whole: bool, options: &Options) -> bool {
    let below = Profile::new(table, true, options);
    let is_name = |name: &str| !is_value(name) && !name.contains(':');
    let is_no_id = |column: &&Column<'_>| {
        is_name(column.name) && !column.is_unique() && !column.distinct.contains_key(column.name)
    };
    if below.columns.iter().any(|column| column.is_numeric() && is_name(column.name))
        || below.columns.iter().filter(is_no_id).count() > 1
    {
        return true;
    }
    let top: Vec<_> = table.sample[0].cells().skip_while(|cell| cell.is_empty()).collect();
    let counts_from =
        |start: usize| top.iter().zip(start..).all(|(cell, at)| **cell == at.to_string());
    if !counts_from(0) && !counts_from(1) {
        return table.sample[0].cell(0).is_empty();
    }
    // The row 0, 1, 2 is data if the table needs it to have every pair.
    let is_complete =
        |profile: &Profile<'_>| pairs::find(profile, is_whole).first().is_some_and(Pair::is_exact);
    let is_padded = top.len() < table.sample[0].len();
    is_padded
        || (!is_complete(&Profile::new(table, false, options))
            && (counts_from(0) || is_complete(&below)))
}
