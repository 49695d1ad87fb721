//! Giving part of a tree to another thread.
//!
//! The part is the other side of the first assumption, which is the largest that is left. It goes
//! with the donor's LP, cuts and pseudo-costs, so the receiver goes on as the donor would have.

use alloc::vec::Vec;

use super::Tree;
use crate::conditions::Domain;
use crate::cover::branching::{Brancher, Departure};
use crate::cover::relaxation::Copied;
use crate::cover::simplex::Real;
use crate::{Radius, Run};

pub(in crate::cover) struct Part {
    domains: Vec<Domain>,
    from: Departure,
    share: f32,
    brancher: Brancher,
    lp: Copied,
}

impl<F: Real> Tree<'_, F> {
    pub(in crate::cover) fn radius(&self) -> Radius {
        self.lp.radius()
    }

    /// Whether any part has been given or taken since the tree started.
    pub(in crate::cover) fn is_shared(&self) -> bool {
        self.is_shared
    }

    /// The share of the whole tree that was refuted here since the last call.
    pub(in crate::cover) fn take_refuted(&mut self) -> f32 {
        core::mem::take(&mut self.refuted)
    }

    /// Gives up the largest part that has not been started.
    pub(in crate::cover) fn give(&mut self) -> Option<Part> {
        let level = *self.levels.get(self.given)?;
        let mut domains = self.domains.clone();
        self.trail[level.trail as usize..]
            .iter()
            .for_each(|site| domains[site.index()] = Domain::Free);
        let lp = self.lp.copy_at(self.given);
        (self.given, self.is_shared) = (self.given + 1, true);
        Some(Part {
            domains,
            from: level.from,
            share: level.share,
            brancher: self.brancher.clone(),
            lp,
        })
    }

    /// Starts on a part from a tree of the same size, in place of its own, which is done.
    pub(in crate::cover) fn take(&mut self, part: Part, run: &mut Run<'_>) {
        self.lp.adopt(&part.lp, run);
        self.levels.clear();
        self.trail.clear();
        (self.domains, self.share, self.brancher) = (part.domains, part.share, part.brancher);
        (self.given, self.is_shared) = (0, true);
        self.arrive(part.from, Domain::Closed, run);
    }
}
