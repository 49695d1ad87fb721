//! A stopwatch that counts nothing, since a real core's timers see cycles and not instructions.

/// Stands in for QEMU's stopwatch.
pub struct Stopwatch;

impl Stopwatch {
    /// Does nothing.
    pub fn start(&mut self) {}

    /// There is no count.
    pub fn stop(&mut self) -> Option<u64> {
        None
    }

    /// Does nothing.
    pub fn lap(&mut self) {}

    /// There is no count.
    pub fn longest_lap(&mut self) -> Option<u64> {
        None
    }

    /// Runs `task`.
    pub fn excluding<T>(&mut self, task: impl FnOnce() -> T) -> T {
        task()
    }
}
