//! Free-format MPS.

use alloc::vec;
use alloc::vec::Vec;
use core::fmt::{Display, Formatter, Result};

use super::Number;
use crate::paper::model::{Model, Sense};

pub(super) struct MpsFile<'a>(pub &'a Model);

impl Display for MpsFile<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        out.write_str("NAME alphacenter\nROWS\n N objective\n")?;
        for (name, row) in &self.0.rows {
            let sense = match row.sense {
                Sense::AtMost => 'L',
                Sense::Equal => 'E',
                Sense::AtLeast => 'G',
            };
            writeln!(out, " {sense} {name}")?;
        }
        self.columns(out)?;
        out.write_str("RHS\n")?;
        for (name, row) in self.0.rows.iter().filter(|(_, row)| row.rhs != 0.0) {
            writeln!(out, " RHS {name} {}", Number(row.rhs))?;
        }
        out.write_str("BOUNDS\n")?;
        for variable in &self.0.variables {
            if variable.lower != 0.0 {
                writeln!(out, " LO BND {} {}", variable.name, Number(variable.lower))?;
            }
            if variable.upper.is_finite() {
                writeln!(out, " UP BND {} {}", variable.name, Number(variable.upper))?;
            }
        }
        out.write_str("ENDATA\n")
    }
}

impl MpsFile<'_> {
    fn columns(&self, out: &mut Formatter<'_>) -> Result {
        let mut columns = vec![Vec::new(); self.0.variables.len()];
        for (name, row) in &self.0.rows {
            row.terms.iter().for_each(|&(var, factor)| columns[var.0].push((name, factor)));
        }
        out.write_str("COLUMNS\n")?;
        let mut in_integers = false;
        for (variable, column) in self.0.variables.iter().zip(columns) {
            if variable.is_integer != in_integers {
                in_integers = variable.is_integer;
                marker(out, in_integers)?;
            }
            if variable.cost != 0.0 || column.is_empty() {
                writeln!(out, " {} objective {}", variable.name, Number(variable.cost))?;
            }
            for (row, factor) in column {
                writeln!(out, " {} {row} {}", variable.name, Number(factor))?;
            }
        }
        if in_integers { marker(out, false) } else { Ok(()) }
    }
}

fn marker(out: &mut Formatter<'_>, starts_integers: bool) -> Result {
    writeln!(out, " MARKER 'MARKER' '{}'", if starts_integers { "INTORG" } else { "INTEND" })
}
