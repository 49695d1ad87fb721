//! The parts that every report is made of.

use std::path::Path;

use maud::{DOCTYPE, Markup, PreEscaped, html};

use crate::input::{Input, Measure};
use crate::render::escape::printable;
use crate::render::tables::Table;
use crate::render::words::grouped;

/// The browser may fetch nothing and run nothing.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'";

pub fn page(title: &str, source: &Path, input: &Input, alpha: usize, body: Markup) -> String {
    let file = source.file_name().unwrap_or_default().to_string_lossy();
    let file = if file == "-" { "standard input".into() } else { printable(&file) };
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content=(POLICY);
                title { (title) " · " (file) }
                style { (PreEscaped(include_str!("style.css"))) }
            }
            body {
                header {
                    h1 { (title) }
                    p {
                        (file) " · " (many(input.instance.customers(), "customer"))
                        " · " (many(input.instance.sites(), "candidate site")) " · α\u{a0}=\u{a0}" (alpha)
                    }
                }
                main { (body) }
                footer { "Made with alphacenter " (env!("CARGO_PKG_VERSION")) }
            }
        }
    };
    page.into_string()
}

/// `1 site`, `1,200 sites`.
pub fn many(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count as u64), if count == 1 { "" } else { "s" })
}

/// What the distances are measured in, if the input says.
pub fn units(input: &Input) -> Option<String> {
    let globe = || (input.measure == Measure::GreatCircle).then(|| "metres".into());
    input.units.as_deref().map(printable).or_else(globe)
}

/// The title of an axis of distances.
pub fn in_units(title: &str, input: &Input) -> String {
    units(input).map_or(title.into(), |units| format!("{title} ({units})"))
}

/// A headline figure.
pub fn figure(label: &str, value: &str, detail: &str) -> Markup {
    html! { div.figure { span { (label) } strong { (value) } span { (detail) } } }
}

pub fn section(id: &str, title: &str, lead: &str, body: Markup) -> Markup {
    html! { section id=(id) { h2 { (title) } p.lead { (lead) } (body) } }
}

pub fn table(table: &Table) -> Markup {
    html! {
        div.scroll tabindex="0" {
            table {
                thead { tr { @for column in &table.columns {
                    th.number[column.is_number()] scope="col" { (column.title()) }
                } } }
                tbody { @for row in &table.rows {
                    tr { @for (cell, column) in row.iter().zip(&table.columns) {
                        td.number[column.is_number()] { (cell) }
                    } }
                } }
            }
        }
        @if let Some(note) = &table.note { p.note { (note) } }
    }
}

/// A legend, from the class of each swatch and its meaning.
pub fn legend(entries: &[(&str, &str)]) -> Markup {
    html! { ul.legend { @for (class, meaning) in entries { li { i class=(class) {} (meaning) } } } }
}
