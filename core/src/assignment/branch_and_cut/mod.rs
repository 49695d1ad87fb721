//! The paper's branch-and-cut on F1. It shares no LP code and no cut with the default method.
//!
//! Once there is a plan, only better ones are sought, so the paper's upper bound UB is always one
//! unit below the best radius: the *target*. An LP only ever prunes, and only after `proof`
//! has checked it. Plans are scored exactly, and a node whose LP fails, or is too close to call, is branched on.

mod branching;
mod columns;
mod cut;
mod heuristics;
mod ladder;
mod lifting;
mod proof;
mod reach;
mod region;
mod relaxation;
mod rounds;
mod search;
mod separation;
mod tree;
mod worker;

use crate::conditions::Conditions;
use crate::{Error, Instance, Memory, Observer, Problem, Radius, Run, Settings, Solution};

/// Which of the paper's enhancements run. Each setting includes those before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Setting {
    /// `1`: branch-and-bound on F1 as it stands.
    Plain,
    /// `1H`: the heuristics, and fixing by remoteness and by the upper bound.
    Heuristics,
    /// `1HS`: linking rows beyond each customer's nearest sites are added only when violated.
    Separation,
    /// `1HSL`: the upper-bound inequalities and the extended lifted inequalities.
    #[default]
    Lifting,
}

/// A solution, and how the branch-and-cut came by it. The nodes are in the solution's statistics.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solved {
    /// The best plan and bound.
    pub solution: Solution,
    /// The lower bound before any branching. `None` if the run stopped sooner, or if it was
    /// clear by then that there is no plan.
    pub root_bound: Option<Radius>,
    /// The rows that were separated.
    pub cuts: Cuts,
    /// LPs on which minilp failed, or whose value could not be confirmed. None of them pruned.
    pub failed_lps: u64,
}

/// How many rows of each kind were separated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cuts {
    /// Rows that fix a customer's far assignments at 0, after a better plan in the tree.
    pub fixing: u64,
    /// Linking rows, x ≤ y.
    pub linking: u64,
    /// Simple upper-bound inequalities.
    pub simple_upper_bound: u64,
    /// General upper-bound inequalities.
    pub general_upper_bound: u64,
    /// Extended lifted inequalities.
    pub lifted: u64,
}

/// Finds the plan of least radius by the paper's branch-and-cut. The proof rests on
/// floating-point LPs.
///
/// Of `settings` it reads the seed and the two limits. Memory inside minilp is estimated.
///
/// minilp cannot be interrupted, so each LP runs on a thread of its own. If the
/// observer stops the run, the call returns at once and that thread ends when its LP does.
/// A panic inside minilp is caught, but the program's panic hook still hears of it.
///
/// # Errors
/// If the problem fails [`Problem::validate`].
pub fn solve(
    instance: &dyn Instance,
    problem: &Problem,
    setting: Setting,
    settings: &Settings,
    observer: &mut dyn Observer,
) -> Result<Solved, Error> {
    problem.validate(instance)?;
    let memory = Memory::new(settings.memory_limit);
    let mut run = Run::new(instance, &memory, settings, observer);
    let mut record = search::Record::default();
    let outcome = Conditions::new(problem, instance.sites(), &memory).and_then(|conditions| {
        search::minimise(problem, &conditions, setting, settings.seed, &mut record, &mut run)
    });
    let is_settled = run.target(problem.alpha).is_none();
    let search::Record { root_bound, cuts, failed_lps } = record;
    let solution = run.finish(outcome.err().filter(|_| !is_settled));
    Ok(Solved { solution, root_bound, cuts, failed_lps })
}
