//! The line on the terminal that shows a search's radius and bound.

use std::io::{IsTerminal, Write, stderr};
use std::time::{Duration, Instant};

use terminal_size::{Width, terminal_size_of};

use crate::input::Length;

/// Shorter runs show no progress, which would only flicker.
const FIRST_DRAW: Duration = Duration::from_millis(300);
const REDRAW: Duration = Duration::from_millis(100);

/// The columns of a terminal that does not tell its size.
const NARROW: usize = 40;

/// Columns that stay free. The terminal echoes Ctrl-C as two characters, and may wrap at its edge.
const MARGIN: usize = 3;

/// Dropping it erases the line.
pub struct ProgressLine {
    started: Instant,
    /// When to draw next, or `None` if standard error is not a terminal.
    next_draw: Option<Duration>,
    /// The width of the line on the screen.
    drawn: usize,
}

impl ProgressLine {
    pub fn new(started: Instant) -> Self {
        Self { started, next_draw: stderr().is_terminal().then_some(FIRST_DRAW), drawn: 0 }
    }

    pub fn draw_if_due(&mut self, radius: Option<Length>, bound: Length) {
        if self.next_draw.is_some_and(|due| self.started.elapsed() >= due) {
            self.draw(radius, bound);
        }
    }

    /// Draws the line at once, if there is a terminal.
    pub fn draw(&mut self, radius: Option<Length>, bound: Length) {
        let Some(next_draw) = &mut self.next_draw else { return };
        let elapsed = self.started.elapsed();
        *next_draw = elapsed + REDRAW;
        let columns = terminal_size_of(stderr()).map_or(NARROW, |(Width(width), _)| width.into());
        let room = columns.saturating_sub(MARGIN);
        let line = fitting(elapsed.as_secs_f64(), radius, bound, room);
        self.drawn = self.drawn.max(line.len()).min(room);
        overwrite(&format!("{line:0$}", self.drawn));
    }
}

/// The fullest line of at most `room` characters. One that wrapped could not be overwritten.
fn fitting(seconds: f64, radius: Option<Length>, bound: Length, room: usize) -> String {
    let time = format!("{seconds:.1} s");
    let lines =
        match radius.map(|radius| (radius, format!("gap {:.2}%", radius.gap_percent(bound)))) {
            Some((radius, gap)) => vec![
                format!("{time}  radius {radius}  lower bound {bound}  {gap}"),
                format!("{time}  radius {radius}  {gap}"),
                format!("{time}  {gap}"),
            ],
            None => vec![
                format!("{time}  no plan yet  lower bound {bound}"),
                format!("{time}  no plan yet"),
            ],
        };
    lines.into_iter().chain([time]).find(|line| line.len() <= room).unwrap_or_default()
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        if self.drawn > 0 {
            overwrite(&format!("{}\r", " ".repeat(self.drawn + MARGIN - 1)));
        }
    }
}

/// A failure to show progress is ignored.
fn overwrite(line: &str) {
    let _ = stderr().write_all(format!("\r{line}").as_bytes());
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_narrow_terminal_gets_what_fits() {
        let line =
            |radius, room| fitting(12.34, Some(Length::near(radius)), Length::near(1500.5), room);
        assert_eq!(line(2000.25, 77), "12.3 s  radius 2000.25  lower bound 1500.5  gap 24.98%");
        assert_eq!(line(2000.25, 37), "12.3 s  radius 2000.25  gap 24.98%");
        assert!((0..80).all(|room| line(1e60, room).len() <= room));
    }
}
