//! The assignments as CSV, one customer a row.

use alphacenter_core::Radius;
use anyhow::Result;
use csv::{QuoteStyle, WriterBuilder};

use super::PlanView;

impl PlanView<'_> {
    /// Each customer's sites and distances as a CSV file for a spreadsheet.
    pub fn csv(&self) -> Result<Vec<u8>> {
        let (input, alpha) = (self.input, self.outcome.alpha);
        let mut table =
            WriterBuilder::new().quote_style(QuoteStyle::NonNumeric).from_writer(vec![]);
        let ranks =
            (1..=alpha).flat_map(|rank| [format!("site_{rank}"), format!("distance_{rank}")]);
        table
            .write_record(["customer".into(), "alpha_distance".into()].into_iter().chain(ranks))?;
        let length = |radius| input.resolution.length(radius).to_string();
        for (customer, route) in self.coverage.customers() {
            let name = as_text(input.customers.name(customer.index()));
            let mut row = vec![name, route.total.map(length).unwrap_or_default()];
            for (site, distance) in &route.sites {
                row.push(as_text(input.sites.name(site.index())));
                row.push(length(Radius(distance.0.into())));
            }
            row.resize(2 + 2 * alpha, String::new());
            table.write_record(row)?;
        }
        let bytes = table.into_inner()?;
        // Excel reads UTF-8 only after a byte-order mark.
        Ok(if bytes.is_ascii() { bytes } else { ["\u{feff}".as_bytes(), &bytes].concat() })
    }
}

/// An apostrophe keeps a spreadsheet from taking an ID for a formula.
fn as_text(id: String) -> String {
    let is_formula = id.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    if is_formula || id.starts_with(char::is_control) { format!("'{id}") } else { id }
}
