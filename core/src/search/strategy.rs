//! The default algorithm: a greedy plan, the trivial bound, the swap search, and then the scheduler.
//! One site to choose is [scanned](scan) instead, and with little memory the [cells](compact) go first.

use super::bisection::BisectingTree;
#[cfg(feature = "std")]
use super::large;
use super::plans::WeightingSearch;
use super::scheduler::Techniques;
use super::trees::all_techniques;
use super::{Algorithm, Found, Scheduler, apply_trivial_bound, compact, scan};
#[cfg(feature = "std")]
use crate::context::with_threads;
use crate::context::{Budget, Random, Run, Task, Threads};
use crate::cover::{LEAST_MEMORY_FOR_CUTS, NewProver, prover_for};
use crate::heuristic::{Layout, greedy, swap_search, undo_needless_moves};
use crate::model::{Method, Plan, Radius, Settings, Stop};

/// A pointer, so that a firmware links only the techniques that fit its memory.
type NewTechniques = for<'a> fn(&'a Task<'a>, &Strategy<'_>, Threads<'a>) -> Techniques<'a>;

/// What follows the swap search, from its layout: a search within a target, or else for the least
/// radius. A pointer for the same reason.
type Finish = for<'a> fn(
    &'a Strategy<'a>,
    Option<Radius>,
    Option<Layout<'a>>,
    &'a Task<'a>,
    Threads<'a>,
    &mut Run<'_>,
) -> Found;

/// The settings that choose and steer the methods.
#[derive(Clone, Copy)]
pub(crate) struct Strategy<'a> {
    pub method: Method,
    pub seed: u64,
    /// The caller's starting plan, which may break the side conditions.
    pub(super) start: Option<&'a Plan>,
    pub(super) new_prover: NewProver,
    new_techniques: NewTechniques,
    finish: Finish,
    /// Whether the memory is too little for cuts and for the cell search by vectors.
    pub is_compact: bool,
    #[cfg(feature = "std")]
    pub(super) threads: usize,
}

impl<'a> Strategy<'a> {
    /// Inlined into the caller, so that a firmware links only what its settings can reach.
    #[inline(always)]
    pub fn new(settings: &Settings) -> Self {
        let is_compact = settings.memory_limit < LEAST_MEMORY_FOR_CUTS;
        let is_without_lp =
            is_compact && matches!(settings.method, Method::Cells | Method::CellsOnly);
        Self {
            method: settings.method,
            seed: settings.seed,
            start: None,
            new_prover: match is_without_lp {
                true => |_, _, _, _, _| Err(Stop::MemoryLimit),
                false => prover_for(settings),
            },
            new_techniques: match (is_without_lp, is_compact) {
                (true, _) => |_, _, _| Techniques::new(),
                (_, true) => {
                    |task, strategy, threads| BisectingTree::alone(task, strategy, threads)
                }
                (_, false) => all_techniques,
            },
            finish: match (is_without_lp, is_compact && settings.method == Method::Cover) {
                (true, _) => |_, target, start, task, _, run| {
                    drop(start);
                    compact::search_cells(target, task, run)
                },
                (_, true) => cells_then_schedule,
                (_, false) => schedule,
            },
            is_compact,
            #[cfg(feature = "std")]
            threads: settings.threads,
        }
    }

    pub fn starting_from<'s>(self, start: Option<&'s Plan>) -> Strategy<'s>
    where
        'a: 's,
    {
        Strategy { start, ..self }
    }

    pub(super) fn has_heuristics(&self) -> bool {
        !matches!(self.method, Method::TreeOnly | Method::CellsOnly)
    }

    /// The greedy plan, unless the heuristics are off or no p sites meet the side conditions.
    pub fn first_layout<'t>(
        &self,
        task: &'t Task<'t>,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Layout<'t>>, Stop> {
        if !self.has_heuristics() || task.freedom().is_none() {
            return Ok(None);
        }
        let mut layout = Layout::new(task)?;
        greedy(&mut layout, task.start(self.start), &mut Random::new(self.seed), budget)?;
        Ok(Some(layout))
    }

    /// Where the swap search ends from `start`, which is offered too.
    #[cfg(feature = "std")]
    pub(super) fn improved_layout<'t>(
        &self,
        start: &Plan,
        task: &'t Task<'t>,
        run: &mut Run<'_>,
    ) -> Result<Option<Layout<'t>>, Stop> {
        let mut layout = Layout::new(task)?;
        layout.load(start.sites(), &mut run.budget)?;
        let searched = swap_search(&mut layout, &mut run.budget);
        run.offer(&layout.plan(), task);
        searched.map(|()| Some(layout))
    }

    /// A plan that takes no memory to find. It is better than none.
    pub(super) fn fallback_plan(&self, task: &Task<'_>) -> Plan {
        task.pad(task.start(self.start))
    }

    /// A scheduler for every customer and site at once, with the `extra` techniques besides.
    pub(super) fn whole_scheduler<'t>(
        &'t self,
        task: &'t Task<'t>,
        start: Option<Layout<'t>>,
        mut extra: Techniques<'t>,
        threads: Threads<'t>,
    ) -> Scheduler<'t> {
        let search = start.map(|layout| WeightingSearch::boxed(layout, self.seed));
        let mut techniques = (self.new_techniques)(task, self, threads);
        techniques.append(&mut extra);
        Scheduler::of(task, search, techniques, self, threads)
    }

    /// [`Algorithm::find_within`] on every customer and site at once.
    fn find_within_whole(
        &self,
        target: Radius,
        task: &Task<'_>,
        threads: Threads<'_>,
        run: &mut Run<'_>,
    ) -> Found {
        let start = self.first_layout(task, &mut run.budget)?;
        if run.incumbent.radius().is_none() {
            apply_trivial_bound(task, run)?;
        }
        if run.incumbent.rules_out(target) {
            return Ok(None);
        }
        if let Some(layout) = start.as_ref().filter(|layout| layout.worst().1 <= target.0) {
            return Ok(Some(layout.plan()));
        }
        (self.finish)(self, Some(target), start, task, threads, run)
    }

    /// Works on every customer and site at once.
    fn minimise_whole(
        &self,
        task: &Task<'_>,
        threads: Threads<'_>,
        run: &mut Run<'_>,
    ) -> Result<(), Stop> {
        let mut start = self.first_layout(task, &mut run.budget);
        match &start {
            Ok(Some(layout)) => run.offer(&layout.plan(), task),
            Err(Stop::MemoryLimit) => run.offer(&self.fallback_plan(task), task),
            _ => {}
        }
        apply_trivial_bound(task, run)?;
        if let (Ok(Some(layout)), Some(_)) = (&mut start, run.incumbent.target(task.alpha)) {
            let searched = swap_search(layout, &mut run.budget);
            run.offer(&layout.plan(), task);
            searched?;
        }
        (self.finish)(self, None, start?, task, threads, run).map(|_| run.close_gap())
    }

    fn scans(&self, task: &Task<'_>) -> bool {
        (matches!(self.method, Method::Cover | Method::Cells)
            || (self.method == Method::CellsOnly && self.is_compact))
            && scan::applies(task)
    }
}

fn schedule<'a>(
    strategy: &'a Strategy<'a>,
    target: Option<Radius>,
    start: Option<Layout<'a>>,
    task: &'a Task<'a>,
    threads: Threads<'a>,
    run: &mut Run<'_>,
) -> Found {
    let mut scheduler = strategy.whole_scheduler(task, start, Techniques::new(), threads);
    match target {
        Some(target) => scheduler.find_within(target, run),
        None => scheduler.minimise(&|plan, run| run.offer(plan, task), run).map(|()| None),
    }
}

/// The layout gives its memory to the cell search, and is built again if that does not finish.
fn cells_then_schedule<'a>(
    strategy: &'a Strategy<'a>,
    target: Option<Radius>,
    mut start: Option<Layout<'a>>,
    task: &'a Task<'a>,
    threads: Threads<'a>,
    run: &mut Run<'_>,
) -> Found {
    let is_few = task.freedom().is_some_and(|sites| sites <= compact::MOST_SITES_BEFORE_LP);
    if let Some(plan) = start.take_if(|_| is_few).map(Layout::into_plan) {
        let search = |run: &mut Run<'_>| compact::search_cells(target, task, run);
        match run.for_at_most(compact::WORK_BEFORE_LP, search) {
            Ok(found) => return Ok(found),
            Err(_) => run.budget.poll()?,
        }
        let plan = run.incumbent.plan().filter(|_| target.is_none()).unwrap_or(plan);
        start.insert(Layout::new(task)?).load(plan.sites(), &mut run.budget)?;
    }
    schedule(strategy, target, start, task, threads, run)
}

impl Algorithm for Strategy<'_> {
    fn minimise(&mut self, task: &Task<'_>, run: &mut Run<'_>) -> Result<(), Stop> {
        if self.scans(task) {
            let scanned = scan::minimise(task, run);
            if scanned == Err(Stop::MemoryLimit) {
                run.offer(&self.fallback_plan(task), task);
            }
            return scanned;
        }
        #[cfg(feature = "std")]
        return with_threads(self.threads, task, |threads| match large::points_of(task, self) {
            Some(points) => large::minimise(points, task, self, threads, run),
            None => self.minimise_whole(task, threads, run),
        });
        #[cfg(not(feature = "std"))]
        self.minimise_whole(task, Threads::default(), run)
    }

    fn find_within(&self, target: Radius, task: &Task<'_>, run: &mut Run<'_>) -> Found {
        if self.scans(task) {
            return scan::best_within(target, task, run);
        }
        #[cfg(feature = "std")]
        return with_threads(self.threads, task, |threads| {
            match large::points_of(task, self).filter(|_| !large::is_crowded(task)) {
                Some(points) => large::find_within(points, target, task, self, threads, run),
                None => self.find_within_whole(target, task, threads, run),
            }
        });
        #[cfg(not(feature = "std"))]
        self.find_within_whole(target, task, Threads::default(), run)
    }

    fn offer(&self, plan: &Plan, task: &Task<'_>, run: &mut Run<'_>) {
        run.offer(plan, task);
    }

    fn undo_needless_moves(&self, task: &Task<'_>, run: &mut Run<'_>) -> Result<(), Stop> {
        let Some(plan) = run.incumbent.plan().filter(|plan| task.moves(plan) > 0) else {
            return Ok(());
        };
        let mut layout = Layout::new(task)?;
        for &site in plan.sites() {
            layout.open_site(site, &mut run.budget);
            if run.budget.should_stop() && layout.is_large() {
                return Err(Stop::Observer);
            }
        }
        undo_needless_moves(&mut layout, &mut run.budget)?;
        run.offer(&layout.plan(), task);
        Ok(())
    }
}
