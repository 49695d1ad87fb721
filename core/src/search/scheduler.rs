//! Sharing the work among the search for plans and the techniques that refute radii.
//!
//! It is a deficit round robin. Each round credits everyone with its [share](shares), and whoever has
//! credit takes a turn and pays for the work that it did. Turns are measured in work, not time, so a
//! run on one thread can be repeated. The workers help with whoever's turn it is.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use super::bisection::BisectingTree;
use super::plans::{PlanSearch, Searches, WeightingSearch};
use super::technique::{Prospect, Technique};
use super::{Found, Strategy, shares};
use crate::context::{Run, Task, Threads, Verdict};
use crate::heuristic::Layout;
use crate::model::{Method, Plan, Radius, Ratio, Stop};

/// A whole share of the first round, and its growth with the work done. Rounds stop growing before
/// one technique would wait long for another.
const FIRST_ROUND: u64 = 1 << 18;
const ROUND_GROWTH: Ratio = Ratio(1, 4);
const LONGEST_ROUND: u64 = 1 << 27;

/// The search's head starts may take this much work, and more for each customer and each unit of the
/// techniques' work.
/// Without a limit, a search that keeps finding better plans would leave no time for a bound.
const FREE_HEAD_START: u64 = 1 << 27;
const HEAD_START_PER_CUSTOMER: u64 = 1 << 13;
const HEAD_START_SHARE: Ratio = Ratio(1, 2);

/// The last takes its turn first.
pub(super) type Techniques<'a> = Vec<Box<dyn Technique + 'a>>;

/// Answers, for falling radii, whether there is a plan within the radius.
pub(crate) struct Scheduler<'a> {
    task: &'a Task<'a>,
    strategy: Strategy<'a>,
    threads: Threads<'a>,
    searches: Searches<'a>,
    /// Each with its credit.
    techniques: Vec<(Box<dyn Technique + 'a>, i64)>,
    search_credit: i64,
    /// Whether the run's lower bound speaks of this task.
    has_bounds: bool,
    /// What to report when no technique is left and the search stalls.
    no_proof: Stop,
    proof_work: u64,
    head_start_work: u64,
}

impl<'a> Scheduler<'a> {
    /// The weighting search, if it has a `start`, and the LP's tree, on one thread.
    pub fn new(task: &'a Task<'a>, start: Option<Layout<'a>>, strategy: &Strategy<'a>) -> Self {
        let search = start.map(|layout| WeightingSearch::boxed(layout, strategy.seed));
        let techniques = BisectingTree::alone(task, strategy, Threads::default());
        Self::of(task, search, techniques, strategy, Threads::default())
    }

    pub(super) fn of(
        task: &'a Task<'a>,
        search: Option<Result<Box<dyn PlanSearch + 'a>, Stop>>,
        mut techniques: Techniques<'a>,
        strategy: &Strategy<'a>,
        threads: Threads<'a>,
    ) -> Self {
        if strategy.method == Method::Heuristic {
            techniques.clear();
        }
        Self {
            task,
            strategy: *strategy,
            threads,
            searches: Searches::new(search, threads),
            techniques: techniques.into_iter().map(|technique| (technique, 0)).collect(),
            search_credit: 0,
            has_bounds: true,
            no_proof: Stop::Stalled,
            proof_work: 0,
            head_start_work: 0,
        }
    }

    /// For a task whose radii say nothing about the run's.
    pub fn without_bounds(self) -> Self {
        let tree = BisectingTree::new(self.task, &self.strategy, self.threads).without_bisection();
        Self { has_bounds: false, techniques: vec![(Box::new(tree), 0)], ..self }
    }

    /// Lowers the target until that is refuted. `offer` must score each plan from the instance.
    pub(super) fn minimise(
        &mut self,
        offer: &dyn Fn(&Plan, &mut Run<'_>),
        run: &mut Run<'_>,
    ) -> Result<(), Stop> {
        while let Some(target) = run.incumbent.target(self.task.alpha) {
            let found = self.find_within(target, run);
            // A worker's plan is worth reporting after a stop too.
            let last = found.is_err().then(|| self.searches.collect(target)).flatten();
            last.iter().for_each(|plan| offer(plan, run));
            match found? {
                Some(plan) => offer(&plan, run),
                None => run.close_gap(),
            }
            // Only an instance whose points are not its distances can mislead a search.
            if run.incumbent.target(self.task.alpha) == Some(target) {
                return Err(Stop::Stalled);
            }
        }
        Ok(())
    }

    /// Looks for a plan within `target`.
    pub fn find_within(&mut self, target: Radius, run: &mut Run<'_>) -> Found {
        let mut verdict = self.give_head_start(target, run)?;
        let mut spent = 0;
        while matches!(verdict, Verdict::Paused) && !self.techniques.is_empty() {
            let round = (FIRST_ROUND + ROUND_GROWTH.of(spent)).min(LONGEST_ROUND);
            spent += round;
            verdict = self.take_round(target, round, run)?;
        }
        match verdict {
            Verdict::Found(plan) => Ok(Some(plan)),
            Verdict::Refuted => Ok(None),
            Verdict::Paused => {
                let found = self.searches.search_until_stalled(target, &mut run.budget)?;
                found.map(Some).ok_or(self.searches.failure().unwrap_or(self.no_proof))
            }
        }
    }

    /// After each better plan the search goes first, or proofs would be spent on radii that are
    /// about to fall.
    fn give_head_start(&mut self, target: Radius, run: &mut Run<'_>) -> Result<Verdict, Stop> {
        let free = FREE_HEAD_START + HEAD_START_PER_CUSTOMER * self.task.customers() as u64;
        let allowed = free + HEAD_START_SHARE.of(self.proof_work);
        let (work, before) = (allowed.saturating_sub(self.head_start_work), run.budget.work());
        self.threads.release();
        let found = self.searches.start_on(target, work, &mut run.budget)?;
        self.head_start_work += run.budget.work() - before;
        Ok(found.map_or(Verdict::Paused, Verdict::Found))
    }

    fn take_round(
        &mut self,
        target: Radius,
        round: u64,
        run: &mut Run<'_>,
    ) -> Result<Verdict, Stop> {
        self.techniques.retain(|(technique, _)| technique.outlook(target).is_some());
        let (mut least_gap, mut best, mut credited) = (f32::MAX, Prospect::Remote, 0);
        for outlook in self.techniques.iter().filter_map(|(technique, _)| technique.outlook(target))
        {
            (least_gap, best) = (least_gap.min(outlook.gap), best.min(outlook.proof));
        }
        for (technique, credit) in &mut self.techniques {
            let share = technique.outlook(target).map(|its| shares::of_technique(its, least_gap));
            let work = (share.unwrap_or(0.0) * round as u32 as f32) as u32;
            *credit += i64::from(work);
            credited += u64::from(work);
        }
        self.search_credit += shares::of_search(best, self.searches.is_slow()).of(credited) as i64;
        for place in (0..self.techniques.len()).rev() {
            match self.take_turn(place, target, run)? {
                Verdict::Paused if self.has_bounds && run.incumbent.rules_out(target) => {
                    return Ok(Verdict::Refuted);
                }
                Verdict::Paused => {}
                verdict => return Ok(verdict),
            }
        }
        let (work, before) = (self.search_credit.max(0) as u64, run.budget.work());
        let found = self.searches.search(target, u64::MAX, work, &mut run.budget)?;
        self.search_credit = (self.search_credit - (run.budget.work() - before) as i64).min(0);
        Ok(found.map_or(Verdict::Paused, Verdict::Found))
    }

    fn take_turn(
        &mut self,
        place: usize,
        target: Radius,
        run: &mut Run<'_>,
    ) -> Result<Verdict, Stop> {
        let (technique, credit) = &mut self.techniques[place];
        if *credit <= technique.least_turn() as i64 {
            return Ok(Verdict::Paused);
        }
        let before = run.budget.work();
        let verdict = technique.take_turn(target, *credit as u64, run);
        self.threads.release();
        self.threads.collect(&mut run.budget)?;
        let spent = run.budget.work() - before;
        (*credit, self.proof_work) = (*credit - spent as i64, self.proof_work + spent);
        match &verdict {
            Err(Stop::MemoryLimit) => return self.free_memory(place, target, run),
            Ok(Verdict::Found(plan)) => self.searches.adopt(plan, &mut run.budget),
            _ => {}
        }
        verdict
    }

    /// A technique has outgrown its memory. If it is the only one, the search has a last turn and,
    /// unless that finds a plan, leaves its own memory to it. Otherwise the technique ends.
    fn free_memory(
        &mut self,
        place: usize,
        target: Radius,
        run: &mut Run<'_>,
    ) -> Result<Verdict, Stop> {
        if self.techniques.len() > 1 || !self.searches.is_running() {
            self.no_proof = Stop::MemoryLimit;
            return self.techniques.remove(place).0.give_up(target, run).map(|()| Verdict::Paused);
        }
        self.techniques[place].0.free_memory();
        let found = self.searches.take_last_turn(target, &mut run.budget)?;
        Ok(found.map_or(Verdict::Paused, Verdict::Found))
    }
}
