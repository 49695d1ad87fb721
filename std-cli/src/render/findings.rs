//! The findings of a verification as text.

use super::escape::printable;
use super::reason;
use crate::analysis::verify::{Finding, Findings, Subject, Verdict};

/// One line for each check, and one for the fields that none has settled.
pub fn findings_text(findings: &Findings) -> String {
    let mut text: String = findings.checks.iter().map(line).collect();
    if let Some(error) = findings.rounding_error {
        text += &format!("{:13}{}\n", "Rounding:", reason::rounding(error));
    }
    if !findings.unchecked.is_empty() {
        text += &format!("{:13}{}\n", "Not checked:", printable(&findings.unchecked.join(", ")));
    }
    text
}

fn line(Finding { claim, result, detail }: &Finding) -> String {
    let label = match claim {
        Subject::P => "Sites:",
        Subject::SideConditions => "Conditions:",
        Subject::Radius => "Radius:",
        Subject::Mean => "Mean:",
        Subject::Before => "Before:",
        Subject::FewestSites => "Fewest:",
        Subject::Distances => "Distances:",
        Subject::Worst => "Worst off:",
        Subject::Unserved => "Unserved:",
        Subject::Share => "Share:",
        Subject::Changes => "Changes:",
        Subject::WhatIf => "What-if:",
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
