//! The instances that a device holds, and the heap that they leave.

use super::load::{Load, Room};
use super::loaded::Loaded;
use super::{Baked, Fault, InstanceInfo};
use crate::model::Instance;

/// Heap that neither an instance nor the solver's budget may take. It covers the problem's lists,
/// the result and the allocator's rounding.
const SPARE_BYTES: usize = 5 * 1024;

pub(super) struct Shelf<'a> {
    heap_bytes: usize,
    pub baked: Option<Baked<'a>>,
    /// Takes the place of the baked instance.
    loaded: Option<Loaded>,
    pub load: Option<Load>,
    aside: Option<Aside>,
}

/// What stays at the bottom of the heap during a trial.
struct Aside {
    loaded: Option<Loaded>,
    /// Until the trial replaces it, the trial uses that instance too.
    is_in_force: bool,
    bytes: usize,
}

impl<'a> Shelf<'a> {
    pub fn new(heap_bytes: u32, baked: Option<Baked<'a>>) -> Self {
        Self { heap_bytes: heap_bytes as usize, baked, loaded: None, load: None, aside: None }
    }

    /// The instance in force.
    pub fn instance(&self) -> Result<(&dyn Instance, InstanceInfo), Fault> {
        let shared = self.aside.as_ref().filter(|aside| aside.is_in_force);
        match (shared.map_or(&self.loaded, |aside| &aside.loaded), &self.baked) {
            (Some(loaded), _) => Ok((&*loaded.instance, loaded.info)),
            (None, Some(baked)) => Ok((baked.instance(), baked.info())),
            (None, None) => Err(Fault::NoInstance),
        }
    }

    pub fn info(&self) -> Option<InstanceInfo> {
        self.instance().ok().map(|(_, info)| info)
    }

    pub fn room(&self) -> Room {
        let taken = self.loaded.as_ref().map_or(0, |loaded| loaded.bytes);
        Room { taken, most: self.usable_bytes() / 2 }
    }

    /// The heap that a run has, once any load is dropped.
    pub fn free_bytes(&self) -> usize {
        self.usable_bytes().saturating_sub(self.room().taken)
    }

    fn usable_bytes(&self) -> usize {
        let aside = self.aside.as_ref().map_or(0, |aside| aside.bytes);
        self.heap_bytes.saturating_sub(SPARE_BYTES + aside)
    }

    /// Drops any load, so that the new one has its room.
    pub fn begin_load(
        &mut self,
        stage: impl FnOnce(Room) -> Result<Load, Fault>,
    ) -> Result<(), Fault> {
        self.load = None;
        self.load = Some(stage(self.room())?);
        Ok(())
    }

    /// Puts `loaded` in force or, with `None`, the baked instance.
    pub fn replace(&mut self, loaded: Option<Loaded>) {
        self.loaded = loaded;
        self.aside.iter_mut().for_each(|aside| aside.is_in_force = false);
    }

    /// Protects the loaded instance from [`Self::replace`], and reserves `more_bytes` above it.
    pub fn set_aside(&mut self, more_bytes: usize) {
        let bytes = self.room().taken + more_bytes;
        self.load = None;
        self.aside = Some(Aside { loaded: self.loaded.take(), is_in_force: true, bytes });
    }

    pub fn bring_back(&mut self) {
        if let Some(aside) = self.aside.take() {
            (self.loaded, self.load) = (aside.loaded, None);
        }
    }
}
