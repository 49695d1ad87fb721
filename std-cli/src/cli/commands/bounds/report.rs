//! The bounds as text and as JSON.

use std::collections::BTreeMap;

use alphacenter_core::{Problem, Radius};
use serde::ser::{Serialize, SerializeMap, Serializer};
use serde_json::value::RawValue;

use crate::input::Resolution;

/// What came of computing one bound.
#[derive(Clone, Debug, PartialEq)]
pub enum Bound {
    /// An LP's value, in the solver's units.
    Fraction(f64),
    Radius(Radius),
    Infeasible,
    /// By the time limit or Ctrl-C.
    Stopped,
    LeftOut(String),
}

impl Bound {
    pub fn radius(&self) -> Option<Radius> {
        if let Self::Radius(radius) = self { Some(*radius) } else { None }
    }
}

struct Entry {
    key: &'static str,
    label: &'static str,
    /// The number, or why there is none.
    value: Result<String, String>,
    /// How far a bound with two routes was checked.
    note: Option<String>,
}

pub struct Report {
    p: usize,
    alpha: usize,
    resolution: Resolution,
    /// The reason for [`Bound::Stopped`].
    stopped: &'static str,
    entries: Vec<Entry>,
    pub is_infeasible: bool,
    pub has_disagreement: bool,
}

impl Report {
    pub fn new(problem: &Problem, resolution: Resolution, stopped: &'static str) -> Self {
        let (p, alpha, entries) = (problem.p, problem.alpha, Vec::new());
        let (is_infeasible, has_disagreement) = (false, false);
        Self { p, alpha, resolution, stopped, entries, is_infeasible, has_disagreement }
    }

    pub fn add(&mut self, key: &'static str, label: &'static str, bound: Bound) {
        self.is_infeasible |= bound == Bound::Infeasible;
        self.entries.push(Entry { key, label, value: self.value(&bound), note: None });
    }

    /// Adds a bound that was sought by lifting, and by the set cover problem called `name`.
    pub fn add_both(
        &mut self,
        key: &'static str,
        label: &'static str,
        lifted: Bound,
        (name, cover): (&str, Bound),
    ) {
        let is_answer = |bound: &Bound| !matches!(bound, Bound::Stopped | Bound::LeftOut(_));
        let [by_lifting, by_cover] =
            [&lifted, &cover].map(|bound| self.value(bound).unwrap_or_else(|why| why));
        let (bound, note) = match (is_answer(&lifted), is_answer(&cover)) {
            (true, true) if lifted == cover => (cover, Some(format!("lifting and {name} agree"))),
            (true, true) => {
                self.has_disagreement = true;
                let both = format!("lifting gives {by_lifting}, but {name} gives {by_cover}");
                (Bound::LeftOut(both), None)
            }
            (true, false) => (lifted, Some(format!("by lifting alone; {name}: {by_cover}"))),
            (false, true) => (cover, Some(format!("by {name} alone; lifting: {by_lifting}"))),
            (false, false) => (cover, None),
        };
        self.is_infeasible |= bound == Bound::Infeasible;
        self.entries.push(Entry { key, label, value: self.value(&bound), note });
    }

    pub fn text(&self) -> String {
        let mut text =
            format!("Lower bounds on the radius, for p = {} and alpha = {}\n", self.p, self.alpha);
        for Entry { label, value, note, .. } in &self.entries {
            let value = value.clone().unwrap_or_else(|why| format!("left out ({why})"));
            let note = note.as_ref().map_or(String::new(), |note| format!(" ({note})"));
            text += &format!("{:13}{value}{note}\n", format!("{label}:"));
        }
        text
    }

    fn value(&self, bound: &Bound) -> Result<String, String> {
        match bound {
            // Rounding so large a value to ten digits could lift it above the optimum.
            Bound::Fraction(units @ 1e9..) => self.value(&Bound::Radius(Radius(*units as u64))),
            Bound::Fraction(units) => Ok(without_noise(units / self.resolution.scale())),
            Bound::Radius(radius) => Ok(self.resolution.length(*radius).to_string()),
            Bound::Infeasible => Err("infeasible, so there is no plan".into()),
            Bound::Stopped => Err(self.stopped.into()),
            Bound::LeftOut(why) => Err(why.clone()),
        }
    }
}

/// Ten significant digits, which is all that an LP's value is good for.
fn without_noise(value: f64) -> String {
    format!("{value:.9e}").parse().unwrap_or(value).to_string()
}

impl Serialize for Report {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let mut map = out.serialize_map(None)?;
        map.serialize_entry("format", &1)?;
        map.serialize_entry("p", &self.p)?;
        map.serialize_entry("alpha", &self.alpha)?;
        let (mut left_out, mut routes) = (BTreeMap::new(), BTreeMap::new());
        for Entry { key, value, note, .. } in &self.entries {
            let number = value.clone().ok().map(RawValue::from_string).transpose();
            map.serialize_entry(key, &number.map_err(serde::ser::Error::custom)?)?;
            left_out.extend(value.as_ref().err().map(|why| (key, why)));
            routes.extend(note.as_ref().map(|note| (key, note)));
        }
        map.serialize_entry("infeasible", &self.is_infeasible)?;
        map.serialize_entry("left_out", &left_out)?;
        map.serialize_entry("routes", &routes)?;
        map.end()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn routes_that_differ_are_both_named_and_neither_is_picked() {
        let mut report =
            Report::new(&Problem::new(2, 2), Resolution::fitting([1.0].into_iter()), "");
        let [lifted, cover] = [7, 8].map(|radius| Bound::Radius(Radius(radius)));
        report.add_both("lifted_f3", "Lifted F3", lifted, ("FASC", cover));
        let json = serde_json::to_value(&report).unwrap();
        assert!(report.has_disagreement && json["lifted_f3"].is_null());
        assert_eq!(json["left_out"]["lifted_f3"], "lifting gives 7, but FASC gives 8");
    }
}
