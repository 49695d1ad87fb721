//! A CSV matrix: the header `customer,SITE,SITE,...`, then each customer's ID and distances.
//! An empty cell is no route.

use alphacenter_core::{Distance, OwnedMatrix};
use anyhow::{Context, Result, bail, ensure};
use csv::StringRecord;
use indexmap::IndexSet;

use super::text::{self, Line, excerpt};
use super::{Ids, Input, Measure, Resolution, check_pairs};

/// Columns of tables that are not matrices, and that would otherwise be read as two sites.
const FOREIGN_COLUMNS: [[&str; 2]; 5] = [
    ["site", "distance"],
    ["lat", "lon"],
    ["lat", "lng"],
    ["lat", "long"],
    ["latitude", "longitude"],
];

#[derive(Default)]
struct Table {
    customers: IndexSet<String>,
    sites: IndexSet<String>,
    /// Row by row, and infinite where there is no route.
    lengths: Vec<f64>,
}

pub fn parse(text: &str) -> Result<Input> {
    let mut reader =
        csv::ReaderBuilder::new().has_headers(false).flexible(true).from_reader(text.as_bytes());
    let (mut table, mut record) = (Table::default(), StringRecord::new());
    while reader.read_record(&mut record)? {
        let offset = record.position().map_or(0, |position| position.byte() as usize);
        table.add(&record).map_err(|cause| Line::at(text, offset).error(cause))?;
    }
    ensure!(!table.customers.is_empty(), Line::at(text, 0).error("no customer follows the header"));
    table.into_input()
}

impl Table {
    fn add(&mut self, record: &StringRecord) -> Result<()> {
        if record.iter().all(|cell| cell.trim().is_empty()) {
            Ok(())
        } else if self.sites.is_empty() {
            self.add_header(record)
        } else {
            self.add_customer(record)
        }
    }

    fn add_header(&mut self, record: &StringRecord) -> Result<()> {
        let first = record[0].trim();
        ensure!(
            first.eq_ignore_ascii_case("customer") && record.len() > 1,
            "expected the header customer,SITE,SITE,... but the first cell is {}",
            excerpt(first)
        );
        for (site, column) in record.iter().map(str::trim).zip(1..).skip(1) {
            ensure!(!site.is_empty(), "column {column} has no site ID");
            ensure!(self.sites.insert(site.into()), "site {} is repeated", excerpt(site));
        }
        let has = |name: &&str| self.sites.iter().any(|site| site.eq_ignore_ascii_case(name));
        if let Some([a, b]) = FOREIGN_COLUMNS.iter().find(|names| names.iter().all(has)) {
            bail!("columns '{a}' and '{b}' are not sites; a matrix has one column for each site");
        }
        Ok(())
    }

    fn add_customer(&mut self, record: &StringRecord) -> Result<()> {
        let (customer, found, wanted) = (record[0].trim(), record.len(), self.sites.len() + 1);
        ensure!(found == wanted, "the header has {wanted} cells, but this row has {found}");
        ensure!(!customer.is_empty(), "the row has no customer ID");
        ensure!(
            self.customers.insert(customer.into()),
            "customer {} is repeated",
            excerpt(customer)
        );
        check_pairs(self.customers.len(), self.sites.len())?;
        for (site, cell) in self.sites.iter().zip(record.iter().skip(1)) {
            let place = || format!("customer {}, site {}", excerpt(customer), excerpt(site));
            self.lengths.push(parse_cell(cell.trim()).with_context(place)?);
        }
        Ok(())
    }

    fn into_input(self) -> Result<Input> {
        let routes = self.lengths.iter().copied().filter(|length| length.is_finite());
        let resolution = Resolution::fitting(routes.clone());
        let scale = |&length: &f64| {
            if length.is_finite() { resolution.distance(length).0 } else { Distance::NO_ROUTE.0 }
        };
        let cells = self.lengths.iter().map(scale).collect();
        let matrix = Box::new(OwnedMatrix::new(self.customers.len(), self.sites.len(), cells)?);
        let vanished = routes.filter(|length| *length > 0.0 && scale(length) == 0).count();

        let total = self.customers.iter().chain(&self.sites).find(|id| names_a_total(id));
        let total =
            total.map(|id| format!("{} is read as a place; remove it if it is a sum", excerpt(id)));

        let ids = (Ids::Named(self.customers), Ids::Named(self.sites));
        let mut input = Input::new(matrix, ids, resolution, Measure::Matrix);
        input.warnings.extend(total);
        if vanished > 0 {
            input.warnings.push(format!(
                "distances are rounded to {}, which turns {vanished} of them into 0; \
                 if the largest stands for no route, leave its cell empty",
                resolution.step()
            ));
        }
        Ok(input)
    }
}

fn names_a_total(id: &str) -> bool {
    ["total", "totals", "grand total", "sum"].iter().any(|name| id.eq_ignore_ascii_case(name))
}

fn parse_cell(cell: &str) -> Result<f64> {
    if cell.is_empty() {
        return Ok(f64::INFINITY);
    }
    text::distance(cell).or_else(|cause| bail!("{cause} (an empty cell means no route)"))
}
