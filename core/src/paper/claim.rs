//! Bounds that do not take minilp's word. On badly scaled rows it can end at a value above the
//! optimum without any sign of trouble.
//!
//! Any non-negative multipliers of the rows give a true bound. minilp does not show its own, so a
//! second LP looks for some, and the bound is worked out from them here.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::lp::Lp;
use super::model::{Model, Row, Sense, Var};

/// A row or an upper bound with less slack is tight.
const TIGHT: f64 = 1e-6;

/// A variable of the LP whose value is claimed.
pub(super) struct Column {
    pub cost: f64,
    pub lower: f64,
    /// Finite.
    pub upper: f64,
    pub value: f64,
}

/// That the cost is at least `wanted` within the rows and the columns' ranges.
pub(super) struct Claim {
    columns: Vec<Column>,
    /// Each is `AtLeast`.
    rows: Vec<Row>,
    wanted: f64,
    /// A row or an upper bound with more slack gets no multiplier.
    slack: f64,
}

impl Claim {
    /// Keeps the rows that are tight at the columns' values, for only those need a multiplier.
    pub fn new<'a>(columns: Vec<Column>, all: impl Iterator<Item = &'a Row>, wanted: f64) -> Self {
        Self::within(TIGHT, columns, all, wanted)
    }

    /// Slower, but it does not rely on the columns' values being optimal.
    pub fn with_every_row<'a>(
        columns: Vec<Column>,
        all: impl Iterator<Item = &'a Row>,
        wanted: f64,
    ) -> Self {
        Self::within(f64::INFINITY, columns, all, wanted)
    }

    fn within<'a>(
        slack: f64,
        columns: Vec<Column>,
        all: impl Iterator<Item = &'a Row>,
        wanted: f64,
    ) -> Self {
        let mut rows = Vec::new();
        for row in all.filter(|row| row.violation(|var| columns[var.0].value) > -slack) {
            let signs: &[f64] = match row.sense {
                Sense::AtLeast => &[1.0],
                Sense::AtMost => &[-1.0],
                Sense::Equal => &[1.0, -1.0],
            };
            rows.extend(signs.iter().map(|sign| {
                let terms = row.terms.iter().map(|&(var, factor)| (var, sign * factor));
                Row::new(terms, Sense::AtLeast, sign * row.rhs)
            }));
        }
        Self { columns, rows, wanted, slack }
    }

    /// A true bound on the cost, which is about as wanted if the claim holds.
    pub fn prove(&self) -> Option<f64> {
        let lp = Lp::solve(&self.dual()).ok()?;
        Some(self.bound(|row| lp.value(Var(row)).max(0.0))).filter(|bound| bound.is_finite())
    }

    /// The LP for the least multipliers that give the wanted bound. They are its first variables.
    fn dual(&self) -> Model {
        let mut model = Model::default();
        let mut multiplier = || {
            let var = model.add_variable(String::new(), 0.0, f64::INFINITY);
            model.variable(var).cost = 1.0;
            var
        };
        let (mut gains, mut loads) = (Vec::new(), vec![Vec::new(); self.columns.len()]);
        for row in &self.rows {
            let own = multiplier();
            gains.push((own, row.violation(|var| self.columns[var.0].lower)));
            row.terms.iter().for_each(|&(var, factor)| loads[var.0].push((own, factor)));
        }
        let mut rows = Vec::new();
        for (column, mut load) in self.columns.iter().zip(loads) {
            if column.lower == column.upper {
                continue;
            }
            if column.value > column.upper - self.slack {
                let own = multiplier();
                gains.push((own, column.lower - column.upper));
                load.push((own, -1.0));
            }
            rows.push(Row::new(load, Sense::AtMost, column.cost));
        }
        let least: f64 = self.columns.iter().map(|column| column.cost * column.lower).sum();
        rows.push(Row::new(gains, Sense::AtLeast, self.wanted - least));
        rows.into_iter().for_each(|row| model.add_row(String::new(), row));
        model
    }

    /// The bound of these multipliers, less the most that rounding can have added.
    fn bound(&self, multiplier: impl Fn(usize) -> f64) -> f64 {
        let mut reduced: Vec<Sum> =
            self.columns.iter().map(|column| Sum::of(column.cost)).collect();
        let mut bound = Sum::of(0.0);
        for (index, row) in self.rows.iter().enumerate() {
            let multiplier = multiplier(index);
            bound.add(multiplier * row.rhs);
            row.terms.iter().for_each(|&(var, factor)| reduced[var.0].add(-multiplier * factor));
        }
        for (column, cost) in self.columns.iter().zip(reduced) {
            let products = cost.range().map(|cost| (cost * column.lower).min(cost * column.upper));
            bound.add(products[0].min(products[1]));
        }
        bound.range()[0]
    }
}

/// A sum of rounded products, which knows how wrong it can be.
struct Sum {
    total: f64,
    /// The sum of the terms' magnitudes.
    size: f64,
    terms: f64,
}

impl Sum {
    fn of(first: f64) -> Self {
        Self { total: first, size: first.abs(), terms: 1.0 }
    }

    fn add(&mut self, term: f64) {
        self.total += term;
        self.size += term.abs();
        self.terms += 1.0;
    }

    /// The exact sum lies between these two.
    fn range(&self) -> [f64; 2] {
        let error = 4.0 * f64::EPSILON * self.terms * self.size;
        [self.total - error, self.total + error]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The least z with z ≥ 3a, z ≥ 6b and a + b = 1, which is 2.
    fn claim(wanted: f64) -> Claim {
        let (z, a, b) = (Var(0), Var(1), Var(2));
        let rows = [
            Row::below([(a, 3.0)], z),
            Row::below([(b, 6.0)], z),
            Row::sum([a, b], Sense::Equal, 1.0),
        ];
        let columns = [(1.0, 6.0, 2.0), (0.0, 1.0, 2.0 / 3.0), (0.0, 1.0, 1.0 / 3.0)]
            .map(|(cost, upper, value)| Column { cost, lower: 0.0, upper, value });
        Claim::new(columns.into(), rows.iter(), wanted)
    }

    #[test]
    fn a_true_claim_is_proven_and_a_false_one_is_not() {
        assert!(claim(1.999).prove().is_some_and(|bound| (1.998..=2.0).contains(&bound)));
        assert_eq!(claim(2.001).prove(), None);
    }

    #[test]
    fn no_multipliers_give_too_high_a_bound() {
        let (claim, mut rng) = (claim(2.0), fastrand::Rng::with_seed(0));
        for _ in 0..10_000 {
            let multipliers = [rng.f64(), rng.f64(), 4.0 * rng.f64(), rng.f64()];
            assert!(claim.bound(|row| multipliers[row]) <= 2.0);
        }
    }
}
