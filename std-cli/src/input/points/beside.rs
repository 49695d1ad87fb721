//! Files beside a table of distances. They are matched by ID, and give the map's coordinates, the
//! customers' demand and the sites to keep.

use std::path::Path;

use anyhow::{Result, ensure};
use csv::StringRecord;

use super::coordinates::Coordinates;
use super::evidence::Sample;
use super::frame::{self, Purpose};
use super::matching::{self, Match};
use super::places::{Columns, Places};
use super::{flags, keep, read_file, scaled};
use crate::input::demand::names;
use crate::input::table::Table;
use crate::input::table::columns::names_customers;
use crate::input::table::workbook::formulas;
use crate::input::text::{counted, excerpt, listed};
use crate::input::{Ids, Input, Options};

/// Gives `input` the coordinates, the demand and the sites to keep, of `--customers` and `--sites`.
pub fn add(input: &mut Input, options: &Options) -> Result<()> {
    let wanted = [Wanted::new("customer", &input.customers), Wanted::new("site", &input.sites)];
    let mut customers = wanted[0].read(&options.customers, &options.customers_sheet, options)?;
    let sites = wanted[1].read(&options.sites, &options.sites_sheet, options)?;
    input.offers.extend(customers.iter_mut().flat_map(|places| places.offers.drain(..)));
    let are_same_places = wanted[0].names == wanted[1].names;

    for (noun, places) in [("customer", &customers), ("site", &sites)] {
        let Some(places) = places else { continue };
        let content = if places.points.is_empty() { "IDs" } else { "coordinates" };
        input.layout += &format!(", {noun} {content}{}", places.describe("in order"));
        input.warnings.extend(places.all_warnings());
    }
    if let Some(sites) = &sites {
        (input.keep, input.reading.keep_column) = (sites.kept(), flags::keep_column(sites));
    }
    let located = [&customers, &sites].into_iter().flatten();
    match located.filter(|places| !places.points.is_empty()).collect::<Vec<_>>()[..] {
        [] => {}
        [_] if !are_same_places => {
            input
                .warnings
                .push("a map needs both --customers and --sites, with coordinates".into());
        }
        ref files => {
            let (metric, warnings) = frame::metric(files, Purpose::Map, options)?;
            input.warnings.extend(warnings);
            let sites = files.get(1).map(|sites| sites.points.clone());
            input.points = Some(scaled(files[0].points.clone(), sites, metric)?.0);
        }
    }
    Ok(())
}

/// The customers or the sites of the table of distances.
struct Wanted<'a> {
    noun: &'static str,
    ids: &'a Ids,
    names: Vec<String>,
}

impl<'a> Wanted<'a> {
    fn new(noun: &'static str, ids: &'a Ids) -> Self {
        Self { noun, ids, names: (0..ids.len()).map(|index| ids.name(index)).collect() }
    }

    fn read(
        &self,
        path: &Option<impl AsRef<Path>>,
        sheet: &Option<String>,
        options: &Options,
    ) -> Result<Option<Places>> {
        let Some(path) = path else { return Ok(None) };
        let (flag, locate) =
            (format!("--{}s", self.noun), |table: &mut Table<'_>| self.locate(table, options));
        read_file(path.as_ref(), &flag, sheet.as_deref(), options, locate).map(Some)
    }

    /// Their places, in their order.
    fn locate(&self, table: &mut Table<'_>, options: &Options) -> Result<Places> {
        let (columns, warnings) = self.columns(table, options)?;
        let candidates = if options.id_column.is_empty() {
            (0..columns.header.names.len()).filter(|&at| may_have_ids(&columns, at)).collect()
        } else {
            vec![columns.header.choose("--id-column", &options.id_column, vec![])?]
        };
        let mut cells: Vec<_> =
            candidates.into_iter().map(|at| (at, StringRecord::new())).collect();
        let mut places = Places::read(table, columns, options, |row| {
            cells.iter_mut().for_each(|(column, cells)| cells.push_field(row.cell(*column)));
            Ok(())
        })?;
        places.warnings.extend(warnings);
        places.ids = self.ids.clone();

        let (noun, matches) = (self.noun, matching::best(&self.names, &cells));
        let (found, rows) = (matches.first().map_or(0, Match::found), places.numbers.len());
        let may_be_in_order = matches!(self.ids, Ids::Numbered(_)) && rows == self.names.len();
        if found < rows && may_be_in_order && options.id_column.is_empty() {
            let warning =
                format!("no column has the {noun}s' numbers, so the rows are taken in order");
            places.warnings.push(warning);
            places.weigh_in_order();
            return Ok(places);
        }
        matches.iter().flat_map(|best| best.cells).try_for_each(formulas::check)?;
        ensure!(found > 0, "no column holds the {noun} IDs, such as {}", excerpt(&self.names[0]));
        self.check(&matches, &mut places)?;
        places.warnings.extend(self.warnings(&matches[0], &places.keep));
        arrange(&mut places, &matches[0]);
        Ok(places)
    }

    /// The columns, and warnings about them. Coordinates that are in doubt are left out.
    fn columns(&self, table: &mut Table<'_>, options: &Options) -> Result<(Columns, Vec<String>)> {
        let are_sites = self.noun == "site";
        let mut columns = Columns::new(table, are_sites, options)?;
        let has_demand =
            |name: &&str| !names::columns_named(&columns.header, Some(name)).is_empty();
        let has_demand = !are_sites && names::wanted(options).iter().any(has_demand);
        let (header, mut warnings) = (&columns.header, Vec::new());
        let flags = [&options.x_column, &options.y_column, &options.point_column];
        let has_flags = flags.iter().any(|names| !names.is_empty());
        // One column of IDs, and perhaps one of keep marks or of demand.
        let has_other_use = columns.keep.is_some() || has_demand;
        let amounts = header.names.iter().skip(1).filter(|name| names::is_usual(name)).count();
        let is_list = header.names.len() <= 1 + usize::from(has_other_use).max(amounts);
        match Coordinates::find(table, header, options) {
            Ok(None) if is_list => {}
            Ok(None) => match Coordinates::require(table, header, options) {
                Err(cause) if has_flags => return Err(cause),
                Err(cause) if !has_other_use => warnings.push(format!("no map: {cause:#}")),
                _ => {}
            },
            Ok(found) => columns.coordinates = found,
            Err(cause) if has_flags => return Err(cause),
            Err(cause) => warnings.push(format!("no map: {cause:#}")),
        }
        if are_sites && columns.keep.is_none() {
            warnings.extend(keep::overlooked(&Sample::of(table), header));
        }
        if !are_sites {
            columns.find_demand(table, options);
        }
        Ok((columns, warnings))
    }

    /// Fails if the map would lack a place, or if it is not clear which sites to keep.
    fn check(&self, matches: &[Match<'_>], places: &mut Places) -> Result<()> {
        let (best, header) = (&matches[0], &places.columns.header);
        let column = header.quoted(best.column);
        let absent: Vec<_> = (0..best.hits.len()).filter(|&id| best.hits[id].is_none()).collect();
        if !absent.is_empty() {
            let (count, names) = (counted(absent.len(), self.noun), self.listed(&absent));
            let fault = format!("{column} lacks {count} of the table of distances: {names}");
            ensure!(places.points.is_empty(), fault);
            places.warnings.push(format!("{fault}; the plan still includes every {}", self.noun));
        }
        if matches.iter().any(|other| other.rows() != best.rows()) {
            let columns = listed(matches.iter().map(|other| &header.names[other.column]));
            let doubt =
                format!("the columns {columns} all hold the IDs; choose one with --id-column");
            ensure!(!places.keep.contains(&true), doubt);
            places.warnings.push(format!("{doubt}, or else {column} is taken"));
        }
        Ok(())
    }

    /// Warnings about the IDs that were matched with doubt, and the rows that were not matched.
    fn warnings(&self, best: &Match<'_>, keep: &[bool]) -> Vec<String> {
        let mut warnings = Vec::new();
        let mut inexact = best.hits.iter().flatten().filter(|hit| !hit.exact);
        warnings.extend(inexact.next().map(|first| {
            let (count, example) = (1 + inexact.count(), excerpt(&self.names[first.id]));
            format!(
                "IDs such as {example} are spelled otherwise here, and matched as numbers ({count})"
            )
        }));
        if !best.repeated.is_empty() {
            let names = self.listed(&best.repeated);
            warnings.push(format!(
                "IDs in several rows get the first point and any keep mark: {names}"
            ));
        }
        for (kept, noun) in [(true, "kept site"), (false, self.noun)] {
            let is_lacking = |&row: &usize| best.owners[row].is_none() && keep[row] == kept;
            let rows: Vec<_> = (0..best.cells.len()).filter(is_lacking).collect();
            if !rows.is_empty() {
                warnings.push(format!(
                    "the table of distances lacks {}, which the plan leaves out: {}",
                    counted(rows.len(), noun),
                    listed(rows.iter().map(|&row| &best.cells[row]))
                ));
            }
        }
        warnings
    }

    fn listed<'i>(&self, ids: impl IntoIterator<Item = &'i usize>) -> String {
        listed(ids.into_iter().map(|&id| &self.names[id]))
    }
}

/// Weights may equal IDs by chance, but a first column `demand` may name demand points.
fn may_have_ids(columns: &Columns, column: usize) -> bool {
    let is_corner = column == 0 && names_customers(&columns.header.names[0]);
    !columns.has(column) && (is_corner || !columns.demand.has(column))
}

/// Puts the places in the order of the table of distances.
fn arrange(places: &mut Places, best: &Match<'_>) {
    let mut keep = vec![false; best.hits.len()];
    let kept = best.owners.iter().zip(&places.keep).filter_map(|(id, &kept)| id.filter(|_| kept));
    kept.for_each(|id| keep[id] = true);
    let rows = || best.hits.iter().flatten().map(|hit| hit.row);
    places.numbers = rows().map(|row| places.numbers[row]).collect();
    places.points = rows().filter_map(|row| places.points.get(row).copied()).collect();
    (places.keep, places.columns.id) = (keep, Some(best.column));
    places.columns.demand.leave_out(|column| column == best.column);
    places.weigh(&best.owners);
}
