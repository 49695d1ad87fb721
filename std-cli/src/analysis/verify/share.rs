//! The claims about the share of the demand, and about what lies beyond the radius.

use serde_json::{Value, json};

use super::{Finding, Subject, Verification};
use crate::input::text::counted;
use crate::result::beyond::Beyond;
use crate::result::share::ServedShare;

impl Verification<'_> {
    pub(super) fn check_share(&self) -> Finding {
        let stored = self.stored;
        let whom = self.share().map_or("everyone".into(), |share| share.to_string());
        let mut faults = Vec::new();
        if stored.claims.get("serve").is_some() && stored.serve != self.problem.serve {
            faults.push(format!("the file has another share than the check, which is for {whom}"));
        }
        let beyond = self.beyond();
        let actual = json!(beyond);
        if stored.claims.fields.get("beyond").is_some_and(|stated| !agrees(stated, &actual)) {
            faults.push(format!("beyond should be {actual}"));
        }
        let rest = beyond.map_or(String::new(), |beyond| {
            format!(", with {} beyond it", counted(beyond.customers, "customer"))
        });
        Subject::Share.judge(faults, format!("the radius is for {whom}{rest}"))
    }

    /// Whom the radius is for, unless that is everyone.
    pub(super) fn share(&self) -> Option<ServedShare> {
        ServedShare::of(&self.problem).map(|share| share.leaving(self.beyond().as_ref()))
    }

    fn beyond(&self) -> Option<Beyond> {
        self.radius?;
        Beyond::of(self.input, &self.scoring, &self.stored.plan, &self.judgement)
    }
}

/// Whether `stated` has every field of `actual`. A number may differ in its last bits.
fn agrees(stated: &Value, actual: &Value) -> bool {
    match (stated.as_f64().zip(actual.as_f64()), actual) {
        (Some((stated, actual)), _) => (stated - actual).abs() <= 1e-13 * actual,
        (None, Value::Object(fields)) => {
            fields.iter().all(|(name, actual)| agrees(&stated[name], actual))
        }
        (None, _) => stated == actual,
    }
}
