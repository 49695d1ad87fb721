//! The algorithm for a share of the demand: partial covering.
//!
//! A plan is within a radius if the customers beyond it weigh no more than the [`Allowance`].
//! [Annealing](annealing) finds plans. The cell search proves them for few sites, and the
//! [covering rows](relaxation) give a bound for any number.

mod annealing;
mod bound;
mod coverage;
mod relaxation;
mod rows;
mod sample;
mod trivial;

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::scheduler::Techniques;
use super::trees::cell_search;
use super::{Algorithm, Found, Scheduler, Strategy};
use crate::context::{Random, Run, Task, Threads, with_threads};
use crate::model::{Allowance, Domain, Method, Plan, Radius, Site, Stop};
use crate::proof_log::Step;
use annealing::Annealing;
use bound::RowBound;
use trivial::BestCase;

/// A bound reads every pair of a customer and a site. With more than this many there is none.
const MOST_PAIRS: u64 = 1 << 31;

pub(crate) struct Partial<'a>(pub &'a Allowance, pub Strategy<'a>);

impl Partial<'_> {
    /// The sites that the conditions and the caller ask for, and random ones besides.
    fn first_plan(&self, task: &Task<'_>) -> Plan {
        let Self(_, Strategy { start, seed, .. }) = *self;
        let (mut open, mut random) = (task.start(start), Random::new(seed));
        let mut is_spare: Vec<_> =
            task.domains.iter().map(|&domain| domain != Domain::Closed).collect();
        open.iter().for_each(|site| is_spare[site.index()] = false);
        for _ in open.len()..task.p {
            let site = Site(random.below(task.sites()) as u32);
            open.extend(core::mem::take(&mut is_spare[site.index()]).then_some(site));
        }
        task.pad(open)
    }

    fn scheduler<'t>(
        &'t self,
        start: Plan,
        best_case: Option<&'t BestCase<'t>>,
        task: &'t Task<'t>,
        threads: Threads<'t>,
    ) -> Scheduler<'t> {
        let Self(allowance, strategy) = self;
        let search =
            strategy.has_heuristics().then(|| Annealing::boxed(start, task, strategy.seed));
        let mut techniques = Techniques::new();
        if let Some(best_case) = best_case {
            techniques.extend(cell_search(task, None, threads));
            if strategy.method != Method::CellsOnly {
                techniques.push(Box::new(RowBound::new(best_case, allowance, task)));
            }
        }
        Scheduler::of(task, search, techniques, strategy, threads)
    }

    fn best_case<'t>(
        &self,
        task: &'t Task<'t>,
        run: &mut Run<'_>,
    ) -> Result<Option<BestCase<'t>>, Stop> {
        let pairs = task.customers() as u64 * task.sites() as u64;
        (pairs <= MOST_PAIRS).then(|| BestCase::new(self.0, task, &mut run.budget)).transpose()
    }
}

impl Algorithm for Partial<'_> {
    fn minimise(&mut self, task: &Task<'_>, run: &mut Run<'_>) -> Result<(), Stop> {
        let task = &task.with_allowance(Some(self.0));
        if task.freedom().is_none() {
            run.close_gap();
            return Ok(());
        }
        let start = self.first_plan(task);
        run.offer(&start, task);
        let best_case = self.best_case(task, run)?;
        if let Some(best_case) = &best_case {
            run.log.record(Step::Bound(best_case.proof()));
            match best_case.radius {
                Some(bound) => run.raise_bound(bound),
                None => run.close_gap(),
            }
        }
        with_threads(self.1.threads, task, |threads| {
            let mut scheduler = self.scheduler(start, best_case.as_ref(), task, threads);
            scheduler.minimise(&|plan, run| run.offer(plan, task), run)
        })
    }

    fn find_within(&self, target: Radius, task: &Task<'_>, run: &mut Run<'_>) -> Found {
        let task = &task.with_allowance(Some(self.0));
        if task.freedom().is_none() {
            return Ok(None);
        }
        let start = self.first_plan(task);
        if task.score(&start, &mut run.budget).is_some_and(|radius| radius <= target) {
            return Ok(Some(start));
        }
        let best_case = self.best_case(task, run)?;
        if let Some(best_case) = best_case.as_ref().filter(|best| best.refutes(target)) {
            run.log.record(Step::Bound(best_case.proof()));
            return Ok(None);
        }
        with_threads(self.1.threads, task, |threads| {
            self.scheduler(start, best_case.as_ref(), task, threads).find_within(target, run)
        })
    }

    fn offer(&self, plan: &Plan, task: &Task<'_>, run: &mut Run<'_>) {
        run.offer(plan, &task.with_allowance(Some(self.0)));
    }
}
