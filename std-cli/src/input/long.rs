//! A long table: a row for each pair. Origins are customers, and a pair left out has no route.

use anyhow::{Context, Result, ensure};
use indexmap::IndexSet;

use super::grid::Grid;
use super::table::Table;
use super::table::columns::{Header, units};
use super::table::numbers::Numbers;
use super::text::excerpt;
use super::{Ids, Input, Options};

/// Column keys in order of preference. ArcGIS has the origin's own ID in `OriginOID`, and a
/// number of its own making in `OriginID`.
const CUSTOMERS: &str = "customer customerid customername originoid originid origin originname \
    fromid from inputid infid source sourceid demandid client";
const SITES: &str = "site siteid sitename destinationoid destinationid destination \
    destinationname destid dest toid to targetid nearfid target facility facilityid";

/// How the keys of distance columns start.
const DISTANCES: &str = "total dist duration time traveltime cost length minutes seconds meters metres miles km neardist";

/// Whether these are the columns of a long table, by their names or by the flags.
pub fn is_header(header: &Header, options: &Options) -> bool {
    let flags = [&options.customer_column, &options.site_column, &options.distance_column];
    flags.iter().any(|flag| !header.named(flag.as_slice()).is_empty())
        || [CUSTOMERS, SITES].iter().all(|keys| !header.first_of(keys).is_empty())
}

fn columns(header: &Header, options: &Options) -> Result<[usize; 3]> {
    let customer = options.customer_column.as_slice();
    let customer = header.choose("--customer-column", customer, header.first_of(CUSTOMERS))?;
    let site = options.site_column.as_slice();
    let site = header.choose("--site-column", site, header.first_of(SITES))?;

    let others = |mut columns: Vec<usize>| {
        columns.retain(|column| ![customer, site].contains(column));
        columns
    };
    let is_distance = |key: &str| DISTANCES.split(' ').any(|start| key.starts_with(start));
    let mut guesses = others(header.matching(is_distance));
    if guesses.is_empty() {
        guesses = others(header.matching(|key| !key.is_empty()));
    }
    let distance =
        header.choose("--distance-column", options.distance_column.as_slice(), guesses)?;
    ensure!(
        customer != site && customer != distance && site != distance,
        "customers, sites and distances need three different columns; \
         give --customer-column, --site-column and --distance-column"
    );
    Ok([customer, site, distance])
}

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

pub fn read(table: &mut Table<'_>, options: &Options) -> Result<Input> {
    table.pad_short_header(false);
    let header = table.header()?;
    let columns = columns(&header, options)?;
    let mut numbers = Numbers::new(table, &columns[2..], options);
    let (mut customers, mut sites, mut grid) = (Seen::default(), Seen::default(), Grid::default());
    let mut size = (0, 0);
    table.each(table.width, |row| {
        let [customer, site, cell] = columns.map(|column| row.cell(column));
        ensure!(!customer.is_empty(), "the row has no customer ID");
        ensure!(!site.is_empty(), "the row has no site ID");
        let place = || format!("customer {}, site {}", excerpt(customer), excerpt(site));
        let length = numbers.distance(cell).with_context(place)?;
        let (customer, site) = (customers.index(customer), sites.index(site));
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
    let written = numbers.finish()?;

    let (customers, mut sites) = (customers.ids, sites.ids);
    let warning = align(&mut grid, &customers, &mut sites);
    let mut input = grid.into_input((Ids::Named(customers), Ids::Named(sites)), options)?;
    input.warnings.extend(warning);
    input.units = units(&header.names[columns[2]]);
    let [customer, site, distance] = columns.map(|column| header.quoted(column));
    input.layout = format!(
        "a long table{} (customer {customer}, site {site}, distance {distance})",
        table.skipped()
    );
    written.describe(&mut input);
    Ok(input)
}

/// If customers and sites are the same places, gives them the same order. Returns a warning if no
/// place then has a route to itself.
fn align(
    grid: &mut Grid,
    customers: &IndexSet<String>,
    sites: &mut IndexSet<String>,
) -> Option<String> {
    if customers != sites {
        return None;
    }
    let order: Vec<_> = customers.iter().filter_map(|id| sites.get_index_of(id)).collect();
    for customer in 0..customers.len() {
        let row = grid.row(customer);
        let sorted: Vec<_> = order.iter().map(|&site| row[site]).collect();
        row.copy_from_slice(&sorted);
    }
    sites.clone_from(customers);
    (0..sites.len()).all(|place| grid.row(place)[place].is_nan()).then(|| {
        "no place is paired with itself, so none can serve itself; add rows with 0 if they can"
            .into()
    })
}
