//! A second try for an LP on which minilp breaks down.

use crate::paper::lp::{Lp, LpError};
use crate::paper::model::Model;

/// Coefficients are rounded down to a multiple of this: about a millionth of the longest route.
const GRAIN: f64 = 1.0 / 65_536.0;

/// How far a solution may miss a row.
const SLACK: f64 = 1e-6;

/// Solves `model`. Lengths that differ by about minilp's tolerance can derail it, so a failure or
/// a verdict of infeasible is tried again on coarser ones. Lengths stand only in `≤` rows on
/// variables that are not negative, so rounding them down keeps a lower bound true.
pub(crate) fn solve(model: &Model) -> Result<Lp, LpError> {
    checked(model).or_else(|error| {
        let (mut coarse, mut has_changed) = (model.clone(), false);
        for (_, row) in &mut coarse.rows {
            row.terms.retain_mut(|(_, factor)| {
                let rounded = libm::floor(*factor / GRAIN) * GRAIN;
                has_changed |= rounded != *factor;
                *factor = rounded;
                rounded != 0.0
            });
        }
        if has_changed { checked(&coarse) } else { Err(error) }
    })
}

fn checked(model: &Model) -> Result<Lp, LpError> {
    let lp = Lp::solve(model)?;
    let holds = model.rows.iter().all(|(_, row)| row.violation(|var| lp.value(var)) <= SLACK);
    if holds { Ok(lp) } else { Err(LpError::Numerical) }
}
