//! What ends a command's search early: the time limit and Ctrl-C.

use std::ffi::c_int;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use signal_hook::consts::SIGINT;

use super::progress::ProgressLine;
use crate::analysis::Monitor;
use crate::input::Input;

pub struct Limits {
    started: Instant,
    time_limit: Duration,
    pub interrupted: Arc<AtomicBool>,
}

impl Limits {
    /// From here on, Ctrl-C stops the search and not the process.
    pub fn new(started: Instant, time_limit: Duration) -> Result<Self> {
        Self { started, time_limit, interrupted: Arc::default() }.interrupted_by(SIGINT)
    }

    pub fn interrupted_by(self, signal: c_int) -> Result<Self> {
        let flag = Arc::clone(&self.interrupted);
        signal_hook::flag::register(signal, flag).context("cannot listen for Ctrl-C")?;
        Ok(self)
    }

    /// The limits of a further run, which may take `time_limit` from now and shares the interrupt.
    pub fn renewed(&self, time_limit: Duration) -> Self {
        Self { started: Instant::now(), time_limit, interrupted: Arc::clone(&self.interrupted) }
    }

    /// Lets the command go on after an interrupt has ended its run.
    pub fn resume(&self) {
        self.interrupted.store(false, Ordering::Relaxed);
    }

    pub fn time_left(&self) -> Duration {
        self.time_limit.saturating_sub(self.started.elapsed())
    }

    /// A monitor that shows a progress line until it is dropped.
    pub fn monitor(&self, input: &Input) -> Monitor<'static> {
        let mut line = ProgressLine::new(self.started);
        self.silent_monitor()
            .with_progress(input, move |radius, bound| line.draw_if_due(radius, bound))
    }

    /// A monitor for runs whose radius is not the result's.
    pub fn silent_monitor(&self) -> Monitor<'static> {
        let interrupted = Arc::clone(&self.interrupted);
        Monitor::new(self.time_left()).stop_when(move || interrupted.load(Ordering::Relaxed))
    }
}
