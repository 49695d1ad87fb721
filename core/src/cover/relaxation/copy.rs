//! An LP as plain data, for another thread.

use alloc::vec::Vec;

use super::Relaxation;
use crate::context::Budget;
use crate::cover::cuts::Pool;
use crate::cover::simplex::Real;
use crate::cover::snapshots::Reader;
use crate::model::Radius;

pub(in crate::cover) struct LpCopy {
    radius: Radius,
    pool: Pool,
    implied: Vec<bool>,
    state: Option<Vec<u8>>,
}

impl<F: Real> Relaxation<'_, F> {
    /// The cuts, and the state saved for `depth` if it is still there.
    pub fn copy_at(&self, depth: usize) -> LpCopy {
        let state = self.snapshots.peek(depth).map(<[u8]>::to_vec);
        let (pool, implied) = (self.rows.pool.clone(), self.rows.implied.clone());
        LpCopy { radius: self.radius(), pool, implied, state }
    }

    /// Goes on from an LP of the same sizes.
    pub fn adopt(&mut self, other: &LpCopy, budget: &mut Budget<'_>) {
        self.set_radius(other.radius, budget);
        self.discard_from(0);
        self.rows.pool.copy_from(&other.pool);
        self.rows.implied.clone_from(&other.implied);
        if let Some(state) = &other.state {
            self.simplex.restore(Reader(state), &mut self.name, &mut self.rows, budget);
        }
    }
}
