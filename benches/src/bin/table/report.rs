//! Judging results against the reference, and printing them.

use std::io::{Result, Write};

use crate::reference::Row;
use crate::run::Run;

/// A reference row and our result for it.
pub struct Line {
    pub row: Row,
    pub run: Run,
}

impl Line {
    pub fn is_proven(&self) -> bool {
        self.run.status == "optimal"
    }

    fn reaches_best(&self) -> bool {
        self.run.objective.is_some_and(|value| !self.row.is_below(value))
    }

    /// Why this result and the table cannot both be right.
    pub fn contradiction(&self) -> Option<&'static str> {
        let Self { row, run } = self;
        let beats_best = run.objective.is_some_and(|value| row.is_above(value));
        if run.status == "infeasible" || run.lower_bound.is_some_and(|bound| row.is_below(bound)) {
            Some("the bound is above the reference")
        } else if self.is_proven() && (beats_best || !self.reaches_best()) {
            Some("the proven value differs from the reference")
        } else if beats_best && row.status != "open" {
            Some("the value is below a proven reference")
        } else {
            None
        }
    }

    /// What this result adds to the paper's.
    fn news(&self) -> &'static str {
        let theirs = self.row.paper_upper.into_iter().chain(self.row.vns).reduce(f64::min);
        let is_better =
            theirs.is_some_and(|theirs| self.row.is_below(theirs)) && self.reaches_best();
        match (self.is_proven() && self.row.status != "paper", is_better) {
            (true, true) => "new, better",
            (true, false) => "new",
            (false, true) => "better",
            (false, false) => "",
        }
    }

    fn verdict(&self) -> &'static str {
        match (self.contradiction(), self.is_proven(), self.reaches_best()) {
            (Some(_), ..) => "WRONG",
            (None, true, _) => "proven",
            (None, false, true) => "best",
            (None, false, false) => "worse",
        }
    }
}

/// A heading, a width, and a line's cell.
type Column = (&'static str, usize, fn(&Line) -> String);

const COLUMNS: [Column; 12] = [
    ("instance", 8, |line| line.row.instance.clone()),
    ("p", 3, |line| line.row.p.to_string()),
    ("α", 1, |line| line.row.alpha.to_string()),
    ("value", 9, |line| radius(line.run.objective)),
    ("bound", 9, |line| radius(line.run.lower_bound)),
    ("result", 6, |line| line.verdict().into()),
    ("seconds", 7, |line| format!("{:.3}", line.run.wall_seconds)),
    ("nodes", 7, |line| line.run.statistics.nodes.to_string()),
    ("pivots", 8, |line| line.run.statistics.pivots.to_string()),
    ("MiB", 4, |line| format!("{:.0}", line.run.peak_mib)),
    ("best", 9, |line| radius(Some(line.row.best))),
    ("proven by", 9, |line| line.row.status.clone()),
];

/// Shown if the table has them.
const REFERENCE_COSTS: [Column; 8] = [
    ("paper value", 11, |line| radius(line.row.paper_upper)),
    ("paper bound", 11, |line| radius(line.row.paper_lower)),
    ("paper s", 7, |line| line.row.paper_seconds.clone().unwrap_or_default()),
    ("VNS", 4, |line| radius(line.row.vns)),
    ("news", 11, |line| line.news().into()),
    ("ref s", 6, |line| line.row.seconds.clone().unwrap_or_default()),
    ("ref nodes", 9, |line| line.row.nodes.clone().unwrap_or_default()),
    ("ref pivots", 10, |line| line.row.pivots.clone().unwrap_or_default()),
];

/// Left out of the Markdown table, which is for the docs.
const WORKING_COLUMNS: [&str; 8] =
    ["bound", "pivots", "MiB", "best", "proven by", "ref s", "ref nodes", "ref pivots"];

fn radius(value: Option<f64>) -> String {
    value.map_or("-".into(), |value| format!("{value:.2}").trim_end_matches(".00").into())
}

pub struct Layout {
    columns: Vec<Column>,
    markdown: bool,
}

impl Layout {
    pub fn new(rows: &[Row], markdown: bool) -> Self {
        let mut columns = COLUMNS.to_vec();
        if rows.iter().any(|row| row.paper_seconds.is_some() || row.seconds.is_some()) {
            columns.extend(REFERENCE_COSTS);
        }
        columns.retain(|(heading, ..)| !(markdown && WORKING_COLUMNS.contains(heading)));
        Self { columns, markdown }
    }

    pub fn write_header(&self, out: &mut impl Write) -> Result<()> {
        self.write(out, |&(heading, ..)| heading.into())?;
        if self.markdown {
            self.write(out, |&(_, width, _)| "-".repeat(width.max(2) - 1) + ":")?;
        }
        Ok(())
    }

    pub fn write_line(&self, out: &mut impl Write, line: &Line) -> Result<()> {
        self.write(out, |(.., cell)| cell(line))
    }

    fn write(&self, out: &mut impl Write, cell: impl Fn(&Column) -> String) -> Result<()> {
        let pad = |column: &Column| format!("{:>1$}", cell(column), column.1);
        let cells: Vec<_> = self.columns.iter().map(pad).collect();
        if self.markdown {
            writeln!(out, "| {} |", cells.join(" | "))
        } else {
            writeln!(out, "{}", cells.join(" "))
        }
    }
}

pub fn write_summary(out: &mut impl Write, lines: &[Line]) -> Result<()> {
    let all: Vec<_> = lines.iter().collect();
    let paper: Vec<_> = lines.iter().filter(|line| line.row.status == "paper").collect();
    writeln!(out)?;
    for (name, group) in [("All rows", all), ("Rows the paper proved", paper)] {
        let proven = group.iter().filter(|line| line.is_proven()).count();
        let seconds: f64 = group.iter().map(|line| line.run.wall_seconds).sum();
        if !group.is_empty() {
            writeln!(out, "- {name}: {proven} of {} proven, {seconds:.2} s in all", group.len())?;
        }
    }
    let reached = lines.iter().filter(|line| line.reaches_best()).count();
    writeln!(out, "- Reached the best known value: {reached} of {}", lines.len())?;
    let peak = lines.iter().map(|line| line.run.peak_mib).fold(0.0, f64::max);
    writeln!(out, "- Peak memory: {peak:.1} MiB")?;
    for line in lines {
        if let Some(cause) = line.contradiction() {
            writeln!(out, "- WRONG {}: {cause}", line.row.label())?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_are_judged_against_a_best_of_100() {
        let cases = [
            ("paper", "optimal", 100.01, 100.01, "proven"),
            ("paper", "optimal", 100.02, 100.02, "WRONG"),
            ("open", "optimal", 99.98, 99.98, "WRONG"),
            ("paper", "feasible", 100.0, 90.0, "best"),
            ("paper", "feasible", 105.0, 100.0, "worse"),
            ("open", "feasible", 105.0, 101.0, "WRONG"),
            ("paper", "feasible", 99.0, 90.0, "WRONG"),
            ("open", "feasible", 99.0, 90.0, "best"),
        ];
        for (proven_by, status, value, bound, verdict) in cases {
            let row = Row { best: 100.0, status: proven_by.into(), ..Row::default() };
            let (objective, lower_bound) = (Some(value), Some(bound));
            let run = Run { status: status.into(), objective, lower_bound, ..Run::default() };
            assert_eq!(Line { row, run }.verdict(), verdict, "{status} {value} {bound}");
        }
    }
}
