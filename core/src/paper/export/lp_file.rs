//! CPLEX's LP format.

use core::fmt::{Display, Formatter, Result};

use super::Number;
use crate::paper::model::{Model, Sense, Var};

/// Some readers refuse long lines.
const TERMS_PER_LINE: usize = 6;

pub(super) struct LpFile<'a>(pub &'a Model);

impl Display for LpFile<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        let variables = &self.0.variables;
        out.write_str("Minimize\n objective:")?;
        let costs =
            variables.iter().enumerate().map(|(index, variable)| (Var(index), variable.cost));
        self.sum(out, costs.filter(|&(_, cost)| cost != 0.0))?;
        out.write_str("\nSubject To\n")?;
        for (name, row) in &self.0.rows {
            write!(out, " {name}:")?;
            // The format has no empty sum, which a customer without routes needs.
            let filler = row.terms.is_empty().then_some((Var(0), 0.0));
            self.sum(out, row.terms.iter().copied().chain(filler))?;
            let sense = match row.sense {
                Sense::AtMost => "<=",
                Sense::Equal => "=",
                Sense::AtLeast => ">=",
            };
            writeln!(out, " {sense} {}", Number(row.rhs))?;
        }
        out.write_str("Bounds\n")?;
        for variable in variables {
            write!(out, " {} <= {}", Number(variable.lower), variable.name)?;
            if variable.upper.is_finite() {
                write!(out, " <= {}", Number(variable.upper))?;
            }
            writeln!(out)?;
        }
        // Under `Binaries`, some readers would forget that a kept or excluded site is fixed.
        out.write_str("Generals\n")?;
        for variable in variables.iter().filter(|variable| variable.is_integer) {
            writeln!(out, " {}", variable.name)?;
        }
        out.write_str("End\n")
    }
}

impl LpFile<'_> {
    fn sum(&self, out: &mut Formatter<'_>, terms: impl Iterator<Item = (Var, f64)>) -> Result {
        let mut on_line = 0;
        for (var, factor) in terms {
            let name = &self.0.variables[var.0].name;
            if on_line >= TERMS_PER_LINE {
                out.write_str("\n  ")?;
                on_line = 0;
            }
            // A long name counts as several terms.
            on_line += 1 + name.len() / 24;
            out.write_str(if factor < 0.0 { " -" } else { " +" })?;
            if factor.abs() != 1.0 {
                write!(out, " {}", Number(factor.abs()))?;
            }
            write!(out, " {name}")?;
        }
        Ok(())
    }
}
