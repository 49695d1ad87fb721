//! The customers' demand. Each reader makes an [`Offer`] of the columns that may hold it, and one is
//! chosen once all files are read, since a column that one file lacks may be in another.

mod cells;
mod columns;
pub mod names;
mod whole;

use anyhow::{Result, bail};

use super::text::{excerpt, listed};
use super::{Input, Options};
pub use cells::{Cells, Repeats};
pub use columns::Columns;

/// What a file has under one name.
pub struct Offer {
    name: String,
    /// The flag and the path, unless this is the main input.
    file: Option<String>,
    content: Content,
}

enum Content {
    /// A weight for each customer, and a doubt about how they were read.
    Weights(Vec<f64>, Option<String>),
    /// The column cannot be used, for this cause.
    Unusable(String),
    /// The file has no such column, as this message says.
    Absent(String),
}

impl Offer {
    fn new(name: &str, content: Content) -> Self {
        Self { name: name.into(), file: None, content }
    }

    pub fn absent(name: &str, message: String) -> Self {
        Self::new(name, Content::Absent(message))
    }

    /// The same offer, as that of a `file` beside the main input.
    pub fn in_file(self, file: &str) -> Self {
        Self { file: Some(file.into()), ..self }
    }

    fn about(&self, message: &str) -> String {
        self.file.as_ref().map_or(message.into(), |file| format!("{file}: {message}"))
    }

    fn is_usable(&self) -> bool {
        matches!(self.content, Content::Weights(..))
    }

    fn fault(&self) -> Option<String> {
        match &self.content {
            Content::Unusable(cause) | Content::Absent(cause) => Some(self.about(cause)),
            Content::Weights(..) => None,
        }
    }

    fn is_absent(&self) -> bool {
        matches!(self.content, Content::Absent(_))
    }

    /// The warning for a column that is passed over.
    fn ignored(&self) -> Option<String> {
        let fault = self.fault().filter(|_| !self.is_absent())?;
        Some(format!("{fault}; so {} is not used for weights", excerpt(&self.name)))
    }
}

/// Gives `input` the first of its offers that is usable. Without one, `--weight-column` fails.
pub fn choose(input: &mut Input, options: &Options) -> Result<()> {
    let mut offers = std::mem::take(&mut input.offers);
    // The file of `--customers` comes first.
    offers.sort_by_key(|offer| offer.file.is_none());
    let is_named = names::given(options).is_some();
    let first = offers.iter().position(Offer::is_usable);
    if is_named && first.is_none() {
        bail!(refusal(&offers));
    }
    let rest = offers.split_off(first.unwrap_or(offers.len()));
    input.warnings.extend(offers.iter().filter_map(Offer::ignored));
    let mut usable = rest.into_iter().filter(Offer::is_usable);
    let Some(chosen) = usable.next() else { return Ok(()) };
    let others: Vec<_> =
        usable.map(|other| other.name).filter(|other| *other != chosen.name).collect();
    if !is_named && !others.is_empty() {
        input.warnings.push(format!(
            "the weights are taken from {} and not from {}; choose with --weight-column",
            excerpt(&chosen.name),
            listed(others)
        ));
    }
    accept(chosen, input, is_named);
    Ok(())
}

fn refusal(offers: &[Offer]) -> String {
    match offers.iter().find(|offer| !offer.is_absent()).and_then(Offer::fault) {
        Some(fault) => fault,
        None if offers.is_empty() => "--weight-column: the input has no such column".into(),
        None => offers.iter().filter_map(Offer::fault).collect::<Vec<_>>().join("; and "),
    }
}

fn accept(offer: Offer, input: &mut Input, is_named: bool) {
    let file = if offer.file.is_some() { " of --customers" } else { "" };
    input.layout += &format!(", weighted by {}{file}", excerpt(&offer.name));
    if let Content::Weights(_, Some(doubt)) = &offer.content {
        input.warnings.push(offer.about(doubt));
    }
    if let Content::Weights(weights, _) = offer.content {
        input.demand = weights;
    }
    // A flag is recorded as it was given.
    input.reading.weight_column = (!is_named).then_some(offer.name);
}
