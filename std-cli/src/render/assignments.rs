//! The assignments as CSV, one customer a row.

use alphacenter_core::{Customer, Radius};
use anyhow::Result;
use csv::{QuoteStyle, WriterBuilder};

use super::PlanView;
use crate::analysis::coverage::Route;

impl PlanView<'_> {
    /// Each customer's sites and distances as a CSV file for a spreadsheet.
    pub fn csv(&self) -> Result<Vec<u8>> {
        let mut table =
            WriterBuilder::new().quote_style(QuoteStyle::NonNumeric).from_writer(vec![]);
        self.rows(as_text).try_for_each(|row| table.write_record(row))?;
        let bytes = table.into_inner()?;
        // Excel reads UTF-8 only after a byte-order mark.
        Ok(if bytes.is_ascii() { bytes } else { ["\u{feff}".as_bytes(), &bytes].concat() })
    }

    /// The header and the rows of [`Self::csv`], with the IDs as they are.
    #[doc(hidden)]
    pub fn assignments(&self) -> impl Iterator<Item = Vec<String>> {
        self.rows(|id| id)
    }

    fn rows(&self, write_id: fn(String) -> String) -> impl Iterator<Item = Vec<String>> {
        let rows =
            self.coverage.customers().map(move |(who, route)| row(self, who, route, write_id));
        [header(self)].into_iter().chain(rows)
    }
}

fn header(view: &PlanView<'_>) -> Vec<String> {
    let mut header = vec!["customer".into(), "alpha_distance".into()];
    for rank in 1..=view.outcome.alpha {
        header.extend([format!("site_{rank}"), format!("distance_{rank}")]);
    }
    header.extend(view.weights.is_demand.then(|| "demand".into()));
    header.extend(has_status(view).then(|| "status".into()));
    header
}

fn row(
    view: &PlanView<'_>,
    customer: Customer,
    route: &Route,
    write_id: fn(String) -> String,
) -> Vec<String> {
    let total = view.total(customer, route).map(|total| total.to_string());
    let mut row =
        vec![write_id(view.input.customers.name(customer.index())), total.unwrap_or_default()];
    for &(site, distance) in &route.sites {
        row.push(write_id(view.input.sites.name(site.index())));
        row.push(view.length(customer, &[site], Radius(distance.0.into())).to_string());
    }
    row.resize(2 + 2 * view.outcome.alpha, String::new());
    row.extend(view.weights.is_demand.then(|| view.weights.of(customer).to_string()));
    row.extend(has_status(view).then(|| view.service(route).name().into()));
    row
}

/// The columns follow from what was asked, and not from the answer.
fn has_status(view: &PlanView<'_>) -> bool {
    view.outcome.best_effort || !view.outcome.ignore.is_empty() || view.outcome.serve.is_some()
}

/// An apostrophe keeps a spreadsheet from taking an ID for a formula.
fn as_text(id: String) -> String {
    let is_formula = id.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    if is_formula || id.starts_with(char::is_control) { format!("'{id}") } else { id }
}
