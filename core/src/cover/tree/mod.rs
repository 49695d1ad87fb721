//! The search tree: depth first, opening a site before closing it.
//!
//! A node is only its domains. Once the branch that opens a site is refuted, closing the site is
//! one more fact about the parent, so the path holds at most p + 1 levels.

#[cfg(feature = "std")]
mod subtree;

use alloc::vec::Vec;

#[cfg(feature = "std")]
pub(super) use subtree::Subtree;

use super::branching::{Brancher, Choice, Parent};
use super::dominance::{self, Reduce};
use super::relaxation::{Outcome, Relaxation};
use super::simplex::Real;
use super::{Extras, Prover};
use crate::context::{Budget, Lease, Task, Verdict, bytes};
use crate::model::{Domain, Plan, Radius, Site, Stop};
use crate::proof_log::{ProofLog, Step};

/// Pivots between chances to pause.
const PIVOT_BATCH: u64 = 256;

/// A node's LP is abandoned after this many pivots for each site, which only cycling reaches.
const PIVOTS_PER_SITE: u64 = 200;

/// A lower radius keeps the tree once this share of it is refuted. Before that, branching afresh
/// for the new radius is worth more than the work done.
const KEEP_SHARE: f32 = 0.25;

/// Rounds of cuts at the root and at any other node. More at a node save nodes, but no time.
const ROOT_ROUNDS: u32 = 30;
const NODE_ROUNDS: u32 = 1;

/// What a [`Tree`] itself is charged, whatever the width of its pointers.
const TREE_BYTES: u64 = 2048;

/// What to do after looking at a node.
enum Action {
    Prune,
    Branch(Site),
    /// Solve it again, or further.
    Stay,
    Report(Plan),
}

/// A site that is open by assumption.
#[derive(Clone, Copy)]
struct Level {
    from: Parent,
    /// The length of the trail before it.
    trail: u32,
    /// The share of the whole tree that its branch stands for, which its sibling equals.
    share: f32,
}

pub(crate) struct Tree<'a, F> {
    task: &'a Task<'a>,
    lp: Relaxation<'a, F>,
    reduce: Option<Reduce>,
    brancher: Brancher,
    domains: Vec<Domain>,
    /// The sites fixed on the way to this node.
    trail: Vec<Site>,
    levels: Vec<Level>,
    /// The first levels, whose closed branches were stolen by other threads.
    stolen: usize,
    /// Whether this is only a part of the tree.
    is_shared: bool,
    /// The branch just taken, kept until its LP is solved and the pseudo-costs have learned from it.
    last_branch: Option<(Parent, Domain)>,
    node_pivots: u64,
    /// The rounds of cuts that this node has left.
    rounds: u32,
    /// The shares of the tree that this node stands for, and that are refuted.
    share: f32,
    refuted: f32,
    _lease: Lease<'a>,
}

impl<F: Real> Prover for Tree<'_, F> {
    fn search(
        &mut self,
        radius: Radius,
        work: u64,
        budget: &mut Budget<'_>,
        log: &mut ProofLog<'_>,
    ) -> Result<Verdict, Stop> {
        if radius != self.lp.radius() {
            self.lower_radius(radius, budget, log);
        }
        let pause_at = budget.work().saturating_add(work);
        while budget.work() < pause_at {
            match self.examine(budget, log)? {
                Action::Prune if self.levels.len() == self.stolen => {
                    self.refuted += self.share;
                    return Ok(Verdict::Refuted);
                }
                Action::Prune => self.backtrack(budget),
                Action::Branch(site) => self.descend(site, budget, log),
                Action::Stay => {}
                Action::Report(plan) => return Ok(Verdict::Found(plan)),
            }
        }
        Ok(Verdict::Paused)
    }

    fn refuted_share(&self) -> f32 {
        self.refuted
    }

    fn root_refutes(
        &mut self,
        radius: Radius,
        budget: &mut Budget<'_>,
        log: &mut ProofLog<'_>,
    ) -> Result<bool, Stop> {
        self.lp.root_refutes(radius, self.levels.len(), self.most_pivots(), budget, log)
    }
}

impl<'a, F: Real> Tree<'a, F> {
    /// A search for radii up to `radius`.
    pub(super) fn new(
        task: &'a Task<'a>,
        radius: Radius,
        extras: Option<Extras>,
        budget: &mut Budget<'_>,
        log: &mut ProofLog<'_>,
    ) -> Result<Self, Stop> {
        let mut tree = Self::unstarted(task, radius, extras, budget)?;
        budget.statistics.nodes += 1;
        tree.start(budget, log);
        Ok(tree)
    }

    /// A tree that waits for a subtree.
    pub(super) fn unstarted(
        task: &'a Task<'a>,
        radius: Radius,
        extras: Option<Extras>,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        const { assert!(size_of::<Self>() as u64 <= TREE_BYTES) };
        let (sites, depth) = (task.sites(), task.p + 1);
        let own = bytes::<Domain>(sites) + bytes::<Site>(sites) + bytes::<Level>(depth);
        let reduction = extras.and_then(|extras| Some((extras, dominance::bytes(task)?)));
        let own = own + reduction.map_or(0, |(_, bytes)| bytes);
        let lease = task.memory.lease(TREE_BYTES + own + Brancher::bytes(sites))?;
        Ok(Self {
            task,
            lp: Relaxation::new(task, radius, extras.map(|extras| extras.find_cuts), budget)?,
            reduce: reduction.map(|(extras, _)| extras.reduce),
            brancher: Brancher::new(sites),
            domains: task.domains.clone(),
            trail: Vec::with_capacity(sites),
            levels: Vec::with_capacity(depth),
            stolen: 0,
            is_shared: false,
            last_branch: None,
            node_pivots: 0,
            rounds: ROOT_ROUNDS,
            share: 1.0,
            refuted: 0.0,
            _lease: lease,
        })
    }

    fn examine(&mut self, budget: &mut Budget<'_>, log: &mut ProofLog<'_>) -> Result<Action, Stop> {
        let p = self.task.p;
        let count =
            |wanted: Domain| self.domains.iter().filter(|&&domain| domain == wanted).count();
        let (open, free) = (count(Domain::Open), count(Domain::Free));
        budget.spend(self.domains.len());
        // With nothing left to choose the node is scored, so the search ends whatever the LP does.
        if open >= p || free == 0 {
            budget.poll()?;
            if let Some(plan) = self.plan_from(|_| false, budget) {
                return Ok(Action::Report(plan));
            }
            log.record(Step::Reject(&self.domains, self.task.instance));
            return Ok(Action::Prune);
        }
        let outcome = self.lp.solve(&self.domains, PIVOT_BATCH, budget)?;
        self.node_pivots += PIVOT_BATCH;
        if outcome == Outcome::Unfinished && self.node_pivots < self.most_pivots() {
            return Ok(Action::Stay);
        }
        self.node_pivots = 0;
        if let Some((from, domain)) = self.last_branch.take() {
            self.brancher.learn(from, domain, self.lp.simplex.objective());
        }
        if outcome == Outcome::Refuted || self.fix_by_reduced_cost(budget, log) {
            log.record(Step::Refute(&mut self.lp.terms()));
            return Ok(Action::Prune);
        }
        if self.rounds > 0 && self.lp.cut(budget, log) {
            self.rounds -= 1;
            return Ok(Action::Stay);
        }
        self.rounds = 0;
        Ok(
            match self.brancher.choose(
                &mut self.lp,
                &mut self.domains,
                self.levels.len(),
                budget,
                log,
            )? {
                Choice::Branch(site) => Action::Branch(site),
                Choice::Fix(site, domain) => {
                    self.fix(site, domain);
                    Action::Stay
                }
                Choice::Integral => self.round(budget),
            },
        )
    }

    /// Fixes what the multipliers force. Returns whether they refute the node outright.
    fn fix_by_reduced_cost(&mut self, budget: &mut Budget<'_>, log: &mut ProofLog<'_>) -> bool {
        let simplex = &self.lp.simplex;
        if simplex.objective() + simplex.largest_reduced_cost() <= self.task.p as f32 {
            return false;
        }
        if self.lp.evaluate(&self.domains, budget) {
            return true;
        }
        let known = self.trail.len();
        for site in Site::all(self.domains.len()) {
            let forced = self.lp.forces(site);
            if self.domains[site.index()] == Domain::Free && forced != Domain::Free {
                self.fix(site, forced);
            }
        }
        let mut fixed = self.trail[known..].iter().map(|&site| (site, self.domains[site.index()]));
        log.record(Step::Fix(&mut self.lp.terms(), &mut fixed));
        false
    }

    /// Tries the LP's integral solution as a plan. If it is none, any free site will do to branch.
    fn round(&self, budget: &mut Budget<'_>) -> Action {
        let is_chosen = |site: Site| self.lp.simplex.values()[site.index()].single() > 0.5;
        if let Some(plan) = self.plan_from(is_chosen, budget) {
            return Action::Report(plan);
        }
        let free =
            Site::all(self.domains.len()).filter(|site| self.domains[site.index()] == Domain::Free);
        let open = self.domains.iter().filter(|&&domain| domain == Domain::Open).count();
        match free.min_by_key(|&site| !is_chosen(site)) {
            Some(site) if open < self.task.p => Action::Branch(site),
            _ => Action::Stay,
        }
    }

    /// The open sites and the chosen free ones, padded, if that is a plan within the radius.
    fn plan_from(&self, is_chosen: impl Fn(Site) -> bool, budget: &mut Budget<'_>) -> Option<Plan> {
        let task = self.task;
        let mut chosen =
            Site::all(self.domains.len()).filter(|&site| match self.domains[site.index()] {
                Domain::Free => is_chosen(site),
                domain => domain == Domain::Open,
            });
        let mut open = Vec::with_capacity(task.p);
        open.extend(chosen.by_ref().take(task.p));
        if chosen.next().is_some() {
            return None;
        }
        let plan = task.pad(open);
        let fits = task.staying(plan.sites()) >= task.must_stay
            && task.score(&plan, budget).is_some_and(|radius| radius <= self.lp.radius());
        fits.then_some(plan)
    }

    fn descend(&mut self, site: Site, budget: &mut Budget<'_>, log: &mut ProofLog<'_>) {
        let simplex = &self.lp.simplex;
        let from = Parent {
            site,
            value: simplex.values()[site.index()].single(),
            objective: simplex.objective(),
        };
        self.share /= 2.0;
        self.levels.push(Level { from, trail: self.trail.len() as u32, share: self.share });
        log.record(Step::Assume(site, Domain::Open));
        self.enter_child(from, Domain::Open, budget);
    }

    fn backtrack(&mut self, budget: &mut Budget<'_>) {
        let Some(level) = self.levels.pop() else { return };
        self.refuted += self.share;
        self.share = level.share;
        self.unfix(level.trail as usize);
        self.lp.restore(self.levels.len(), budget);
        self.lp.discard_from(self.levels.len());
        self.enter_child(level.from, Domain::Closed, budget);
    }

    fn enter_child(&mut self, from: Parent, domain: Domain, budget: &mut Budget<'_>) {
        self.fix(from.site, domain);
        (self.last_branch, self.rounds) = (Some((from, domain)), NODE_ROUNDS);
        budget.statistics.nodes += 1;
    }

    /// Whatever was refuted or fixed stays so at a lower radius, and only the LP starts again. But
    /// one site dominates another at one radius only.
    fn lower_radius(&mut self, radius: Radius, budget: &mut Budget<'_>, log: &mut ProofLog<'_>) {
        self.lp.set_radius(radius, budget);
        self.lp.discard_from(0);
        self.last_branch = None;
        if !self.is_worth_keeping(self.refuted) && !self.is_shared {
            self.restart(budget, log);
        }
    }

    pub(super) fn is_worth_keeping(&self, refuted: f32) -> bool {
        refuted >= KEEP_SHARE && !self.lp.is_reduced()
    }

    fn restart(&mut self, budget: &mut Budget<'_>, log: &mut ProofLog<'_>) {
        self.lp.forget_cuts(budget);
        self.levels.clear();
        self.trail.clear();
        self.domains.copy_from_slice(&self.task.domains);
        (self.share, self.refuted, self.rounds) = (1.0, 0.0, ROOT_ROUNDS);
        (self.last_branch, self.stolen, self.is_shared) = (None, 0, false);
        self.start(budget, log);
    }

    fn start(&mut self, budget: &mut Budget<'_>, log: &mut ProofLog<'_>) {
        match self.reduce {
            Some(reduce) => reduce(self.lp.rows_mut(), &mut self.domains, budget, log),
            None => log.record(Step::NewTree(None)),
        }
    }

    fn fix(&mut self, site: Site, domain: Domain) {
        self.domains[site.index()] = domain;
        self.trail.push(site);
    }

    fn unfix(&mut self, kept: usize) {
        self.trail.drain(kept..).for_each(|site| self.domains[site.index()] = Domain::Free);
    }

    fn most_pivots(&self) -> u64 {
        PIVOTS_PER_SITE * self.domains.len() as u64
    }
}
