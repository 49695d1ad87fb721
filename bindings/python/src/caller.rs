//! Working without the GIL, and taking it back briefly for warnings, progress and Ctrl-C.

use std::cell::{Cell, RefCell};
use std::io::{self, Read};
use std::time::{Duration, Instant};

use alphacenter::analysis::Monitor;
use alphacenter::input::{Input, Length};
use anyhow::Result;
use pyo3::exceptions::{PyOSError, PyValueError};
use pyo3::prelude::*;

/// Taking the GIL can cost a switch interval of 5 ms if another thread is busy, so it is rare.
const INTERVAL: Duration = Duration::from_millis(100);

/// The Python functions that a call reports to.
#[derive(Default, FromPyObject)]
pub struct Callbacks {
    warn: Option<Py<PyAny>>,
    progress: Option<Py<PyAny>>,
}

pub struct Caller {
    callbacks: Callbacks,
    pub started: Instant,
    /// The first exception of a callback or a signal handler. It ends the work, and is raised.
    raised: RefCell<Option<PyErr>>,
    asked_to_stop: Cell<bool>,
    signals_due: Cell<Instant>,
}

/// Runs `work` without the GIL.
pub fn detached<T: Send>(
    py: Python<'_>,
    callbacks: Callbacks,
    work: impl FnOnce(&Caller) -> Result<T> + Send,
) -> PyResult<T> {
    py.detach(|| {
        let (started, raised, asked_to_stop) =
            (Instant::now(), RefCell::default(), Cell::default());
        let signals_due = Cell::new(started + INTERVAL);
        let caller = Caller { callbacks, started, raised, asked_to_stop, signals_due };
        let result = work(&caller);
        caller.raised.take().map_or_else(|| result.map_err(exception), Err)
    })
}

/// A file that cannot be read is an `OSError` of the usual subclass. All else is bad input.
pub fn exception(error: anyhow::Error) -> PyErr {
    let message = format!("{error:#}");
    match error.chain().find_map(|cause| cause.downcast_ref::<io::Error>()?.raw_os_error()) {
        Some(number) => PyOSError::new_err((number, message)),
        None => PyValueError::new_err(message),
    }
}

impl Caller {
    pub fn warn(&self, message: &str) {
        if let Some(warn) = &self.callbacks.warn {
            self.with_gil(|py| warn.call1(py, (message,)).map(drop));
        }
    }

    /// For a search whose radius is the result's. The time limit includes reading.
    pub fn monitor(&self, input: &Input, time_limit: Duration) -> Monitor<'_> {
        let monitor = self.silent_monitor(time_limit.saturating_sub(self.started.elapsed()));
        let Some(progress) = &self.callbacks.progress else { return monitor };
        let (mut told, mut due) = (None, Instant::now());
        monitor.with_progress(input, move |radius, bound| {
            if told.replace((radius, bound)) != Some((radius, bound)) || Instant::now() >= due {
                let numbers = (radius.map(Length::to_f64), bound.to_f64());
                self.with_gil(|py| {
                    self.asked_to_stop.set(progress.call1(py, numbers)?.is_truthy(py)?);
                    Ok(())
                });
                due = Instant::now() + INTERVAL;
            }
        })
    }

    pub fn silent_monitor(&self, time_limit: Duration) -> Monitor<'_> {
        Monitor::new(time_limit).stop_when(|| self.must_stop())
    }

    /// `reader`, which ends early at Ctrl-C.
    pub fn interruptible(&self, reader: impl Read) -> impl Read {
        Interruptible { reader, caller: self }
    }

    fn must_stop(&self) -> bool {
        if Instant::now() >= self.signals_due.get() {
            self.with_gil(|py| py.check_signals());
            self.signals_due.set(Instant::now() + INTERVAL);
        }
        self.asked_to_stop.get() || self.raised.borrow().is_some()
    }

    fn with_gil(&self, action: impl FnOnce(Python<'_>) -> PyResult<()>) {
        if self.raised.borrow().is_none() {
            // A daemon thread may still be solving when the interpreter ends.
            match Python::try_attach(action) {
                Some(result) => drop(self.raised.replace(result.err())),
                None => self.asked_to_stop.set(true),
            }
        }
    }
}

struct Interruptible<'a, R> {
    reader: R,
    caller: &'a Caller,
}

impl<R: Read> Read for Interruptible<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.caller.must_stop() { Ok(0) } else { self.reader.read(buffer) }
    }
}
