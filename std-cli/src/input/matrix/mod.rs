//! A wide matrix: a row for each customer and a column for each site, with or without their IDs.

mod labels;

use anyhow::{Context, Result, ensure};
use indexmap::IndexSet;

use super::grid::Grid;
use super::options::Labels;
use super::table::numbers::{Numbers, is_value};
use super::table::{Row, Table};
use super::text::excerpt;
use super::{Ids, Input, Options};

const NEITHER: &str = "expected a table of distances or of points, a pmed graph or a TSPLIB file";
const IF_LONG: &str = "if each row is one pair, give --customer-column and --site-column";

pub fn read(table: &mut Table<'_>, options: &Options) -> Result<Input> {
    if matches!(options.labels, None | Some(Labels::Both)) {
        table.pad_short_header(true);
    }
    let (origin, top) = (table.origin, table.sample[0].number);
    let has_value = table.sample.iter().flat_map(Row::cells).any(is_value);
    ensure!(has_value || table.sample[0].len() > 1, origin.error(top, NEITHER));
    let labels = options.labels.map_or_else(|| labels::guess(table), Ok);
    let labels = labels.map_err(|cause| origin.error(top, cause))?;
    let first = usize::from(matches!(labels, Labels::Both | Labels::Customers));
    let columns: Vec<_> = (first..table.width).collect();
    ensure!(!columns.is_empty(), origin.error(top, NEITHER));
    let sites = if matches!(labels, Labels::Both | Labels::Sites) {
        site_ids(&table.header()?.names, &columns).map_err(|cause| origin.error(top, cause))?
    } else {
        Ids::Numbered(columns.len())
    };

    let mut numbers = Numbers::new(table, &columns, options);
    let (mut names, mut customers, mut grid) = (IndexSet::new(), 0, Grid::default());
    table.each(table.width, |row| {
        let id = if first == 0 { (customers + 1).to_string() } else { row.cell(0).into() };
        if first > 0 {
            ensure!(!id.is_empty(), "the row has no customer ID");
            ensure!(names.insert(id.clone()), "customer {} is repeated; {IF_LONG}", excerpt(&id));
        }
        grid.grow(customers + 1, columns.len())?;
        for (site, length) in grid.row(customers).iter_mut().enumerate() {
            let place =
                || format!("customer {}, site {}", excerpt(&id), excerpt(&sites.name(site)));
            *length = numbers.distance(row.cell(first + site)).with_context(place)?;
        }
        customers += 1;
        Ok(())
    })?;
    let written = numbers.finish()?;

    let customers = if first == 0 { Ids::Numbered(customers) } else { Ids::Named(names) };
    let mut input = grid.into_input((customers, sites), options)?;
    if first == 0 && table.blank_rows > 0 {
        input.warnings.push(format!(
            "rows of empty cells are not counted as customers ({}); write NA for no route",
            table.blank_rows
        ));
    }
    let ids = match labels {
        Labels::Both => "customers down the first column, sites along the first row",
        Labels::Customers => "customers down the first column, sites numbered from 1",
        Labels::Sites => "customers numbered from 1, sites along the first row",
        Labels::None => "rows are customers and columns are sites, numbered from 1",
    };
    input.layout = format!("a matrix{} ({ids})", table.skipped());
    written.describe(&mut input);
    Ok(input)
}

fn site_ids(header: &[String], columns: &[usize]) -> Result<Ids> {
    let mut sites = IndexSet::new();
    for &column in columns {
        let site = header.get(column).filter(|site| !site.is_empty());
        let site = site.with_context(|| format!("column {} has no site ID", column + 1))?;
        ensure!(sites.insert(site.clone()), "site {} is repeated", excerpt(site));
    }
    Ok(Ids::Named(sites))
}
