//! The distances and the IDs of a matrix, and leaving out its totals.

use std::ops::Range;

use anyhow::{Context, Result, bail, ensure};
use indexmap::IndexSet;

use super::extras::{Extra, Kind};
use super::shape::Shape;
use super::totals::{Lines, Name};
use super::weights::Weights;
use crate::input::grid::Grid;
use crate::input::table::Table;
use crate::input::table::names::{self, Series};
use crate::input::table::numbers::{Numbers, Written};
use crate::input::text::{excerpt, listed};
use crate::input::{Ids, Options};

/// How many rows at each end of a matrix may hold something else than distances.
const EDGE: usize = 4;

pub struct Body {
    pub grid: Grid,
    pub rows: Axis,
    pub columns: Axis,
    /// The IDs of the rows that were left out, besides those that `--skip-row` names.
    pub dropped_rows: Vec<(String, Kind)>,
    pub warnings: Vec<String>,
    pub written: Written,
}

/// The IDs of the rows or of the columns. Each is made unique.
#[derive(Default)]
pub struct Axis {
    /// Empty if the file has none.
    names: IndexSet<String>,
    len: usize,
    /// The IDs that were made up for repeated and absent ones.
    invented: Vec<String>,
}

impl Axis {
    /// Adds the next ID. One that is absent or repeated gets the `noun` and `number` of its line.
    fn push(&mut self, id: &str, noun: &str, number: usize) {
        self.len += 1;
        if id.is_empty() || !self.names.insert(id.into()) {
            let mut name = format!("{id} ({noun} {number})").trim_start().to_owned();
            while !self.names.insert(name.clone()) {
                name.push('+');
            }
            self.invented.push(name);
        }
    }

    fn name(&self, index: usize) -> String {
        self.names.get_index(index).cloned().unwrap_or_else(|| (index + 1).to_string())
    }

    fn keep(&mut self, kept: &[usize]) {
        if !self.names.is_empty() || kept.last() != Some(&(kept.len() - 1)) {
            self.names = kept.iter().map(|&index| self.name(index)).collect();
            self.invented.retain(|name| self.names.contains(name));
        }
        self.len = kept.len();
    }

    /// The lines at both ends, and all of a short axis.
    fn ends(&self) -> impl Iterator<Item = usize> {
        (0..self.len).filter(|&line| line < EDGE || line + EDGE >= self.len)
    }

    /// What the name of each line says about its being a total.
    fn namer(&self) -> impl Fn(usize) -> Name {
        let series = Series::among(self.names.iter().take(50).map(String::as_str));
        move |line| match self.names.get_index(line) {
            Some(name) if names::is_total(name) => Name::Total,
            Some(name) if !series.has(name) => Name::Odd,
            _ => Name::Plain,
        }
    }

    /// The lines that are not named as totals.
    fn places(&self) -> Vec<usize> {
        let totals: Vec<_> =
            self.ends().filter(|&line| names::is_total(&self.name(line))).collect();
        (0..self.len).filter(|line| !totals.contains(line)).collect()
    }

    pub fn warning(&self, noun: &str) -> Option<String> {
        (!self.invented.is_empty()).then(|| {
            format!(
                "some {noun} have no ID or a repeated one, and are read as places of their own: {}",
                listed(&self.invented)
            )
        })
    }

    pub fn into_ids(self) -> Ids {
        if self.names.is_empty() { Ids::Numbered(self.len) } else { Ids::Named(self.names) }
    }
}

impl Body {
    pub fn read(
        table: &mut Table<'_>,
        shape: &Shape,
        weights: &mut Weights,
        options: &Options,
    ) -> Result<Self> {
        let mut columns = Axis { len: shape.columns.len(), ..Axis::default() };
        if shape.labels.has_header() {
            let header = table.header()?;
            columns.len = 0;
            for &at in &shape.columns {
                columns.push(header.names.get(at).map_or("", String::as_str), "column", at + 1);
            }
        }
        let (mut rows, mut grid) = (Axis::default(), Grid::default());
        let mut numbers = Numbers::new(table, &shape.columns, options);
        let nouns = if options.transpose { ["site", "customer"] } else { ["customer", "site"] };
        let (mut skipped, mut dropped_rows) = (Vec::new(), Vec::new());
        table.each(table.width, |row| {
            let index = rows.len;
            match shape.ids {
                Some(column) => rows.push(row.cell(column), "row", index + 1),
                None => rows.len += 1,
            }
            grid.grow(rows.len, columns.len)?;
            let id = rows.name(index);
            let is_skipped = options.skip_row.contains(&id);
            if weights.take(&id, row, options) || is_skipped {
                dropped_rows.extend((!is_skipped).then(|| (id.clone(), Kind::Quantity)));
                skipped.push(id);
                return Ok(());
            }
            for (at, length) in grid.row(index).iter_mut().enumerate() {
                let cell = row.cell(shape.columns[at]);
                let read = numbers.distance(cell);
                let is_own = || !options.as_given && id == columns.name(at) && is_dash(cell);
                *length = match read {
                    Ok(f64::INFINITY) if is_blank(cell) => f64::NAN,
                    Err(_) if is_own() => f64::NAN,
                    _ => read.with_context(|| {
                        let column = excerpt(&columns.name(at));
                        format!("{} {}, {} {column}", nouns[0], excerpt(&id), nouns[1])
                    })?,
                };
            }
            Ok(())
        })?;
        let written = numbers.finish()?;
        let mut body = Self { grid, rows, columns, dropped_rows, warnings: Vec::new(), written };
        if let Some(id) = options.skip_row.iter().find(|id| !skipped.contains(id)) {
            bail!("--skip-row: no row has the ID {}", excerpt(id));
        }
        if !skipped.is_empty() {
            let is_kept = |&row: &usize| !skipped.contains(&body.rows.name(row));
            body.keep_rows(&(0..body.rows.len).filter(is_kept).collect::<Vec<_>>())?;
        }
        Ok(body)
    }

    fn keep_rows(&mut self, kept: &[usize]) -> Result<()> {
        ensure!(!kept.is_empty(), "no row is left for the distances");
        if kept.len() < self.rows.len {
            let size = (kept.len(), self.columns.len);
            self.grid = Grid::from_fn(size, |row, at| self.grid.cell(kept[row], at))?;
            self.rows.keep(kept);
        }
        Ok(())
    }

    /// Leaves out the rows of quantities, and the rows and columns whose values are totals.
    /// `shape` learns of them, and of the rows that only their names make totals.
    pub fn drop_extras(&mut self, shape: &mut Shape, options: &Options) -> Result<()> {
        if !options.as_given {
            self.drop_quantities()?;
            while self.drop_total_columns(shape)? | self.drop_total_rows()? {}
        }
        let names = self.rows.names.iter();
        let is_suspect = |id: &&String| id.ends_with("otal") || id.ends_with("OTAL");
        let ends = self.rows.ends().filter_map(|row| self.rows.names.get_index(row));
        let totals = names.filter(is_suspect).chain(ends).filter(|id| names::is_total(id));
        shape.doubtful_rows = totals.cloned().collect::<IndexSet<_>>().into_iter().collect();
        Ok(())
    }

    fn drop_quantities(&mut self) -> Result<()> {
        let series = Series::among(self.rows.names.iter().take(50).map(String::as_str));
        let is_quantity = |&row: &usize| {
            let id = self.rows.name(row);
            names::is_quantity(&id) && !series.has(&id)
        };
        let dropped: Vec<_> = self.rows.ends().filter(is_quantity).collect();
        if dropped.is_empty() || dropped.len() == self.rows.len {
            return Ok(());
        }
        self.dropped_rows.extend(dropped.iter().map(|&row| (self.rows.name(row), Kind::Quantity)));
        self.keep_rows(&(0..self.rows.len).filter(|row| !dropped.contains(row)).collect::<Vec<_>>())
    }

    fn drop_total_rows(&mut self) -> Result<bool> {
        let kept = without_totals(&self.rows, &self.columns, &|row, at| self.grid.cell(row, at));
        let totals: Vec<_> = (0..kept.start).chain(kept.end..self.rows.len).collect();
        for &row in &totals {
            self.warnings.extend(unnamed_total("row", &self.rows.name(row)));
            self.dropped_rows.push((self.rows.name(row), Kind::Total));
        }
        self.keep_rows(&kept.collect::<Vec<_>>())?;
        Ok(!totals.is_empty())
    }

    fn drop_total_columns(&mut self, shape: &mut Shape) -> Result<bool> {
        let kept = without_totals(&self.columns, &self.rows, &|at, row| self.grid.cell(row, at));
        if kept.len() == self.columns.len {
            return Ok(false);
        }
        for index in (0..kept.start).chain(kept.end..self.columns.len) {
            let at = shape.columns[index];
            self.warnings.extend(unnamed_total("column", &self.columns.name(index)));
            shape.doubts.retain(|extra| extra.at != at);
            shape.dropped.push(Extra { at, kind: Kind::Total, is_sure: true, is_readable: true });
        }
        let size = (self.rows.len, kept.len());
        self.grid = Grid::from_fn(size, |row, at| self.grid.cell(row, kept.start + at))?;
        shape.columns = shape.columns[kept.clone()].into();
        // Columns without IDs are numbered without the skipped ones.
        if self.columns.names.is_empty() {
            self.columns.len = kept.len();
        } else {
            self.columns.keep(&kept.collect::<Vec<_>>());
        }
        Ok(true)
    }
}

fn without_totals(lines: &Axis, across: &Axis, cell: &dyn Fn(usize, usize) -> f64) -> Range<usize> {
    let positions = across.places();
    if positions.is_empty() {
        return 0..lines.len;
    }
    Lines { count: lines.len, positions: &positions, cell, name: &lines.namer() }.without_totals()
}

fn unnamed_total(noun: &str, id: &str) -> Option<String> {
    (!names::is_total(id)).then(|| {
        format!(
            "the {noun} {} is left out, since it is the sum, the mean or an extreme of the others; \
             if it is a place, give --as-given",
            excerpt(id)
        )
    })
}

/// Whether a cell without a distance only says that none is known, as `NA` does and `inf` does not.
fn is_blank(cell: &str) -> bool {
    !cell.contains(|letter: char| letter.is_ascii_digit() || matches!(letter, 'i' | 'I'))
}

/// Whether this is what people write from a place to itself.
fn is_dash(cell: &str) -> bool {
    matches!(cell, "-" | "--" | "–" | "—" | "x" | "X")
}
