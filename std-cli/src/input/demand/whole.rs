//! The demand in whole numbers, as the solver takes it.
//!
//! A share compares sums of weights, so under a share the whole numbers must have exactly the
//! proportions of the file's decimals. A certificate is for these numbers: they must never change.

use alphacenter_core::{Problem, Share};

use crate::input::{Input, Resolution};

/// The largest weight, if the proportions cannot be kept.
const LARGEST_ROUNDED: f64 = 1e9;

impl Input {
    /// Gives `problem` the file's demand in whole numbers, unless it has its own.
    pub(crate) fn weigh(&self, problem: &mut Problem) {
        if problem.demand.is_empty() {
            problem.demand = self.whole_demand(problem);
        }
    }

    /// Whether the share of `problem` is taken of weights that had to be rounded.
    pub(crate) fn rounds_demand(&self, problem: &Problem) -> bool {
        problem.serve != Share::ALL && exact(&self.counted_demand(problem)).is_none()
    }

    /// The demand of `problem` in the file's units. A library's caller may have given the problem a
    /// demand of its own, which is returned as it is.
    pub(crate) fn stated_demand(&self, problem: &Problem) -> Vec<f64> {
        if self.whole_demand(problem) == problem.demand {
            self.demand.clone()
        } else {
            problem.demand.iter().map(|&demand| demand.into()).collect()
        }
    }

    /// The file's demand, with 0 for each ignored customer.
    pub(crate) fn counted_demand(&self, problem: &Problem) -> Vec<f64> {
        let mut demand = self.demand.clone();
        for customer in &problem.ignore {
            demand.get_mut(customer.index()).into_iter().for_each(|weight| *weight = 0.0);
        }
        demand
    }

    fn whole_demand(&self, problem: &Problem) -> Vec<u32> {
        if problem.serve == Share::ALL {
            let resolution = Resolution::fitting(self.demand.iter().copied());
            return self.demand.iter().map(|&demand| resolution.distance(demand).0).collect();
        }
        let demand = self.counted_demand(problem);
        exact(&demand).unwrap_or_else(|| rounded(&demand))
    }
}

/// The least whole numbers in the proportions of `weights`, if they fit.
fn exact(weights: &[f64]) -> Option<Vec<u32>> {
    let decimals: Vec<_> = weights.iter().map(|&weight| decimal(weight)).collect::<Option<_>>()?;
    let positive = decimals.iter().filter(|&&(digits, _)| digits > 0);
    let least = positive.map(|&(_, exponent)| exponent).min().unwrap_or(0);
    let scale = |&(digits, exponent): &(u128, i32)| match digits {
        0 => Some(0),
        _ => digits.checked_mul(10u128.checked_pow(exponent.abs_diff(least))?),
    };
    let scaled: Vec<u128> = decimals.iter().map(scale).collect::<Option<_>>()?;
    let divisor = scaled.iter().copied().fold(0, common_divisor).max(1);
    scaled.iter().map(|weight| (weight / divisor).try_into().ok()).collect()
}

/// The 15 leading digits of `weight`, and the power of ten of the first. An `f64` holds that many
/// of any decimal, and the error of a sum such as 0.1 + 0.2 lies beyond them.
fn decimal(weight: f64) -> Option<(u128, i32)> {
    let text = format!("{:.14e}", weight.abs());
    let (digits, exponent) = text.split_once('e')?;
    Some((digits.replace('.', "").parse().ok()?, exponent.parse().ok()?))
}

fn common_divisor(a: u128, b: u128) -> u128 {
    if b == 0 { a } else { common_divisor(b, a % b) }
}

/// A positive weight stays positive, since a customer of no weight is beyond the radius for free.
fn rounded(weights: &[f64]) -> Vec<u32> {
    let largest = weights.iter().copied().fold(0.0, f64::max);
    let whole = |weight: f64| (weight / largest * LARGEST_ROUNDED).round() as u32;
    weights.iter().map(|&weight| whole(weight).max((weight > 0.0).into())).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimals_keep_their_proportions() {
        let cases: [(&[f64], &[u32]); 6] = [
            (&[0.1, 0.2, 0.7], &[1, 2, 7]),
            (&[1.25, 0.0, 5.0], &[1, 0, 4]),
            (&[0.1 + 0.2, 0.7], &[3, 7]),
            (&[6e300, 9e300, -0.0], &[2, 3, 0]),
            (&[1.0 / 3.0, 1.0 / 3.0], &[1, 1]),
            (&[0.5, 2_147_483_647.5], &[1, u32::MAX]),
        ];
        for (weights, whole) in cases {
            assert_eq!(exact(weights).as_deref(), Some(whole));
        }
    }

    #[test]
    fn a_rounded_weight_stays_positive() {
        let weights = [1e-300, 0.0, 0.5, 1.0];
        assert_eq!(exact(&weights), None);
        assert_eq!(rounded(&weights), [1, 0, 500_000_000, 1_000_000_000]);
    }
}
