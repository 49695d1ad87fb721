//! Coordinates beside a table of distances. They are matched by ID, and serve only the map.

use std::collections::HashMap;
use std::path::Path;

use alphacenter_core::Point;
use anyhow::{Context, Result, bail, ensure};

use super::places::{Columns, Places};
use super::{frame, scaled};
use crate::input::table::Table;
use crate::input::text::{excerpt, listed};
use crate::input::{Ids, Input, Options, detect};

/// Gives `input` the coordinates, and the sites to keep, of `--customers` and `--sites`.
pub fn add(input: &mut Input, options: &Options) -> Result<()> {
    let names = |ids: &Ids, count| (0..count).map(|index| ids.name(index)).collect::<Vec<_>>();
    let customer_ids = names(&input.customers, input.instance.customers());
    let site_ids = names(&input.sites, input.instance.sites());
    let mut locate =
        |path: Option<&Path>, flag: &str, sheet: &Option<String>, wanted: Wanted<'_>| {
            let Some(path) = path else { return Ok(None) };
            let sheet = (sheet.as_deref(), &*format!("{flag}-sheet"));
            let read =
                detect::point_file(path, sheet, options, |table| wanted.locate(table, options));
            let file = format!("{flag} {}", path.display());
            let ((places, of_match), of_file) = read.with_context(|| file.clone())?;
            input.warnings.extend(of_match.iter().map(|warning| format!("{file}: {warning}")));
            input.warnings.extend(of_file);
            input.layout += &format!(", {} coordinates{}", wanted.noun, places.description);
            anyhow::Ok(Some(places))
        };
    let wanted =
        |noun, names, ids: &Ids| Wanted { noun, names, numbered: matches!(ids, Ids::Numbered(_)) };
    let customers = wanted("customer", &customer_ids, &input.customers);
    let customers =
        locate(options.customers.as_deref(), "--customers", &options.customers_sheet, customers)?;
    let sites = wanted("site", &site_ids, &input.sites);
    let sites = locate(options.sites.as_deref(), "--sites", &options.sites_sheet, sites)?;

    input.keep = sites.as_ref().map(Places::kept).unwrap_or_default();
    let (customers, sites) = match (customers, sites) {
        (Some(customers), Some(sites)) => (customers, Some(sites)),
        (Some(all), None) | (None, Some(all)) if customer_ids == site_ids => (all, None),
        _ => {
            input.warnings.push("a map needs both --customers and --sites".into());
            return Ok(());
        }
    };
    let (metric, warning) = frame::metric(&customers, sites.as_ref(), options)?;
    input.warnings.extend(warning);
    input.points = Some(scaled(customers.points, sites.map(|sites| sites.points), metric)?.0);
    Ok(())
}

/// The customers or the sites of the table of distances.
#[derive(Clone, Copy)]
struct Wanted<'a> {
    noun: &'static str,
    names: &'a [String],
    /// Whether the table has no IDs of its own.
    numbered: bool,
}

/// A cell that holds a wanted ID.
#[derive(Clone, Copy)]
struct Hit {
    id: usize,
    row: usize,
    exact: bool,
}

impl Wanted<'_> {
    /// Their places, in their order, and warnings about the match.
    fn locate(self, table: &mut Table<'_>, options: &Options) -> Result<(Places, Vec<String>)> {
        table.pad_short_header(false);
        let header = table.header()?;
        let columns = Columns::find(&header, self.noun == "site", options)?;
        let mut candidates: Vec<(usize, Vec<Hit>)> = if options.id_column.is_empty() {
            (0..header.names.len()).filter(|&at| !columns.has(at)).map(|at| (at, vec![])).collect()
        } else {
            vec![(header.choose("--id-column", &options.id_column, vec![])?, vec![])]
        };
        let (find, mut rows) = (self.finder(), 0);
        let mut places = columns.read(table, &header, options, |row| {
            for (column, hits) in &mut candidates {
                let hit = |(id, exact)| Hit { id, row: rows, exact };
                hits.extend(find(row.cell(*column)).map(hit));
            }
            rows += 1;
            Ok(())
        })?;

        let mut matched: Vec<_> =
            candidates.iter().map(|(at, hits)| (*at, self.best(hits))).collect();
        let quality = |hits: &[Option<Hit>]| {
            (hits.iter().flatten().count(), hits.iter().flatten().filter(|hit| hit.exact).count())
        };
        let best = matched.iter().map(|(_, hits)| quality(hits)).max().unwrap_or_default();
        matched.retain(|(_, hits)| quality(hits) == best);
        let (noun, found) = (self.noun, best.0);
        let may_be_in_order = self.numbered && rows == self.names.len();
        if found < rows && may_be_in_order && options.id_column.is_empty() {
            places.describe("in order");
            let warning =
                format!("no column has the {noun}s' numbers, so the rows are taken in order");
            return Ok((places, vec![warning]));
        }
        ensure!(found > 0, "no column holds the {noun} IDs, such as {}", excerpt(&self.names[0]));
        let (column, hits) = &matched[0];
        if let Some(missing) = hits.iter().position(Option::is_none) {
            let (id, column) = (excerpt(&self.names[missing]), header.quoted(*column));
            bail!(
                "{noun} {id} must be under {column} exactly once ({found} of {} are)",
                hits.len()
            );
        }
        let order =
            |hits: &[Option<Hit>]| hits.iter().flatten().map(|hit| hit.row).collect::<Vec<_>>();
        ensure!(
            matched.iter().all(|(_, other)| order(other) == order(hits)),
            "the columns {} all hold the IDs; choose one with --id-column",
            listed(matched.iter().map(|&(column, _)| &header.names[column]))
        );
        reorder(&mut places, &order(hits));
        places.describe(&format!("ID {}", header.quoted(*column)));
        Ok((places, self.warnings(hits, rows)))
    }

    /// Finds the ID that a cell spells exactly, or else the only one that is the same number.
    fn finder(&self) -> impl Fn(&str) -> Option<(usize, bool)> {
        let exact: HashMap<_, _> = self.names.iter().map(String::as_str).zip(0..).collect();
        let mut numeric = HashMap::new();
        for (digits, id) in
            self.names.iter().zip(0..).filter_map(|(name, id)| Some((digits(name)?, id)))
        {
            numeric.entry(digits).and_modify(|only| *only = None).or_insert(Some(id));
        }
        move |cell| match exact.get(cell) {
            Some(&id) => Some((id, true)),
            None => Some(((*numeric.get(digits(cell)?)?)?, false)),
        }
    }

    /// For each ID, its only exact hit or, without any, its only hit as a number.
    fn best(&self, hits: &[Hit]) -> Vec<Option<Hit>> {
        let mut best: Vec<Option<(Hit, bool)>> = vec![None; self.names.len()];
        for &hit in hits {
            match &mut best[hit.id] {
                Some((known, repeated)) if known.exact == hit.exact => *repeated = true,
                Some((known, _)) if known.exact => {}
                slot => *slot = Some((hit, false)),
            }
        }
        best.into_iter()
            .map(|slot| slot.filter(|(_, repeated)| !repeated).map(|(hit, _)| hit))
            .collect()
    }

    fn warnings(&self, hits: &[Option<Hit>], rows: usize) -> Vec<String> {
        let mut inexact = hits.iter().flatten().filter(|hit| !hit.exact);
        let as_numbers = inexact.next().map(|first| {
            let (count, example) = (1 + inexact.count(), excerpt(&self.names[first.id]));
            format!(
                "IDs such as {example} are spelled otherwise here, and matched as numbers ({count})"
            )
        });
        let extra = (rows > hits.len()).then(|| {
            let (extra, noun) = (rows - hits.len(), self.noun);
            format!(
                "{extra} of {rows} rows are no {noun} in the table of distances, and are left out"
            )
        });
        as_numbers.into_iter().chain(extra).collect()
    }
}

/// A decimal number without the zeros that do not change its value.
fn digits(id: &str) -> Option<&str> {
    let is_number = !id.is_empty()
        && id.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.')
        && id.matches('.').count() <= 1;
    let id = if id.contains('.') { id.trim_end_matches('0').trim_end_matches('.') } else { id };
    is_number.then(|| id.trim_start_matches('0'))
}

fn reorder(places: &mut Places, rows: &[usize]) {
    places.points = rows.iter().map(|&row| places.points[row]).collect::<Vec<Point>>();
    places.numbers = rows.iter().map(|&row| places.numbers[row]).collect();
    places.keep = rows.iter().map(|&row| places.keep[row]).collect();
}
