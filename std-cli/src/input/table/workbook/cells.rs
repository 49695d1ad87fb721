//! A sheet's cells as text.

use anyhow::{Result, bail};
use calamine::{DataRef, XlsxCellFormulaMetadataRecord as Cell};

use super::formulas::{self, Formulas};
use crate::input::ambiguity::Ambiguity;
use crate::input::table::numbers::times::DAYS_SUFFIX;
use crate::input::table::numbers::{has_decimal_comma, may_group_with_point};
use crate::input::text::excerpt;
use crate::input::{Decimal, Options};

/// Spells the cells of one sheet.
pub struct Speller {
    pub formulas: Option<Formulas>,
    /// The address of the first formula with no saved value.
    pub unsaved: Option<String>,
    pub as_given: bool,
    decimal: Option<Decimal>,
    /// The first text cell such as `1.234`, and the first such as `12,5`.
    marks: [Option<String>; 2],
    /// Whether a text cell such as `12.5` has shown that points are decimal marks.
    has_decimal_point: bool,
}

impl Speller {
    pub fn new(options: &Options) -> Self {
        let (as_given, decimal) = (options.as_given, options.decimal);
        Self {
            formulas: None,
            unsaved: None,
            as_given,
            decimal,
            marks: [None, None],
            has_decimal_point: false,
        }
    }

    /// A warning if all text with a point could as well be thousands.
    pub fn doubt(&self) -> Option<String> {
        let first = self.marks[0].as_ref().filter(|_| !self.has_decimal_point)?;
        Some(format!(
            "the text {first} is read as a fraction; if it is thousands, give --decimal comma"
        ))
    }

    pub fn spell(&mut self, cell: &Cell<'_>) -> Result<String> {
        let formulas = self.formulas.as_mut().filter(|_| cell.formula.is_some());
        if formulas.is_some_and(|formulas| formulas.is_unsaved(&cell.value)) {
            self.unsaved.get_or_insert_with(|| address(cell));
            if !self.as_given {
                return Ok(formulas::notice(&address(cell)));
            }
        }
        Ok(match &cell.value {
            DataRef::Empty => String::new(),
            DataRef::Int(number) => number.to_string(),
            DataRef::Float(number) => number.to_string(),
            DataRef::Bool(truth) => truth.to_string(),
            DataRef::SharedString(text) => self.text(text, cell)?,
            DataRef::String(text) => self.text(text, cell)?,
            DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text.clone(),
            // Excel stores a time in days, so its number is not the minutes that the sheet shows.
            DataRef::DateTime(time) => format!("{}{DAYS_SUFFIX}", time.as_f64()),
            DataRef::Error(error) => error.to_string(),
        })
    }

    /// Once spelled, the text `1.234` cannot be told from the stored number, so this decides
    /// whether its point groups thousands.
    fn text(&mut self, text: &str, cell: &Cell<'_>) -> Result<String> {
        let kinds = [may_group_with_point(text.trim()), has_decimal_comma(text.trim())];
        match self.decimal {
            _ if self.as_given => {}
            Some(Decimal::Comma) if kinds[0] => return Ok(text.replace('.', "")),
            Some(_) => {}
            None => {
                self.has_decimal_point |=
                    !kinds[0] && text.contains('.') && text.trim().parse::<f64>().is_ok();
                for (first, _) in self.marks.iter_mut().zip(kinds).filter(|(_, is)| *is) {
                    first.get_or_insert_with(|| format!("{} in {}", excerpt(text), address(cell)));
                }
                if let [Some(point), Some(comma)] = &self.marks {
                    let cause =
                        format!("the text {comma} has a decimal comma, but {point} a point");
                    bail!(
                        Ambiguity::new(cause)
                            .or("if the point groups thousands", ["--decimal", "comma"])
                            .or("if only points are decimal marks", ["--decimal", "point"])
                    );
                }
            }
        }
        Ok(text.into())
    }
}

/// Such as `AB12`.
fn address(cell: &Cell<'_>) -> String {
    let (row, column) = cell.pos;
    let columns = std::iter::successors(Some(column), |column| (column / 26).checked_sub(1));
    let letters: Vec<_> = columns.map(|column| char::from(b'A' + (column % 26) as u8)).collect();
    format!("{}{}", letters.iter().rev().collect::<String>(), u64::from(row) + 1)
}
