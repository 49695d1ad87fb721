//! Which cells of a matrix are IDs, distances or neither.

use std::collections::HashSet;

use anyhow::{Result, ensure};

use super::extras::{self, Extra, Kind};
use super::{coordinates, labels, weights};
use crate::input::ambiguity::Reading;
use crate::input::table::Table;
use crate::input::table::columns::{Header, key, names_customers};
use crate::input::table::names::{self, customer_sign};
use crate::input::table::numbers::is_value;
use crate::input::table::profile::{Column, Profile};
use crate::input::{Labels, Options};

/// One way to read a table as a matrix.
pub struct Shape {
    pub labels: Labels,
    pub header: Header,
    /// The column of the rows' IDs.
    pub ids: Option<usize>,
    /// The columns that are read as distances.
    pub columns: Vec<usize>,
    /// The columns that are surely no sites, besides those that `--skip-column` names.
    pub dropped: Vec<Extra>,
    /// Those of `columns` that may be no sites.
    pub doubts: Vec<Extra>,
    /// The IDs of the rows that may be totals.
    pub doubtful_rows: Vec<String>,
    /// Whether the labels suggest that the rows are the sites, though no flag says so.
    pub seems_transposed: bool,
    /// Whether so many IDs repeat that the rows may be pairs.
    pub repeats_ids: bool,
    /// The readings as points, if two columns may be coordinates.
    pub points: Vec<Reading>,
}

/// A shape for each choice of labels that the table allows.
pub fn shapes(table: &Table<'_>, options: &Options) -> Result<Vec<Shape>> {
    let is_numbered =
        options.no_header || options.labels.is_some_and(|labels| !labels.has_header());
    let header =
        if is_numbered { Header::numbered(table.width) } else { Header::new(&table.sample[0]) };
    let mut columns: Vec<_> = (0..table.width).collect();
    for name in &options.skip_column {
        let skipped = header.choose("--skip-column", std::slice::from_ref(name), Vec::new())?;
        columns.retain(|&column| column != skipped);
    }
    let named = weights::named_columns(&header, options);
    let weights: Vec<_> = columns.extract_if(.., |at| named.contains(at)).collect();
    ensure!(!columns.is_empty(), "no column is left for the distances");
    let mut choices = labels::guess(table, &columns, options);
    // A word above the weights shows that the first row is a header.
    let is_headed = named.iter().any(|&at| !is_value(table.sample[0].cell(at)));
    if is_headed && choices.iter().any(|labels| labels.has_header()) {
        choices.retain(|labels| labels.has_header());
    }
    let shape = |labels| {
        let mut shape = Shape::new(table, labels, &columns, options);
        let extra = |&at| Extra { at, kind: Kind::Quantity, is_sure: true, is_readable: true };
        shape.dropped.extend(weights.iter().map(extra));
        shape
    };
    Ok(choices.into_iter().map(shape).collect())
}

impl Shape {
    fn new(table: &Table<'_>, labels: Labels, columns: &[usize], options: &Options) -> Self {
        let has_header = labels.has_header();
        let profile = Profile::new(table, has_header, options);
        let header =
            if has_header { Header::new(&table.sample[0]) } else { Header::numbered(table.width) };
        let mut shape = Self {
            labels,
            header,
            ids: labels.has_row_ids().then_some(columns[0]),
            columns: columns[labels.has_row_ids().into()..].into(),
            dropped: Vec::new(),
            doubts: Vec::new(),
            doubtful_rows: Vec::new(),
            seems_transposed: false,
            repeats_ids: false,
            points: Vec::new(),
        };
        if !options.as_given {
            shape.pass_over_index(&profile);
        }
        let is_named_ids = |column: &&Column<'_>| {
            column.is_unique()
                && column.is_text()
                && column.values.is_empty()
                && names_customers(column.name)
        };
        if let (None, [.., _, last]) = (shape.ids, &shape.columns[..])
            && profile.column(*last).filter(is_named_ids).is_some()
        {
            shape.ids = shape.columns.pop();
        }
        let ids = shape.ids.and_then(|at| profile.column(at));
        shape.find_extras(&profile, ids, options);
        // A column of IDs may end in the name of a total, which the profile leaves out.
        if let Some(last) = table.held().last() {
            let is_word = |cell: &str| !is_value(cell) && cell.starts_with(char::is_alphabetic);
            shape
                .doubts
                .iter_mut()
                .for_each(|extra| extra.is_readable &= !is_word(last.cell(extra.at)));
        }
        if let Some(ids) = ids {
            shape.check_row_ids(table, ids, options);
        }
        shape.seems_transposed = !options.transpose && shape.has_sites_in_rows(&profile, ids);
        shape
    }

    /// Notes a last row that is named as a total, and IDs that mostly repeat.
    fn check_row_ids(&mut self, table: &Table<'_>, ids: &Column<'_>, options: &Options) {
        let rows =
            table.held().skip(self.labels.has_header().into()).last().map(|row| row.cell(ids.at));
        let is_kept = |id: &&str| !options.skip_row.iter().any(|skipped| skipped == id);
        self.doubtful_rows
            .extend(rows.filter(|id| names::is_total(id)).filter(is_kept).map(Into::into));
        let blanks = ids
            .distinct
            .get("")
            .map_or(0, |blank| ids.codes.iter().filter(|code| *code == blank).count());
        self.repeats_ids = 3 * (ids.distinct.len() + blanks) < 2 * ids.codes.len();
    }

    /// Takes the IDs from the second column if the first only numbers the rows, as pandas and R do.
    fn pass_over_index(&mut self, profile: &Profile<'_>) {
        let column = |at: Option<&usize>| profile.column(*at?);
        while let Some((first, second)) =
            column(self.ids.as_ref()).zip(column(self.columns.first()))
        {
            let is_unnamed = ["", "index", "unnamed0"].contains(&&*key(first.name));
            let is_index = if is_unnamed {
                first.rises()
            } else {
                first.counts() && !names_customers(first.name)
            };
            let is_named_so = names_customers(second.name) && !names::is_quantity(second.name);
            let is_id = second.is_unique()
                && if second.is_text() {
                    self.columns.len() > 2
                } else {
                    is_named_so && second.fractions() == 0
                };
            if !(is_index && is_id) || self.columns.len() < 2 {
                return;
            }
            self.dropped.push(Extra {
                at: first.at,
                kind: Kind::Index,
                is_sure: true,
                is_readable: true,
            });
            self.ids = Some(self.columns.remove(0));
        }
    }

    fn find_extras(&mut self, profile: &Profile<'_>, ids: Option<&Column<'_>>, options: &Options) {
        let row_ids: HashSet<_> = ids.iter().flat_map(|ids| ids.distinct.keys().copied()).collect();
        let is_read = |column: &&Column<'_>| self.columns.binary_search(&column.at).is_ok();
        let columns: Vec<_> = profile.columns.iter().filter(is_read).collect();
        let extras = extras::find(&columns, &row_ids);
        let is_coordinate = |extra: &&Extra| extra.kind == Kind::Coordinate;
        let pair: Vec<_> = extras
            .iter()
            .filter(is_coordinate)
            .filter_map(|extra| profile.column(extra.at))
            .collect();
        if let ([x, y, ..], None, None) = (&pair[..], options.format, options.labels) {
            self.points =
                coordinates::readings([x, y], &self.header, self.labels.has_header(), options);
        }
        for extra in extras {
            if extra.is_sure && !options.as_given {
                self.columns.retain(|&column| column != extra.at);
                self.dropped.push(extra);
            } else {
                self.doubts.push(extra);
            }
        }
    }

    /// Whether the corner and the IDs speak of sites in the rows, or of customers in the columns.
    fn has_sites_in_rows(&self, profile: &Profile<'_>, ids: Option<&Column<'_>>) -> bool {
        let sign = |names: Vec<&str>| {
            let sum: i32 = names.iter().map(|name| customer_sign(name)).sum();
            if 2 * sum.unsigned_abs() as usize > names.len() { sum.signum() } else { 0 }
        };
        let is_site = |column: &&Column<'_>| self.columns.binary_search(&column.at).is_ok();
        let top: Vec<_> =
            profile.columns.iter().filter(is_site).map(|column| column.name).collect();
        let left: Vec<_> = ids.iter().flat_map(|ids| ids.distinct.keys().copied()).collect();
        if ids.is_some_and(|ids| top.iter().all(|name| ids.distinct.contains_key(name))) {
            return false;
        }
        let corner = ids.map_or("", |ids| ids.name);
        let (down, across) = corner.split_once(['/', '\\']).unwrap_or((corner, ""));
        let rows = (customer_sign(down) + sign(left)).signum();
        rows < (customer_sign(across) + sign(top)).signum()
    }

    /// Whether the corner says what the rows are.
    pub fn names_rows(&self) -> bool {
        self.ids
            .and_then(|at| self.header.names.get(at))
            .is_some_and(|name| customer_sign(name) > 0)
    }

    pub fn has_doubts(&self) -> bool {
        !self.doubts.is_empty()
            || !self.doubtful_rows.is_empty()
            || self.seems_transposed
            || self.repeats_ids
    }

    /// Whether a doubt remains whatever the other rows hold, or keeps them from being read.
    pub fn is_blocked(&self) -> bool {
        self.doubts.iter().any(|extra| !extra.is_readable)
            || self.repeats_ids
            || !self.points.is_empty()
    }
}
