//! What a controller can reach while it carries out a request.

use core::ops::ControlFlow;

use super::{Controller, Piece, Store};
use crate::context::{Event, Observer, Progress};
use crate::model::{Radius, Statistics};

pub(super) trait Surroundings {
    /// As [`Observer::observe`]. A server reads `controller` to answer a host during the work.
    fn observe(&mut self, controller: &Controller<'_>, progress: &Progress<'_>) -> ControlFlow<()>;

    fn store(&mut self) -> Option<&mut dyn Store>;

    fn send(&mut self, piece: Piece);
}

/// The surroundings of a controller without a server.
pub(super) struct Local<'a> {
    pub observer: &'a mut dyn Observer,
    pub store: Option<&'a mut dyn Store>,
}

impl Surroundings for Local<'_> {
    fn observe(&mut self, _: &Controller<'_>, progress: &Progress<'_>) -> ControlFlow<()> {
        self.observer.observe(progress)
    }

    fn store(&mut self) -> Option<&mut dyn Store> {
        self.store.as_deref_mut().map(|store| store as _)
    }

    fn send(&mut self, _: Piece) {}
}

/// Surroundings as an observer.
pub(super) struct Watcher<'w, 'a>(pub &'w Controller<'a>, pub &'w mut dyn Surroundings);

impl Observer for Watcher<'_, '_> {
    fn observe(&mut self, progress: &Progress<'_>) -> ControlFlow<()> {
        self.1.observe(self.0, progress)
    }
}

/// Calls `observer` between two stretches of work that cannot be stopped.
pub(super) fn tick(observer: &mut dyn Observer) {
    let (event, lower_bound, statistics) = (Event::Tick, Radius(0), Statistics::default());
    _ = observer.observe(&Progress { event, plan: None, radius: None, lower_bound, statistics });
}
