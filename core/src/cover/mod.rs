//! The covering branch-and-cut: is there a plan within a given radius?
//!
//! More sites never hurt, so the question is whether the fewest sites that satisfy every
//! [row](row) number at most p. A dual simplex proposes multipliers in floating point, and only
//! their [evaluation in integers](bound) prunes a node or fixes a site.

mod bound;
mod branching;
mod neighbours;
mod relaxation;
mod row;
mod separation;
mod simplex;
mod snapshots;
mod store;
mod tree;

#[cfg(test)]
mod tests;

use crate::conditions::Conditions;
use crate::{Precision, Radius, Run, Stop};
use tree::Tree;
pub(crate) use tree::Verdict;

/// A [`Tree`] in either precision.
pub(crate) enum Prover<'a> {
    Single(Tree<'a, f32>),
    Double(Tree<'a, f64>),
}

impl<'a> Prover<'a> {
    pub fn new(
        conditions: &'a Conditions<'a>,
        radius: Radius,
        precision: Precision,
        run: &mut Run<'_>,
    ) -> Result<Self, Stop> {
        Ok(match precision {
            Precision::Single => Self::Single(Tree::new(conditions, radius, run)?),
            Precision::Double => Self::Double(Tree::new(conditions, radius, run)?),
        })
    }

    /// See [`Tree::search`].
    pub fn search(
        &mut self,
        radius: Radius,
        work: u64,
        run: &mut Run<'_>,
    ) -> Result<Verdict, Stop> {
        match self {
            Self::Single(tree) => tree.search(radius, work, run),
            Self::Double(tree) => tree.search(radius, work, run),
        }
    }

    /// See [`Tree::root_refutes`].
    pub fn root_refutes(&mut self, radius: Radius, run: &mut Run<'_>) -> Result<bool, Stop> {
        match self {
            Self::Single(tree) => tree.root_refutes(radius, run),
            Self::Double(tree) => tree.root_refutes(radius, run),
        }
    }
}
