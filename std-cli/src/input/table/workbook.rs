//! Rows from a sheet of an xlsx workbook.

use std::io::Cursor;

use anyhow::{Context, Result, bail, ensure};
use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};

use super::{Origin, Row, Table};
use crate::input::source::Source;
use crate::input::text::{excerpt, listed};

const MAX_PACKED_BYTES: u64 = 256 << 20;
const MAX_UNPACKED_BYTES: u128 = 2 << 30;

/// As in Excel.
const MAX_COLUMNS: usize = 16_384;

const DAMAGED: &str = "this is not an xlsx workbook, or it is damaged";

pub struct Workbook(Xlsx<Cursor<Vec<u8>>>);

impl Workbook {
    pub fn open(source: Source<'_>) -> Result<Self> {
        let bytes = source.into_bytes(MAX_PACKED_BYTES)?;
        let unpacked =
            zip::ZipArchive::new(Cursor::new(&bytes)).context(DAMAGED)?.decompressed_size();
        ensure!(
            unpacked.is_none_or(|size| size <= MAX_UNPACKED_BYTES),
            "the workbook unpacks to more than the limit of 2 GiB; save the sheet as CSV"
        );
        Ok(Self(Xlsx::new(Cursor::new(bytes)).context(DAMAGED)?))
    }

    /// The sheet that `flag` named or, without it, the only one in use.
    pub fn table(&mut self, wanted: Option<&str>, flag: &str) -> Result<Table<'_>> {
        let name = self.choose(wanted, flag)?;
        let mut cells = self.0.worksheet_cells_reader(&name).context(DAMAGED)?;
        let mut next = cells.next_cell().context(DAMAGED)?;
        let rows = move |row: &mut Row| {
            let Some(first) = &next else { return Ok(false) };
            let index = first.get_position().0;
            row.number = index as usize + 1;
            row.cells.clear();
            while let Some(cell) = next.take_if(|cell| cell.get_position().0 == index) {
                let column = cell.get_position().1 as usize;
                ensure!((row.cells.len()..MAX_COLUMNS).contains(&column), DAMAGED);
                (row.cells.len()..column).for_each(|_| row.cells.push_field(""));
                row.cells.push_field(&spelled(cell.get_value()));
                next = cells.next_cell().context(DAMAGED)?;
            }
            Ok(true)
        };
        Table::new(Origin::Sheet, Box::new(rows))
    }

    fn choose(&mut self, wanted: Option<&str>, flag: &str) -> Result<String> {
        let mut sheets = self.0.sheets_metadata().to_vec();
        sheets.retain(|sheet| sheet.typ == SheetType::WorkSheet);
        if let Some(wanted) = wanted {
            let names = sheets.iter().map(|sheet| &sheet.name);
            let found = names.clone().find(|name| name.to_lowercase() == wanted.to_lowercase());
            let (wanted, names) = (excerpt(wanted), listed(names));
            let unknown = format!("{flag}: no sheet is named {wanted}; there are {names}");
            return found.cloned().context(unknown);
        }
        sheets
            .retain(|sheet| sheet.visible == SheetVisible::Visible && !self.is_blank(&sheet.name));
        match &sheets[..] {
            [] => bail!("the workbook is empty"),
            [only] => Ok(only.name.clone()),
            _ => bail!(
                "the workbook has the sheets {}; choose one with {flag}",
                listed(sheets.iter().map(|sheet| &sheet.name))
            ),
        }
    }

    fn is_blank(&mut self, name: &str) -> bool {
        let Ok(mut cells) = self.0.worksheet_cells_reader(name) else { return false };
        loop {
            match cells.next_cell() {
                Ok(Some(cell)) if *cell.get_value() == DataRef::Empty => {}
                end => return matches!(end, Ok(None)),
            }
        }
    }
}

fn spelled(value: &DataRef<'_>) -> String {
    match value {
        DataRef::Empty => String::new(),
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => number.to_string(),
        DataRef::Bool(truth) => truth.to_string(),
        DataRef::SharedString(text) => (*text).into(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            text.clone()
        }
        // Excel stores a time in days, so its number is not the minutes that the sheet shows.
        DataRef::DateTime(time) => format!("{} (a date or time)", time.as_f64()),
        DataRef::Error(error) => error.to_string(),
    }
}
