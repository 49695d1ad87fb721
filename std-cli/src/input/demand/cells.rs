//! Turning the cells of one column or row into a weight for each customer.
//!
//! They stay text until the customers are known, so a row that is left out may hold anything.

use anyhow::{Context, Result, anyhow, ensure};
use csv::StringRecord;

use super::{Content, Offer};
use crate::input::table::Origin;
use crate::input::table::numbers::{Numbers, may_group_with_point};
use crate::input::text::{counted, excerpt, listed};
use crate::input::{Ids, Options};

/// What several rows of one customer mean.
#[derive(Clone, Copy, PartialEq)]
pub enum Repeats {
    /// Each states the customer's weight.
    Agree,
    /// They are places that are read as one customer.
    Add,
}

pub struct Cells {
    name: String,
    origin: Origin,
    numbers: Numbers,
    /// Whether `--decimal` is given.
    is_mark_given: bool,
    cells: StringRecord,
    /// The line, row or feature of each cell.
    lines: Vec<usize>,
}

impl Cells {
    pub fn new(name: &str, origin: Origin, numbers: Numbers, options: &Options) -> Self {
        let (cells, lines) = (StringRecord::new(), Vec::new());
        let is_mark_given = options.decimal.is_some();
        Self { name: name.into(), origin, numbers, is_mark_given, cells, lines }
    }

    pub(super) fn name(&self) -> &str {
        &self.name
    }

    pub(super) fn quoted(&self) -> String {
        excerpt(&self.name)
    }

    pub(super) fn get(&self, index: usize) -> Option<&str> {
        self.cells.get(index)
    }

    pub fn push(&mut self, cell: &str, line: usize) {
        self.cells.push_field(cell);
        self.lines.push(line);
    }

    /// `owners` has the customer of each cell, or `None` if the cell is left out.
    pub fn offer(self, owners: &[Option<usize>], customers: &Ids, repeats: Repeats) -> Offer {
        let name = self.name.clone();
        let content = self.read(owners, customers, repeats);
        Offer::new(&name, content.unwrap_or_else(|cause| Content::Unusable(format!("{cause:#}"))))
    }

    fn read(mut self, owners: &[Option<usize>], ids: &Ids, repeats: Repeats) -> Result<Content> {
        let (name, mut weights) = (self.quoted(), vec![None; ids.len()]);
        let mut fractions = Vec::new();
        for ((cell, &line), &owner) in self.cells.iter().zip(&self.lines).zip(owners) {
            let Some(customer) = owner.filter(|&customer| customer < ids.len()) else { continue };
            let add = |weight: f64| {
                fractions.extend((weight.fract() != 0.0).then_some(cell));
                merge(&mut weights[customer], weight, repeats)
            };
            let place = || format!("{name} of customer {}", excerpt(&ids.name(customer)));
            let added = weight(cell, &mut self.numbers).and_then(add).with_context(place);
            added.map_err(|cause| self.origin.error(line, cause))?;
        }
        let is_sure = self.is_mark_given || matches!(self.origin, Origin::Features { .. });
        let doubt = doubt(&fractions, &name).filter(|_| !is_sure);
        self.numbers.finish().with_context(|| name.clone())?;
        Ok(Content::Weights(complete(&weights, ids, &name)?, doubt))
    }
}

fn weight(cell: &str, numbers: &mut Numbers) -> Result<f64> {
    ensure!(!cell.is_empty(), "the weight is blank; write 0 for no demand");
    let weight = numbers.number(cell)?;
    ensure!(weight >= 0.0, "the weight {} is negative", excerpt(cell));
    Ok(weight)
}

fn merge(known: &mut Option<f64>, weight: f64, repeats: Repeats) -> Result<()> {
    let merged = match (*known, repeats) {
        (None, _) => weight,
        (Some(earlier), Repeats::Add) => earlier + weight,
        (Some(earlier), Repeats::Agree) => {
            ensure!(earlier == weight, "the weight is {weight}, but an earlier row has {earlier}");
            weight
        }
    };
    ensure!(merged.is_finite(), "the weights are too large to add");
    *known = Some(merged);
    Ok(())
}

/// The weights, if every customer has one and not all are 0.
fn complete(weights: &[Option<f64>], customers: &Ids, name: &str) -> Result<Vec<f64>> {
    let all: Vec<_> = weights.iter().copied().collect::<Option<_>>().ok_or_else(|| {
        let lacking = || (0..weights.len()).filter(|&customer| weights[customer].is_none());
        let ids = listed(lacking().map(|customer| customers.name(customer)));
        anyhow!("{name} has no weight for {}: {ids}", counted(lacking().count(), "customer"))
    })?;
    ensure!(all.iter().any(|&weight| weight > 0.0), "every weight under {name} is 0");
    Ok(all)
}

/// A warning if all the cells that were read as `fractions` could be thousands, as `1.234` could.
/// Populations are often pasted in from a source with another decimal mark.
fn doubt(fractions: &[&str], name: &str) -> Option<String> {
    let may_group = |cell: &&str| may_group_with_point(&cell.replace(',', "."));
    let first = fractions.first().filter(|_| fractions.iter().all(may_group))?;
    Some(format!(
        "{} under {name} is read as a fraction; if it is thousands, remove the separators",
        excerpt(first)
    ))
}
