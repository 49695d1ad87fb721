//! The LP relaxation of a [`Model`], solved by minilp. No panic or NaN of minilp's gets past here.

use alloc::sync::Arc;
use alloc::vec::Vec;
use std::panic::{AssertUnwindSafe, catch_unwind};

use minilp::{ComparisonOp, LinearExpr, OptimizationDirection};

use super::model::{Model, Row, Sense, Var};

/// Why an LP has no optimum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LpError {
    Infeasible,
    /// minilp panicked, gave a value that is not finite, or called the LP unbounded. This proves
    /// nothing about the LP.
    Numerical,
}

/// An LP at its optimum. Each change solves it again from there; clone it to keep the old one.
#[derive(Clone)]
pub(crate) struct Lp {
    solution: minilp::Solution,
    columns: Arc<[minilp::Variable]>,
}

impl Lp {
    /// Solves `model` without its integrality. The model must be bounded.
    pub fn solve(model: &Model) -> Result<Self, LpError> {
        guarded(|| {
            let mut problem = minilp::Problem::new(OptimizationDirection::Minimize);
            let columns: Arc<[_]> = (model.variables.iter())
                .map(|variable| problem.add_var(variable.cost, (variable.lower, variable.upper)))
                .collect();
            for (_, row) in &model.rows {
                problem.add_constraint(expression(row, &columns), operator(row.sense), row.rhs);
            }
            Ok(Self { solution: problem.solve()?, columns })
        })
    }

    pub fn objective(&self) -> f64 {
        self.solution.objective()
    }

    pub fn value(&self, var: Var) -> f64 {
        self.solution[self.columns[var.0]]
    }

    /// minilp copies and factors the whole matrix for each row, so many rows at once are often
    /// cheaper through [`Lp::solve`].
    pub fn add_row(self, row: &Row) -> Result<Self, LpError> {
        let Self { solution, columns } = self;
        guarded(|| {
            let terms = expression(row, &columns);
            Ok(Self {
                solution: solution.add_constraint(terms, operator(row.sense), row.rhs)?,
                columns,
            })
        })
    }

    /// minilp must pivot a basic variable out to fix it, and calls the LP infeasible if it cannot,
    /// even where the variable already has `value`. So fix only variables that have another value.
    pub fn fix(self, var: Var, value: f64) -> Result<Self, LpError> {
        let Self { solution, columns } = self;
        guarded(|| Ok(Self { solution: solution.fix_var(columns[var.0], value)?, columns }))
    }

    fn is_finite(&self) -> bool {
        self.objective().is_finite() && self.solution.iter().all(|(_, value)| value.is_finite())
    }
}

fn guarded(call: impl FnOnce() -> Result<Lp, minilp::Error>) -> Result<Lp, LpError> {
    // A call owns the solver that it changes, so nothing half-changed outlives a panic.
    match catch_unwind(AssertUnwindSafe(call)) {
        Ok(Ok(lp)) if lp.is_finite() => Ok(lp),
        Ok(Err(minilp::Error::Infeasible)) => Err(LpError::Infeasible),
        _ => Err(LpError::Numerical),
    }
}

fn expression(row: &Row, columns: &[minilp::Variable]) -> LinearExpr {
    let mut terms: Vec<_> =
        row.terms.iter().map(|&(var, factor)| (columns[var.0], factor)).collect();
    terms.sort_unstable_by_key(|&(column, _)| column);
    terms.into_iter().collect()
}

fn operator(sense: Sense) -> ComparisonOp {
    match sense {
        Sense::AtMost => ComparisonOp::Le,
        Sense::Equal => ComparisonOp::Eq,
        Sense::AtLeast => ComparisonOp::Ge,
    }
}
