//! The demand in a long table, which all rows of a customer repeat. Only `--weight-column` names
//! it, since a column `weight` or `demand` may as well be about the pair or the site.

use indexmap::IndexSet;

use super::columns::Columns;
use crate::input::demand::{self, Offer, Repeats, names};
use crate::input::table::columns::Header;
use crate::input::table::{Row, Table};
use crate::input::{Ids, Options};

pub struct Weights {
    column: demand::Columns,
    /// The customer of each row that `column` has.
    owners: Vec<usize>,
    /// Where `column` has each customer's first row.
    firsts: Vec<usize>,
}

impl Weights {
    pub fn new(table: &Table<'_>, header: &Header, used: Columns, options: &Options) -> Self {
        let name = names::given_for_table(options);
        let mut column =
            demand::Columns::find(table, header, name.as_slice(), &[used.distance], options);
        column.leave_out(|at| [used.customer, used.site, used.distance].contains(&at));
        Self { column, owners: Vec::new(), firsts: Vec::new() }
    }

    /// Keeps a customer's first row, and those that differ from it. Customers are numbered in the
    /// order of their first rows.
    pub fn take(&mut self, customer: usize, row: &Row) {
        match self.firsts.get(customer) {
            Some(&first) if self.column.repeats(first, row) => return,
            Some(_) => {}
            None => self.firsts.push(self.owners.len()),
        }
        self.column.push(row);
        self.owners.push(customer);
    }

    /// The offers for the `customers`, which mirroring may have changed from those that were `read`.
    pub fn offers(self, read: &IndexSet<String>, customers: &Ids) -> Vec<Offer> {
        let owners: Vec<_> = self.owners.iter().map(|&at| customers.index_of(&read[at])).collect();
        self.column.offers(&owners, customers, Repeats::Agree)
    }
}
