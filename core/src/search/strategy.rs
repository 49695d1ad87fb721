//! The default algorithm: a greedy plan, the trivial bound, the swap search, and then the scheduler.

#[cfg(feature = "std")]
use super::large;
use super::{Algorithm, Found, Scheduler, apply_trivial_bound};
#[cfg(feature = "std")]
use crate::context::with_threads;
use crate::context::{Budget, Random, Run, Task, Threads};
use crate::cover::{NewProver, prover_for};
use crate::heuristic::{Layout, greedy, swap_search, undo_needless_moves};
use crate::model::{Method, Plan, Radius, Settings, Stop};

/// The settings that choose and steer the methods.
#[derive(Clone, Copy)]
pub(crate) struct Strategy<'a> {
    pub method: Method,
    pub seed: u64,
    /// The caller's starting plan, which may break the side conditions.
    pub(super) start: Option<&'a Plan>,
    pub(super) new_prover: NewProver,
    #[cfg(feature = "std")]
    threads: usize,
}

impl<'a> Strategy<'a> {
    /// Inlined into the caller, so that a firmware links only what its settings can reach.
    #[inline(always)]
    pub fn new(settings: &Settings) -> Self {
        Self {
            method: settings.method,
            seed: settings.seed,
            start: None,
            new_prover: prover_for(settings),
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

    /// The greedy plan, unless the heuristics are off or no p sites meet the side conditions.
    pub fn first_layout<'t>(
        &self,
        task: &'t Task<'t>,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Layout<'t>>, Stop> {
        if self.method == Method::TreeOnly || task.freedom().is_none() {
            return Ok(None);
        }
        let mut layout = Layout::new(task)?;
        greedy(&mut layout, task.start(self.start), &mut Random::new(self.seed), budget)?;
        Ok(Some(layout))
    }

    /// A plan that takes no memory to find. It is better than none.
    pub(super) fn fallback_plan(&self, task: &Task<'_>) -> Plan {
        task.pad(task.start(self.start))
    }

    /// [`Algorithm::find_within`] on every customer and site at once.
    fn find_within_whole(
        &self,
        target: Radius,
        task: &Task<'_>,
        start: Option<Layout<'_>>,
        threads: Threads<'_>,
        run: &mut Run<'_>,
    ) -> Found {
        if run.incumbent.radius().is_none() {
            apply_trivial_bound(task, run)?;
        }
        if run.incumbent.rules_out(target) {
            return Ok(None);
        }
        if let Some(layout) = start.as_ref().filter(|layout| layout.worst().1 <= target.0) {
            return Ok(Some(layout.plan()));
        }
        let mut scheduler = Scheduler::new(task, start, self);
        scheduler.threads = threads;
        scheduler.find_within(target, run)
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
        let mut scheduler = Scheduler::new(task, start?, self);
        scheduler.threads = threads;
        while let Some(target) = run.incumbent.target(task.alpha) {
            match scheduler.find_within(target, run)? {
                Some(plan) => run.offer(&plan, task),
                None => run.close_gap(),
            }
        }
        Ok(())
    }
}

impl Algorithm for Strategy<'_> {
    fn minimise(&mut self, task: &Task<'_>, run: &mut Run<'_>) -> Result<(), Stop> {
        #[cfg(feature = "std")]
        return with_threads(self.threads, task.instance, |threads| {
            match large::points_of(task, self) {
                Some(points) => large::minimise(points, task, self, threads, run),
                None => self.minimise_whole(task, threads, run),
            }
        });
        #[cfg(not(feature = "std"))]
        self.minimise_whole(task, Threads::default(), run)
    }

    fn find_within(&self, target: Radius, task: &Task<'_>, run: &mut Run<'_>) -> Found {
        let start = self.first_layout(task, &mut run.budget)?;
        #[cfg(feature = "std")]
        if let (Some(points), Some(layout)) = (large::points_of(task, self), &start) {
            return large::find_within(points, layout.plan(), target, task, self, run);
        }
        #[cfg(feature = "std")]
        return with_threads(self.threads, task.instance, |threads| {
            self.find_within_whole(target, task, start, threads, run)
        });
        #[cfg(not(feature = "std"))]
        self.find_within_whole(target, task, start, Threads::default(), run)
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
