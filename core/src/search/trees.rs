//! The LP's tree and the cell search as techniques with a [rising bound](super::rising).

use alloc::boxed::Box;

use super::Strategy;
use super::bisection::BisectingTree;
use super::rising::{Rising, Trees};
use super::scheduler::Techniques;
use super::technique::Technique;
use crate::cells::{CellSearch, FindWorst, Goal, MOST_SITES, sites_to_place};
use crate::context::{Budget, Run, Task, Threads, Verdict};
use crate::cover::{NewProver, Prover};
use crate::model::{Method, Radius, Ratio, Stop};
use crate::proof_log::{Encoder, ProofLog, Step, WholeProof};

/// With less memory the LP has one tree, and only its root raises the bound.
const LEAST_MEMORY_FOR_TWO_TREES: u64 = 64 << 20;

/// The share of the free memory that a tree may fill, so that it leaves some to the others.
const TREE_SHARE: Ratio = Ratio(1, 2);

/// The gap that the root LP usually leaves, and the first radius that is tried below the target.
pub(super) const LP_GAP: f32 = 0.08;
const FIRST_LP_RADIUS: Ratio = Ratio(7, 8);

/// That radius closes at least this share of the gap.
const LEAST_LP_GAIN: Ratio = Ratio(1, 5);

/// The gap that the cell search soon reaches, for the square of the number of sites to place.
const CELL_GAP: f32 = 0.0004;
const SHARE_CELL_GAP: f32 = 0.001;

/// About the work of setting up the LP, for each pair, and the cell search, for each site.
const LP_SETUP_WORK: u64 = 64;
const CELL_SETUP_WORK: u64 = 4096;

/// The techniques for a whole task with ample memory.
pub(super) fn all_techniques<'a>(
    task: &'a Task<'a>,
    strategy: &Strategy<'_>,
    threads: Threads<'a>,
) -> Techniques<'a> {
    let cells = cell_search(task, None, threads).filter(|_| strategy.method != Method::TreeOnly);
    let mut techniques = Techniques::from_iter(cells);
    if matches!(strategy.method, Method::CellsOnly | Method::Cells) && !techniques.is_empty() {
        return techniques;
    }
    if task.memory.available() < LEAST_MEMORY_FOR_TWO_TREES {
        techniques.push(Box::new(BisectingTree::new(task, strategy, threads)));
    } else {
        let new_prover = strategy.new_prover;
        let trees = LpTrees { task, new_prover, threads, target: None, below: None };
        techniques.push(Box::new(Rising::new(trees)));
    }
    techniques
}

pub(super) fn cell_search<'a>(
    task: &'a Task<'a>,
    find_worst: Option<FindWorst>,
    threads: Threads<'a>,
) -> Option<Box<dyn Technique + 'a>> {
    let placed = sites_to_place(task, MOST_SITES)?;
    let expected_gap = match task.allowance() {
        Some(_) => SHARE_CELL_GAP * (task.freedom()? as u64).pow(2) as f32,
        None => CELL_GAP * placed.pow(2) as f32,
    };
    Some(Box::new(Rising::new(CellTrees { task, find_worst, threads, expected_gap, search: None })))
}

struct LpTrees<'a> {
    task: &'a Task<'a>,
    new_prover: NewProver,
    threads: Threads<'a>,
    target: Option<Box<dyn Prover + 'a>>,
    /// Its steps are kept apart from the target's.
    below: Option<(Box<dyn Prover + 'a>, Option<Encoder>)>,
}

impl<'a> LpTrees<'a> {
    fn new_tree(
        &self,
        radius: Radius,
        budget: &mut Budget<'_>,
        log: &mut ProofLog<'_>,
    ) -> Result<Box<dyn Prover + 'a>, Stop> {
        let (task, memory) = (self.task, TREE_SHARE.of(self.task.memory.available()));
        task.memory
            .with_at_most(memory, || (self.new_prover)(task, radius, self.threads, budget, log))
    }
}

impl Trees for LpTrees<'_> {
    fn search_target(
        &mut self,
        target: Radius,
        work: u64,
        run: &mut Run<'_>,
    ) -> Result<Verdict, Stop> {
        let Run { budget, log, .. } = run;
        let tree = self.target.take().map_or_else(|| self.new_tree(target, budget, log), Ok)?;
        let verdict = self.target.insert(tree).search(target, work, budget, log)?;
        if matches!(verdict, Verdict::Refuted) {
            log.record(Step::Proven);
        }
        Ok(verdict)
    }

    fn search_below(
        &mut self,
        radius: Radius,
        work: u64,
        run: &mut Run<'_>,
    ) -> Result<Verdict, Stop> {
        let (tree, mut encoder) = match self.below.take() {
            Some((tree, encoder)) => (Some(tree), encoder),
            None => (None, run.log.encoder().map(|encoder| encoder.blank())),
        };
        let log = &mut ProofLog(encoder.as_mut().map(|encoder| encoder as _));
        let mut tree = tree.map_or_else(|| self.new_tree(radius, &mut run.budget, log), Ok)?;
        let verdict = tree.search(radius, work, &mut run.budget, log);
        if encoder.as_ref().is_some_and(Encoder::is_full) {
            return Err(Stop::MemoryLimit);
        }
        self.below = Some((tree, encoder));
        verdict
    }

    fn end_below(&mut self) -> Option<WholeProof> {
        self.below.take()?.1.map(Encoder::finish)
    }

    fn drop_target(&mut self) {
        self.target = None;
    }

    fn refuted_share(&self) -> Option<f32> {
        self.target.as_ref().map(|tree| tree.refuted_share())
    }

    fn expected_gap(&self) -> f32 {
        LP_GAP
    }

    fn setup_work(&self) -> u64 {
        LP_SETUP_WORK * self.task.customers() as u64 * self.task.sites() as u64
    }

    /// Even a root takes long, so it must be well above what is known.
    fn first_radius(&self, target: Radius, lower_bound: Radius) -> Radius {
        let least = lower_bound.0 + LEAST_LP_GAIN.of(target.0.saturating_sub(lower_bound.0));
        Radius(FIRST_LP_RADIUS.of(target.0).max(least))
    }
}

struct CellTrees<'a> {
    task: &'a Task<'a>,
    threads: Threads<'a>,
    find_worst: Option<FindWorst>,
    expected_gap: f32,
    search: Option<CellSearch<'a>>,
}

impl Trees for CellTrees<'_> {
    fn search_target(
        &mut self,
        target: Radius,
        work: u64,
        run: &mut Run<'_>,
    ) -> Result<Verdict, Stop> {
        let (certifies, budget) = (run.log.0.is_some(), &mut run.budget);
        let search = match &mut self.search {
            Some(search) => search,
            none => none.insert(CellSearch::new(
                self.task,
                target,
                self.find_worst.clone(),
                certifies,
                self.threads,
                budget,
            )?),
        };
        let verdict = search.search(Goal::Target, target, work, budget)?;
        if let Verdict::Refuted = verdict
            && let Some(proof) = search.end(Goal::Target)
        {
            run.log.record(Step::Bound(proof));
        }
        Ok(verdict)
    }

    fn search_below(
        &mut self,
        radius: Radius,
        work: u64,
        run: &mut Run<'_>,
    ) -> Result<Verdict, Stop> {
        let search = self.search.as_mut().ok_or(Stop::MemoryLimit)?;
        search.search(Goal::Bound, radius, work, &mut run.budget)
    }

    fn end_below(&mut self) -> Option<WholeProof> {
        self.search.as_mut()?.end(Goal::Bound)
    }

    fn drop_target(&mut self) {
        self.search.iter_mut().for_each(|search| drop(search.end(Goal::Target)));
    }

    fn expected_gap(&self) -> f32 {
        self.expected_gap
    }

    fn setup_work(&self) -> u64 {
        let for_everyone = self.task.allowance().map_or(0, |_| 16 * self.task.customers() as u64);
        (CELL_SETUP_WORK + for_everyone) * self.task.sites() as u64
    }

    /// It starts low whatever is known, since its first radii are quick and show its progress.
    fn first_radius(&self, target: Radius, _lower_bound: Radius) -> Radius {
        Radius((target.0 as f32 / (1.05 + 2.0 * self.expected_gap)) as u64)
    }
}
