//! Formulas with no saved value. Libraries write these, and only a spreadsheet computes them.

use std::io::{Cursor, Read};

use anyhow::{Result, ensure};
use calamine::{DataRef, Reader, Xlsx};
use zip::ZipArchive;

use super::Bytes;

const NOTICE: &str = "a formula with no saved value in ";

const ADVICE: &str = "open the workbook in a spreadsheet, recalculate it and save it";

/// How much of the workbook's settings is searched.
const MAX_SETTINGS_BYTES: u64 = 16 << 20;

/// The text of such a formula's cell, which is an error only where the cell is needed.
pub fn notice(address: &str) -> String {
    format!("{NOTICE}{address}")
}

pub fn is_notice(cell: &str) -> bool {
    cell.starts_with(NOTICE)
}

/// Fails if a cell that is needed holds such a formula.
pub fn check(cell: &str) -> Result<()> {
    ensure!(!is_notice(cell), "there is {cell}; {ADVICE}");
    Ok(())
}

/// The formulas of one sheet.
pub struct Formulas {
    workbook: Bytes,
    sheet: String,
    /// Found out at the first formula that may hold a placeholder.
    has_placeholders: Option<bool>,
}

impl Formulas {
    pub fn new(workbook: Bytes, sheet: String) -> Self {
        Self { workbook, sheet, has_placeholders: None }
    }

    /// Whether a formula with this stored `value` was never computed.
    pub fn is_unsaved(&mut self, value: &DataRef<'_>) -> bool {
        let find =
            || asks_to_recalculate(&self.workbook) && !has_result(&self.workbook, &self.sheet);
        *value == DataRef::Empty
            || (may_be_placeholder(value) && *self.has_placeholders.get_or_insert_with(find))
    }
}

/// XlsxWriter and its ports store 0 as every result, and ask the spreadsheet to recalculate.
fn may_be_placeholder(value: &DataRef<'_>) -> bool {
    match value {
        DataRef::Empty => true,
        DataRef::Float(number) => *number == 0.0,
        DataRef::DateTime(time) => time.as_f64() == 0.0,
        DataRef::String(text) => text.is_empty(),
        _ => false,
    }
}

fn asks_to_recalculate(workbook: &Bytes) -> bool {
    let settings = || {
        let (mut archive, mut xml) = (ZipArchive::new(Cursor::new(workbook)).ok()?, String::new());
        let member = archive.by_name("xl/workbook.xml").ok()?;
        member.take(MAX_SETTINGS_BYTES).read_to_string(&mut xml).ok()?;
        Some(xml)
    };
    let flags = ["fullCalcOnLoad=\"1\"", "fullCalcOnLoad=\"true\""];
    settings().is_some_and(|xml| flags.iter().any(|flag| xml.contains(flag)))
}

/// Whether some formula has a real result, which shows that the zeros are results too.
fn has_result(workbook: &Bytes, sheet: &str) -> bool {
    let Ok(mut workbook) = Xlsx::new(Cursor::new(workbook)) else { return false };
    let Ok(mut cells) = workbook.worksheet_cells_reader(sheet) else { return false };
    std::iter::from_fn(|| cells.next_cell_with_formula_metadata().ok()?)
        .any(|cell| cell.formula.is_some() && !may_be_placeholder(&cell.value))
}
