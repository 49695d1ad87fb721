//! The paper's branch-and-cut on F1. It shares no LP code and no cut with the default method.
//!
//! Once there is a plan, only better ones are sought, so the paper's upper bound UB is always one
//! unit below the best radius: the *target*. An LP prunes only after `proof` has checked its value.
//! Plans are scored exactly, and a node whose LP fails, or is too close to the target to decide,
//! is branched on.

mod branching;
mod columns;
mod cut;
mod heuristics;
mod lifting;
mod lp_thread;
mod radii;
mod reach;
mod region;
mod relaxation;
mod rounds;
mod search;
mod separation;
mod tree;

use crate::context::{Run, Task};
use crate::model::{Plan, Problem, Radius, Stop};
use crate::search::{Algorithm, Found, Strategy};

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

/// How the branch-and-cut came by a solution. The nodes are in the solution's statistics.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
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

/// The paper's algorithm. It has no way to find a repair's fewest moves, so the default one does.
pub(crate) struct BranchAndCut<'a> {
    pub problem: &'a Problem,
    pub setting: Setting,
    pub report: &'a mut Report,
    pub default: Strategy<'a>,
}

impl Algorithm for BranchAndCut<'_> {
    fn minimise(&mut self, task: &Task<'_>, run: &mut Run<'_>) -> Result<(), Stop> {
        *self.report = Report::default();
        search::minimise(self.problem, task, self.setting, self.default.seed, self.report, run)
    }

    fn find_within(&self, target: Radius, task: &Task<'_>, run: &mut Run<'_>) -> Found {
        self.default.find_within(target, task, run)
    }

    fn offer(&self, plan: &Plan, task: &Task<'_>, run: &mut Run<'_>) {
        run.offer(plan, task);
    }

    fn undo_needless_moves(&self, task: &Task<'_>, run: &mut Run<'_>) -> Result<(), Stop> {
        self.default.undo_needless_moves(task, run)
    }
}
