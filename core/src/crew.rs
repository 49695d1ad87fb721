//! The threads of one call of the solver.

use alloc::boxed::Box;

use rayon_core::ThreadPoolBuilder;

use crate::{Instance, Run};

/// With the caller's own, a certificate has lanes for 256 threads.
const MOST_HELPERS: usize = u8::MAX as usize;

/// Work for a helper, which gets the instance from the crew.
pub(crate) type Job = Box<dyn FnOnce(&dyn Instance) + Send>;

#[derive(Clone, Copy)]
pub(crate) struct Crew<'a> {
    /// The threads besides the caller's.
    pub helpers: u8,
    /// Starts a job as soon as a helper is free.
    pub start: &'a dyn Fn(Job),
}

/// Runs `body` with a crew, and waits for the jobs that it started. If the system gives no
/// threads, there is no crew.
pub(crate) fn with_crew<T>(
    threads: usize,
    run: &mut Run<'_>,
    body: impl FnOnce(&mut Run<'_>) -> T,
) -> T {
    let (helpers, instance) = (threads.saturating_sub(1).min(MOST_HELPERS), run.instance);
    let pool = (helpers > 0).then(|| ThreadPoolBuilder::new().num_threads(helpers).build());
    let Some(Ok(pool)) = pool else { return body(run) };
    pool.in_place_scope(|scope| {
        let start = |job: Job| scope.spawn(move |_| job(instance));
        run.lend(instance, Some(Crew { helpers: helpers as u8, start: &start }), u64::MAX, body)
    })
}
