//! Turning lengths into whole-number distances, and doing so again at another resolution.
//!
//! A file is first scaled so that its longest length fits. If that rounds, the lengths are kept,
//! because a radius far below the longest length needs a finer step. At a finer step the long
//! lengths *saturate* at [`Distance::MAX`]. That only shortens them, so every lower bound stays
//! true, and a radius below that distance is as exact as the step.

use std::sync::Arc;

use alphacenter_core::{Customer, Distance, Instance, Metric, Points, Radius, Site};
use anyhow::Result;

use super::resolution::largest_of;
use super::shared::Distances;
use super::{Ids, Input, Measure, Resolution};

/// Up to this many pairs, distances between points are stored and not computed at each use.
/// It trades 16 MB for look-ups that are several times faster.
const MAX_TABULATED_PAIRS: usize = 4_000_000;

/// The lengths of an input whose distances are rounded.
#[derive(Clone)]
pub(super) struct Unscaled {
    /// Row by row, or `None` if they are measured between the input's points.
    table: Option<Arc<Vec<f64>>>,
    /// The resolution at which none saturates.
    first: Resolution,
    longest: f64,
}

impl Input {
    /// `lengths` has a row for each customer. Anything but a finite number is no route.
    pub(super) fn from_lengths(
        lengths: Vec<f64>,
        ids: (Ids, Ids),
        measure: Measure,
    ) -> Result<Self> {
        let routes = lengths.iter().copied().filter(|length| length.is_finite());
        let longest = largest_of(routes.clone());
        let first = Resolution::fitting_up_to(longest, routes);
        let instance = matrix(&lengths, (ids.0.len(), ids.1.len()), first)?;
        let unscaled = (!first.is_exact()).then(|| Unscaled {
            table: Some(Arc::new(lengths)),
            first,
            longest,
        });
        Ok(Self { unscaled, ..Self::new(instance, ids, first, measure) })
    }

    /// The points must have the scale of `first`.
    pub(super) fn from_points(points: Points, ids: (Ids, Ids), first: Resolution) -> Result<Self> {
        let instance = tabulated_if_small(points.clone())?;
        let measure = match points.metric() {
            Metric::GreatCircle => Measure::GreatCircle,
            _ => Measure::Euclidean,
        };
        let all = points.customer_points().iter().chain(points.site_points());
        let longest = points.metric().span(all.copied());
        let unscaled = Some(Unscaled { table: None, first, longest });
        Ok(Self { points: Some(points), unscaled, ..Self::new(instance, ids, first, measure) })
    }

    /// The same input at another resolution, or `None` if it has that one, or rounds nothing.
    pub(crate) fn rescaled(&self, resolution: Resolution) -> Option<Self> {
        let unscaled = self.unscaled.as_ref().filter(|_| resolution != self.resolution)?;
        let mut points = self.points.clone();
        let instance = match &unscaled.table {
            Some(table) => matrix(table, (self.customers.len(), self.sites.len()), resolution),
            None => {
                let scaled = points.take()?.saturating(resolution.scale()).ok()?;
                tabulated_if_small(points.insert(scaled).clone())
            }
        };
        let distances = instance.ok()?;
        Some(Self {
            instance: distances.instance(),
            distances,
            resolution,
            points,
            customers: self.customers.clone(),
            sites: self.sites.clone(),
            units: self.units.clone(),
            keep: self.keep.clone(),
            demand: self.demand.clone(),
            offers: Vec::new(),
            layout: self.layout.clone(),
            warnings: self.warnings.clone(),
            reading: self.reading.clone(),
            unscaled: self.unscaled.clone(),
            ..*self
        })
    }

    /// Changes to `resolution`, unless nothing is rounded.
    pub(crate) fn rescale(&mut self, resolution: Resolution) {
        if let Some(rescaled) = self.rescaled(resolution) {
            *self = rescaled;
        }
    }

    /// The resolution that the file was read with, if that rounds.
    pub(crate) fn first_resolution(&self) -> Option<Resolution> {
        self.unscaled.as_ref().map(|unscaled| unscaled.first)
    }

    /// Whether some length may be too long for the resolution.
    pub(crate) fn saturates(&self) -> bool {
        let longest = self.unscaled.as_ref().map_or(0.0, |unscaled| unscaled.longest);
        self.resolution.distance(longest) == Distance::MAX
    }

    /// Whether `total` may hold a distance that saturated.
    pub(crate) fn may_be_saturated(&self, total: Radius) -> bool {
        total.0 >= Distance::MAX.0.into() && self.saturates()
    }

    /// The length of a route before any rounding, or infinity if there is none.
    pub(crate) fn unrounded(&self, customer: Customer, site: Site) -> f64 {
        let length = match (&self.unscaled, &self.points) {
            (Some(Unscaled { table: Some(table), .. }), _) => {
                table[customer.index() * self.sites.len() + site.index()]
            }
            (Some(_), Some(points)) => points.metric().length(
                points.customer_points()[customer.index()],
                points.site_points()[site.index()],
            ),
            _ => match self.instance.distance(customer, site) {
                Distance::NO_ROUTE => f64::INFINITY,
                Distance(units) => f64::from(units) / self.resolution.scale(),
            },
        };
        if length.is_nan() { f64::INFINITY } else { length }
    }
}

fn matrix(lengths: &[f64], size: (usize, usize), resolution: Resolution) -> Result<Distances> {
    Distances::table(size, lengths.iter().map(|&length| resolution.cell(length)).collect())
}

pub(super) fn tabulated_if_small(
    instance: impl Instance + Clone + Send + 'static,
) -> Result<Distances> {
    let (customers, sites) = (instance.customers(), instance.sites());
    if customers.saturating_mul(sites) > MAX_TABULATED_PAIRS {
        return Ok(Distances::of(instance));
    }
    let cell =
        |at: usize| instance.distance(Customer((at / sites) as u32), Site((at % sites) as u32)).0;
    Distances::table((customers, sites), (0..customers * sites).map(cell).collect())
}
