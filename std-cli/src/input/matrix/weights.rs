//! The demand in a matrix: a column or, where `--transpose` makes the columns the customers, a row.

use super::body::Body;
use super::shape::Shape;
use crate::input::demand::{Cells, Columns, Offer, Repeats, names};
use crate::input::table::columns::{Header, key, names_customers};
use crate::input::table::numbers::Numbers;
use crate::input::table::{Row, Table};
use crate::input::text::excerpt;
use crate::input::{Ids, Options};

/// How many columns of distances are searched for the decimal mark of a row of weights.
const SAMPLE_COLUMNS: usize = 20;

/// The columns that `--weight-column` names, which are then neither IDs nor sites.
pub fn named_columns(header: &Header, options: &Options) -> Vec<usize> {
    let name = names::given_for_table(options).filter(|_| !options.transpose);
    let mut columns = names::columns_named(header, name);
    // A corner `demand` heads the IDs, though the file of customers has weights under that name.
    let has_corner = options.customers.is_some() && name.is_some_and(names_customers);
    columns.retain(|&at| at > 0 || !has_corner);
    columns
}

/// Warnings about a capacity that was left out, and about IDs that may be weights.
pub fn warnings(shape: &Shape, body: &Body, options: &Options) -> Vec<String> {
    let columns = shape.dropped.iter().filter_map(|extra| shape.header.names.get(extra.at));
    let rows = body.dropped_rows.iter().map(|(id, _)| id);
    let is_guessing = !names::guesses(options).is_empty() && !options.transpose;
    let corner = shape.ids.and_then(|at| shape.header.names.get(at));
    let corner =
        corner.filter(|name| is_guessing && names::is_usual(name) && !names_customers(name));
    let doubt = corner.map(|name| {
        format!("{} is read as IDs; if it has weights, name it with --weight-column", excerpt(name))
    });
    names::unused_capacity(columns.chain(rows), options).into_iter().chain(doubt).collect()
}

/// The cells that may be weights, while the rows are read.
#[derive(Default)]
pub struct Weights {
    columns: Columns,
    /// The ID of each row that `columns` has.
    row_ids: Vec<String>,
    /// The rows of weights, each with its ID.
    rows: Vec<(String, Row)>,
    /// The keys of the IDs that such a row may have.
    row_keys: Vec<String>,
    /// Cells of the first rows, which may show the decimal mark that a row of weights does not.
    sample: Vec<String>,
}

impl Weights {
    pub fn new(table: &Table<'_>, shape: &Shape, options: &Options) -> Self {
        let wanted = names::wanted_in_matrix(options);
        if options.transpose {
            let row_keys = wanted.into_iter().map(key).filter(|key| !key.is_empty()).collect();
            let cells = |row: &Row| {
                shape
                    .columns
                    .iter()
                    .take(SAMPLE_COLUMNS)
                    .map(|&at| row.cell(at).into())
                    .collect::<Vec<_>>()
            };
            let sample = table.sample.iter().skip(1).flat_map(cells).collect();
            return Self { row_keys, sample, ..Self::default() };
        }
        let mut columns = Columns::find(table, &shape.header, &wanted, &shape.columns, options);
        let named = named_columns(&shape.header, options);
        let is_dropped = |at| shape.dropped.iter().any(|extra| extra.at == at);
        columns.leave_out(|at| !is_dropped(at) && !named.contains(&at));
        Self { columns, ..Self::default() }
    }

    /// Takes what a row has of the weights. Returns whether it has nothing else.
    pub fn take(&mut self, id: &str, row: &Row, options: &Options) -> bool {
        if self.columns.len() > 0 {
            self.columns.push(row);
            self.row_ids.push(id.into());
        }
        let is_declined =
            options.weight_column.is_none() && options.skip_row.iter().any(|it| it == id);
        let has_weights = !is_declined && self.row_keys.contains(&key(id));
        self.rows.extend(has_weights.then(|| (id.into(), row.clone())));
        has_weights
    }

    /// The offers for the `customers`, which mirroring may have reordered. `columns` are the IDs of
    /// the shape's columns.
    pub fn offers(
        mut self,
        table: &Table<'_>,
        (shape, columns): (&Shape, &Ids),
        customers: &Ids,
        options: &Options,
    ) -> Vec<Offer> {
        if !options.transpose {
            let owners: Vec<_> = self.row_ids.iter().map(|id| customers.index_of(id)).collect();
            return self.columns.offers(&owners, customers, Repeats::Agree);
        }
        if let (Some(name), []) = (names::given_for_table(options), &self.rows[..]) {
            let cause = format!(
                "--weight-column: with --transpose the weights are a row, but none has the ID {}",
                excerpt(name)
            );
            return vec![Offer::absent(name, cause)];
        }
        self.rows.sort_by_key(|(id, _)| self.row_keys.iter().position(|wanted| *wanted == key(id)));
        let owners: Vec<_> =
            (0..columns.len()).map(|at| customers.index_of(&columns.name(at))).collect();
        let offer = |(id, row): &(String, Row)| {
            let cells = || shape.columns.iter().map(|&at| row.cell(at));
            let mut numbers = Numbers::new(table, &[], options);
            let others = self.sample.iter().map(String::as_str);
            cells().chain(others).for_each(|cell| numbers.learn_from(cell));
            let mut weights = Cells::new(id, table.origin, numbers, options);
            cells().for_each(|cell| weights.push(cell, row.number));
            weights.offer(&owners, customers, Repeats::Agree)
        };
        self.rows.iter().map(offer).collect()
    }
}
