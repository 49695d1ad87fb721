//! What the first rows of a table show about each of its columns.

use std::collections::HashMap;

use super::numbers::{Numbers, is_number, means_no_route};
use super::{Row, Table, names};
use crate::input::Options;

/// Of a wide table, this many columns at each side are profiled. Those between are distances.
const SIDE: usize = 24;

pub struct Profile<'a> {
    pub columns: Vec<Column<'a>>,
    pub rows: usize,
}

pub struct Column<'a> {
    /// Its position in the table.
    pub at: usize,
    /// Empty without a header.
    pub name: &'a str,
    /// Its distinct cells, each with its code.
    pub distinct: HashMap<&'a str, usize>,
    /// The code of each row's cell.
    pub codes: Vec<usize>,
    /// The cells that are numbers, in their order.
    pub values: Vec<f64>,
    texts: usize,
}

impl<'a> Profile<'a> {
    pub fn new(table: &'a Table<'_>, has_header: bool, options: &Options) -> Self {
        let mut rows: Vec<_> = table.held().skip(has_header.into()).collect();
        if rows.last().is_some_and(|row| row.cells().take(2).any(names::is_total)) {
            rows.pop();
        }
        let width = table.width;
        let column = |at| {
            let name = if has_header { table.sample[0].cell(at) } else { "" };
            Column::new(at, name, &rows, Numbers::new(table, &[at], options))
        };
        let sides = (0..width).filter(|&at| at < SIDE || at + SIDE >= width);
        Self { columns: sides.map(column).collect(), rows: rows.len() }
    }

    pub fn column(&self, at: usize) -> Option<&Column<'a>> {
        self.columns.iter().find(|column| column.at == at)
    }
}

impl<'a> Column<'a> {
    fn new(at: usize, name: &'a str, rows: &[&'a Row], mut numbers: Numbers) -> Self {
        let (mut distinct, mut codes, mut values) = (HashMap::new(), Vec::new(), Vec::new());
        let mut texts = 0;
        for cell in rows.iter().map(|row| row.cell(at)) {
            let next = distinct.len();
            codes.push(*distinct.entry(cell).or_insert(next));
            match value(cell, &mut numbers) {
                Some(value) if value.is_finite() => values.push(value),
                Some(_) => {}
                None => texts += 1,
            }
        }
        Self { at, name, distinct, codes, values, texts }
    }

    pub fn is_text(&self) -> bool {
        self.texts > self.values.len()
    }

    pub fn is_numeric(&self) -> bool {
        !self.is_text() && !self.values.is_empty()
    }

    /// Whether every cell is a whole number.
    pub fn is_whole(&self) -> bool {
        self.values.len() == self.codes.len() && self.fractions() == 0
    }

    pub fn fractions(&self) -> usize {
        self.values.iter().filter(|value| value.fract() != 0.0).count()
    }

    pub fn is_unique(&self) -> bool {
        self.distinct.len() == self.codes.len()
    }

    /// Whether each row has the whole number after that of the row above.
    pub fn counts(&self) -> bool {
        self.is_whole() && self.values.windows(2).all(|pair| pair[1] - pair[0] == 1.0)
    }

    pub fn rises(&self) -> bool {
        self.is_whole() && self.values.is_sorted_by(|above, below| above < below)
    }

    /// Whether the numbers only fall and then only rise, as distances along a line do.
    pub fn is_v_shaped(&self) -> bool {
        let steps = self.values.windows(2).map(|pair| pair[1] - pair[0]);
        steps.skip_while(|&step| step <= 0.0).all(|step| step >= 0.0)
    }

    /// The least and the greatest number.
    pub fn range(&self) -> (f64, f64) {
        let widen = |(low, high): (f64, f64), &value: &f64| (low.min(value), high.max(value));
        self.values.iter().fold((f64::INFINITY, f64::NEG_INFINITY), widen)
    }

    /// The distinct numbers in rising order, without the greatest, which may stand for no route.
    pub fn usual_values(&self) -> Vec<f64> {
        let mut values = self.values.clone();
        values.sort_by(f64::total_cmp);
        values.dedup();
        if values.len() > 1 {
            values.pop();
        }
        values
    }

    /// Whether rows with the same cell in `key` have the same cell here, and enough rows show it.
    pub fn follows(&self, key: &Column<'_>) -> bool {
        let mut first = vec![None; key.distinct.len()];
        let mut codes = key.codes.iter().zip(&self.codes);
        key.distinct.len() + 1 < key.codes.len()
            && codes.all(|(&key, &code)| *first[key].get_or_insert(code) == code)
    }
}

/// A cell's number, which is infinite for no route, or `None` for text.
fn value(cell: &str, numbers: &mut Numbers) -> Option<f64> {
    if means_no_route(cell) || matches!(cell, "-" | "–" | "—") {
        return Some(f64::INFINITY);
    }
    let may_be_time = cell.contains(':') && cell.starts_with(|first: char| first.is_ascii_digit());
    if !(is_number(cell) || may_be_time) {
        return None;
    }
    numbers.distance(cell).or_else(|_| numbers.number(cell)).ok()
}
