//! The distances of a table while it is read, and their conversion to an instance.

use alphacenter_core::MAX_NODES;
use anyhow::{Result, ensure};

use super::text::excerpt;
use super::{Ids, Input, Measure, Options, check_pairs};

/// Values that programs write where there is no route, besides rows of nines and huge numbers.
const STAND_INS: [f64; 6] =
    [32_767.0, 65_535.0, 2_147_483_647.0, 214_748_364.7, 4_294_967_295.0, 429_496_729.5];

/// A table that grows in both directions. A cell is NaN until set, and infinite for no route.
#[derive(Default)]
pub struct Grid {
    lengths: Vec<f64>,
    customers: usize,
    sites: usize,
    /// The room in each row.
    stride: usize,
}

impl Grid {
    /// Makes room for this many customers and sites, which are no fewer than before.
    pub fn grow(&mut self, customers: usize, sites: usize) -> Result<()> {
        check_pairs(customers, sites)?;
        ensure!(customers.max(sites) <= MAX_NODES, "the limit is {MAX_NODES} customers or sites");
        if sites > self.stride {
            // Spare room keeps the total cost of moving rows linear. A single row needs none.
            let spare = if self.customers > 1 { self.stride / 4 } else { 0 };
            self.widen(sites + spare);
        }
        (self.customers, self.sites) = (customers, sites);
        self.lengths.resize(customers * self.stride, f64::NAN);
        Ok(())
    }

    fn widen(&mut self, stride: usize) {
        self.lengths.resize(self.customers * stride, f64::NAN);
        for row in (0..self.customers).rev() {
            if row > 0 {
                let old = row * self.stride;
                self.lengths.copy_within(old..old + self.stride, row * stride);
            }
            self.lengths[row * stride..][self.stride..stride].fill(f64::NAN);
        }
        self.stride = stride;
    }

    pub fn row(&mut self, customer: usize) -> &mut [f64] {
        &mut self.lengths[customer * self.stride..][..self.sites]
    }

    pub fn into_input(mut self, ids: (Ids, Ids), _options: &Options) -> Result<Input> {
        for row in 1..self.customers {
            let start = row * self.stride;
            self.lengths.copy_within(start..start + self.sites, row * self.sites);
        }
        self.lengths.truncate(self.customers * self.sites);
        let routes = self.lengths.iter().copied().filter(|length| length.is_finite());
        let warnings = [total(&ids.0), total(&ids.1), stand_in(routes)];
        let mut input = Input::from_lengths(self.lengths, ids, Measure::Matrix)?;
        input.warnings.extend(warnings.into_iter().flatten());
        Ok(input)
    }
}

fn total(ids: &Ids) -> Option<String> {
    const TOTALS: [&str; 4] = ["total", "totals", "grand total", "sum"];
    let Ids::Named(names) = ids else { return None };
    let id = names.iter().find(|id| TOTALS.iter().any(|name| id.eq_ignore_ascii_case(name)))?;
    Some(format!("{} is read as a place; remove it if it is a sum", excerpt(id)))
}

/// A warning if the largest distance looks like a code for no route.
fn stand_in(routes: impl Iterator<Item = f64> + Clone) -> Option<String> {
    let largest = routes.clone().fold(0.0, f64::max);
    let next = routes.filter(|&length| length < largest).fold(0.0, f64::max);
    let is_round = |value: f64| (3..16).any(|digits| value == 10_u64.pow(digits) as f64);
    let stands_out = largest > 2.0 * next;
    let is_code = STAND_INS.contains(&largest)
        || (is_round(largest.floor() + 1.0) && (largest > 9000.0 || stands_out))
        || (is_round(largest) && largest > 10.0 * next && next > 0.0)
        || (largest >= 1e9 && largest > 1000.0 * next);
    let value = if largest < 1e16 { largest.to_string() } else { format!("{largest:e}") };
    is_code.then(|| {
        format!("{value} is read as a distance; if it means no route, give --no-route {value}")
    })
}
