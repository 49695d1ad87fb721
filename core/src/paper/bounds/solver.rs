//! The calls of minilp for the bounds: it is asked only about small LPs, and never believed.

use super::primal::{Rounding, Solution};
use super::{TOLERANCE, dual};
use crate::context::{Event, Observer, Progress};
use crate::model::{Radius, Statistics};
use crate::paper::Failure;
use crate::paper::lp::LpError;
use crate::paper::model::{Model, Row};

/// minilp cannot be interrupted, so it gets no LP that would take it more than seconds.
const MAX_ROWS: usize = 8_000;
const MAX_COEFFICIENTS: usize = 100_000;

/// An LP with a checked solution.
pub(super) struct Solved {
    model: Model,
    pub solution: Solution,
}

pub(super) struct Solver<'a> {
    observer: &'a mut dyn Observer,
    /// For the observer: no radius is smaller.
    pub proven: u64,
    /// What each LP is tried with.
    pub roundings: &'static [Rounding],
}

impl<'a> Solver<'a> {
    pub fn new(observer: &'a mut dyn Observer) -> Self {
        Self { observer, proven: 0, roundings: Rounding::ALL }
    }

    /// A checked solution, or what minilp says in its place.
    pub fn find(&mut self, model: &Model) -> Result<Result<Solution, LpError>, Failure> {
        ask(self.observer, self.proven)?;
        let rows = model.rows.len();
        let coefficients = model.rows.iter().map(|(_, row)| row.terms.len()).sum();
        if rows > MAX_ROWS || coefficients > MAX_COEFFICIENTS {
            return Err(Failure::LpTooLarge { rows, coefficients });
        }
        Ok(Solution::find(model, self.roundings))
    }

    /// `None` if it is proven that `model` is infeasible.
    pub fn solve(&mut self, model: Model) -> Result<Option<Solved>, Failure> {
        if let Ok(solution) = self.find(&model)? {
            return Ok(Some(Solved { model, solution }));
        }
        let model = dual::shortfall(&model);
        let solution = self.find(&model)?.map_err(|_| Failure::Numerical)?;
        let wanted = solution.objective / 2.0;
        self.prove(&Solved { model, solution }, wanted, TOLERANCE).map(|_| None)
    }

    /// Adds a row that a large z meets, and solves again.
    pub fn add_row(&mut self, solved: Solved, row: Row) -> Result<Solved, Failure> {
        let Solved { mut model, solution } = solved;
        model.add_row("lifted".into(), row);
        match solution.with_last_row(&model) {
            Some(solution) => Ok(Solved { model, solution }),
            None => self.solve(model)?.ok_or(Failure::Numerical),
        }
    }

    /// A true bound on the LP's optimum. It is at least `enough`, and about `wanted` if all goes well.
    pub fn prove(&mut self, solved: &Solved, wanted: f64, enough: f64) -> Result<f64, Failure> {
        if wanted >= enough {
            for claim in dual::claims(&solved.model, &solved.solution, (wanted, enough)) {
                ask(self.observer, self.proven)?;
                if let Some(bound) = claim.prove().filter(|&bound| bound >= enough) {
                    return Ok(bound.min(dual::largest_z(wanted)));
                }
            }
        }
        Err(Failure::Numerical)
    }
}

/// Asks the observer whether to go on.
pub(super) fn ask(observer: &mut dyn Observer, proven: u64) -> Result<(), Failure> {
    let (lower_bound, statistics) = (Radius(proven), Statistics::default());
    let progress =
        Progress { event: Event::Tick, plan: None, radius: None, lower_bound, statistics };
    if observer.observe(&progress).is_break() { Err(Failure::Stopped) } else { Ok(()) }
}
