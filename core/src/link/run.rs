//! Putting a ledger's question to the solver, within the heap.

use super::ledger::{Ledger, fault, unchecked_problem_of};
use super::shelf::Shelf;
use super::{Budget, Counts, Fault, sites_of};
use crate::api::Solver;
use crate::context::Observer;
use crate::cover::LEAST_MEMORY_FOR_CUTS;
use crate::model::{
    Conditions, Instance, Plan, Precision, Problem, Repair, Repaired, Settings, Statistics,
};
use crate::proof_log::Sink;

/// Heap outside the budget for each site: the solver frees two arrays by site early, which may
/// leave gaps.
const SPARE_BYTES_PER_SITE: usize = 12;

/// Best effort lists customers and their sites outside the budget: so many bytes for each
/// customer, and so many more for each of its α sites.
const LIST_BYTES: (usize, usize) = (12, 4);

/// Between searches, those lists can take this many times as much.
const LIST_PEAK: usize = 3;

pub(super) struct Run<'a> {
    instance: &'a dyn Instance,
    problem: Problem,
    repair: Repair,
    /// The budget with nothing left as `None`.
    pub granted: Budget,
}

impl<'a> Run<'a> {
    /// The run in the ledger's origin. It goes without best effort if the heap has no room for that.
    #[inline(never)]
    pub fn new(
        shelf: &'a Shelf<'_>,
        ledger: &Ledger,
        asked: Budget,
        default_work: u64,
    ) -> Result<Self, Fault> {
        let ((instance, _), setup) = (shelf.instance()?, ledger.setup()?);
        let origin = ledger.origin.as_ref().ok_or(Fault::NoRun)?;
        let before = Plan::new(sites_of(&origin.before)).map_err(fault)?;
        let mut repair = Repair::new(before, sites_of(&setup.failed).collect());
        repair.max_moves = origin.max_moves.map(usize::from);

        let mut problem = unchecked_problem_of(setup);
        let free = shelf.free_bytes().saturating_sub(SPARE_BYTES_PER_SITE * instance.sites());
        let lists = instance.customers() * (LIST_BYTES.0 + LIST_BYTES.1 * problem.alpha);
        problem.best_effort = origin.best_effort && LIST_PEAK * lists <= free;
        let free = (free - if problem.best_effort { lists } else { 0 }) as u32;
        let memory = asked.memory_bytes.map_or(free, |bytes| bytes.min(free));
        let granted = Budget {
            work: asked.work.or(Some(default_work)),
            memory_bytes: Some(below_cuts(memory)),
            ..asked
        };
        Ok(Self { instance, problem, repair, granted })
    }

    pub fn has_best_effort(&self) -> bool {
        self.problem.best_effort
    }

    /// With `proof`, the search starts from its plan and writes a certificate to its sink.
    #[inline(never)]
    pub fn solve(
        &self,
        proof: Option<(&Plan, &mut dyn Sink)>,
        observer: &mut dyn Observer,
    ) -> Result<Repaired, Fault> {
        let Self { instance, ref problem, ref repair, granted } = *self;
        let settings = Settings {
            seed: granted.seed,
            work_limit: granted.work,
            memory_limit: below_cuts(granted.memory_bytes.unwrap_or(0)).into(),
            precision: Precision::Single,
            break_ties: problem.best_effort && proof.is_none(),
            ..Settings::default()
        };
        let mut solver = Solver::new().settings(settings).observer(observer);
        match proof {
            Some((start, sink)) => solver = solver.start(start).certificate(sink),
            None if problem.best_effort => {}
            None => return solver.repair_plain(instance, problem, repair).map_err(fault),
        }
        solver.repair(instance, problem, repair).map_err(fault)
    }

    /// A plan for when the solver gave none: the kept sites, the survivors and then any that work.
    #[inline(never)]
    pub fn any_plan(&self, repaired: &Repaired) -> Plan {
        let conditions = Conditions::new(&repaired.problem, self.instance.sites());
        conditions.pad(conditions.start(None))
    }
}

/// A budget that is known at compile time to be too little for cuts keeps them out of the flash.
#[inline(always)]
fn below_cuts(bytes: u32) -> u32 {
    bytes.min(LEAST_MEMORY_FOR_CUTS as u32 - 1)
}

pub(super) fn counts(statistics: Statistics) -> Counts {
    let Statistics { work, nodes, pivots, swaps, peak_memory, .. } = statistics;
    Counts { work, nodes, pivots, swaps, peak_memory }
}
