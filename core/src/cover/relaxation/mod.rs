//! The LP of a node: pivots, separation when the watched rows hold, and the integer check.

#[cfg(feature = "std")]
mod copy;
mod tighten;

use alloc::vec;
use alloc::vec::Vec;

#[cfg(feature = "std")]
pub(super) use copy::Copied;

use super::bound::Bound;
use super::cuts::{self, Pool};
use super::neighbours::Neighbours;
use super::row::RowName;
use super::separation::Separator;
use super::simplex::{Capacity, Real, Simplex, Step, padded};
use super::sizes::Sizes;
use super::snapshots::Snapshots;
use super::store::RowStore;
use crate::certify::{self, Term};
use crate::conditions::{Conditions, Domain};
use crate::memory::Lease;
use crate::proof::format::ONE;
use crate::{Radius, Run, Site, Stop};

/// The most memory worth giving to saved states.
const SNAPSHOT_BYTES: u64 = 48 << 20;

/// The cuts may take one part in this many of the memory.
const POOL_PARTS: u64 = 8;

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
    is_plain: bool,
    _lease: Lease<'a>,
}

impl<'a, F: Real> Relaxation<'a, F> {
    /// An LP for radii up to `radius`, as large as the memory budget allows.
    pub fn new(
        conditions: &'a Conditions<'a>,
        radius: Radius,
        find_cuts: Option<cuts::Find>,
        run: &mut Run<'_>,
    ) -> Result<Self, Stop> {
        let neighbours = Neighbours::new(radius, conditions.memory, run)?;
        let available = conditions.memory.available();
        let pool = find_cuts.map_or_else(Pool::default, |_| Pool::within(available / POOL_PARTS));
        let sizes = Sizes::fitting::<F>(conditions, available - pool.bytes(), find_cuts.is_some());
        let Sizes { capacity, slots, support, .. } = sizes;
        let needed = sizes.bytes::<F>(conditions) + pool.bytes();
        let state = Simplex::<F>::state_bytes(
            padded(conditions.sites()),
            capacity.basis,
            capacity.loose,
            conditions.alpha,
        );
        let wanted = (state * (conditions.p as u64 + 2)).min(SNAPSHOT_BYTES);
        let room = available.saturating_sub(needed).min(wanted);
        let mut relaxation = Self {
            _lease: conditions.memory.lease(needed + room)?,
            simplex: Simplex::new(conditions.sites(), capacity),
            rows: RowStore::new(conditions, neighbours, radius, (slots, find_cuts.is_some())),
            separator: Separator::new(conditions, support, capacity.loose),
            bound: Bound::new(conditions.sites(), capacity.basis),
            snapshots: Snapshots::new(room as usize),
            name: vec![0; RowName::words(conditions.alpha)],
            capacity,
            overflows: 0,
            find_cuts,
            is_plain: false,
        };
        relaxation.rows.pool = pool;
        relaxation.simplex.reset(&conditions.domains, &mut relaxation.rows, run);
        Ok(relaxation)
    }

    pub fn radius(&self) -> Radius {
        self.rows.radius()
    }

    /// Starts from nothing at another radius. Saved states stay, for when their radius is back.
    pub fn set_radius(&mut self, radius: Radius, run: &mut Run<'_>) {
        let conditions = self.rows.conditions;
        self.simplex.reset(&conditions.domains, &mut self.rows, run);
        self.rows.set_radius(radius);
    }

    /// Solves the root at another `radius`, and then goes on where the node at `depth` was.
    /// Cuts stay out of it, because the proof of a bound stands without the tree.
    pub fn root_refutes(
        &mut self,
        radius: Radius,
        depth: usize,
        pivots: u64,
        run: &mut Run<'_>,
    ) -> Result<bool, Stop> {
        let (own_radius, conditions) = (self.radius(), self.rows.conditions);
        self.save(depth, run);
        self.set_radius(radius, run);
        self.is_plain = true;
        let outcome = self.solve(&conditions.domains, pivots, run);
        self.is_plain = false;
        if outcome == Ok(Outcome::Refuted) {
            run.certify(certify::Step::RootBound(&mut self.terms()));
        }
        self.set_radius(own_radius, run);
        self.restore(depth, run);
        Ok(outcome? == Outcome::Refuted)
    }

    /// Saves the state for the node at `depth`, and returns whether there was room.
    pub fn save(&mut self, depth: usize, run: &mut Run<'_>) -> bool {
        self.simplex.save(depth, &mut self.snapshots, &self.rows, run)
    }

    /// Goes back to the state saved for `depth`, if it is still there.
    pub fn restore(&mut self, depth: usize, run: &mut Run<'_>) {
        if let Some(state) = self.snapshots.read(depth) {
            self.simplex.restore(state, &mut self.name, &mut self.rows, run);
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
        run: &mut Run<'_>,
    ) -> Result<Outcome, Stop> {
        self.simplex.set_domains(domains, &self.rows, run);
        let p = self.rows.conditions.p as f32;
        let (last_pivot, mut cutoff) = (run.statistics.pivots + pivots, p + CUTOFF_MARGIN);
        let mut trouble = Trouble::default();
        loop {
            run.poll()?;
            let (objective, mut is_sound) = (self.simplex.objective(), true);
            if objective > cutoff {
                if self.evaluate(domains, run) {
                    return Ok(Outcome::Refuted);
                }
                (cutoff, is_sound) =
                    (objective + (objective - p), objective < p + LARGEST_DISCREPANCY);
            }
            if is_sound && run.statistics.pivots >= last_pivot {
                return Ok(Outcome::Unfinished);
            }
            let step =
                if is_sound { self.simplex.step(&mut self.rows, run) } else { Step::Drifted };
            match step {
                Step::Pivoted => trouble.pivots_since += 1,
                Step::Satisfied if self.add_violated_rows(run)? => {}
                Step::Satisfied => return Ok(Outcome::Solved),
                Step::Full => return self.overflow(),
                Step::Blocked
                    if self.bound.finds_unmeetable(
                        self.simplex.slots(),
                        &self.rows,
                        domains,
                        run,
                    ) =>
                {
                    return Ok(Outcome::Refuted);
                }
                Step::Blocked | Step::Drifted if self.recover(&mut trouble, domains, run) => {
                    cutoff = p + CUTOFF_MARGIN
                }
                Step::Blocked | Step::Drifted => return Ok(Outcome::Solved),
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
    fn recover(&mut self, trouble: &mut Trouble, domains: &[Domain], run: &mut Run<'_>) -> bool {
        let is_recurring = trouble.refactored && trouble.pivots_since < RECURRING_PIVOTS;
        trouble.refactored = !is_recurring && self.simplex.refactor(&self.rows, run);
        trouble.pivots_since = 0;
        if !trouble.refactored {
            self.simplex.reset(domains, &mut self.rows, run);
            trouble.restarts += 1;
        }
        trouble.restarts <= MOST_RESTARTS
    }

    /// Evaluates the multipliers in integers, and returns whether they refute the node.
    /// If not, [`Self::forces`] tells which sites they fix.
    pub fn evaluate(&mut self, domains: &[Domain], run: &mut Run<'_>) -> bool {
        // The cast saturates, and turns a negative number or NaN into 0.
        let rounded =
            self.simplex.multipliers().map(|(slot, value)| (slot, (value * ONE as f32) as u32));
        #[cfg(test)]
        let rounded = rounded.map(super::tests::disturb);
        self.bound.refutes(rounded, &self.rows, domains, run)
    }

    pub fn forces(&self, site: Site) -> Domain {
        self.bound.forces(site)
    }

    /// The rows and multipliers behind the last refutation or fixing.
    pub fn terms(&self) -> impl Iterator<Item = Term<'_>> {
        self.bound.terms(&self.rows)
    }
}
