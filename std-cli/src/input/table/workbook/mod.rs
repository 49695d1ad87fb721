//! Rows from a sheet of an xlsx workbook.

mod cells;
pub mod formulas;

use std::io::Cursor;
use std::rc::Rc;

use anyhow::{Context, Error, Result, bail, ensure};
use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};

use super::{Origin, Row, Table};
use crate::input::source::Source;
use crate::input::source::foreign::Foreign;
use crate::input::text::{excerpt, listed};
use crate::input::{Input, Options};
use cells::Speller;
use formulas::Formulas;

const MAX_PACKED_BYTES: u64 = 256 << 20;
const MAX_UNPACKED_BYTES: u128 = 2 << 30;

/// As in Excel.
const MAX_COLUMNS: usize = 16_384;

const DAMAGED: &str = "this is not an xlsx workbook, or it is damaged";

/// The file, which a second reader may share.
type Bytes = Rc<[u8]>;

pub struct Workbook {
    sheets: Xlsx<Cursor<Bytes>>,
    bytes: Bytes,
    speller: Speller,
}

impl Workbook {
    pub fn open(source: Source<'_>, options: &Options) -> Result<Self> {
        let path = source.path.clone();
        let bytes = Bytes::from(source.into_bytes(MAX_PACKED_BYTES)?);
        let archive = zip::ZipArchive::new(Cursor::new(&bytes)).context(DAMAGED)?;
        ensure!(
            archive.decompressed_size().is_none_or(|size| size <= MAX_UNPACKED_BYTES),
            "the workbook unpacks to more than the limit of 2 GiB; save the sheet as CSV"
        );
        let sheets = Xlsx::new(Cursor::new(bytes.clone())).map_err(|cause| {
            let members: Vec<_> = archive.file_names().flatten().map(String::from).collect();
            match Foreign::of_archive(&members) {
                Some(format) => format.error(path.as_deref()),
                None => Error::from(cause).context(DAMAGED),
            }
        })?;
        Ok(Self { sheets, bytes, speller: Speller::new(options) })
    }

    /// The sheet that `flag` named or, without it, the only one in use.
    pub fn table(&mut self, wanted: Option<&str>, flag: &str) -> Result<Table<'_>> {
        let name = self.choose(wanted, flag)?;
        let mut cells = self.sheets.worksheet_cells_reader(&name).context(DAMAGED)?;
        let mut read = move || cells.next_cell_with_formula_metadata().context(DAMAGED);
        let (mut next, speller) = (read()?, &mut self.speller);
        speller.formulas = Some(Formulas::new(self.bytes.clone(), name));
        let rows = move |row: &mut Row| {
            let Some(first) = &next else { return Ok(false) };
            let index = first.pos.0;
            row.number = index as usize + 1;
            row.cells.clear();
            while let Some(cell) = next.take_if(|cell| cell.pos.0 == index) {
                let column = cell.pos.1 as usize;
                ensure!((row.cells.len()..MAX_COLUMNS).contains(&column), DAMAGED);
                (row.cells.len()..column).for_each(|_| row.cells.push_field(""));
                row.cells.push_field(&speller.spell(&cell)?);
                next = read()?;
            }
            Ok(true)
        };
        Table::new(Origin::Sheet, Box::new(rows))
    }

    /// A warning if the cells that were read leave the decimal mark in doubt.
    pub fn doubt(&self) -> Option<String> {
        self.speller.doubt()
    }

    /// Refuses a formula with no saved value that became an ID of `input`, and warns of any other.
    pub fn check_formulas(&self, input: &mut Input) -> Result<()> {
        let Some(address) = &self.speller.unsaved else { return Ok(()) };
        for ids in [&input.customers, &input.sites] {
            (0..ids.len()).try_for_each(|index| formulas::check(&ids.name(index)))?;
        }
        let effect = if self.speller.as_given { "is read as empty or 0" } else { "is not used" };
        input.warnings.push(format!("{} {effect}", formulas::notice(address)));
        Ok(())
    }

    fn choose(&mut self, wanted: Option<&str>, flag: &str) -> Result<String> {
        let mut sheets = self.sheets.sheets_metadata().to_vec();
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
        let Ok(mut cells) = self.sheets.worksheet_cells_reader(name) else { return false };
        loop {
            match cells.next_cell() {
                Ok(Some(cell)) if *cell.get_value() == DataRef::Empty => {}
                end => return matches!(end, Ok(None)),
            }
        }
    }
}
