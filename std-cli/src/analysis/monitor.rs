//! The observer of a run: it keeps the time limit, hears Ctrl-C and shows progress.
//!
//! It all happens in the solver's own calls, so no thread has to start or be waited for.

use std::ffi::c_int;
use std::io::{IsTerminal, Write, stderr};
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use alphacenter_core::{Observer, Progress, Radius, Solution, Stop};
use anyhow::{Context, Result};
use signal_hook::consts::SIGINT;

use crate::input::Resolution;
use crate::result::outcome::StopReason;

/// Shorter runs show no progress, which would only flicker.
const FIRST_DRAW: Duration = Duration::from_millis(300);
const REDRAW: Duration = Duration::from_millis(100);

/// The state of a search, some time after it began.
#[derive(Clone, Copy)]
pub struct Moment {
    pub elapsed: Duration,
    pub radius: Option<Radius>,
    pub bound: Radius,
}

pub struct Watch {
    started: Instant,
    time_limit: Duration,
    interrupted: Arc<AtomicBool>,
    resolution: Resolution,
    /// When to show progress next; `None` off a terminal.
    next_draw: Option<Duration>,
    /// The width of the progress line on the screen.
    drawn: usize,
    /// When the search began, which is after the reading.
    began: Instant,
    history: Vec<Moment>,
}

impl Watch {
    /// From here on, Ctrl-C stops the search and not the process.
    pub fn new(started: Instant, time_limit: Duration, resolution: Resolution) -> Result<Self> {
        Ok(Self::sharing(interrupt_on(&[SIGINT])?, started, time_limit, resolution))
    }

    /// A watch on one of several runs that the same interrupt ends.
    pub fn sharing(
        interrupted: Arc<AtomicBool>,
        started: Instant,
        time_limit: Duration,
        resolution: Resolution,
    ) -> Self {
        let next_draw = stderr().is_terminal().then_some(FIRST_DRAW);
        let (began, history) = (Instant::now(), Vec::new());
        Self { started, time_limit, interrupted, resolution, next_draw, drawn: 0, began, history }
    }

    /// A watch on a further run, which may take `time` from now and shares the interrupt.
    pub fn next(&self, time: Duration) -> Self {
        let time_limit = self.started.elapsed().saturating_add(time);
        Self::sharing(Arc::clone(&self.interrupted), self.started, time_limit, self.resolution)
    }

    /// The same watch without a progress line, for runs whose radius is not the result's.
    pub fn silent(mut self) -> Self {
        self.next_draw = None;
        self
    }

    pub fn time_left(&self) -> Duration {
        self.time_limit.saturating_sub(self.started.elapsed())
    }

    /// Why a run would be stopped now.
    pub fn cause(&self) -> Option<StopReason> {
        if self.is_interrupted() {
            return Some(StopReason::Interrupted);
        }
        self.time_left().is_zero().then_some(StopReason::TimeLimit)
    }

    pub fn is_over(&self) -> bool {
        self.cause().is_some()
    }

    /// Each change of the radius or the bound.
    pub fn history(&self) -> &[Moment] {
        &self.history
    }

    /// As [`Self::finish`], but the history stays and ends with `solution`.
    pub fn conclude(&mut self, solution: &Solution) -> Option<StopReason> {
        self.record(solution.radius, solution.lower_bound);
        self.erase();
        self.reason(solution.stop)
    }

    fn record(&mut self, radius: Option<Radius>, bound: Radius) {
        self.history.push(Moment { elapsed: self.began.elapsed(), radius, bound });
    }

    /// Clears the progress line, and tells which of this observer's causes lies behind `stop`.
    pub fn finish(self, stop: Option<Stop>) -> Option<StopReason> {
        self.reason(stop)
    }

    fn reason(&self, stop: Option<Stop>) -> Option<StopReason> {
        stop.map(|stop| match stop {
            Stop::Observer if self.is_interrupted() => StopReason::Interrupted,
            other => other.into(),
        })
    }

    fn is_interrupted(&self) -> bool {
        self.interrupted.load(Ordering::Relaxed)
    }

    /// Shows a plan that a device has found. It may be the last news for long, so it never waits.
    pub fn show(&mut self, radius: Radius, bound: Radius) {
        if self.next_draw.is_some() {
            self.draw(Some(radius), bound, self.started.elapsed());
        }
    }

    fn erase(&mut self) {
        if self.drawn > 0 {
            // The terminal echoes Ctrl-C as two more characters.
            overwrite(&format!("{}\r", " ".repeat(self.drawn + 2)));
            self.drawn = 0;
        }
    }

    fn draw(&mut self, radius: Option<Radius>, bound: Radius, elapsed: Duration) {
        let (seconds, bound) = (elapsed.as_secs_f64(), self.resolution.length(bound));
        let line = match radius.map(|radius| self.resolution.length(radius)) {
            Some(radius) => format!(
                "{seconds:.1} s  radius {radius}  lower bound {bound}  gap {:.2}%",
                radius.gap_percent(bound)
            ),
            None => format!("{seconds:.1} s  no plan yet  lower bound {bound}"),
        };
        self.drawn = self.drawn.max(line.len());
        self.next_draw = Some(elapsed + REDRAW);
        overwrite(&format!("{line:0$}", self.drawn));
    }
}

impl Observer for Watch {
    fn observe(&mut self, progress: &Progress<'_>) -> ControlFlow<()> {
        let state = (progress.radius, progress.lower_bound);
        if self.history.last().is_none_or(|last| (last.radius, last.bound) != state) {
            self.record(progress.radius, progress.lower_bound);
        }
        let elapsed = self.started.elapsed();
        if elapsed >= self.time_limit || self.is_interrupted() {
            return ControlFlow::Break(());
        }
        if self.next_draw.is_some_and(|due| elapsed >= due) {
            self.draw(progress.radius, progress.lower_bound, elapsed);
        }
        ControlFlow::Continue(())
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        self.erase();
    }
}

/// A flag that `signals` set from here on, where they would have ended the process.
pub fn interrupt_on(signals: &[c_int]) -> Result<Arc<AtomicBool>> {
    let flag = Arc::default();
    for &signal in signals {
        signal_hook::flag::register(signal, Arc::clone(&flag))
            .context("cannot listen for Ctrl-C")?;
    }
    Ok(flag)
}

/// Progress that cannot be shown is no reason to stop.
fn overwrite(line: &str) {
    let _ = stderr().write_all(format!("\r{line}").as_bytes());
}
