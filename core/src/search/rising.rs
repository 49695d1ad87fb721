//! A bound that keeps rising: beside its tree for the target, a technique refutes smaller radii.
//!
//! The work of a tree grows about exponentially with its radius. So each radius is chosen to take a
//! few times the work of the last, and the same growth predicts the work of the target. While that
//! is remote, the smaller radii get most of the work.

use alloc::vec::Vec;

use super::technique::{Outlook, Prospect, Technique, presumed_gap};
use crate::context::{Run, Verdict};
use crate::model::{Radius, Ratio, Stop};
use crate::proof_log::{Step, WholeProof};

/// The logarithm of how much more work each radius should take than the last.
const GROWTH: f32 = 0.9;

/// The first radius starts afresh if it would now be chosen elsewhere, by this share of its gap.
const FIRST_MARGIN: Ratio = Ratio(1, 6);

/// A gap of this share of the target is left to the target's own tree.
const LEAST_GAP: Ratio = Ratio(1, 2048);

/// No radius closes more than this share of the gap that the last one left.
const LONGEST_STRIDE: Ratio = Ratio(1, 3);

/// The growth is measured between radii whose work differs by at least this factor.
const SPAN: u64 = 4;

/// A radius is given up after this much work, and this many times the work of all before it.
const LEAST_PATIENCE: u64 = 1 << 23;
const PATIENCE: u64 = 8;

/// Until one is refuted, it gets this many nodes instead of the latter. A root must be solved in any
/// case, and a smaller radius would hardly have an easier one.
const FIRST_NODES: u64 = 3;

/// Towards the target the growth is about this many times what was measured below it.
const STEEPENING: f32 = 1.2;

/// A proof is close if it is predicted to take so many times the work so far. It is plausible with
/// this much more: some minutes.
const CLOSE_FACTOR: f32 = 4.0;
const PLAUSIBLE_WORK: f32 = (1u64 << 40) as f32;

/// A tree's easy branches come first, so it takes about this many times what its progress suggests.
const OPTIMISM: f32 = 4.0;

/// A tree that has refuted nothing after this much work is remote. Before half of that, a share
/// below this one says nothing.
const FRUITLESS_WORK: u64 = 1 << 35;
const EARLY_SHARE: f32 = 1.0 / 64.0;

/// Without a prediction, the smaller radii get more from this much work on: about half a second.
const CURIOUS_WORK: u64 = 1 << 31;

/// If even the easiest radius takes this much work, the proof is remote.
const SLOW_ROOT: u64 = 1 << 31;

/// A tree that has found this many plans is creeping down by tiny steps. The smaller radii get to the
/// optimum sooner, from below.
const MANY_FINDS: u32 = 8;

/// A technique's two searches.
pub(super) trait Trees {
    /// As [`Technique::take_turn`].
    fn search_target(
        &mut self,
        target: Radius,
        work: u64,
        run: &mut Run<'_>,
    ) -> Result<Verdict, Stop>;

    /// The same for a smaller radius, and afresh if that has changed. It records nothing.
    fn search_below(
        &mut self,
        radius: Radius,
        work: u64,
        run: &mut Run<'_>,
    ) -> Result<Verdict, Stop>;

    /// Ends the search below, and returns its steps if a certificate is wanted.
    fn end_below(&mut self) -> Option<WholeProof>;

    /// Frees the memory of the search for the target, which starts afresh if it is called again.
    fn drop_target(&mut self);

    /// How much of the target's tree seems to be done, if it can tell.
    fn refuted_share(&self) -> Option<f32> {
        None
    }

    /// The gap that it usually reaches soon, as a share of the target.
    fn expected_gap(&self) -> f32;

    /// About what its first turn costs, however short.
    fn setup_work(&self) -> u64;

    /// The first smaller radius, given the best bound so far.
    fn first_radius(&self, target: Radius, lower_bound: Radius) -> Radius;
}

#[derive(Clone, Copy)]
struct Trial {
    radius: Radius,
    work: u64,
    nodes: u64,
}

pub(super) struct Rising<T> {
    trees: T,
    refuted: Vec<Trial>,
    current: Option<Trial>,
    /// How far above the last refuted radius the next is. Until one is, it is `retreat`.
    stride: u64,
    retreat: Option<Radius>,
    /// How much the logarithm of the work grows for each unit of the radius.
    slope: Option<f32>,
    /// The plans that the target's tree has found lately.
    finds: u32,
    /// Whether a smaller radius has outgrown the memory, and whether the target has.
    is_out_of_memory: bool,
    is_target_too_large: bool,
    /// The work of everything, and of the smaller radii that have ended.
    work: u64,
    ended_work: u64,
    /// The work that the smaller radii are owed.
    credit: i64,
}

impl<T: Trees> Rising<T> {
    pub fn new(trees: T) -> Self {
        Self {
            trees,
            refuted: Vec::new(),
            current: None,
            stride: 0,
            retreat: None,
            slope: None,
            finds: 0,
            is_out_of_memory: false,
            is_target_too_large: false,
            work: 0,
            ended_work: 0,
            credit: 0,
        }
    }

    /// The work of the target, unless nothing tells or the target's tree has shown it to be wrong.
    fn prediction(&self, target: Radius) -> Option<f32> {
        let last = *self.refuted.last()?;
        // A radius that is not refuted yet takes at least the work that it has had.
        let least = self.current.filter(|trial| trial.work >= SPAN * last.work);
        let slope =
            self.slope.into_iter().chain(least.map(|trial| slope(last, trial))).reduce(f32::max)?;
        let rest = target.0.saturating_sub(last.radius.0) as f32;
        Some(last.work as f32 * libm::expf(STEEPENING * slope * rest))
            .filter(|&work| 2.0 * work > self.work as f32)
    }

    /// The work of the target by its tree's own progress, once that says something.
    fn own_estimate(&self) -> Option<f32> {
        let work =
            self.work.saturating_sub(self.ended_work + self.current.map_or(0, |trial| trial.work));
        match self.trees.refuted_share()? {
            0.0 => (work > FRUITLESS_WORK).then_some(f32::MAX),
            share => (work > FRUITLESS_WORK / 2 || share > EARLY_SHARE)
                .then(|| OPTIMISM * work as f32 / share),
        }
    }

    fn prospect(&self, target: Radius) -> Prospect {
        let soon = CLOSE_FACTOR * self.work as f32;
        let own = self.own_estimate();
        let root_work = self.refuted.first().map_or(self.work / 4, |first| first.work);
        match self.prediction(target) {
            _ if self.is_target_too_large => Prospect::Remote,
            _ if own.is_some_and(|work| work > OPTIMISM * PLAUSIBLE_WORK) => Prospect::Remote,
            Some(work) if work < soon => Prospect::Close,
            _ if own.is_some_and(|work| work < soon + PLAUSIBLE_WORK) => Prospect::Plausible,
            Some(work) if work < soon + PLAUSIBLE_WORK => Prospect::Plausible,
            None if root_work < SLOW_ROOT => Prospect::Plausible,
            _ => Prospect::Remote,
        }
    }

    /// The work of the smaller radii for each unit of the target's.
    fn share_below(&self, target: Radius) -> Ratio {
        match self.prospect(target) {
            _ if self.finds >= MANY_FINDS => Ratio(16, 1),
            Prospect::Remote => Ratio(16, 1),
            _ if self.slope.is_none() && self.work > CURIOUS_WORK => Ratio(1, 4),
            Prospect::Plausible => Ratio(1, 8),
            Prospect::Close => Ratio(1, 16),
        }
    }

    /// The smaller radius to work on, if there is any left.
    fn trial(&mut self, target: Radius, lower_bound: Radius) -> Option<Trial> {
        // A first radius may have been chosen below a far worse plan, or above a far worse bound.
        let first = self.trees.first_radius(target, lower_bound);
        let margin = FIRST_MARGIN.of(target.0.saturating_sub(first.0));
        if self
            .current
            .take_if(|trial| {
                trial.radius >= target
                    || (self.refuted.is_empty()
                        && self.retreat.is_none()
                        && trial.radius.0.abs_diff(first.0) > margin)
            })
            .is_some()
        {
            self.trees.end_below();
        }
        let radius = match (self.refuted.last(), self.retreat) {
            (Some(last), _) if last.radius.0 + LEAST_GAP.of(target.0) >= target.0 => target,
            (Some(last), _) => {
                let longest = LONGEST_STRIDE.of(target.0.saturating_sub(last.radius.0));
                Radius(last.radius.0 + self.stride.min(longest).max(1))
            }
            (None, Some(radius)) if radius < first => radius,
            (None, _) => first,
        };
        let next = Some(Trial { radius, work: 0, nodes: 0 });
        self.current
            .or(next.filter(|_| radius < target && lower_bound < target && !self.is_out_of_memory))
    }

    fn search_below(
        &mut self,
        mut trial: Trial,
        target: Radius,
        work: u64,
        run: &mut Run<'_>,
    ) -> Result<Verdict, Stop> {
        let before = run.budget.statistics;
        let work = if self.is_target_too_large { work } else { work.min(self.credit as u64) };
        let verdict = self.trees.search_below(trial.radius, work, run);
        let spent = run.budget.work() - before.work;
        self.credit -= spent as i64;
        trial.work += spent;
        trial.nodes += run.budget.statistics.nodes - before.nodes;
        if matches!(verdict, Ok(Verdict::Paused)) && !self.is_too_hard(trial) {
            self.current = Some(trial);
            return verdict;
        }
        let proof = self.trees.end_below();
        (self.current, self.ended_work) = (None, self.ended_work + trial.work);
        match verdict {
            Ok(Verdict::Paused) => self.step_back(trial, target),
            Ok(Verdict::Refuted) => {
                self.step_on(trial, target);
                if trial.radius >= run.incumbent.lower_bound() {
                    proof.into_iter().for_each(|proof| run.log.record(Step::Bound(proof)));
                    run.raise_bound(Radius(trial.radius.0 + 1));
                }
            }
            Err(Stop::MemoryLimit) => self.is_out_of_memory = true,
            other => {
                self.finds /= 2;
                return other;
            }
        }
        Ok(Verdict::Paused)
    }

    /// Smaller radii may still fit a memory that the target has outgrown.
    fn search_target(
        &mut self,
        target: Radius,
        work: u64,
        run: &mut Run<'_>,
    ) -> Result<Verdict, Stop> {
        let verdict = self.trees.search_target(target, work, run);
        self.finds += u32::from(matches!(verdict, Ok(Verdict::Found(_))));
        if matches!(verdict, Err(Stop::MemoryLimit)) {
            self.trees.drop_target();
            self.is_target_too_large = true;
            return Ok(Verdict::Paused);
        }
        verdict
    }

    fn is_too_hard(&self, trial: Trial) -> bool {
        match self.refuted.is_empty() {
            true => trial.work > LEAST_PATIENCE && trial.nodes >= FIRST_NODES,
            false => trial.work > LEAST_PATIENCE + PATIENCE * self.ended_work,
        }
    }

    fn step_on(&mut self, trial: Trial, target: Radius) {
        let anchor = self.refuted.iter().rfind(|earlier| SPAN * earlier.work <= trial.work);
        self.slope = anchor.map(|&anchor| slope(anchor, trial)).or(self.slope);
        let longest = match self.refuted.last() {
            Some(last) => 2 * (trial.radius.0 - last.radius.0),
            None => (target.0 - trial.radius.0) / 4,
        };
        self.stride = self.slope.map_or(longest, |slope| longest.min((GROWTH / slope) as u64));
        self.refuted.push(trial);
        self.finds = self.finds.saturating_sub(1);
    }

    fn step_back(&mut self, trial: Trial, target: Radius) {
        match self.refuted.last() {
            Some(&last) => {
                self.stride = (trial.radius.0 - last.radius.0) / 2;
                self.slope = Some(slope(last, trial).max(self.slope.unwrap_or(0.0)));
            }
            None => {
                let twice_the_gap = trial.radius.0.saturating_sub(target.0 - trial.radius.0);
                self.retreat = Some(Radius(twice_the_gap.max(trial.radius.0 / 2)));
            }
        }
    }
}

fn slope(lower: Trial, higher: Trial) -> f32 {
    let ratio = higher.work as f32 / lower.work.max(1) as f32;
    libm::logf(ratio) / (higher.radius.0 - lower.radius.0) as f32
}

impl<T: Trees> Technique for Rising<T> {
    fn take_turn(&mut self, target: Radius, work: u64, run: &mut Run<'_>) -> Result<Verdict, Stop> {
        let (before, trial) = (run.budget.work(), self.trial(target, run.incumbent.lower_bound()));
        let verdict = match trial.filter(|_| self.credit > 0 || self.is_target_too_large) {
            Some(trial) => self.search_below(trial, target, work, run),
            None if self.is_target_too_large => Err(Stop::MemoryLimit),
            None => {
                let verdict = self.search_target(target, work, run);
                let owed = self.share_below(target).of(run.budget.work() - before);
                self.credit += trial.map_or(0, |_| owed as i64);
                verdict
            }
        };
        self.work += run.budget.work() - before;
        verdict
    }

    fn outlook(&self, target: Radius) -> Option<Outlook> {
        let bound = self.refuted.last().map_or(0, |last| last.radius.0 + 1);
        let reached = 1.0 - bound as f32 / (target.0 + 1) as f32;
        let gap = reached.min(presumed_gap(self.trees.expected_gap(), self.work));
        Some(Outlook { gap, proof: self.prospect(target) })
    }

    fn least_turn(&self) -> u64 {
        if self.work == 0 { self.trees.setup_work() } else { 0 }
    }

    fn free_memory(&mut self) {
        self.trees.end_below();
        self.trees.drop_target();
        (self.current, self.is_out_of_memory, self.is_target_too_large) = (None, false, false);
    }
}
