//! The annealing's falling temperature, and its draws.

use super::sample::Sample;
use crate::context::{Budget, Random, Task};

/// The range of a cooling's first temperature, and its last, in units of [`Cooling::unit`].
const HOTTEST: f32 = 2.0;
const LEAST_HOT: f32 = 0.3;
const COLDEST: f32 = 0.06;

/// A place whose gain is so many temperatures below the best is not drawn.
const NEGLIGIBLE: f32 = 10.0;

#[derive(Default)]
pub(super) struct Cooling {
    /// About how much the weight beyond the radius differs between two good places for a site.
    unit: f32,
    temperature: f32,
    factor: f32,
    pub steps_left: u64,
}

/// Draws an allowed place with a chance of exp(gain / temperature). `first` is one.
pub(super) fn draw(
    gains: &[u64],
    is_allowed: impl Fn(usize) -> bool,
    first: usize,
    temperature: f32,
    random: &mut Random,
    budget: &mut Budget<'_>,
) -> usize {
    let raise = |best, (place, &gain)| if gain > best && is_allowed(place) { gain } else { best };
    let best = gains.iter().enumerate().fold(gains[first], raise);
    let least = best.saturating_sub((NEGLIGIBLE * temperature) as u64);
    let (mut drawn, mut sum) = (first, 0.0);
    for (place, &gain) in gains.iter().enumerate() {
        if gain >= least && is_allowed(place) {
            let chance = libm::expf(-((best - gain) as f32) / temperature);
            sum += chance;
            drawn = if random.fraction() * sum < chance { place } else { drawn };
            budget.spend(24);
        }
    }
    budget.spend(2 * gains.len());
    drawn
}

impl Cooling {
    /// One that has ended. Its unit is the standard deviation of the weight that one site leaves
    /// beyond the radius, and about one customer's at least.
    pub fn new(sample: &Sample, task: &Task<'_>) -> Self {
        let weights = || sample.weights.iter().map(|&weight| weight.min(sample.most + 1) as f32);
        let (total, squares) = (weights().sum::<f32>(), weights().map(|it| it * it).sum::<f32>());
        let typical = squares / total;
        let unit = libm::sqrtf(typical * (sample.most as f32 / task.p as f32).max(typical / 4.0));
        Self { unit: unit.max(f32::EPSILON), ..Self::default() }
    }

    pub fn start(&mut self, steps: u64, random: &mut Random) {
        let first = LEAST_HOT * libm::powf(HOTTEST / LEAST_HOT, random.fraction());
        self.factor = libm::powf(COLDEST / first, 1.0 / steps as f32);
        (self.temperature, self.steps_left) = (first * self.unit, steps);
    }

    pub fn next(&mut self) -> f32 {
        self.steps_left -= 1;
        self.temperature *= self.factor;
        self.temperature
    }
}
