//! Calling minilp, which may panic, has no guard against cycling and cannot be interrupted.

use core::time::Duration;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread::Builder;

use crate::{Run, Stop};

/// How often the observer is asked while an LP runs.
const PATIENCE: Duration = Duration::from_millis(10);

/// The result of `job`, which works on an LP of `rows` rows, or `None` if it fails or panics.
pub(super) fn attempt<T: Send + 'static>(
    rows: usize,
    job: impl FnOnce() -> Option<T> + Send + 'static,
    run: &mut Run<'_>,
) -> Result<Option<T>, Stop> {
    // minilp counts no pivots, so the work is a guess from the size.
    run.spend(rows.saturating_mul(rows));
    run.poll()?;
    let (sender, receiver) = channel();
    Builder::new().spawn(move || drop(sender.send(job()))).or(Err(Stop::MemoryLimit))?;
    loop {
        match receiver.recv_timeout(PATIENCE) {
            Err(RecvTimeoutError::Timeout) => run.poll_idle()?,
            result => return Ok(result.ok().flatten()),
        }
    }
}

#[cfg(test)]
mod tests {
    use core::ops::ControlFlow;

    use super::*;
    use crate::{Distance, Memory, Observer, OwnedMatrix, Progress, Settings};

    fn with_run(observer: &mut dyn Observer, test: impl FnOnce(&mut Run<'_>)) {
        let matrix: OwnedMatrix = OwnedMatrix::from_fn(1, 1, |_, _| Distance(0)).unwrap();
        test(&mut Run::new(&matrix, &Memory::new(0), &Settings::default(), observer));
    }

    #[test]
    fn a_panic_is_a_failed_lp() {
        with_run(&mut (), |run| assert_eq!(attempt::<()>(1, || panic!(), run), Ok(None)));
    }

    #[test]
    fn the_observer_ends_the_wait_for_an_endless_lp() {
        let (_held, never) = channel::<()>();
        let mut calls = 0;
        let mut observer = |_: &Progress<'_>| {
            calls += 1;
            if calls < 3 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        with_run(&mut observer, |run| {
            let waited = attempt(1, move || never.recv().ok(), run);
            assert_eq!(waited, Err(Stop::Observer));
        });
    }
}
