//! The parts that every report is made of.

use std::path::Path;

use maud::{DOCTYPE, Markup, PreEscaped, Render, html};

use super::numbers::many;
use crate::input::Input;
use crate::render::escape::printable;

/// The browser may fetch nothing and run nothing.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'";

/// `title` is the decision, and `summary` stands right below it.
pub fn page(title: &str, summary: Markup, source: &Path, input: &Input, body: Markup) -> String {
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
                header { h1 { (title) } (summary) }
                main { (body) }
                footer {
                    (many(input.instance.customers(), "customer")) " and "
                    (many(input.instance.sites(), "candidate site")) " from " (file)
                    " · Made with alphacenter " (env!("CARGO_PKG_VERSION"))
                }
            }
        }
    };
    page.into_string()
}

/// A headline figure, with a line for each detail.
pub fn figure(label: &str, value: impl Render, details: &[String], is_main: bool) -> Markup {
    html! {
        div.figure.main[is_main] {
            span { (label) } strong { (value) } @for detail in details { span { (detail) } }
        }
    }
}

pub fn section(id: &str, title: &str, lead: &str, body: Markup) -> Markup {
    html! { section id=(id) { h2 { (title) } p.lead { (lead) } (body) } }
}

/// A legend, from the class of each swatch and its meaning.
pub fn legend(entries: &[(&str, &str)]) -> Markup {
    html! { ul.legend { @for (class, meaning) in entries { li { i class=(class) {} (meaning) } } } }
}
