//! Calling minilp, which may panic, has no guard against cycling and cannot be interrupted.

use core::time::Duration;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread::Builder;

use crate::context::Budget;
use crate::model::Stop;

/// How often the observer is asked while an LP runs.
const POLL_INTERVAL: Duration = Duration::from_millis(10);

/// The result of `job`, which works on an LP of `rows` rows, or `None` if it fails or panics.
pub(super) fn attempt<T: Send + 'static>(
    rows: usize,
    job: impl FnOnce() -> Option<T> + Send + 'static,
    budget: &mut Budget<'_>,
) -> Result<Option<T>, Stop> {
    // minilp counts no pivots, so the work is a guess from the size.
    budget.spend(rows.saturating_mul(rows));
    budget.poll()?;
    let (sender, receiver) = channel();
    Builder::new().spawn(move || drop(sender.send(job()))).or(Err(Stop::MemoryLimit))?;
    loop {
        match receiver.recv_timeout(POLL_INTERVAL) {
            Err(RecvTimeoutError::Timeout) => budget.poll_idle()?,
            result => return Ok(result.ok().flatten()),
        }
    }
}

#[cfg(test)]
mod tests {
    use core::ops::ControlFlow;

    use super::*;
    use crate::context::{Incumbent, Memory, Observer, Progress};

    fn with_budget(observer: &mut dyn Observer, test: impl FnOnce(&mut Budget<'_>)) {
        test(&mut Budget::new(None, observer, &Memory::new(0), &Incumbent::default()));
    }

    #[test]
    fn a_panic_is_a_failed_lp() {
        with_budget(&mut (), |budget| assert_eq!(attempt::<()>(1, || panic!(), budget), Ok(None)));
    }

    #[test]
    fn the_observer_ends_the_wait_for_an_endless_lp() {
        let (_held, never) = channel::<()>();
        let mut calls = 0;
        let mut observer = |_: &Progress<'_>| {
            calls += 1;
            if calls < 3 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        with_budget(&mut observer, |budget| {
            let waited = attempt(1, move || never.recv().ok(), budget);
            assert_eq!(waited, Err(Stop::Observer));
        });
    }
}
