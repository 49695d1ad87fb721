//! An input that threads can share. [`Input`] cannot be sent to one, since its instance may be any.

use std::sync::Arc;

use alphacenter_core::{Instance, Matrix};
use anyhow::Result;

use super::Input;

/// Gives an instance any number of times. A table's cells are not copied.
#[derive(Clone)]
pub(super) struct Distances(Arc<dyn Fn() -> Box<dyn Instance> + Send + Sync>);

impl Distances {
    pub fn of(instance: impl Instance + Clone + Send + 'static) -> Self {
        Self(Arc::new(move || Box::new(instance.clone())))
    }

    pub fn table((customers, sites): (usize, usize), cells: Arc<[u32]>) -> Result<Self> {
        Ok(Self::of(Matrix::<u32, _>::new(customers, sites, cells)?))
    }

    pub fn instance(&self) -> Box<dyn Instance> {
        self.0()
    }
}

/// An [`Input`] as it was read or rescaled.
pub struct SharedInput(Box<dyn Fn() -> Input + Send + Sync>);

impl SharedInput {
    /// The input, for this thread.
    pub fn get(&self) -> Input {
        self.0()
    }
}

impl Input {
    #[doc(hidden)]
    pub fn into_shared(self) -> SharedInput {
        // The closure takes only the fields that it names.
        SharedInput(Box::new(move || Self {
            instance: self.distances.instance(),
            distances: self.distances.clone(),
            customers: self.customers.clone(),
            sites: self.sites.clone(),
            resolution: self.resolution,
            measure: self.measure,
            points: self.points.clone(),
            units: self.units.clone(),
            p: self.p,
            keep: self.keep.clone(),
            demand: self.demand.clone(),
            offers: Vec::new(),
            layout: self.layout.clone(),
            warnings: self.warnings.clone(),
            reading: self.reading.clone(),
            unscaled: self.unscaled.clone(),
        }))
    }
}
