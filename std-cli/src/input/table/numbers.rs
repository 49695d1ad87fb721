//! Numbers as people write them. A file has one decimal mark, which is inferred from its cells.

use anyhow::{Result, anyhow, bail, ensure};

use super::{Origin, Table};
use crate::input::options::{Decimal, Options};
use crate::input::text::excerpt;

const NO_ROUTE: [&str; 12] =
    ["", "null", "<null>", "na", "n/a", "#n/a", "<na>", "nan", "none", "inf", "+inf", "infinity"];

/// Marks that only ever group digits.
const SPACERS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

const CHOICES: &str = "give --decimal point or --decimal comma";

pub fn means_no_route(cell: &str) -> bool {
    NO_ROUTE.iter().any(|word| cell.eq_ignore_ascii_case(word))
}

/// Whether a cell is a number under either mark.
pub fn is_number(cell: &str) -> bool {
    [Decimal::Point, Decimal::Comma]
        .iter()
        .any(|&mark| read(cell, mark, &mut String::new()).is_some())
}

/// Whether a cell could be a distance.
pub fn is_value(cell: &str) -> bool {
    means_no_route(cell) || is_number(cell)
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
    buffer: String,
}

impl Numbers {
    /// Learns the mark from these `columns` of the table's first rows.
    pub fn new(table: &Table<'_>, columns: &[usize], options: &Options) -> Self {
        let stand_ins: Vec<String> = options.no_route.iter().map(|v| v.trim().into()).collect();
        let mut numbers = Self {
            origin: table.origin,
            mark: options.decimal,
            guessed: [None, None],
            stand_in_values: stand_ins.iter().filter_map(|value| plain(value)).collect(),
            stand_ins,
            buffer: String::new(),
        };
        for cell in table.sample.iter().flat_map(|row| columns.iter().map(|&at| row.cell(at))) {
            // A bad cell is reported when its row is read.
            let _ = numbers.number(cell);
            numbers.guessed = [None, None];
        }
        numbers
    }

    /// A distance, which is infinite where there is no route.
    pub fn distance(&mut self, cell: &str) -> Result<f64> {
        if means_no_route(cell) || self.stand_ins.iter().any(|word| cell.eq_ignore_ascii_case(word))
        {
            return Ok(f64::INFINITY);
        }
        let value = self.number(cell)?;
        if self.stand_in_values.contains(&value) {
            return Ok(f64::INFINITY);
        }
        ensure!(
            value >= 0.0,
            "the distance {} is negative; if it means no route, give --no-route {value}",
            excerpt(cell)
        );
        Ok(value)
    }

    pub fn number(&mut self, cell: &str) -> Result<f64> {
        // Workbooks and JSON store numbers, which come with a point whatever their text cells have.
        let stored = !matches!(self.origin, Origin::Text(_));
        if (stored || self.mark == Some(Decimal::Point) || !cell.contains('.'))
            && let Some(value) = plain(cell)
        {
            return Ok(value);
        }
        if let Some(value) = self.mark.and_then(|mark| read(cell, mark, &mut self.buffer)) {
            return Ok(value);
        }
        let point = read(cell, Decimal::Point, &mut self.buffer);
        match (point, read(cell, Decimal::Comma, &mut self.buffer)) {
            (None, None) => bail!("{} is not a number", excerpt(cell)),
            (Some(value), None) => self.learn(Decimal::Point, cell).map(|()| value),
            (None, Some(value)) => self.learn(Decimal::Comma, cell).map(|()| value),
            (Some(point), Some(comma)) if point == comma => Ok(point),
            (Some(point), Some(comma)) => {
                let has_point = cell.contains('.');
                let mark = if has_point { Decimal::Point } else { Decimal::Comma };
                self.guessed[mark as usize].get_or_insert_with(|| cell.into());
                Ok(if has_point { point } else { comma })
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
    pub fn finish(self) -> Result<()> {
        let usual = if self.origin == Origin::Text(b';') { Decimal::Comma } else { Decimal::Point };
        let other = usize::from(self.mark.unwrap_or(usual) == Decimal::Point);
        self.guessed[other].as_ref().map_or(Ok(()), |cell| {
            Err(anyhow!("{} may be a fraction or thousands; {CHOICES}", excerpt(cell)))
        })
    }
}
