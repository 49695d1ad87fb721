//! The line on the terminal that shows a search's radius and bound.

use std::io::{IsTerminal, Write, stderr};
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use alphacenter_core::{Observer, Progress, Radius};

use crate::input::Resolution;

/// Shorter runs show no progress, which would only flicker.
const FIRST_DRAW: Duration = Duration::from_millis(300);
const REDRAW: Duration = Duration::from_millis(100);

/// Dropping it erases the line.
pub struct ProgressLine {
    started: Instant,
    resolution: Resolution,
    /// When to draw next, or `None` if standard error is not a terminal.
    next_draw: Option<Duration>,
    /// The width of the line on the screen.
    drawn: usize,
}

impl ProgressLine {
    pub fn new(started: Instant, resolution: Resolution) -> Self {
        let next_draw = stderr().is_terminal().then_some(FIRST_DRAW);
        Self { started, resolution, next_draw, drawn: 0 }
    }

    /// Draws the line at once, if there is a terminal.
    pub fn draw(&mut self, radius: Option<Radius>, bound: Radius) {
        let Some(next_draw) = &mut self.next_draw else { return };
        let elapsed = self.started.elapsed();
        *next_draw = elapsed + REDRAW;
        let (seconds, bound) = (elapsed.as_secs_f64(), self.resolution.length(bound));
        let line = match radius.map(|radius| self.resolution.length(radius)) {
            Some(radius) => format!(
                "{seconds:.1} s  radius {radius}  lower bound {bound}  gap {:.2}%",
                radius.gap_percent(bound)
            ),
            None => format!("{seconds:.1} s  no plan yet  lower bound {bound}"),
        };
        self.drawn = self.drawn.max(line.len());
        overwrite(&format!("{line:0$}", self.drawn));
    }
}

impl Observer for ProgressLine {
    fn observe(&mut self, progress: &Progress<'_>) -> ControlFlow<()> {
        if self.next_draw.is_some_and(|due| self.started.elapsed() >= due) {
            self.draw(progress.radius, progress.lower_bound);
        }
        ControlFlow::Continue(())
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        if self.drawn > 0 {
            // The terminal echoes Ctrl-C as two more characters.
            overwrite(&format!("{}\r", " ".repeat(self.drawn + 2)));
        }
    }
}

/// A failure to show progress is ignored.
fn overwrite(line: &str) {
    let _ = stderr().write_all(format!("\r{line}").as_bytes());
}
