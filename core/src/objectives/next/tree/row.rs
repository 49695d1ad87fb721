//! A linear inequality over the sites, where an open site counts as 1 and a closed one as 0.

use alloc::rc::Rc;
use alloc::vec::Vec;

use super::fixed::Fixed;
use crate::context::{Lease, Task, bytes};
use crate::model::Site;

/// The bytes of a row besides its terms, with those that point to it.
const OVERHEAD: u64 = 96;

/// The sum of each coefficient times its site is at least `least`. Every plan that is within the
/// target and below the node that made the row satisfies it.
pub(super) struct Row<'a> {
    pub terms: Vec<(Site, i32)>,
    pub least: i32,
    _lease: Lease<'a>,
}

impl<'a> Row<'a> {
    /// The row, if there is memory for it. A missing row only weakens the bound.
    pub fn new(terms: &[(Site, i32)], least: i32, task: &Task<'a>) -> Option<Rc<Self>> {
        let _lease = task.memory.lease(OVERHEAD + bytes::<(Site, i32)>(terms.len())).ok()?;
        Some(Rc::new(Self { terms: terms.to_vec(), least, _lease }))
    }

    /// The move limit, if there is one.
    pub fn of_move_limit(task: &Task<'a>) -> Option<Rc<Self>> {
        let least = i32::try_from(task.must_stay).ok().filter(|&least| least > 0)?;
        let current = Site::all(task.sites()).filter(|&site| task.is_current(site));
        Self::new(&current.map(|site| (site, 1)).collect::<Vec<_>>(), least, task)
    }

    /// By how much `values` fall short of the row.
    #[inline]
    pub fn violation(&self, values: &[Fixed]) -> Fixed {
        let terms = self.terms.iter().map(|&(site, factor)| values[site.index()].times(factor));
        Fixed::ONE.times(self.least) - terms.sum()
    }
}
