//! Splitting off a subtree for another thread.
//!
//! It is the closed branch of the first assumption, which is the largest that is not yet started. A
//! copy of the LP, the cuts and the pseudo-costs goes with it, so the thread starts warm.

use alloc::vec::Vec;

use super::Tree;
use crate::context::Budget;
use crate::cover::branching::{Brancher, Parent};
use crate::cover::relaxation::LpCopy;
use crate::cover::simplex::Real;
use crate::model::Domain;

pub(in crate::cover) struct Subtree {
    domains: Vec<Domain>,
    from: Parent,
    share: f32,
    brancher: Brancher,
    lp: LpCopy,
}

impl<F: Real> Tree<'_, F> {
    /// Whether any subtree has been split off or adopted since the tree started.
    pub(in crate::cover) fn is_shared(&self) -> bool {
        self.is_shared
    }

    /// Has the tree start again as soon as its radius falls.
    pub(in crate::cover) fn abandon(&mut self) {
        (self.is_shared, self.refuted) = (false, 0.0);
    }

    /// The share of the whole tree that was refuted here since the last call.
    pub(in crate::cover) fn take_refuted(&mut self) -> f32 {
        core::mem::take(&mut self.refuted)
    }

    /// Splits off the largest subtree that has not been started.
    pub(in crate::cover) fn split_off(&mut self) -> Option<Subtree> {
        let level = *self.levels.get(self.stolen)?;
        let mut domains = self.domains.clone();
        self.trail[level.trail as usize..]
            .iter()
            .for_each(|site| domains[site.index()] = Domain::Free);
        let lp = self.lp.copy_at(self.stolen);
        (self.stolen, self.is_shared) = (self.stolen + 1, true);
        Some(Subtree {
            domains,
            from: level.from,
            share: level.share,
            brancher: self.brancher.clone(),
            lp,
        })
    }

    /// Starts on a subtree from a tree of the same size, in place of its own, which is done.
    pub(in crate::cover) fn adopt(&mut self, subtree: Subtree, budget: &mut Budget<'_>) {
        self.lp.adopt(&subtree.lp, budget);
        self.levels.clear();
        self.trail.clear();
        (self.domains, self.share, self.brancher) =
            (subtree.domains, subtree.share, subtree.brancher);
        (self.stolen, self.is_shared) = (0, true);
        self.enter_child(subtree.from, Domain::Closed, budget);
    }
}
