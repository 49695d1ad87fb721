//! A long table: a row for each pair. Origins are customers, and a pair left out has no route.

mod columns;
mod guess;
mod pairs;
mod weights;

use anyhow::{Context, Result, bail, ensure};
use indexmap::IndexSet;

use super::ambiguity::Ambiguity;
use super::demand::names::unused_capacity;
use super::grid::Grid;
use super::table::columns::{Header, units};
use super::table::numbers::{Numbers, Written};
use super::table::{Table, names};
use super::text::{counted, excerpt};
use super::{Ids, Input, Options};
use columns::Columns;
pub use columns::is_header;
pub use guess::Guess;
use weights::Weights;

/// The IDs of one column, in the order of their first rows.
#[derive(Default)]
struct Seen {
    ids: IndexSet<String>,
    last: usize,
}

impl Seen {
    fn index(&mut self, id: &str) -> usize {
        // Most tables are sorted, so an ID can often be found without hashing it.
        let is_at = |&index: &usize| self.ids.get_index(index).is_some_and(|known| known == id);
        let known = [self.last, self.last + 1].into_iter().find(is_at);
        let known = known.or_else(|| self.ids.get_index_of(id));
        self.last = known.unwrap_or_else(|| self.ids.insert_full(id.into()).0);
        self.last
    }
}

/// Reads a table that is known to be a long table.
pub fn read(table: &mut Table<'_>, options: &Options) -> Result<Input> {
    table.pad_short_header(false);
    if !columns::are_named(&Header::new(&table.sample[0]), options)
        && let Some(guess) = Guess::new(table, options)?
    {
        return read_guessed(table, &guess, options);
    }
    let columns = Columns::named(table, options)?;
    let (header, ids) = (Header::new(&table.sample[0]), [columns.customer, columns.site]);
    let told = table.sample.get(1).and_then(|row| columns::named_customer(&header, row, ids));
    let input = read_columns(table, columns, options)?;
    let is_settled = options.as_given
        || options.transpose
        || options.customer_column.is_some()
        || options.site_column.is_some();
    if !is_settled && told == Some(columns.site) && input.customers.len() < input.sites.len() {
        let cause =
            format!("the origins under {} look like sites", header.quoted(columns.customer));
        bail!(Ambiguity::new(cause).or("with sites as the origins", ["--transpose"]).or(
            "with customers as the origins",
            ["--customer-column".into(), header.argument(columns.customer)]
        ));
    }
    Ok(input)
}

/// Reads a table whose values showed its columns, or fails with the readings.
pub fn read_guessed(table: &mut Table<'_>, guess: &Guess, options: &Options) -> Result<Input> {
    let Some(columns) = guess.columns() else { bail!(guess.ambiguity(guess.evidence(), options)) };
    if !guess.has_header {
        table.number_columns();
    }
    let header = Header::new(&table.sample[0]);
    let mut input = read_columns(table, columns, options)?;
    input.reading.no_header = !guess.has_header;
    let (customers, sites) = (input.customers.len(), input.sites.len());
    let [first, second] = [columns.customer, columns.site].map(|column| header.quoted(column));
    let are_same =
        matches!((&input.customers, &input.sites), (Ids::Named(a), Ids::Named(b)) if a == b);
    if guess.by_order && !are_same {
        // Customers usually come first and outnumber the sites. One sign alone is too weak.
        let cause = format!(
            "this is a long table with {} under {first} and {sites} under {second}, \
             but nothing says which are the customers",
            counted(customers, "ID")
        );
        ensure!(customers > sites, guess.ambiguity(cause, options));
        input.warnings.push(format!(
            "the column {first} is taken for the customers, since it has the origins and more IDs \
             than {second}; if it has the sites, give --transpose"
        ));
    }
    Ok(input)
}

fn read_columns(table: &mut Table<'_>, columns: Columns, options: &Options) -> Result<Input> {
    let header = table.header()?;
    let mut weights = Weights::new(table, &header, columns, options);
    let (mut grid, customers, mut sites, written) =
        read_rows(table, columns, &mut weights, options)?;
    align(&mut grid, &customers, &mut sites);
    grid.shares_ids = columns::is_pgrouting(&header, columns);
    let warnings = [total(&customers), total(&sites), unused_capacity(&header.names, options)];
    // The columns have their roles already, so nothing is left to transpose.
    let ids = (Ids::Named(customers.clone()), Ids::Named(sites));
    let (mut input, _) = grid.into_repaired(ids, false, options)?;
    input.warnings.extend(warnings.into_iter().flatten());
    input.offers = weights.offers(&customers, &input.customers);
    input.units = units(&header.names[columns.distance]);
    input.layout =
        format!("a long table{} ({}){}", table.skipped(), columns.describe(&header), input.layout);
    written.describe(&mut input);
    input.reading.customer_column = Some(header.argument(columns.customer));
    input.reading.site_column = Some(header.argument(columns.site));
    input.reading.distance_column = Some(header.argument(columns.distance));
    Ok(input)
}

/// The distances, the customers and the sites.
fn read_rows(
    table: &mut Table<'_>,
    Columns { customer, site, distance }: Columns,
    weights: &mut Weights,
    options: &Options,
) -> Result<(Grid, IndexSet<String>, IndexSet<String>, Written)> {
    let columns = [customer, site, distance];
    let mut numbers = Numbers::new(table, &[distance], options);
    let (mut customers, mut sites, mut grid) = (Seen::default(), Seen::default(), Grid::default());
    let mut size = (0, 0);
    table.each(table.width, |row| {
        let [customer, site, cell] = columns.map(|column| row.cell(column));
        ensure!(!customer.is_empty(), "the row has no customer ID");
        ensure!(!site.is_empty(), "the row has no site ID");
        let place = || format!("customer {}, site {}", excerpt(customer), excerpt(site));
        let length = numbers.distance(cell).with_context(place)?;
        let (customer, site) = (customers.index(customer), sites.index(site));
        weights.take(customer, row);
        if customer == size.0 || site == size.1 {
            size = (customers.ids.len(), sites.ids.len());
            grid.grow(size.0, size.1)?;
        }
        let earlier = std::mem::replace(&mut grid.row(customer)[site], length);
        ensure!(
            earlier.is_nan() || earlier == length,
            "{}: the pair is repeated with {}, but had {}",
            place(),
            excerpt(cell),
            if earlier.is_finite() { earlier.to_string() } else { "no route".into() }
        );
        Ok(())
    })?;
    Ok((grid, customers.ids, sites.ids, numbers.finish()?))
}

/// If customers and sites are the same places, gives them the same order.
fn align(grid: &mut Grid, customers: &IndexSet<String>, sites: &mut IndexSet<String>) {
    if customers != sites {
        return;
    }
    let order: Vec<_> = customers.iter().filter_map(|id| sites.get_index_of(id)).collect();
    for customer in 0..customers.len() {
        let row = grid.row(customer);
        let sorted: Vec<_> = order.iter().map(|&site| row[site]).collect();
        row.copy_from_slice(&sorted);
    }
    sites.clone_from(customers);
}

/// A warning if an ID names a total, as in a pivot table that was turned into rows. It is the last.
fn total(ids: &IndexSet<String>) -> Option<String> {
    let id = [ids.last(), ids.first()].into_iter().flatten().find(|id| names::is_total(id))?;
    Some(format!("{} is read as a place; remove its rows if it is a sum", excerpt(id)))
}
