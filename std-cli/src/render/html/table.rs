//! Tables that fit a phone.

use maud::{Markup, html};

/// A longer table scrolls down within its box.
const MAX_UNSCROLLED: usize = 30;

pub struct Column {
    title: String,
    is_number: bool,
}

impl Column {
    pub fn text(title: impl Into<String>) -> Self {
        Self { title: title.into(), is_number: false }
    }

    pub fn number(title: impl Into<String>) -> Self {
        Self { title: title.into(), is_number: true }
    }
}

/// The first cell of a row names it. If there is text in another, or more than five columns, a
/// narrow screen shows each row as a block, in which the cells carry their titles.
pub fn table(columns: &[Column], rows: &[Vec<impl maud::Render>]) -> Markup {
    let stacks = columns.len() > 5 || columns.iter().skip(1).any(|column| !column.is_number);
    let is_long = rows.len() > MAX_UNSCROLLED;
    html! {
        div.rows.long[is_long] tabindex=[is_long.then_some(0)] {
            table.stacks[stacks] {
                thead { tr { @for column in columns {
                    th.number[column.is_number] scope="col" { (column.title) }
                } } }
                tbody { @for row in rows {
                    tr { @for (cell, column) in row.iter().zip(columns) {
                        td.number[column.is_number] data-title=[stacks.then_some(&column.title)] { (cell) }
                    } }
                } }
            }
        }
    }
}
