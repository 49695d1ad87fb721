//! Sharing the work among the weighting search, the tree and the root bisection.
//!
//! They take turns that are measured in work, not time, so a run on one thread can be repeated.

use alloc::boxed::Box;

use super::Found;
use super::Strategy;
use super::bisection::RootBisection;
use crate::context::{Budget, Incumbent, Random, Run, Task, Threads};
use crate::cover::{NewProver, Prover, Verdict};
use crate::heuristic::{Layout, Weighting};
use crate::model::{Method, Radius, Ratio, Stop};
use crate::proof_log::Step;

/// The work of the tree's first turn, and its growth with the work done. Turns stop growing before
/// idle workers would wait long for a subtree while the search has its turn.
const FIRST_TURN: u64 = 1 << 18;
const TURN_GROWTH: Ratio = Ratio(1, 4);
const LONGEST_TURN: u64 = 1 << 27;

/// The search's work for each unit of the tree's. The tree's work is vectorised, so in time the
/// ratio is nearer a quarter.
const SEARCH_SHARE: Ratio = Ratio(1, 12);

/// Once the search has taken this share of its stall limit without a better plan, the plan is most
/// likely optimal, and the search gets less.
const SLOW_AFTER: Ratio = Ratio(1, 8);
const SLOW_SEARCH_SHARE: Ratio = Ratio(1, 128);

/// Steps for each site to choose that the search takes before the tree's first turn. Fewer wastes
/// LP work on radii that are about to fall.
const HEAD_START_STEPS: u64 = 20;

/// Steps for each site and each site to choose until the search has stalled, and a cap on them.
const STALL_STEPS: u64 = 32;
const MOST_STALL_STEPS: u64 = 2_000_000;

/// The bisection's work for each unit of the tree's.
const BISECTION_SHARE: Ratio = Ratio(1, 16);

/// Bisection ends when it could close at most this share of the gap.
const LEAST_GAIN: Ratio = Ratio(1, 16);

/// Steps between looks at the search's work.
const STEP_BATCH: u64 = 8;

/// Answers, for falling radii, whether there is a plan within the radius.
pub(crate) struct Scheduler<'a> {
    task: &'a Task<'a>,
    seed: u64,
    new_prover: NewProver,
    /// The tree's workers. Default: none.
    pub(super) threads: Threads<'a>,
    /// Where the search will start, until it does.
    start: Option<Layout<'a>>,
    search: Option<Weighting<'a>>,
    tree: Option<Box<dyn Prover + 'a>>,
    /// `None` if the run's lower bound is neither read nor raised.
    bisection: Option<RootBisection>,
    /// Set once the tree can take no more turns: what to report when the search stalls too.
    no_proof: Option<Stop>,
    tree_work: u64,
    bisection_work: u64,
}

impl<'a> Scheduler<'a> {
    /// Without a `start`, only the tree runs.
    pub fn new(task: &'a Task<'a>, start: Option<Layout<'a>>, strategy: &Strategy<'_>) -> Self {
        Self {
            task,
            seed: strategy.seed,
            new_prover: strategy.new_prover,
            threads: Threads::default(),
            start,
            search: None,
            tree: None,
            bisection: Some(RootBisection::new()),
            no_proof: (strategy.method == Method::Heuristic).then_some(Stop::Stalled),
            tree_work: 0,
            bisection_work: 0,
        }
    }

    /// For a task whose radii say nothing about the run's.
    pub fn without_bounds(self) -> Self {
        Self { bisection: None, ..self }
    }

    /// Looks for a plan within `target`.
    pub fn find_within(&mut self, target: Radius, run: &mut Run<'_>) -> Found {
        let (first_step, mut spent) = (run.budget.statistics.swaps, 0);
        let mut found = self.search(target, self.head_start(), u64::MAX, &mut run.budget)?;
        while found.is_none() && self.no_proof.is_none() {
            let turn = (FIRST_TURN + TURN_GROWTH.of(spent)).min(LONGEST_TURN);
            spent += turn;
            let verdict = match self.prove(target, turn, run) {
                Err(Stop::MemoryLimit) => self.free_memory(target, run)?,
                verdict => verdict?,
            };
            match verdict {
                Verdict::Found(plan) => return Ok(Some(plan)),
                Verdict::Paused if !self.is_below_bound(target, run.incumbent) => {}
                Verdict::Paused | Verdict::Refuted => return Ok(None),
            }
            let is_slow =
                run.budget.statistics.swaps - first_step > SLOW_AFTER.of(self.stall_limit());
            let work = if is_slow { SLOW_SEARCH_SHARE.of(turn) } else { SEARCH_SHARE.of(turn) };
            found = self.search(target, u64::MAX, work, &mut run.budget)?;
        }
        if found.is_some() || self.is_below_bound(target, run.incumbent) {
            return Ok(found);
        }
        let found = self.search(target, self.stall_limit(), u64::MAX, &mut run.budget)?;
        found.map(Some).ok_or(self.no_proof.unwrap_or(Stop::Stalled))
    }

    fn is_below_bound(&self, target: Radius, incumbent: &Incumbent) -> bool {
        self.bisection.is_some() && incumbent.rules_out(target)
    }

    /// Steps that the search takes alone after each better plan. With one site to choose it takes
    /// none, since the swap search has tried everything.
    fn head_start(&self) -> u64 {
        HEAD_START_STEPS * (self.task.freedom().unwrap_or(0) as u64).saturating_sub(1)
    }

    /// Steps without a better plan after which the search counts as stalled.
    fn stall_limit(&self) -> u64 {
        let freedom = self.task.freedom().unwrap_or(0) as u64;
        (self.task.sites() as u64 * STALL_STEPS * freedom).min(MOST_STALL_STEPS)
    }

    /// Gives the weighting search a turn of at most `steps` and about `work`.
    fn search(&mut self, target: Radius, steps: u64, work: u64, budget: &mut Budget<'_>) -> Found {
        // Once the tree has taken the memory that was left, it is too late to start.
        if let Some(layout) = self.start.take_if(|_| steps > 0).filter(|_| self.tree.is_none()) {
            match Weighting::new(layout, target, Random::new(self.seed), budget) {
                Ok(search) => self.search = Some(search),
                Err(Stop::MemoryLimit) => {
                    self.no_proof = self.no_proof.and(Some(Stop::MemoryLimit))
                }
                Err(stop) => return Err(stop),
            }
        }
        let Some(search) = &mut self.search else { return Ok(None) };
        let pause_at = budget.work().saturating_add(work);
        for _ in 0..steps.div_ceil(STEP_BATCH) {
            let plan = search.search(target, STEP_BATCH, budget)?;
            if plan.is_some() || budget.work() >= pause_at {
                return Ok(plan);
            }
        }
        Ok(None)
    }

    /// Gives the tree a turn of about `work`, and the bisection a step if one is due.
    fn prove(&mut self, target: Radius, work: u64, run: &mut Run<'_>) -> Result<Verdict, Stop> {
        let Run { budget, log, .. } = run;
        self.start = None;
        let tree = match &mut self.tree {
            Some(tree) => tree,
            none => none.insert((self.new_prover)(self.task, target, self.threads, budget, log)?),
        };
        let before = budget.work();
        let verdict = tree.search(target, work, budget, log)?;
        self.tree_work += budget.work() - before;
        let is_due = BISECTION_SHARE.whole(self.bisection_work + FIRST_TURN) < self.tree_work;
        match (&verdict, &mut self.search) {
            (Verdict::Found(plan), Some(search)) => {
                // After a stop only the search is dropped, for the plan is still worth reporting.
                let adopted = search.adopt(plan, budget);
                self.search.take_if(|_| adopted.is_err());
            }
            (Verdict::Refuted, _) => log.record(Step::Proven),
            (Verdict::Paused, _) if is_due => _ = self.bisect(target, run)?,
            _ => {}
        }
        Ok(verdict)
    }

    /// Takes one step of bisection. Returns false if there is too little left to gain.
    fn bisect(&mut self, target: Radius, run: &mut Run<'_>) -> Result<bool, Stop> {
        let (Some(bisection), Some(tree), Some(radius)) =
            (&mut self.bisection, &mut self.tree, run.incumbent.radius())
        else {
            return Ok(false);
        };
        let (gap, before) = (radius.0 - run.incumbent.lower_bound().0, run.budget.work());
        if bisection.width(target, run.incumbent) <= LEAST_GAIN.of(gap) {
            return Ok(false);
        }
        let stepped = bisection.step(target, &mut **tree, run);
        self.bisection_work += run.budget.work() - before;
        // A smaller radius may still fit the memory.
        if stepped == Err(Stop::MemoryLimit) { Ok(true) } else { stepped.map(|()| true) }
    }

    /// The LP has outgrown its memory. The search has a last turn and, unless that finds a plan,
    /// leaves its own memory to a new tree. If it has done so before, only a bound is still sought.
    fn free_memory(&mut self, target: Radius, run: &mut Run<'_>) -> Result<Verdict, Stop> {
        if self.search.is_none() {
            while self.bisect(target, run)? {}
            (self.tree, self.no_proof) = (None, Some(Stop::MemoryLimit));
            return Ok(Verdict::Paused);
        }
        self.tree = None;
        let steps = SLOW_AFTER.of(self.stall_limit());
        let found = self.search(target, steps, u64::MAX, &mut run.budget)?;
        if found.is_none() {
            self.search = None;
        }
        Ok(found.map_or(Verdict::Paused, Verdict::Found))
    }
}
