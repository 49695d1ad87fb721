//! The workers' part: each explores nodes of the frontier with a table of its own.

use alloc::boxed::Box;
use alloc::sync::Arc;

use super::Shared;
use super::explorer::Explorer;
use crate::context::{Budget, Job, Part, Task};
use crate::model::Stop;

impl Job for Shared {
    fn is_cancelled(&self) -> bool {
        self.common.with(|common| common.is_closed)
    }

    fn join<'a>(
        self: Arc<Self>,
        _worker: u8,
        task: &'a Task<'a>,
        _budget: &mut Budget<'_>,
    ) -> Result<Box<dyn Part + 'a>, Stop> {
        Ok(Box::new(CellPart { explorer: Explorer::new(&self, task)?, shared: self }))
    }
}

struct CellPart<'a> {
    shared: Arc<Shared>,
    explorer: Explorer<'a>,
}

impl Part for CellPart<'_> {
    fn step(&mut self, budget: &mut Budget<'_>) -> Result<bool, Stop> {
        self.explorer.explore(&self.shared, u64::MAX, budget)
    }
}
