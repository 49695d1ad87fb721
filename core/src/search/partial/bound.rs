//! A lower bound for a share, by bisection on the [relaxation](super::relaxation).

use super::relaxation::{Estimate, Relaxation};
use super::rows::Rows;
use super::trivial::BestCase;
use crate::context::{Lists, Run, Task, Verdict};
use crate::model::{Allowance, Radius, Ratio, Stop};
use crate::proof_log::Step;
use crate::search::technique::{Outlook, Prospect, Technique, presumed_gap};

/// The first radius to try, as a share of the target.
const FIRST_RADIUS: Ratio = Ratio(4, 5);

/// The passes that a radius gets in the first bisection, and in the last. Each has four times more.
const FIRST_PASSES: u32 = 64;
const MOST_PASSES: u32 = 4096;

/// A bisection ends when it could close at most this share of the gap.
const LEAST_GAIN: Ratio = Ratio(1, 32);

/// The gap that it claims at first, for its share of the work.
const EXPECTED_GAP: f32 = 0.04;

/// About the work of setting it up, for each pair.
const SETUP_WORK: u64 = 16;

pub(super) struct RowBound<'a> {
    task: &'a Task<'a>,
    allowance: &'a Allowance,
    best_case: &'a BestCase<'a>,
    relaxation: Option<Relaxation<'a>>,
    /// Each customer's sites within this radius.
    lists: Option<(Radius, Lists<'a>)>,
    trial: Option<Trial<'a>>,
    /// The least radius that this bisection did not refute, and the least that none can.
    unrefuted: Radius,
    hopeless: Radius,
    passes: u32,
    work: u64,
}

struct Trial<'a> {
    radius: Radius,
    rows: Rows<'a>,
    passes_left: u32,
}

impl<'a> RowBound<'a> {
    pub fn new(best_case: &'a BestCase<'a>, allowance: &'a Allowance, task: &'a Task<'a>) -> Self {
        let (unrefuted, hopeless, passes) = (Radius(u64::MAX), Radius(u64::MAX), FIRST_PASSES);
        let (relaxation, lists, trial, work) = (None, None, None, 0);
        Self {
            task,
            allowance,
            best_case,
            relaxation,
            lists,
            trial,
            unrefuted,
            hopeless,
            passes,
            work,
        }
    }

    /// The middle of what is left of this bisection or the next. `None` after the last.
    fn next_radius(&mut self, target: Radius, lower_bound: Radius) -> Option<Radius> {
        let least_width = LEAST_GAIN.of(target.0.saturating_sub(lower_bound.0));
        while self.passes <= MOST_PASSES {
            let width = self.unrefuted.0.min(target.0 + 1).saturating_sub(lower_bound.0);
            if width > least_width {
                let is_first = self.relaxation.is_none() && self.unrefuted > target;
                let first = is_first.then(|| FIRST_RADIUS.of(target.0));
                return Some(Radius((lower_bound.0 + width / 2).max(first.unwrap_or(0))));
            }
            (self.unrefuted, self.passes) = (self.hopeless, 4 * self.passes);
        }
        None
    }

    fn start(&mut self, radius: Radius, run: &mut Run<'_>) -> Result<Trial<'a>, Stop> {
        let relaxation = self.relaxation.take();
        let relaxation =
            relaxation.map_or_else(|| Relaxation::new(self.allowance, self.task), Ok)?;
        self.relaxation.insert(relaxation).restart(self.best_case.beyond(radius));
        let lists = match self.lists.take().filter(|(reach, _)| *reach >= radius) {
            Some(lists) => Some(lists),
            None => Lists::of_customers(radius, self.task, &mut run.budget)?.map(|it| (radius, it)),
        };
        let (_, lists) = self.lists.insert(lists.ok_or(Stop::MemoryLimit)?);
        let rows = Rows::new(lists, radius, self.task, &mut run.budget)?;
        Ok(Trial { radius, rows, passes_left: self.passes })
    }

    /// Takes one pass, and returns whether that refuted the trial's radius.
    fn pass(&mut self, mut trial: Trial<'a>, run: &mut Run<'_>) -> Result<bool, Stop> {
        let (Some(relaxation), Some((_, lists))) = (&mut self.relaxation, &self.lists) else {
            return Ok(false);
        };
        let Estimate { dual, primal } = relaxation.pass(&trial.rows, lists, &mut run.budget)?;
        let most = self.allowance.most as f64;
        if dual > most
            && trial.radius >= run.incumbent.lower_bound()
            && let Some(steps) = relaxation.refutation(&trial.rows, lists, &mut run.budget)?
        {
            run.log.record(Step::Bound(steps.finish()));
            return Ok(true);
        }
        trial.passes_left -= 1;
        if primal <= most {
            (self.unrefuted, self.hopeless) = (trial.radius, trial.radius);
        } else if trial.passes_left == 0 {
            self.unrefuted = trial.radius;
        } else {
            self.trial = Some(trial);
        }
        Ok(false)
    }

    fn advance(&mut self, target: Radius, run: &mut Run<'_>) -> Result<Verdict, Stop> {
        let open = run.incumbent.lower_bound()..=target;
        let trial = match self.trial.take().filter(|trial| open.contains(&trial.radius)) {
            Some(trial) => trial,
            None => {
                let Some(radius) = self.next_radius(target, *open.start()) else {
                    return Ok(Verdict::Paused);
                };
                match self.start(radius, run) {
                    // A smaller radius has shorter lists.
                    Err(Stop::MemoryLimit) => {
                        (self.unrefuted, self.hopeless) = (radius, radius);
                        return Ok(Verdict::Paused);
                    }
                    trial => trial?,
                }
            }
        };
        let radius = trial.radius;
        match self.pass(trial, run)? {
            true if radius == target => return Ok(Verdict::Refuted),
            true => run.raise_bound(Radius(radius.0 + 1)),
            false => {}
        }
        Ok(Verdict::Paused)
    }
}

impl Technique for RowBound<'_> {
    fn take_turn(&mut self, target: Radius, work: u64, run: &mut Run<'_>) -> Result<Verdict, Stop> {
        let (before, mut verdict) = (run.budget.work(), Verdict::Paused);
        while matches!(verdict, Verdict::Paused)
            && self.passes <= MOST_PASSES
            && run.budget.work() - before < work
        {
            verdict = self.advance(target, run)?;
        }
        self.work += run.budget.work() - before;
        Ok(verdict)
    }

    fn outlook(&self, _target: Radius) -> Option<Outlook> {
        let gap = presumed_gap(EXPECTED_GAP, self.work);
        (self.passes <= MOST_PASSES).then_some(Outlook { gap, proof: Prospect::Remote })
    }

    fn least_turn(&self) -> u64 {
        let pairs = self.task.customers() as u64 * self.task.sites() as u64;
        if self.work == 0 { SETUP_WORK * pairs } else { 0 }
    }
}
