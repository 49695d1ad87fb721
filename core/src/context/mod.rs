//! What a run carries. A function takes only the parts that it touches.
//!
//! | Part | Holds | Who takes it |
//! |---|---|---|
//! | [`Task`] | The instance, the side conditions and the [`Memory`] budget | Every algorithm |
//! | [`Budget`] | The work budget, the counts and the observer | Whatever does work |
//! | [`Incumbent`] | The best plan and the lower bound | Only the [`Run`] changes it |
//! | [`Threads`] | The worker threads | The scheduler and its techniques |
//! | [`Run`] | The budget, the incumbent and the proof log | Whatever reports a plan or a bound |

mod budget;
mod incumbent;
mod lists;
mod memory;
mod observer;
mod pacer;
mod random;
mod run;
mod shared;
mod task;
#[cfg(feature = "std")]
mod threads;
mod vectors;
mod verdict;

pub(crate) use budget::Budget;
pub(crate) use incumbent::Incumbent;
pub(crate) use lists::{Entry, Lists, within};
pub(crate) use memory::{Lease, Memory, bytes, large_block};
pub use observer::{Event, Observer, Progress};
pub(crate) use pacer::Pacer;
pub(crate) use random::Random;
pub(crate) use run::Run;
pub(crate) use shared::{Handle, Locked};
#[cfg(test)]
pub(crate) use task::with_task;
pub(crate) use task::{Task, lease_conditions};
#[cfg(feature = "std")]
pub(crate) use threads::{Job, Part, Threads, with_threads};
pub(crate) use vectors::vectorised;
pub(crate) use verdict::Verdict;

/// Without `std` there are none.
#[cfg(not(feature = "std"))]
#[derive(Clone, Copy, Default)]
pub(crate) struct Threads<'a>(core::marker::PhantomData<&'a ()>);

#[cfg(not(feature = "std"))]
impl Threads<'_> {
    pub fn release(self) {}

    pub fn collect(self, _budget: &mut Budget<'_>) -> Result<(), crate::model::Stop> {
        Ok(())
    }

    pub fn wait(self, budget: &mut Budget<'_>) -> Result<(), crate::model::Stop> {
        budget.poll()
    }
}
