//! The share of the demand as people write it: a percentage, read and printed exactly.

use std::fmt;

use alphacenter_core::{Problem, Share};
use serde::{Serialize, Serializer};
use serde_json::Value;
use serde_json::value::RawValue;

use super::beyond::Beyond;

/// With more decimals, 100% would not fit a [`Share`].
const DECIMALS: usize = 7;
const PER_PERCENT: u32 = 10u32.pow(DECIMALS as u32);
const WHOLE: u32 = 100 * PER_PERCENT;

const EXPECTED: &str = "expected a percentage above 0 and at most 100, as in 90 or 99.5";

/// The share of a problem whose radius is not for everyone. It prints as `90% of the demand`.
#[derive(Clone, Copy, Debug)]
pub struct ServedShare {
    share: Share,
    pub is_weighted: bool,
    is_met: bool,
}

impl ServedShare {
    pub fn of(problem: &Problem) -> Option<Self> {
        let (share, is_weighted) = (problem.serve, !problem.demand.is_empty());
        (share != Share::ALL).then_some(Self { share, is_weighted, is_met: true })
    }

    /// The share of a plan that leaves so much `beyond` its radius. If best effort falls short of
    /// the share, it prints as what the radius does hold for.
    pub fn leaving(self, beyond: Option<&Beyond>) -> Self {
        Self { is_met: beyond.is_none_or(|beyond| beyond.share_met), ..self }
    }

    /// `90%`.
    pub fn size(self) -> String {
        percentage(self.share).map_or_else(|| fraction(self.share), |text| text + "%")
    }
}

impl fmt::Display for ServedShare {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.is_met, self.is_weighted) {
            (true, true) => write!(out, "{} of the demand", self.size()),
            (true, false) => write!(out, "{} of the customers", self.size()),
            (false, true) => write!(out, "the demand that has a route"),
            (false, false) => write!(out, "the customers that have a route"),
        }
    }
}

/// A number, in percent. A library's caller may ask for a share that has none, such as `"2/3"`.
impl Serialize for ServedShare {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match percentage(self.share).and_then(|text| RawValue::from_string(text).ok()) {
            Some(number) => number.serialize(out),
            None => out.serialize_str(&fraction(self.share)),
        }
    }
}

/// Reads `90`, `99.5` or `90%`.
pub fn parse_percentage(text: &str) -> Result<Share, &'static str> {
    let text = text.trim();
    let number = text.strip_suffix('%').map_or(text, str::trim_end);
    let (whole, decimals) = number.split_once('.').unwrap_or((number, ""));
    let decimals = decimals.trim_end_matches('0');
    if !whole.bytes().chain(decimals.bytes()).all(|byte| byte.is_ascii_digit()) {
        return Err(EXPECTED);
    }
    if decimals.len() > DECIMALS {
        return Err("a percentage may have at most 7 decimals");
    }
    let part = format!("{whole}{decimals:0<DECIMALS$}").parse().ok();
    part.and_then(|part| Share::new(part, WHOLE)).ok_or(EXPECTED)
}

/// Reads what [`ServedShare`] writes.
pub fn from_json(value: &Value) -> Result<Share, &'static str> {
    if let Some((part, whole)) = value.as_str().and_then(|text| text.split_once('/')) {
        let terms = part.parse().ok().zip(whole.parse().ok());
        return terms.and_then(|(part, whole)| Share::new(part, whole)).ok_or(EXPECTED);
    }
    // A number of ten digits prints from an `f64` as it was written.
    parse_percentage(&value.as_f64().ok_or(EXPECTED)?.to_string())
}

/// `share` in percent, unless that needs too many decimals.
pub fn percentage(share: Share) -> Option<String> {
    let (part, whole) = share.fraction();
    let units = WHOLE.is_multiple_of(whole).then(|| part * (WHOLE / whole))?;
    let text = format!("{}.{:0DECIMALS$}", units / PER_PERCENT, units % PER_PERCENT);
    Some(text.trim_end_matches('0').trim_end_matches('.').into())
}

fn fraction(share: Share) -> String {
    let (part, whole) = share.fraction();
    format!("{part}/{whole}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_percentage_is_read_exactly() {
        for (text, part, whole) in
            [("90", 9, 10), ("99.5 %", 199, 200), (".1", 1, 1000), ("100.000000000", 1, 1)]
        {
            assert_eq!(parse_percentage(text).ok(), Share::new(part, whole), "{text}");
        }
        for text in ["", ".", "%", "0", "-5", "+5", "100.1", "1e1", "NaN", "9,5", "99999999999"] {
            assert_eq!(parse_percentage(text), Err(EXPECTED), "{text}");
        }
    }

    #[test]
    fn every_share_comes_back_from_a_plan_file() {
        for (part, whole) in [(9, 10), (1, WHOLE), (WHOLE - 1, WHOLE), (2, 3), (1, u32::MAX)] {
            let share = Share::new(part, whole).unwrap();
            let text =
                serde_json::to_string(&ServedShare { share, is_weighted: true, is_met: true })
                    .unwrap();
            assert_eq!(from_json(&serde_json::from_str(&text).unwrap()), Ok(share), "{text}");
        }
    }
}
