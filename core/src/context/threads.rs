//! The worker threads of one call of the solver.
//!
//! They follow the main thread from one technique to the next. Each takes short steps of the
//! *current* job or, while that has nothing for it, of the *fallback* job, so none stays idle.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::cell::Cell;
use core::mem::replace;
use core::ops::ControlFlow;
use core::time::Duration;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

use super::{Budget, Incumbent, Memory, Progress, Task};
use crate::model::{Statistics, Stop};

/// A certificate has lanes for 256 threads, and the main thread takes one.
const MOST_WORKERS: usize = u8::MAX as usize;

/// How long a thread with nothing to do waits before it looks again.
const IDLE_WAIT: Duration = Duration::from_micros(200);

/// What several workers do together, with the state that they share.
pub(crate) trait Job: Send + Sync + 'static {
    /// Once this is true, the workers' budgets tell them to stop, and they drop their parts.
    fn is_cancelled(&self) -> bool;

    /// Sets up the part of one worker. They are numbered from 1.
    fn join<'a>(
        self: Arc<Self>,
        worker: u8,
        task: &'a Task<'a>,
        budget: &mut Budget<'_>,
    ) -> Result<Box<dyn Part + 'a>, Stop>;
}

/// What one worker holds of a job.
pub(crate) trait Part {
    /// Works for a moment, and returns whether there was anything to do. After a stop, the worker
    /// leaves the job to the others.
    fn step(&mut self, budget: &mut Budget<'_>) -> Result<bool, Stop>;
}

#[derive(Default)]
struct Agenda {
    current: Option<Arc<dyn Job>>,
    fallback: Option<Arc<dyn Job>>,
    /// The counts that the main thread has yet to collect.
    statistics: Statistics,
    /// Set when any thread ends, even in a panic, so that none waits for it in vain.
    is_over: bool,
}

#[derive(Default)]
struct Pool {
    agenda: Mutex<Agenda>,
    changed: Condvar,
}

impl Pool {
    /// A thread that panics also fails the run, so what it leaves here is never relied on.
    fn lock(&self) -> MutexGuard<'_, Agenda> {
        self.agenda.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn wait(&self) {
        drop(self.changed.wait_timeout(self.lock(), IDLE_WAIT));
    }
}

struct EndsAll<'p>(&'p Pool);

impl Drop for EndsAll<'_> {
    fn drop(&mut self) {
        self.0.lock().is_over = true;
        self.0.changed.notify_all();
    }
}

/// The workers besides the main thread. The default has none.
#[derive(Clone, Copy, Default)]
pub(crate) struct Threads<'a>(Option<(&'a Pool, &'a dyn Fn())>);

impl Threads<'_> {
    pub fn has_workers(self) -> bool {
        self.0.is_some()
    }

    /// Makes `job` the current one.
    pub fn assign(self, job: &Arc<impl Job>) {
        self.change(|agenda| agenda.current = Some(job.clone()));
    }

    /// Makes `job` the fallback.
    pub fn fall_back_on(self, job: &Arc<impl Job>) {
        self.change(|agenda| agenda.fallback = Some(job.clone()));
    }

    /// Leaves the workers to the fallback job.
    pub fn release(self) {
        self.0.iter().for_each(|(pool, _)| pool.lock().current = None);
    }

    /// Adds the workers' counts to `budget`.
    pub fn collect(self, budget: &mut Budget<'_>) -> Result<(), Stop> {
        let Some((pool, _)) = self.0 else { return Ok(()) };
        let mut agenda = pool.lock();
        budget.collect_counts(&mut agenda.statistics);
        if agenda.is_over { Err(Stop::Stalled) } else { Ok(()) }
    }

    /// For a main thread that has nothing to do until a worker ends its step.
    pub fn wait(self, budget: &mut Budget<'_>) -> Result<(), Stop> {
        self.0.iter().for_each(|(pool, _)| pool.wait());
        budget.poll_idle()
    }

    fn change(self, change: impl FnOnce(&mut Agenda)) {
        if let Some((pool, start_workers)) = self.0 {
            change(&mut pool.lock());
            start_workers();
            pool.changed.notify_all();
        }
    }
}

/// Runs `body` on the first of `count` threads. The others start with the first job, each with the
/// whole task and a memory budget of its own. If the system gives no threads, `body` does it all.
pub(crate) fn with_threads<T>(
    count: usize,
    task: &Task<'_>,
    body: impl FnOnce(Threads<'_>) -> T,
) -> T {
    let workers = count.saturating_sub(1).min(MOST_WORKERS) as u8;
    if workers == 0 {
        return body(Threads::default());
    }
    let (pool, has_started) = (&Pool::default(), Cell::new(false));
    let (instance, conditions, limit) = (task.instance, task.conditions, task.memory.limit());
    let allowance = task.allowance();
    thread::scope(|scope| {
        let start_workers = || {
            for number in (1..=workers).filter(|_| !has_started.get()) {
                _ = thread::Builder::new().spawn_scoped(scope, move || {
                    let (_guard, memory) = (EndsAll(pool), Memory::new(limit));
                    let task = Task::new(instance, conditions, &memory).with_allowance(allowance);
                    Worker { number, task: &task, pool, parts: Vec::new(), peak_memory: 0 }.run();
                });
            }
            has_started.set(true);
        };
        let _guard = EndsAll(pool);
        body(Threads(Some((pool, &start_workers))))
    })
}

/// A job that a worker has met, and its part unless it has left.
type Membership<'a> = (Arc<dyn Job>, Option<Box<dyn Part + 'a>>);

struct Worker<'a> {
    number: u8,
    task: &'a Task<'a>,
    pool: &'a Pool,
    parts: Vec<Membership<'a>>,
    /// As last reported.
    peak_memory: u64,
}

impl Worker<'_> {
    fn run(mut self) {
        while let Some(jobs) = self.jobs() {
            self.parts.retain(|(job, _)| !job.is_cancelled());
            if !jobs.iter().flatten().any(|job| !job.is_cancelled() && self.step(job)) {
                self.pool.wait();
            }
        }
    }

    fn jobs(&self) -> Option<[Option<Arc<dyn Job>>; 2]> {
        let agenda = self.pool.lock();
        (!agenda.is_over).then(|| [agenda.current.clone(), agenda.fallback.clone()])
    }

    /// Returns whether the job had anything to do.
    fn step(&mut self, job: &Arc<dyn Job>) -> bool {
        let mut observer = |_: &Progress<'_>| match job.is_cancelled() {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        };
        let (memory, incumbent) = (self.task.memory, Incumbent::default());
        let mut budget = Budget::new(None, &mut observer, memory, &incumbent);
        let known = self.parts.iter().position(|(other, _)| Arc::ptr_eq(other, job));
        let place = known.unwrap_or_else(|| {
            let part = job.clone().join(self.number, self.task, &mut budget);
            self.parts.push((job.clone(), part.ok()));
            self.parts.len() - 1
        });
        let part = &mut self.parts[place].1;
        let stepped = part.as_mut().map_or(Ok(false), |part| part.step(&mut budget));
        part.take_if(|_| stepped.is_err());

        let pending = &mut self.pool.lock().statistics;
        pending.peak_memory += memory.peak() - replace(&mut self.peak_memory, memory.peak());
        budget.move_counts_to(pending);
        stepped == Ok(true)
    }
}
