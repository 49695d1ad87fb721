//! The LP of a node: pivots, separation when the watched rows hold, and the integer check.

#[cfg(feature = "std")]
mod copy;
mod tighten;

use alloc::vec;
use alloc::vec::Vec;

#[cfg(feature = "std")]
pub(super) use copy::LpCopy;

use super::bound::Bound;
use super::cuts::{self, Pool};
use super::neighbours::Neighbours;
use super::separation::Separator;
use super::simplex::{Capacity, Pivoting, Real, Simplex, padded};
use super::sizes::Sizes;
use super::snapshots::Snapshots;
use super::store::RowStore;
use crate::context::{Budget, Lease, Task};
use crate::model::{Domain, Radius, Ratio, Site, Stop};
use crate::proof::format::ONE;
use crate::proof_log::{ProofLog, RowName, Step, Term};

/// The most memory worth giving to saved states.
const SNAPSHOT_BYTES: u64 = 48 << 20;

/// The share of the memory that the cuts may take.
const POOL_SHARE: Ratio = Ratio(1, 8);

/// How far above p the objective must be before the integer check is tried, and how much further
/// after each failure.
const CUTOFF_MARGIN: f32 = 1e-3;

/// Fresh starts after numerical trouble, in one solve, before the LP gives up.
const MOST_RESTARTS: u32 = 2;

/// An objective this far above p that the integers do not confirm means that the numbers are bad.
const LARGEST_DISCREPANCY: f32 = 0.03;

/// Trouble that is back within this many pivots of a fresh inverse lies in the basis itself.
const RECURRING_PIVOTS: u64 = 4;

/// Solves that may end on a full basis before the problem counts as too large for the memory.
/// A repair gets by with a few hundred; a problem that needs more will hardly be proven.
const MOST_OVERFLOWS: u32 = 1000;

/// The numerical trouble met in one solve.
#[derive(Default)]
struct Trouble {
    refactored: bool,
    pivots_since: u64,
    restarts: u32,
}

/// How a solve ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Outcome {
    /// Proven in integers: no plan within the radius has these domains.
    Refuted,
    /// No row is violated, or no more can be done about it.
    Solved,
    /// The pivots ran out.
    Unfinished,
}

pub(super) struct Relaxation<'a, F> {
    pub simplex: Simplex<F>,
    rows: RowStore<'a>,
    separator: Separator,
    bound: Bound,
    snapshots: Snapshots,
    name: Vec<u32>,
    capacity: Capacity,
    overflows: u32,
    find_cuts: Option<cuts::Find>,
    /// Whether cuts are left out for now.
    omits_cuts: bool,
    _lease: Lease<'a>,
}

impl<'a, F: Real> Relaxation<'a, F> {
    /// An LP for radii up to `radius`, as large as the memory budget allows.
    pub fn new(
        task: &'a Task<'a>,
        radius: Radius,
        find_cuts: Option<cuts::Find>,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        let neighbours = Neighbours::new(radius, task, budget)?;
        let available = task.memory.available();
        let pool = find_cuts.map_or_else(Pool::default, |_| Pool::within(POOL_SHARE.of(available)));
        let sizes = Sizes::fitting::<F>(task, available - pool.bytes(), find_cuts.is_some());
        let Sizes { capacity, slots, support, .. } = sizes;
        let needed = sizes.bytes::<F>(task) + pool.bytes();
        let state = Simplex::<F>::state_bytes(
            padded(task.sites()),
            capacity.basis,
            capacity.loose,
            task.alpha,
        );
        let wanted = (state * (task.p as u64 + 2)).min(SNAPSHOT_BYTES);
        let room = available.saturating_sub(needed).min(wanted);
        let mut relaxation = Self {
            _lease: task.memory.lease(needed + room)?,
            simplex: Simplex::new(task.sites(), capacity),
            rows: RowStore::new(task, neighbours, radius, (slots, find_cuts.is_some())),
            separator: Separator::new(task, support, capacity.loose),
            bound: Bound::new(task.sites(), capacity.basis),
            snapshots: Snapshots::new(room as usize),
            name: vec![0; RowName::words(task.alpha)],
            capacity,
            overflows: 0,
            find_cuts,
            omits_cuts: false,
        };
        relaxation.rows.pool = pool;
        relaxation.simplex.reset(&task.domains, &mut relaxation.rows, budget);
        Ok(relaxation)
    }

    pub fn radius(&self) -> Radius {
        self.rows.radius()
    }

    pub fn rows_mut(&mut self) -> &mut RowStore<'a> {
        &mut self.rows
    }

    pub fn is_reduced(&self) -> bool {
        !self.rows.implied.is_empty()
    }

    /// Starts from nothing at another radius. Saved states stay, for when their radius is back.
    pub fn set_radius(&mut self, radius: Radius, budget: &mut Budget<'_>) {
        let task = self.rows.task;
        self.simplex.reset(&task.domains, &mut self.rows, budget);
        self.rows.set_radius(radius);
    }

    /// Solves the root at another `radius`, and then goes on where the node at `depth` was.
    /// Cuts and reductions stay out of it, because the proof of a bound stands without the tree.
    pub fn root_refutes(
        &mut self,
        radius: Radius,
        depth: usize,
        pivots: u64,
        budget: &mut Budget<'_>,
        log: &mut ProofLog<'_>,
    ) -> Result<bool, Stop> {
        let (own_radius, task) = (self.radius(), self.rows.task);
        self.save(depth, budget);
        self.set_radius(radius, budget);
        self.omits_cuts = true;
        let implied = core::mem::take(&mut self.rows.implied);
        let outcome = self.solve(&task.domains, pivots, budget);
        (self.omits_cuts, self.rows.implied) = (false, implied);
        if outcome == Ok(Outcome::Refuted) {
            log.record(Step::RootBound(&mut self.terms()));
        }
        self.set_radius(own_radius, budget);
        self.restore(depth, budget);
        Ok(outcome? == Outcome::Refuted)
    }

    /// Saves the state for the node at `depth`, and returns whether there was room.
    pub fn save(&mut self, depth: usize, budget: &mut Budget<'_>) -> bool {
        self.simplex.save(depth, &mut self.snapshots, &self.rows, budget)
    }

    /// Goes back to the state saved for `depth`, if it is still there and the run goes on.
    pub fn restore(&mut self, depth: usize, budget: &mut Budget<'_>) {
        if !budget.should_stop()
            && let Some(state) = self.snapshots.read(depth)
        {
            self.simplex.restore(state, &mut self.name, &mut self.rows, budget);
        }
    }

    pub fn discard_from(&mut self, depth: usize) {
        self.snapshots.discard_from(depth);
    }

    /// Solves under `domains`, going on from the current basis for at most `pivots` pivots.
    pub fn solve(
        &mut self,
        domains: &[Domain],
        pivots: u64,
        budget: &mut Budget<'_>,
    ) -> Result<Outcome, Stop> {
        self.simplex.set_domains(domains, &self.rows, budget);
        let p = self.rows.task.p as f32;
        let (last_pivot, mut cutoff) = (budget.statistics.pivots + pivots, p + CUTOFF_MARGIN);
        let mut trouble = Trouble::default();
        loop {
            budget.poll()?;
            let (objective, mut is_sound) = (self.simplex.objective(), true);
            if objective > cutoff {
                if self.evaluate(domains, budget) {
                    return Ok(Outcome::Refuted);
                }
                (cutoff, is_sound) =
                    (objective + (objective - p), objective < p + LARGEST_DISCREPANCY);
            }
            if is_sound && budget.statistics.pivots >= last_pivot {
                return Ok(Outcome::Unfinished);
            }
            let step = if is_sound {
                self.simplex.step(&mut self.rows, budget)
            } else {
                Pivoting::Drifted
            };
            match step {
                Pivoting::Pivoted => trouble.pivots_since += 1,
                Pivoting::Satisfied if self.add_violated_rows(budget)? => {}
                Pivoting::Satisfied => return Ok(Outcome::Solved),
                Pivoting::Full => return self.overflow(),
                Pivoting::Blocked
                    if self.bound.finds_unmeetable(
                        self.simplex.slots(),
                        &self.rows,
                        domains,
                        budget,
                    ) =>
                {
                    return Ok(Outcome::Refuted);
                }
                Pivoting::Blocked | Pivoting::Drifted
                    if self.recover(&mut trouble, domains, budget) =>
                {
                    cutoff = p + CUTOFF_MARGIN
                }
                Pivoting::Blocked | Pivoting::Drifted => {
                    return budget.poll_observer().map(|()| Outcome::Solved);
                }
            }
        }
    }

    /// A full basis still gives a bound, and branching makes the LP smaller.
    fn overflow(&mut self) -> Result<Outcome, Stop> {
        self.overflows += 1;
        if self.overflows > MOST_OVERFLOWS { Err(Stop::MemoryLimit) } else { Ok(Outcome::Solved) }
    }

    /// Computes the inverse afresh or, if that was just tried, starts the LP from nothing.
    /// Returns whether it is worth going on.
    fn recover(
        &mut self,
        trouble: &mut Trouble,
        domains: &[Domain],
        budget: &mut Budget<'_>,
    ) -> bool {
        let is_recurring = trouble.refactored && trouble.pivots_since < RECURRING_PIVOTS;
        trouble.refactored = !is_recurring && self.simplex.refactor(&self.rows, budget);
        trouble.pivots_since = 0;
        if !trouble.refactored {
            self.simplex.reset(domains, &mut self.rows, budget);
            trouble.restarts += 1;
        }
        trouble.restarts <= MOST_RESTARTS
    }

    /// Evaluates the multipliers in integers, and returns whether they refute the node.
    /// If not, [`Self::forces`] tells which sites they fix.
    pub fn evaluate(&mut self, domains: &[Domain], budget: &mut Budget<'_>) -> bool {
        // The cast saturates, and turns a negative number or NaN into 0.
        let rounded =
            self.simplex.multipliers().map(|(slot, value)| (slot, (value * ONE as f32) as u32));
        #[cfg(test)]
        let rounded = rounded.map(super::tests::disturb);
        self.bound.refutes(rounded, &self.rows, domains, budget)
    }

    pub fn forces(&self, site: Site) -> Domain {
        self.bound.forces(site)
    }

    /// The rows and multipliers behind the last refutation or fixing.
    pub fn terms(&self) -> impl Iterator<Item = Term<'_>> {
        self.bound.terms(&self.rows)
    }
}
