//! Rows and columns at the edge of a matrix that only sum up the others.

use std::ops::Range;

/// How many totals may follow each other, such as a sum, a mean and a maximum.
const MOST: usize = 4;

/// What a line's name says.
#[derive(Clone, Copy, PartialEq)]
pub enum Name {
    Total,
    /// Another word than the other lines have.
    Odd,
    /// One of a series, or none.
    Plain,
}

/// The rows or the columns of a matrix.
pub struct Lines<'a> {
    pub count: usize,
    /// The positions along a line that are compared.
    pub positions: &'a [usize],
    /// By line and position.
    pub cell: &'a dyn Fn(usize, usize) -> f64,
    pub name: &'a dyn Fn(usize) -> Name,
}

#[derive(Clone, Copy, PartialEq)]
enum Statistic {
    Sum,
    Mean,
    Least,
    Greatest,
}

impl Lines<'_> {
    /// The lines that remain without the totals before and after them.
    pub fn without_totals(&self) -> Range<usize> {
        let all_total = |totals: Range<usize>, body: Range<usize>| {
            totals.into_iter().all(|line| self.is_total(line, &body))
        };
        let ends = self.count.saturating_sub(MOST).max(1)..self.count;
        let end = ends.into_iter().find(|&end| all_total(end..self.count, 0..end));
        let end = end.unwrap_or(self.count);
        usize::from(end > 1 && all_total(0..1, 1..end))..end
    }

    fn is_total(&self, line: usize, body: &Range<usize>) -> bool {
        let name = (self.name)(line);
        let statistics = [Statistic::Sum, Statistic::Mean, Statistic::Least, Statistic::Greatest];
        statistics.into_iter().any(|statistic| {
            let fits = |&at: &usize| {
                let others = body.clone().map(|other| (self.cell)(other, at));
                statistic.fits((self.cell)(line, at), others, name == Name::Total)
            };
            self.positions.iter().all(fits)
                && (name == Name::Total || self.is_no_chance(line, body, statistic, name))
        })
    }

    /// Whether a line has too many values that fit to be a place.
    fn is_no_chance(&self, line: usize, body: &Range<usize>, how: Statistic, name: Name) -> bool {
        let cells = |line| self.positions.iter().map(move |&at| (self.cell)(line, at));
        let mut values: Vec<_> = cells(line).filter(|value| value.is_finite()).collect();
        values.sort_by(f64::total_cmp);
        values.dedup();
        let (lines, values) = (body.len(), values.len());
        // A line that is about the same as another is a second place beside it.
        let is_near = |(a, b): (f64, f64)| (a - b).abs() <= 0.02 * a || !(a + b).is_finite();
        let has_twin = || body.clone().any(|other| cells(line).zip(cells(other)).all(is_near));
        let is_enough = match (how, name) {
            (Statistic::Sum, Name::Odd) => lines > 1 && values > 1 && lines * values >= 6,
            (Statistic::Sum, _) => lines > 2 && values > 1 && lines * values >= 12,
            (_, Name::Odd) => lines > 2 && values > 3,
            _ => lines > 2 && values > 7,
        };
        is_enough && !has_twin()
    }
}

impl Statistic {
    /// Whether `value` is this statistic of `others`. One that `is_named` a total may be rounded.
    fn fits(self, value: f64, others: impl Iterator<Item = f64>, is_named: bool) -> bool {
        let (mut sum, mut count, mut least, mut greatest) = (0.0, 0.0, f64::INFINITY, 0.0_f64);
        for other in others.filter(|other| other.is_finite()) {
            (sum, count) = (sum + other, count + 1.0);
            (least, greatest) = (least.min(other), greatest.max(other));
        }
        if count == 0.0 || !value.is_finite() {
            return is_named || (count == 0.0 && !value.is_finite());
        }
        let (exact, tolerance) = match self {
            Self::Sum => (sum, 0.002 * sum),
            Self::Mean => (sum / count, 0.005 * (greatest - least)),
            Self::Least => (least, 0.0),
            Self::Greatest => (greatest, 0.0),
        };
        let rounding =
            if is_named { 0.01 * exact + 0.5 * f64::from(value.fract() == 0.0) } else { 0.0 };
        (value - exact).abs() <= tolerance + rounding
    }
}
