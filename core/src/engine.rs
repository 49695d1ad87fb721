//! Sharing the work between the search for plans, their proof and the lower bound.

use alloc::boxed::Box;

use crate::certify::Step;
use crate::conditions::Conditions;
use crate::cover::{Prover, Verdict};
use crate::heuristic::{Layout, Weighting};
use crate::random::Random;
use crate::{Method, Plan, Radius, Run, Settings, Stop};

/// The work of the tree's first turn. Turns then grow with the work done, but not so far that other
/// threads would wait long for a part of the tree while the search has its turn.
const FIRST_TURN: u64 = 1 << 18;
const LONGEST_TURN: u64 = 1 << 27;

/// The search gets one part in this many of the tree's work. The tree's work is vectorised, so in
/// time that is nearer a quarter.
const SEARCH_PARTS: u64 = 12;

/// After one part in `TIRED_PARTS` of its stamina without a better plan, the search gets only one
/// part in `TIRED_SEARCH_PARTS`: the plan is then most likely optimal.
const TIRED_PARTS: u64 = 8;
const TIRED_SEARCH_PARTS: u64 = 128;

/// Steps for each site to choose that the search takes before the tree's first turn. Fewer wastes
/// LP work on radii that are about to fall.
const PATIENCE: u64 = 20;

/// Steps for each site and each site to choose until the search has stalled, and a cap on them.
const STAMINA: u64 = 32;
const MOST_STAMINA: u64 = 2_000_000;

/// The lower bound gets one part in this many of the tree's work.
const BOUND_PARTS: u64 = 16;

/// Bisection ends when it could close at most one part in this many of the gap.
const BISECTION_PARTS: u64 = 16;

/// Steps between looks at the search's work.
const STEP_BATCH: u64 = 8;

/// Answers, for falling radii, whether there is a plan within the radius.
pub(crate) struct Engine<'a> {
    conditions: &'a Conditions<'a>,
    seed: u64,
    /// Where the search will start, until it does.
    start: Option<Layout<'a>>,
    search: Option<Weighting<'a>>,
    tree: Option<Box<dyn Prover + 'a>>,
    /// Set once the tree can take no more turns: what to report when the search stalls too.
    no_proof: Option<Stop>,
    tree_work: u64,
    bound_work: u64,
    /// The least radius that the root LP failed to refute.
    unrefuted: Radius,
}

impl<'a> Engine<'a> {
    /// Without a `start`, only the tree runs.
    pub fn new(
        conditions: &'a Conditions<'a>,
        start: Option<Layout<'a>>,
        settings: &Settings,
    ) -> Self {
        Self {
            conditions,
            seed: settings.seed,
            start,
            search: None,
            tree: None,
            no_proof: (settings.method == Method::Heuristic).then_some(Stop::Stalled),
            tree_work: 0,
            bound_work: 0,
            unrefuted: Radius(u64::MAX),
        }
    }

    /// A plan within `target`, or `None` if there is provably none.
    pub fn find_within(&mut self, target: Radius, run: &mut Run<'_>) -> Result<Option<Plan>, Stop> {
        let first_step = run.statistics.swaps;
        if let Some(plan) = self.search(target, self.patience(), u64::MAX, run)? {
            return Ok(Some(plan));
        }
        let mut spent = 0;
        while self.no_proof.is_none() {
            let turn = (FIRST_TURN + spent / 4).min(LONGEST_TURN);
            spent += turn;
            match self.prove(target, turn, run) {
                Ok(Verdict::Found(plan)) => return Ok(Some(plan)),
                Ok(Verdict::Refuted) => return Ok(None),
                Ok(Verdict::Paused) => {}
                Err(Stop::MemoryLimit) if self.search.is_some() => {
                    if let Some(plan) = self.give_way(target, run)? {
                        return Ok(Some(plan));
                    }
                }
                Err(Stop::MemoryLimit) => self.abandon_proof(target, run)?,
                Err(stop) => return Err(stop),
            }
            if run.lower_bound() > target {
                return Ok(None);
            }
            let is_tired = run.statistics.swaps - first_step > self.stamina() / TIRED_PARTS;
            let parts = if is_tired { TIRED_SEARCH_PARTS } else { SEARCH_PARTS };
            if let Some(plan) = self.search(target, u64::MAX, turn / parts, run)? {
                return Ok(Some(plan));
            }
        }
        if run.lower_bound() > target {
            return Ok(None);
        }
        let plan = self.search(target, self.stamina(), u64::MAX, run)?;
        plan.map(Some).ok_or(self.no_proof.unwrap_or(Stop::Stalled))
    }

    /// Steps that the search takes alone after each better plan. With one site to choose, the
    /// swap search has tried everything.
    fn patience(&self) -> u64 {
        PATIENCE * (self.conditions.freedom().unwrap_or(0) as u64).saturating_sub(1)
    }

    /// Steps without a better plan after which the search counts as stalled.
    fn stamina(&self) -> u64 {
        let freedom = self.conditions.freedom().unwrap_or(0) as u64;
        (self.conditions.sites() as u64 * STAMINA * freedom).min(MOST_STAMINA)
    }

    /// Gives the weighting search a turn of at most `steps` and about `work`.
    fn search(
        &mut self,
        target: Radius,
        steps: u64,
        work: u64,
        run: &mut Run<'_>,
    ) -> Result<Option<Plan>, Stop> {
        // Once the tree has taken the memory that was left, it is too late to start.
        if let Some(layout) = self.start.take_if(|_| steps > 0).filter(|_| self.tree.is_none()) {
            match Weighting::new(layout, target, Random::new(self.seed), run) {
                Ok(search) => self.search = Some(search),
                Err(Stop::MemoryLimit) => {
                    self.no_proof = self.no_proof.and(Some(Stop::MemoryLimit))
                }
                Err(stop) => return Err(stop),
            }
        }
        let Some(search) = &mut self.search else { return Ok(None) };
        let pause_at = run.work().saturating_add(work);
        for _ in 0..steps.div_ceil(STEP_BATCH) {
            let plan = search.search(target, STEP_BATCH, run)?;
            if plan.is_some() || run.work() >= pause_at {
                return Ok(plan);
            }
        }
        Ok(None)
    }

    /// Gives the tree a turn of about `work`, and the lower bound its share.
    fn prove(&mut self, target: Radius, work: u64, run: &mut Run<'_>) -> Result<Verdict, Stop> {
        self.start = None;
        let tree = match &mut self.tree {
            Some(tree) => tree,
            none => none.insert((run.new_prover)(self.conditions, target, run)?),
        };
        let before = run.work();
        let verdict = tree.search(target, work, run)?;
        self.tree_work += run.work() - before;
        match (&verdict, &mut self.search) {
            (Verdict::Found(plan), Some(search)) => search.adopt(plan, run),
            (Verdict::Refuted, _) => run.certify(Step::Proven),
            (Verdict::Paused, _)
                if (self.bound_work + FIRST_TURN) * BOUND_PARTS < self.tree_work =>
            {
                self.bisect(target, run)?;
            }
            _ => {}
        }
        Ok(verdict)
    }

    /// One step of bisection on the root LP, so that a stopped run has a real lower bound.
    /// Returns false if there is too little left to gain.
    fn bisect(&mut self, target: Radius, run: &mut Run<'_>) -> Result<bool, Stop> {
        let (Some(tree), Some(radius)) = (&mut self.tree, run.radius()) else { return Ok(false) };
        let (low, high) = (run.lower_bound().0, self.unrefuted.min(target).0);
        if high.saturating_sub(low) <= (radius.0 - low) / BISECTION_PARTS {
            return Ok(false);
        }
        let (middle, before) = (Radius(low.midpoint(high)), run.work());
        match tree.root_refutes(middle, run) {
            Ok(true) => run.raise_bound(Radius(middle.0 + 1)),
            Ok(false) | Err(Stop::MemoryLimit) => self.unrefuted = middle,
            Err(stop) => return Err(stop),
        }
        self.bound_work += run.work() - before;
        Ok(true)
    }

    /// The LP has outgrown its memory. The search has a last turn and, unless that finds a plan,
    /// leaves its own memory to a new tree.
    fn give_way(&mut self, target: Radius, run: &mut Run<'_>) -> Result<Option<Plan>, Stop> {
        self.tree = None;
        let plan = self.search(target, self.stamina() / TIRED_PARTS, u64::MAX, run)?;
        if plan.is_none() {
            self.search = None;
        }
        Ok(plan)
    }

    /// The LP has outgrown all the memory. Smaller radii are refuted sooner, so it can still give a bound.
    fn abandon_proof(&mut self, target: Radius, run: &mut Run<'_>) -> Result<(), Stop> {
        while self.bisect(target, run)? {}
        (self.tree, self.no_proof) = (None, Some(Stop::MemoryLimit));
        Ok(())
    }
}
