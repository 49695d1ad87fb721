//! The columns of one table that may hold the demand, while its rows are read.

use super::cells::{Cells, Repeats};
use super::{Content, Offer, names};
use crate::input::table::columns::Header;
use crate::input::table::numbers::Numbers;
use crate::input::table::{Row, Table};
use crate::input::{Ids, Options};

#[derive(Default)]
pub struct Columns {
    found: Vec<(usize, Cells)>,
    /// The names that give no column to read.
    faults: Vec<Offer>,
    is_named: bool,
}

impl Columns {
    /// The columns with the `wanted` names. Where their own cells do not show the decimal mark,
    /// those of the `numeric` columns do.
    pub fn find(
        table: &Table<'_>,
        header: &Header,
        wanted: &[&str],
        numeric: &[usize],
        options: &Options,
    ) -> Self {
        let mut columns = Self { is_named: names::given(options).is_some(), ..Self::default() };
        for &name in wanted {
            let is_absent = names::columns_named(header, Some(name)).is_empty();
            match header.choose("--weight-column", &[name.into()], Vec::new()) {
                Ok(at) => {
                    let mut numbers = Numbers::new(table, &[at], options);
                    let others = table.sample.iter().flat_map(|row| cells(row, numeric));
                    others.for_each(|cell| numbers.learn_from(cell));
                    let cells = Cells::new(&header.argument(at), table.origin, numbers, options);
                    columns.found.push((at, cells));
                }
                Err(cause) if is_absent => {
                    columns.faults.push(Offer::absent(name, cause.to_string()))
                }
                Err(cause) => columns.refuse(name, cause.to_string()),
            }
        }
        columns
    }

    fn refuse(&mut self, name: &str, cause: String) {
        self.faults.push(Offer::new(name, Content::Unusable(cause)));
    }

    pub fn len(&self) -> usize {
        self.found.len()
    }

    pub fn has(&self, column: usize) -> bool {
        self.found.iter().any(|(at, _)| *at == column)
    }

    /// Gives up the columns that hold something else. That is a fault only if the flag names one.
    pub fn leave_out(&mut self, is_taken: impl Fn(usize) -> bool) {
        let taken: Vec<_> = self.found.extract_if(.., |(at, _)| is_taken(*at)).collect();
        if let (Some((_, cells)), true) = (taken.first(), self.is_named) {
            let cause = format!("--weight-column: {} is read as something else", cells.quoted());
            self.refuse(cells.name(), cause);
        }
    }

    pub fn push(&mut self, row: &Row) {
        self.found.iter_mut().for_each(|(at, cells)| cells.push(row.cell(*at), row.number));
    }

    /// Whether `row` has the same cells as the one that was pushed at `index`.
    pub fn repeats(&self, index: usize, row: &Row) -> bool {
        self.found.iter().all(|(at, cells)| cells.get(index) == Some(row.cell(*at)))
    }

    /// `owners` has the customer of each row that was pushed, or `None` if the row is left out.
    pub fn offers(self, owners: &[Option<usize>], customers: &Ids, repeats: Repeats) -> Vec<Offer> {
        let read = self.found.into_iter().map(|(_, cells)| cells.offer(owners, customers, repeats));
        read.chain(self.faults).collect()
    }
}

fn cells<'a>(row: &'a Row, columns: &'a [usize]) -> impl Iterator<Item = &'a str> {
    columns.iter().map(|&at| row.cell(at))
}
