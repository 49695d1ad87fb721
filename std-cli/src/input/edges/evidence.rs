//! Noticing a road network where the user has not said what the table is.
//!
//! Both a network and a table of pairs have two columns of IDs and one of lengths. Read as a table
//! of pairs, a network has no route longer than one edge, and its best plan is a wrong one.

use std::collections::HashSet;

use anyhow::{Error, Result};

use super::columns;
use super::sparsity::is_network;
use crate::input::ambiguity::Ambiguity;
use crate::input::table::columns::Header;
use crate::input::table::numbers::is_number;
use crate::input::table::{Row, Table};
use crate::input::{Format, Input, Options};

/// How the keys of a table of pairs start, where a network's do not.
const PAIRS: &str = "customer site originid originoid originname destinationid destinationname \
    inputid infid demand facility client startvid aggcost traveltimep";

/// What the first rows of a table show.
pub struct Evidence {
    /// The first row with usual names for an edge's ends.
    header: Option<Header>,
    kind: Kind,
    /// Whether the first rows pair few of their IDs.
    is_sparse: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Edges,
    Either,
    /// Names such as `origin` and `destination`, which few networks have.
    LikelyPairs,
    Pairs,
}

impl Kind {
    fn of(header: &Header) -> Self {
        let has = |keys| !header.first_of(keys).is_empty();
        let is_of_pairs = |key: &str| PAIRS.split_whitespace().any(|start| key.starts_with(start));
        if columns::name_edges(header) {
            Self::Edges
        } else if !header.matching(is_of_pairs).is_empty() {
            Self::Pairs
        } else if has("origin destination fromid") && !has("length lengthm weight") {
            Self::LikelyPairs
        } else {
            Self::Either
        }
    }
}

impl Evidence {
    pub fn new(table: &Table<'_>, options: &Options) -> Self {
        let is_words = |row: &&Row| row.cells().filter(|cell| is_number(cell)).count() < 2;
        let above_data = table.sample.iter().take_while(is_words).filter(|_| !options.no_header);
        for (index, header) in above_data.map(Header::new).enumerate() {
            if let Some(ends) = columns::ends(&header) {
                let rows = table.sample.iter().skip(index + 1);
                let pairs: Vec<_> = rows.map(|row| ends.map(|at| row.cell(at))).collect();
                return Self::from_pairs(header, &pairs);
            }
            let is_title = header.matching(|key| !key.is_empty()).len() < 3;
            if !is_title && Kind::of(&header) == Kind::Pairs {
                return Self { header: None, kind: Kind::Pairs, is_sparse: false };
            }
        }
        Self { header: None, kind: Kind::Either, is_sparse: false }
    }

    fn from_pairs(header: Header, pairs: &[[&str; 2]]) -> Self {
        let distinct = |end: usize| pairs.iter().map(|pair| pair[end]).collect::<HashSet<_>>();
        let [starts, ends] = [0, 1].map(|end| distinct(end).len());
        // An edge seldom leads to its own start, but most tables of pairs have such rows.
        let own = pairs.iter().filter(|[from, to]| from == to).count();
        let kind = match Kind::of(&header) {
            Kind::Edges => Kind::Edges,
            _ if own > 0 && 2 * own >= starts.min(ends) => Kind::Pairs,
            kind => kind,
        };
        Self { header: Some(header), kind, is_sparse: starts * ends >= 2 * pairs.len() }
    }

    /// Calls `read`, the reader of all other tables, unless the table may be a network.
    pub fn guard(
        &self,
        options: &Options,
        read: impl FnOnce() -> Result<(Input, Format)>,
    ) -> Result<(Input, Format)> {
        if self.kind == Kind::Edges && !options.as_given {
            let cause = "the columns are those of a road network's edges";
            return Err(self.doubt(cause, &Options::default(), options).into());
        }
        let (mut input, format) = read().map_err(|error| self.with_network(error, options))?;
        let is_suspect = match self.kind {
            Kind::Edges => true,
            Kind::Pairs => false,
            Kind::Either | Kind::LikelyPairs => format == Format::Long && is_network(&input),
        };
        if is_suspect && self.kind == Kind::Either && !options.as_given {
            let cause = "the rows link few of their places, as the edges of a road network do";
            return Err(self.doubt(cause, &input.reading, options).into());
        }
        let warning =
            "the rows look like the edges of a road network; if they are, give --format edges";
        input.warnings.extend(is_suspect.then(|| warning.into()));
        Ok((input, format))
    }

    /// Both readings, for each column that may be the cost. `found` has the columns of a table that
    /// was read.
    fn doubt(&self, cause: &str, found: &Options, given: &Options) -> Ambiguity {
        let mut doubt = Ambiguity::new(cause);
        for (format, meaning) in [("edges", "as a road network"), ("long", "as a table of pairs")] {
            let mut arguments = vec!["--format".to_owned(), format.into()];
            arguments.extend(self.end_flags(format, found, given));
            doubt = self.with_costs(doubt, meaning, &arguments, found, given);
        }
        doubt
    }

    /// The flags that the reader of `format` needs to find the two columns of IDs.
    fn end_flags(&self, format: &str, found: &Options, given: &Options) -> Vec<String> {
        let names = match &self.header {
            Some(_) if format == "edges" => return Vec::new(),
            Some(header) => {
                let ends = columns::ends(header);
                [0, 1].map(|end| ends.map(|ends| header.names[ends[end]].clone()))
            }
            None => [found.customer_column.clone(), found.site_column.clone()],
        };
        let flags =
            [("--customer-column", &given.customer_column), ("--site-column", &given.site_column)];
        let open = flags.into_iter().zip(names).filter(|((_, given), _)| given.is_none());
        let flags = open.filter_map(|((flag, _), name)| Some([flag.into(), name?])).flatten();
        flags.chain((found.no_header && !given.no_header).then(|| "--no-header".into())).collect()
    }

    fn with_costs(
        &self,
        doubt: Ambiguity,
        meaning: &str,
        arguments: &[String],
        found: &Options,
        given: &Options,
    ) -> Ambiguity {
        let named = |header: &Header| {
            columns::costs(header).into_iter().map(|at| header.names[at].clone()).collect()
        };
        let mut costs: Vec<_> = self.header.as_ref().map(named).unwrap_or_default();
        if costs.is_empty() {
            costs.extend(found.distance_column.clone());
        }
        if costs.is_empty() || given.distance_column.is_some() {
            return doubt.or(meaning, arguments);
        }
        costs.iter().fold(doubt, |doubt, cost| {
            let arguments = arguments.iter().map(String::as_str).chain(["--distance-column", cost]);
            let by = if costs.len() > 1 { format!(" by {cost}") } else { String::new() };
            doubt.or(format!("{meaning}{by}"), arguments)
        })
    }

    /// A network fails as a table of pairs if it is large or has parallel edges. This adds the
    /// reading that would work.
    fn with_network(&self, error: Error, options: &Options) -> Error {
        if !self.is_sparse || self.kind != Kind::Either {
            return error;
        }
        let doubt = error.downcast().unwrap_or_else(|error| Ambiguity::new(format!("{error:#}")));
        let arguments = ["--format".into(), "edges".into()];
        self.with_costs(doubt, "as a road network", &arguments, &Options::default(), options).into()
    }
}
