//! The findings of a verification as text.

use super::escape::printable;
use crate::analysis::verify::{Finding, Findings, Subject, Verdict};

/// One line for each check.
pub fn findings_text(findings: &Findings) -> String {
    findings.checks.iter().map(line).collect()
}

fn line(Finding { claim, result, detail }: &Finding) -> String {
    let label = match claim {
        Subject::P => "Sites:",
        Subject::SideConditions => "Conditions:",
        Subject::Radius => "Radius:",
        Subject::Bound => "Bound:",
        Subject::CrossCheck => "Cross-check:",
    };
    let result = match result {
        Verdict::Confirmed => "confirmed",
        Verdict::Failed => "FAILED",
        Verdict::Unchecked => "not checked",
    };
    format!("{label:13}{result}: {}\n", printable(detail))
}
