//! Filling out the short rows of a triangular matrix with empty cells.

use std::iter::repeat_n;

use anyhow::Result;

use super::columns::names_customers;
use super::numbers::is_number;
use super::{Row, Table};
use crate::input::check_pairs;

impl Table<'_> {
    /// If each row has one cell more, or one fewer, than the row above, gives all the same length.
    /// Returns whether any was short.
    pub fn fill_out_triangle(&mut self) -> Result<bool> {
        let rows = || self.sample.iter().skip(1);
        let steps = || rows().zip(rows().skip(1));
        let grows = steps().all(|(above, below)| below.end() == above.end() + 1);
        let shrinks =
            self.is_text() && steps().all(|(above, below)| below.len() + 1 == above.len());
        let rows_seen = self.sample.len();
        let top_fits = rows_seen > 2 && self.sample[0].end().abs_diff(self.sample[2].end()) == 2;
        if !((rows_seen > 3 || top_fits) && (grows || shrinks)) {
            return Ok(false);
        }
        // The last row of a lower triangle gives its width.
        let mut row = Row::default();
        while self.fetch(&mut row)? {
            check_pairs(self.ahead.len(), row.len())?;
            self.ahead.push_back(row.clone());
        }
        let (top, second) = (&self.sample[0], &self.sample[1]);
        let has_ids = !is_number(second.cell(0)) || top.cell(0).is_empty();
        let has_ids = has_ids || names_customers(top.cell(0));
        let lacks_corner = !is_number(top.cell(0)) && top.cell(0) == second.cell(0);
        let is_top_data = grows && top.end() + 1 == second.end();
        let used = self.held().map(Row::end).max().unwrap_or(0);
        let width = used.max(top.end() + usize::from(lacks_corner));
        check_pairs(self.held().count() - 1, width - 1)?;

        let is_text = self.is_text();
        let rows = self.sample.iter_mut().chain(&mut self.ahead).skip((!is_top_data).into());
        let mut was_short = false;
        for row in rows.filter(|row| is_text && row.len() < width) {
            row.fill_out(if grows { row.len() } else { has_ids.into() }, width);
            was_short = true;
        }
        if was_short || is_top_data {
            self.width = width;
        }
        Ok(was_short)
    }
}

impl Row {
    /// Inserts empty cells before column `at`, to make `width`.
    fn fill_out(&mut self, at: usize, width: usize) {
        let gap = repeat_n("", width - self.len());
        let cells = self.cells().take(at).chain(gap).chain(self.cells().skip(at)).collect();
        *self = Self { number: self.number, cells, margin: 0 };
    }
}
