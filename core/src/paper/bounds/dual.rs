//! What must be proven before an LP's value, or its infeasibility, is believed.

use alloc::string::String;
use alloc::vec::Vec;

use super::primal::{Rounding, Solution};
use crate::paper::claim::{Claim, Column};
use crate::paper::model::{Model, Row, Sense, Var};

/// Claims that the optimum of `model` is at least `wanted`, and then that it is just above `enough`.
/// The first two use only the tight rows, which is quick. The others have ever coarser lengths.
pub(super) fn claims(
    model: &Model,
    solution: &Solution,
    (wanted, enough): (f64, f64),
) -> impl Iterator<Item = Claim> {
    let columns = move || {
        let variables = model.variables.iter().enumerate();
        let columns = variables.map(|(var, variable)| Column {
            cost: variable.cost,
            lower: variable.lower,
            upper: if variable.upper.is_finite() { variable.upper } else { largest_z(wanted) },
            value: solution.value(Var(var)),
        });
        columns.collect()
    };
    // F2's rows that order the ranks add nothing to the bound.
    let z = model.radius();
    let rows = model.rows.iter().map(|(_, row)| row);
    let rows = rows.filter(move |row| !row.has_lengths() || z.is_some_and(|z| row.has(z)));
    let roundings =
        if rows.clone().any(Row::has_lengths) { Rounding::ALL } else { &Rounding::ALL[..1] };
    let (tight, room) = (rows.clone(), wanted - enough);
    let quick = [0.0, room / 1024.0]
        .into_iter()
        .map(move |less| Claim::new(columns(), tight.clone(), wanted - less));
    quick.chain(roundings.iter().map(move |rounding| {
        let relaxed: Vec<Row> = rows.clone().map(|row| rounding.relax(row)).collect();
        Claim::with_every_row(columns(), relaxed.iter(), enough + room / 16.0)
    }))
}

/// A claim looks only at solutions whose z is at most this, so it proves no more than this.
pub(super) fn largest_z(wanted: f64) -> f64 {
    wanted + 1.0
}

/// An LP whose optimum is above 0 only if `model` is infeasible: the least total by which its rows
/// are missed. It leaves out the rows that a large z or another order of the ranks can always meet.
pub(super) fn shortfall(model: &Model) -> Model {
    let mut elastic = Model { variables: model.variables.clone(), rows: Vec::new() };
    elastic.variables.iter_mut().for_each(|variable| variable.cost = 0.0);
    let z = model.radius();
    for (_, row) in &model.rows {
        if row.has_lengths() || z.is_some_and(|z| row.has(z)) {
            continue;
        }
        let mut row = row.clone();
        let lowest = |var: Var| model.variables[var.0].lower;
        let missed = row.violation(lowest);
        if missed > 0.0 {
            let is_short = Row { sense: Sense::AtLeast, ..row.clone() }.violation(lowest) > 0.0;
            let var = elastic.add_variable(String::new(), 0.0, missed);
            elastic.variable(var).cost = 1.0;
            row.terms.push((var, if is_short { 1.0 } else { -1.0 }));
        }
        elastic.add_row(String::new(), row);
    }
    elastic
}
