//! A mixed-integer program, described once for both minilp and the exporter.

use alloc::string::String;
use alloc::vec::Vec;

/// A variable, by its position in its model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Var(pub usize);

#[derive(Clone, Debug)]
pub(crate) struct Variable {
    pub name: String,
    pub lower: f64,
    pub upper: f64,
    pub is_integer: bool,
    /// Its coefficient in the objective.
    pub cost: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sense {
    AtMost,
    Equal,
    AtLeast,
}

/// A linear constraint. No variable appears twice.
#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub terms: Vec<(Var, f64)>,
    pub sense: Sense,
    pub rhs: f64,
}

impl Row {
    /// Terms with a zero coefficient are dropped.
    pub fn new(terms: impl IntoIterator<Item = (Var, f64)>, sense: Sense, rhs: f64) -> Self {
        Self { terms: terms.into_iter().filter(|&(_, factor)| factor != 0.0).collect(), sense, rhs }
    }

    /// The row on the plain sum of `vars`.
    pub fn sum(vars: impl IntoIterator<Item = Var>, sense: Sense, rhs: f64) -> Self {
        Self::new(vars.into_iter().map(|var| (var, 1.0)), sense, rhs)
    }

    /// The row `terms ≤ limit`.
    pub fn below(terms: impl IntoIterator<Item = (Var, f64)>, limit: Var) -> Self {
        Self::new(terms.into_iter().chain([(limit, -1.0)]), Sense::AtMost, 0.0)
    }

    pub fn has(&self, var: Var) -> bool {
        self.terms.iter().any(|&(own, _)| own == var)
    }

    /// Whether some coefficient is not ±1.
    pub fn has_lengths(&self) -> bool {
        self.terms.iter().any(|(_, factor)| factor.abs() != 1.0)
    }

    /// How far the point `value` is from meeting the row; zero or less if it does.
    pub fn violation(&self, value: impl Fn(Var) -> f64) -> f64 {
        let activity: f64 = self.terms.iter().map(|&(var, factor)| factor * value(var)).sum();
        match self.sense {
            Sense::AtMost => activity - self.rhs,
            Sense::Equal => (activity - self.rhs).abs(),
            Sense::AtLeast => self.rhs - activity,
        }
    }
}

/// Minimises the summed costs of its variables.
#[derive(Clone, Debug, Default)]
pub(crate) struct Model {
    pub variables: Vec<Variable>,
    /// Each row with its name.
    pub rows: Vec<(String, Row)>,
}

impl Model {
    /// Adds a continuous variable at no cost.
    pub fn add_variable(&mut self, name: String, lower: f64, upper: f64) -> Var {
        self.variables.push(Variable { name, lower, upper, is_integer: false, cost: 0.0 });
        Var(self.variables.len() - 1)
    }

    pub fn add_binary(&mut self, name: String) -> Var {
        let var = self.add_variable(name, 0.0, 1.0);
        self.variable(var).is_integer = true;
        var
    }

    pub fn variable(&mut self, var: Var) -> &mut Variable {
        &mut self.variables[var.0]
    }

    /// The radius z, which is the only variable without an upper bound.
    pub fn radius(&self) -> Option<Var> {
        self.variables.iter().position(|variable| variable.upper.is_infinite()).map(Var)
    }

    pub fn add_row(&mut self, name: String, row: Row) {
        self.rows.push((name, row));
    }
}
