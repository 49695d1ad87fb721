//! The worker threads of one call of the solver, and how each is set up.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::ops::ControlFlow;

use rayon_core::ThreadPoolBuilder;

use super::{Budget, Incumbent, Memory, Progress, Task};
use crate::model::{Conditions, Instance};

/// A certificate has lanes for 256 threads, and the main thread takes one.
const MOST_WORKERS: usize = u8::MAX as usize;

/// What several workers do together, with the state that they share.
pub(crate) trait Job: Send + Sync + 'static {
    /// Once this is true, the workers' budgets tell them to stop.
    fn is_cancelled(&self) -> bool;

    /// Does the part of one worker. They are numbered from 1.
    fn work(&self, worker: u8, task: &Task<'_>, budget: &mut Budget<'_>);
}

/// The pool gives the instance to the closure, which cannot borrow it.
type Closure = Box<dyn FnOnce(&dyn Instance) + Send>;

/// The workers besides the main thread. The default has none.
#[derive(Clone, Copy, Default)]
pub(crate) struct Threads<'a> {
    workers: u8,
    spawn: Option<&'a dyn Fn(Closure)>,
}

impl Threads<'_> {
    pub fn has_workers(self) -> bool {
        self.workers > 0
    }

    /// Starts `job` on each worker as soon as it is free. Each gets the whole instance, a copy of
    /// `conditions` and `memory` bytes of its own.
    pub fn start(self, job: &Arc<impl Job>, conditions: &Conditions, memory: u64) {
        let Some(spawn) = self.spawn else { return };
        for worker in 1..=self.workers {
            let (job, conditions) = (Arc::clone(job), conditions.clone());
            spawn(Box::new(move |instance| {
                let mut observer = |_: &Progress<'_>| match job.is_cancelled() {
                    true => ControlFlow::Break(()),
                    false => ControlFlow::Continue(()),
                };
                let (memory, incumbent) = (Memory::new(memory), Incumbent::default());
                let mut budget = Budget::new(None, &mut observer, &memory, &incumbent);
                job.work(worker, &Task::new(instance, &conditions, &memory), &mut budget);
            }));
        }
    }
}

/// Runs `body` on the first of `count` threads, and waits for the jobs that it started on the
/// others. If the system gives no threads, there are no workers.
pub(crate) fn with_threads<T>(
    count: usize,
    instance: &dyn Instance,
    body: impl FnOnce(Threads<'_>) -> T,
) -> T {
    let workers = count.saturating_sub(1).min(MOST_WORKERS);
    let pool = (workers > 0).then(|| ThreadPoolBuilder::new().num_threads(workers).build());
    let Some(Ok(pool)) = pool else { return body(Threads::default()) };
    pool.in_place_scope(|scope| {
        let spawn = |closure: Closure| scope.spawn(move |_| closure(instance));
        body(Threads { workers: workers as u8, spawn: Some(&spawn) })
    })
}
