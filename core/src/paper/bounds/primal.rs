//! Solutions of an LP that are checked against its rows. minilp only proposes them.

use alloc::vec::Vec;

use crate::paper::lp::{Lp, LpError};
use crate::paper::model::{Model, Row, Var};

/// How far a solution may miss a row without lengths.
const SLACK: f64 = 1e-7;

/// How far it may miss one of F2's rows that order the ranks, on which the optimum does not depend.
const ORDER_SLACK: f64 = 1e-3;

/// A change to an LP's lengths that makes it easier for minilp, whose tolerances are absolute.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Rounding {
    /// Coefficients are rounded down to a multiple of this, unless it is 0.
    grain: f64,
    /// A larger coefficient is cut down to this, or its variable is left out.
    longest: f64,
}

impl Rounding {
    const NONE: Self = Self { grain: 0.0, longest: f64::INFINITY };

    /// From the finest to the coarsest, for an LP whose value is about 10.
    pub const ALL: &[Self] = &[
        Self::NONE,
        Self { grain: 1.0 / 262_144.0, longest: 16_777_216.0 },
        Self { grain: 1.0 / 65_536.0, longest: 1_048_576.0 },
        Self { grain: 1.0 / 32_768.0, longest: 32_768.0 },
        Self { grain: 1.0 / 16_384.0, longest: 256.0 },
    ];

    /// `row` with no coefficient larger. Lengths stand only in `≤` rows on variables that are not
    /// negative, so it is a relaxation.
    pub fn relax(self, row: &Row) -> Row {
        let round = |factor: f64| match self.grain {
            0.0 => factor,
            grain => libm::floor(factor.min(self.longest) / grain) * grain,
        };
        Row::new(row.terms.iter().map(|&(var, factor)| (var, round(factor))), row.sense, row.rhs)
    }

    /// `model` with rounded lengths, in which the variables of the long ones are 0.
    fn simplify(self, model: &Model) -> Model {
        let mut simple = model.clone();
        let terms = model.rows.iter().flat_map(|(_, row)| &row.terms);
        for &(var, _) in terms.filter(|(_, factor)| *factor > self.longest) {
            simple.variable(var).upper = 0.0;
        }
        for (_, row) in simple.rows.iter_mut().filter(|(_, row)| row.has_lengths()) {
            row.terms.retain(|(_, factor)| factor.abs() <= self.longest);
            *row = self.relax(row);
        }
        simple
    }
}

/// A point that meets the rows of an LP, and that minilp takes for the best.
pub(crate) struct Solution {
    lp: Lp,
    values: Vec<f64>,
    pub objective: f64,
}

impl Solution {
    /// Tries each of `roundings` in turn. A verdict of infeasible is only minilp's word.
    pub fn find(model: &Model, roundings: &[Rounding]) -> Result<Self, LpError> {
        let has_lengths = model.rows.iter().any(|(_, row)| row.has_lengths());
        let mut error = LpError::Numerical;
        for &rounding in roundings.iter().take(if has_lengths { usize::MAX } else { 1 }) {
            let lp = match rounding {
                Rounding::NONE => Lp::solve(model),
                _ => Lp::solve(&rounding.simplify(model)),
            };
            match lp.and_then(|lp| Self::check(lp, model)) {
                Ok(solution) => return Ok(solution),
                Err(LpError::Infeasible) => error = LpError::Infeasible,
                Err(LpError::Numerical) => {}
            }
        }
        Err(error)
    }

    /// Solves again from here, for a `model` that has gained its last row.
    pub fn with_last_row(self, model: &Model) -> Option<Self> {
        Self::check(self.lp.add_row(&model.rows.last()?.1).ok()?, model).ok()
    }

    pub fn value(&self, var: Var) -> f64 {
        self.values[var.0]
    }

    /// Takes minilp's point, with the least z that the true lengths allow.
    fn check(lp: Lp, model: &Model) -> Result<Self, LpError> {
        let mut values: Vec<f64> = (model.variables.iter().enumerate())
            .map(|(var, variable)| lp.value(Var(var)).min(variable.upper).max(variable.lower))
            .collect();
        let rows = model.rows.iter().map(|(_, row)| row);
        if let Some(z) = model.radius() {
            values[z.0] = 0.0;
            let needs = rows.clone().filter(|row| row.has(z));
            values[z.0] = needs.map(|row| row.violation(|var| values[var.0])).fold(0.0, f64::max);
        }
        let holds = |row: &Row| {
            row.violation(|var| values[var.0])
                <= if row.has_lengths() { ORDER_SLACK } else { SLACK }
        };
        if !rows.clone().all(holds) {
            return Err(LpError::Numerical);
        }
        let costs = model.variables.iter().zip(&values).map(|(of, value)| of.cost * value);
        Ok(Self { lp, objective: costs.sum(), values })
    }
}
