//! Travel times such as `1:02:30`, which are read as minutes.

use anyhow::{Result, bail};

use crate::input::Input;
use crate::input::text::excerpt;

/// What follows a workbook's number of days, in a cell with a date or time format.
pub const DAYS_SUFFIX: &str = " (a date or time)";

/// A workbook counts days from 1900 or 1904, so a real date is far beyond this.
const MAX_DAYS: f64 = 1000.0;

/// How a distance is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Number,
    /// `h:mm:ss`, or a workbook's time.
    Time,
    /// `h:mm`, which could also be `m:ss`.
    ShortTime,
}

/// The minutes in `h:mm:ss`, `h:mm`, `2 days h:mm:ss` or a workbook's time.
pub fn minutes(cell: &str) -> Option<(f64, Notation)> {
    if let Some(days) = cell.strip_suffix(DAYS_SUFFIX) {
        let days = days.parse().ok().filter(|days| (0.0..MAX_DAYS).contains(days))?;
        // A fraction of a day has no exact binary form, and is accurate to far below a microsecond.
        return Some((f64::round(days * 86_400e6) / 60e6, Notation::Time));
    }
    let (start, rest) = cell.split_once(':')?;
    let hours = match start.split_once(" day") {
        Some((days, hours)) => {
            24.0 * whole(days)? + whole(hours.trim_start_matches(['s', ',', ' ']))?
        }
        None => whole(start)?,
    };
    let Some((minutes, seconds)) = rest.split_once(':') else {
        return Some((60.0 * hours + sixtieths(rest)?, Notation::ShortTime));
    };
    let (seconds, fraction) = seconds.split_once(['.', ',']).unwrap_or((seconds, "0"));
    let fraction = whole(fraction)? / libm::pow(10.0, fraction.len() as f64);
    let seconds = 3600.0 * hours + 60.0 * sixtieths(minutes)? + sixtieths(seconds)? + fraction;
    Some((seconds / 60.0, Notation::Time))
}

fn whole(digits: &str) -> Option<f64> {
    digits.parse::<u64>().ok().map(|value| value as f64)
}

fn sixtieths(digits: &str) -> Option<f64> {
    whole(digits).filter(|&value| digits.len() == 2 && value < 60.0)
}

/// The notation of a file's distances, with the first cell that showed it.
#[derive(Default)]
pub struct Written(Option<(Notation, String)>);

impl Written {
    /// Fails if the file has used another notation, because the units may then differ.
    pub fn add(&mut self, notation: Notation, cell: &str) -> Result<()> {
        match &self.0 {
            None => self.0 = Some((notation, cell.into())),
            Some((known, _)) if *known == notation => {}
            Some((_, first)) => bail!(
                "{} is written otherwise than {}, so their units may differ; \
                 write all distances as h:mm:ss, or all as numbers",
                excerpt(cell),
                excerpt(first)
            ),
        }
        Ok(())
    }

    /// If the distances were times, says so in the units and the layout of `input`.
    pub fn describe(self, input: &mut Input) {
        let Some((notation @ (Notation::Time | Notation::ShortTime), first)) = self.0 else {
            return;
        };
        input.units = Some("minutes".into());
        input.layout += ", with times converted";
        if notation == Notation::ShortTime {
            input.warnings.push(format!(
                "times such as {} are read as h:mm; if they are m:ss, the plan is the same, \
                 but its distances are seconds",
                excerpt(&first)
            ));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_are_minutes() {
        for (cell, expected) in [
            ("0:04:30", 4.5),
            ("26:00:00", 1560.0),
            ("00:00:01.5", 0.025),
            ("1:05", 65.0),
            ("0 days 00:04:00", 4.0),
            ("1 day, 0:01:00", 1441.0),
            ("0.002777777777777778 (a date or time)", 4.0),
        ] {
            assert_eq!(minutes(cell).map(|(minutes, _)| minutes), Some(expected), "{cell}");
        }
    }

    #[test]
    fn dates_and_ratios_are_no_times() {
        for cell in ["2024-05-01 08:00:00", "45413 (a date or time)", "8:00 AM", "1:5", "0:61:00"] {
            assert_eq!(minutes(cell), None, "{cell}");
        }
    }
}
