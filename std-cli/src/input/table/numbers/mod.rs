//! Numbers as people write them. A file has one decimal mark, which is inferred from its cells.

pub mod times;

use anyhow::{Error, Result, anyhow, ensure};

use super::workbook::formulas;
use super::{Origin, Table};
use crate::input::options::{Decimal, Options};
use crate::input::text::excerpt;
use times::Notation;
pub use times::Written;

const NO_ROUTE: [&str; 12] =
    ["", "null", "<null>", "na", "n/a", "#n/a", "<na>", "nan", "none", "inf", "+inf", "infinity"];

/// Marks that only ever group digits.
const SPACERS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

const CHOICES: &str = "give --decimal point or --decimal comma";

pub fn means_no_route(cell: &str) -> bool {
    NO_ROUTE.iter().any(|word| cell.eq_ignore_ascii_case(word))
}

/// Whether a cell is a number or a time, or a formula that stands for one.
pub fn is_number(cell: &str) -> bool {
    is_decimal(cell) || times::minutes(cell).is_some() || formulas::is_notice(cell)
}

/// Whether a cell is a number under either mark.
pub fn is_decimal(cell: &str) -> bool {
    is_read_with(cell, Decimal::Point) || is_read_with(cell, Decimal::Comma)
}

/// Whether a cell could be a distance.
pub fn is_value(cell: &str) -> bool {
    means_no_route(cell) || is_number(cell)
}

/// Whether a cell such as `1.234` is a fraction under one mark and thousands under the other.
pub fn may_group_with_point(cell: &str) -> bool {
    cell.contains('.') && plain(cell).is_some() && is_read_with(cell, Decimal::Comma)
}

/// Whether a cell is a number only with a decimal comma.
pub fn has_decimal_comma(cell: &str) -> bool {
    cell.contains(',') && is_read_with(cell, Decimal::Comma) && !is_read_with(cell, Decimal::Point)
}

fn is_read_with(cell: &str, mark: Decimal) -> bool {
    read(cell, mark, &mut String::new()).is_some()
}

/// A finite number with this decimal mark, whose digits may be grouped in threes.
fn read(cell: &str, mark: Decimal, buffer: &mut String) -> Option<f64> {
    let (decimal, other) = if mark == Decimal::Point { ('.', ',') } else { (',', '.') };
    let (whole, fraction) = cell.split_once(decimal).unwrap_or((cell, ""));
    let digits = whole.strip_prefix(['-', '−', '+']).unwrap_or(whole);
    buffer.clear();
    buffer.push(if whole.starts_with(['-', '−']) { '-' } else { '+' });
    let mut groups = digits.split(|letter| letter == other || SPACERS.contains(&letter));
    let first = groups.next()?;
    buffer.push_str(first);
    for group in groups {
        let leads = (1..=3).contains(&first.len()) && !first.starts_with('0');
        if !(leads && group.len() == 3 && group.bytes().all(|byte| byte.is_ascii_digit())) {
            return None;
        }
        buffer.push_str(group);
    }
    if !fraction.is_empty() {
        buffer.push('.');
        buffer.push_str(fraction);
    }
    plain(buffer)
}

fn plain(text: &str) -> Option<f64> {
    text.parse().ok().filter(|value: &f64| value.is_finite())
}

/// Reads the numbers of one file.
pub struct Numbers {
    origin: Origin,
    mark: Option<Decimal>,
    /// The first cell such as `1.234` with each mark, read as a fraction before the mark was known.
    guessed: [Option<String>; 2],
    stand_ins: Vec<String>,
    stand_in_values: Vec<f64>,
    written: Written,
    buffer: String,
}

impl Numbers {
    /// Learns the mark from these `columns` of the table's first rows.
    pub fn new(table: &Table<'_>, columns: &[usize], options: &Options) -> Self {
        let stand_ins: Vec<String> = options.no_route.iter().map(|v| v.trim().into()).collect();
        let value = |word: &str| plain(word).or_else(|| Some(times::minutes(word)?.0));
        let mut numbers = Self {
            origin: table.origin,
            mark: options.decimal,
            guessed: [None, None],
            stand_in_values: stand_ins.iter().filter_map(|word| value(word)).collect(),
            stand_ins,
            written: Written::default(),
            buffer: String::new(),
        };
        for cell in table.sample.iter().flat_map(|row| columns.iter().map(|&at| row.cell(at))) {
            numbers.learn_from(cell);
        }
        numbers
    }

    /// Learns the mark, if `cell` shows it.
    pub fn learn_from(&mut self, cell: &str) {
        // A bad cell is reported when its row is read.
        let _ = self.parse(cell);
        self.guessed = [None, None];
    }

    /// A distance, which is infinite where there is no route. A time gives minutes.
    pub fn distance(&mut self, cell: &str) -> Result<f64> {
        if means_no_route(cell) || self.stand_ins.iter().any(|word| cell.eq_ignore_ascii_case(word))
        {
            return Ok(f64::INFINITY);
        }
        let (value, notation) = match self.parse(cell)? {
            Some(value) => (value, Notation::Number),
            None => times::minutes(cell).ok_or_else(|| no_number(cell))?,
        };
        if self.stand_in_values.contains(&value) {
            return Ok(f64::INFINITY);
        }
        ensure!(
            value >= 0.0,
            "the distance {} is negative; if it means no route, give --no-route {value}",
            excerpt(cell)
        );
        // Zero is the same in any units.
        if value > 0.0 {
            self.written.add(notation, cell)?;
        }
        Ok(value)
    }

    pub fn number(&mut self, cell: &str) -> Result<f64> {
        self.parse(cell)?.ok_or_else(|| no_number(cell))
    }

    fn parse(&mut self, cell: &str) -> Result<Option<f64>> {
        // Workbooks and JSON store numbers, which come with a point whatever their text cells have.
        let stored = !matches!(self.origin, Origin::Text(_));
        if (stored || self.mark == Some(Decimal::Point) || !cell.contains('.'))
            && let Some(value) = plain(cell)
        {
            return Ok(Some(value));
        }
        if let Some(value) = self.mark.and_then(|mark| read(cell, mark, &mut self.buffer)) {
            return Ok(Some(value));
        }
        let point = read(cell, Decimal::Point, &mut self.buffer);
        match (point, read(cell, Decimal::Comma, &mut self.buffer)) {
            (None, None) => Ok(None),
            (Some(value), None) => self.learn(Decimal::Point, cell).map(|()| Some(value)),
            (None, Some(value)) => self.learn(Decimal::Comma, cell).map(|()| Some(value)),
            (Some(point), Some(comma)) if point == comma => Ok(Some(point)),
            (Some(point), Some(comma)) => {
                let has_point = cell.contains('.');
                let mark = if has_point { Decimal::Point } else { Decimal::Comma };
                self.guessed[mark as usize].get_or_insert_with(|| cell.into());
                Ok(Some(if has_point { point } else { comma }))
            }
        }
    }

    fn learn(&mut self, mark: Decimal, cell: &str) -> Result<()> {
        ensure!(
            self.mark.is_none(),
            "{} does not have the decimal mark of the other numbers",
            excerpt(cell)
        );
        self.mark = Some(mark);
        Ok(())
    }

    /// Fails if a mark that was taken as decimal may have grouped thousands.
    pub fn finish(self) -> Result<Written> {
        let usual = if self.origin == Origin::Text(b';') { Decimal::Comma } else { Decimal::Point };
        let other = usize::from(self.mark.unwrap_or(usual) == Decimal::Point);
        self.guessed[other].as_ref().map_or(Ok(self.written), |cell| {
            Err(anyhow!("{} may be a fraction or thousands; {CHOICES}", excerpt(cell)))
        })
    }
}

fn no_number(cell: &str) -> Error {
    formulas::check(cell).err().unwrap_or_else(|| anyhow!("{} is not a number", excerpt(cell)))
}
