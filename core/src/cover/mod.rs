//! The covering branch-and-cut: is there a plan within a given radius?
//!
//! More sites never hurt, so the question is whether the fewest sites that satisfy every [row](row)
//! number at most p. For α = 1 that is the classical reduction of p-center to set cover. A dual
//! simplex proposes multipliers in floating point, and only their [evaluation in integers](bound)
//! prunes a node or fixes a site.

mod bound;
mod branching;
mod cuts;
mod dominance;
mod neighbours;
#[cfg(feature = "std")]
mod parallel;
mod relaxation;
mod row;
mod separation;
mod simplex;
mod sizes;
mod snapshots;
mod store;
mod tree;

#[cfg(test)]
mod tests;

use alloc::boxed::Box;

use crate::context::{Budget, Task, Threads, Verdict};
use crate::model::{Precision, Radius, Settings, Stop};
use crate::proof_log::ProofLog;
pub(crate) use cuts::LEAST_MEMORY as LEAST_MEMORY_FOR_CUTS;
use simplex::Real;
use tree::Tree;

/// The search tree, in either precision.
pub(crate) trait Prover {
    /// Searches for a plan within `radius`, which never rises between calls, for about `work`.
    fn search(
        &mut self,
        radius: Radius,
        work: u64,
        budget: &mut Budget<'_>,
        log: &mut ProofLog<'_>,
    ) -> Result<Verdict, Stop>;

    /// The share of the tree that is refuted, if each branch counts for half of its parent.
    fn refuted_share(&self) -> f32;

    /// Whether the root LP alone refutes `radius`. The search then goes on where it was.
    fn root_refutes(
        &mut self,
        radius: Radius,
        budget: &mut Budget<'_>,
        log: &mut ProofLog<'_>,
    ) -> Result<bool, Stop>;
}

/// What a tree does only with enough memory. Pointers, so that a firmware does not link them.
#[derive(Clone, Copy)]
struct Extras {
    find_cuts: cuts::Find,
    reduce: dominance::Reduce,
}

/// Starts a search for radii up to the given one.
pub(crate) type NewProver = for<'a> fn(
    &'a Task<'a>,
    Radius,
    Threads<'a>,
    &mut Budget<'_>,
    &mut ProofLog<'_>,
) -> Result<Box<dyn Prover + 'a>, Stop>;

/// Inlined into the caller, so that a firmware links only what its settings can reach.
#[inline(always)]
pub(crate) fn prover_for(settings: &Settings) -> NewProver {
    match (settings.precision, settings.memory_limit >= cuts::LEAST_MEMORY) {
        (Precision::Single, false) => new_prover::<f32, false>,
        (Precision::Single, true) => new_prover::<f32, true>,
        (Precision::Double, false) => new_prover::<f64, false>,
        (Precision::Double, true) => new_prover::<f64, true>,
    }
}

fn new_prover<'a, F: Real, const CUTS: bool>(
    task: &'a Task<'a>,
    radius: Radius,
    #[cfg_attr(not(feature = "std"), expect(unused_variables))] threads: Threads<'a>,
    budget: &mut Budget<'_>,
    log: &mut ProofLog<'_>,
) -> Result<Box<dyn Prover + 'a>, Stop> {
    let extras = CUTS.then_some(Extras { find_cuts: cuts::find, reduce: dominance::reduce });
    #[cfg(feature = "std")]
    if threads.has_workers() {
        let tree = parallel::ParallelTree::<F>::new(task, radius, extras, threads, budget, log)?;
        return Ok(Box::new(tree));
    }
    Ok(Box::new(Tree::<F>::new(task, radius, extras, budget, log)?))
}
