//! A depth-first branch-and-cut, after Padberg and Rinaldi, that lists every plan within a target.
//!
//! It branches on sites. The LP minimises the number of open sites under the rows of `pair_cover`,
//! and a node is pruned only if the exact `bound` exceeds p or the side conditions fail. A plan with
//! fewer than p sites may have no good extension, so only a node with p open sites is a leaf.

mod bound;
mod branching;
mod fixed;
mod flow;
mod pair_cover;
mod row;
mod separation;
mod simplex;

use alloc::vec::Vec;

use super::neighbours::Neighbours;
use crate::context::{Budget, Lease, Task, bytes};
use crate::model::{Domain, Plan, Radius, Site, Stop};
use bound::Bound;
use branching::{Branching, Choice};
use fixed::Fixed;
use row::Row;
use separation::Separation;
use simplex::{Pivot, Simplex};

/// The most pivots between two looks at the bound.
const ROUND_PIVOTS: usize = 64;

/// A node branches after so many rounds. The root gets one more for each site.
const MOST_ROUNDS: usize = 12;

/// A branch passes on the rows that hold with at most this to spare.
const KEPT_SLACK: Fixed = Fixed::one_in(16);

/// An LP that is this far from its exact bound, for each open site, has drifted and starts again.
const DRIFT: Fixed = Fixed::one_in(256);

/// A proof seems near once a branch this close to the root is done.
const SHALLOW: usize = 8;

pub(super) enum Step {
    Working,
    /// These p sites meet the side conditions. Their radius is still to be scored.
    Leaf(Plan),
    /// Every plan within the target has been a leaf.
    Exhausted,
}

/// What the rows of a node follow from.
#[derive(Clone, Copy)]
struct Node<'n> {
    neighbours: &'n Neighbours<'n>,
    domains: &'n [Domain],
    target: Radius,
}

/// A branch on a site, with the site's value and the bound's room before it.
#[derive(Clone, Copy)]
struct Branch {
    site: Site,
    value: Fixed,
    room: Fixed,
}

/// The closed branch of a site whose open branch is being searched.
struct Pending<'a> {
    branch: Branch,
    depth: usize,
    trail_length: usize,
    lp: Option<(Simplex<'a>, Lease<'a>)>,
}

pub(super) struct Tree<'a> {
    task: &'a Task<'a>,
    neighbours: &'a Neighbours<'a>,
    domains: Vec<Domain>,
    /// The sites that were decided on the way to this node.
    trail: Vec<Site>,
    pending: Vec<Pending<'a>>,
    /// The branch that led here, until its gain is known.
    last_branch: Option<Branch>,
    /// How many branches lead to this node.
    depth: usize,
    rounds_left: usize,
    is_promising: bool,
    is_exhausted: bool,
    lp: Simplex<'a>,
    most_lines: usize,
    separation: Separation<'a>,
    branching: Branching<'a>,
    _lease: Lease<'a>,
}

impl<'a> Tree<'a> {
    pub fn new(task: &'a Task<'a>, neighbours: &'a Neighbours<'a>) -> Result<Self, Stop> {
        let (separation, branching) = (Separation::new(task)?, Branching::new(task)?);
        let sites = task.sites();
        // The LP and a probe's copy take at most a quarter of the memory.
        let room = task.memory.available() / 8 / bytes::<Fixed>(sites + 4);
        let most_lines = room.min(sites as u64 + 1) as usize;
        let lists = bytes::<[u64; 24]>(sites) + bytes::<[u64; 40]>(task.p);
        let _lease = task.memory.lease(2 * Simplex::size_for(sites, most_lines, sites) + lists)?;
        Ok(Self {
            task,
            neighbours,
            domains: task.domains.clone(),
            trail: Vec::with_capacity(sites),
            pending: Vec::with_capacity(task.p),
            last_branch: None,
            rounds_left: MOST_ROUNDS + sites,
            depth: 0,
            is_promising: false,
            is_exhausted: false,
            lp: first_lp(task, most_lines),
            most_lines,
            separation,
            branching,
            _lease,
        })
    }

    /// Whether so much of the tree is done that the rest may be within reach.
    pub fn is_promising(&self) -> bool {
        self.is_promising
    }

    /// Does a short piece of work. The target must never rise.
    pub fn step(&mut self, target: Radius, budget: &mut Budget<'_>) -> Result<Step, Stop> {
        budget.poll()?;
        if self.is_exhausted {
            return Ok(Step::Exhausted);
        }
        let (task, sites) = (self.task, Site::all(self.domains.len()));
        let open: Vec<Site> =
            sites.filter(|site| self.domains[site.index()] == Domain::Open).collect();
        let spare = task.p.checked_sub(open.len());
        budget.spend(4 * task.sites());
        match spare.filter(|spare| task.staying(&open) + spare >= task.must_stay) {
            None => self.backtrack(budget),
            Some(0) => {
                self.backtrack(budget);
                return Ok(Step::Leaf(Plan::from_distinct(open)));
            }
            Some(_) => self.round(target, budget)?,
        }
        Ok(Step::Working)
    }

    /// Solves the LP, and then prunes the node, adds rows or branches.
    fn round(&mut self, target: Radius, budget: &mut Budget<'_>) -> Result<(), Stop> {
        let pivot = self.solve(budget)?;
        let bound = Bound::new(self.lp.multipliers(), &self.domains, self.task.p, budget);
        if bound.refutes() {
            self.learn(Fixed::ZERO);
            self.backtrack(budget);
            return Ok(());
        }
        self.fix_sites(&bound);
        let is_sound = pivot != Pivot::Infeasible && !self.has_drifted(&bound);
        if !is_sound {
            self.lp = first_lp(self.task, self.most_lines);
        }
        if let Some(fewer) = self.rounds_left.checked_sub(1) {
            self.rounds_left = fewer;
            let node = Node { neighbours: self.neighbours, domains: &self.domains, target };
            if pivot == Pivot::Made || self.separation.add_rows(&mut self.lp, node, budget)? {
                return Ok(());
            }
        }
        self.learn(bound.room());
        self.lp.restrict(&self.domains, budget);
        self.lp.drop_rows(KEPT_SLACK, budget);
        match self.branching.choose(&self.lp, &mut self.domains, budget)? {
            Some(Choice::Branch(site)) => self.descend(site, bound.room(), budget),
            Some(Choice::Forced(site, domain)) => self.decide(site, domain),
            // The fixings left no free site. The next step sees if that is a leaf.
            None if self.domains.iter().filter(|&&d| d == Domain::Open).count() == self.task.p => {}
            None => self.backtrack(budget),
        }
        Ok(())
    }

    /// Pivots until the LP is solved or seems to refute the node, or for one round.
    fn solve(&mut self, budget: &mut Budget<'_>) -> Result<Pivot, Stop> {
        let cutoff = (Fixed::ONE + Fixed::one_in(1 << 12)).times(self.task.p as i32);
        self.lp.restrict(&self.domains, budget);
        for _ in 0..ROUND_PIVOTS {
            let pivot = self.lp.pivot(&self.domains, budget);
            if pivot != Pivot::Made || self.lp.objective() > cutoff {
                return Ok(pivot);
            }
            budget.poll()?;
        }
        Ok(Pivot::Made)
    }

    fn has_drifted(&self, bound: &Bound) -> bool {
        let p = self.task.p as i32;
        (self.lp.objective() + bound.room() - Fixed::ONE.times(p)).abs() > DRIFT.times(p)
    }

    fn fix_sites(&mut self, bound: &Bound) {
        for site in Site::all(self.domains.len()) {
            if self.domains[site.index()] == Domain::Free
                && let Some(domain) = bound.forced(site)
            {
                self.domains[site.index()] = domain;
                self.trail.push(site);
            }
        }
    }

    /// Tells the pseudo-costs how much `room` the last branch left.
    fn learn(&mut self, room: Fixed) {
        if let Some(Branch { site, value, room: before }) = self.last_branch.take() {
            self.branching.learn(site, self.domains[site.index()], value, before - room);
        }
    }

    fn decide(&mut self, site: Site, domain: Domain) {
        self.domains[site.index()] = domain;
        self.trail.push(site);
        self.rounds_left = self.rounds_left.max(MOST_ROUNDS);
    }

    fn descend(&mut self, site: Site, room: Fixed, budget: &mut Budget<'_>) {
        let branch = Branch { site, value: self.lp.values()[site.index()], room };
        let (memory, size) = (self.task.memory, self.lp.size());
        // Rows matter more than copies, so a copy leaves some memory for them.
        let lease = memory.lease(size).ok().filter(|_| memory.available() > 2 * size);
        let lp = lease.map(|lease| (self.lp.clone(), lease));
        budget.spend(size as usize / 8);
        self.depth += 1;
        self.pending.push(Pending {
            branch,
            depth: self.depth,
            trail_length: self.trail.len(),
            lp,
        });
        self.enter(branch, Domain::Open, budget);
    }

    fn backtrack(&mut self, budget: &mut Budget<'_>) {
        let Some(Pending { branch, depth, trail_length, lp }) = self.pending.pop() else {
            return self.is_exhausted = true;
        };
        self.depth = depth;
        self.is_promising |= depth <= SHALLOW;
        self.trail.drain(trail_length..).for_each(|site| self.domains[site.index()] = Domain::Free);
        self.lp = lp.map_or_else(|| first_lp(self.task, self.most_lines), |(lp, _)| lp);
        self.enter(branch, Domain::Closed, budget);
    }

    fn enter(&mut self, branch: Branch, domain: Domain, budget: &mut Budget<'_>) {
        self.rounds_left = 0;
        self.decide(branch.site, domain);
        self.last_branch = Some(branch);
        budget.statistics.nodes += 1;
    }
}

fn first_lp<'a>(task: &Task<'a>, most_lines: usize) -> Simplex<'a> {
    let mut lp = Simplex::new(task.sites(), most_lines);
    Row::of_move_limit(task).into_iter().for_each(|row| lp.add(row));
    lp
}
