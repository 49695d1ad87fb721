//! A share of the demand: the customers that count, and a proof by weights.
//!
//! A customer satisfies its rows a·y ≥ q or is beyond the radius, where a·y ≥ 0 still holds. So for
//! multipliers λ ≥ 0, the weight beyond the radius is at least the sum of min(w, Σ λ·q) over the
//! customers, less the sum of λ·column over the plan's sites.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::Refusal;
use super::format::{CURRENT, Numbers, ONE, Statement, weight_step};
use super::rows::Deriver;
use crate::model::{Customer, Distance, Site};

/// By remaining customer. Each has some weight, and needs a site.
#[derive(Default)]
pub(super) struct Demand {
    pub weights: Vec<u32>,
    pub needs: Vec<usize>,
    /// How much weight may lie beyond the radius.
    pub allowance: u64,
}

/// The sites of a plan: all that are fixed, and some that are free.
struct Choice {
    fixed: Vec<Site>,
    free: Vec<Site>,
    to_place: usize,
}

/// Reads steps that show that every plan leaves too much weight beyond the deriver's radius.
pub(super) fn refute(
    input: &mut Numbers<impl Iterator<Item = u8>>,
    statement: &Statement,
    demand: &Demand,
    mut deriver: Deriver<'_>,
) -> Result<(), Refusal> {
    let (fixed, free) = statement.fixed_and_free();
    let to_place = statement.p.checked_sub(fixed.len()).ok_or(Refusal::Malformed)?;
    let (choice, customers) = (Choice { fixed, free, to_place }, demand.weights.len());
    let needs_alpha = |customer: &Customer| demand.needs[customer.index()] == statement.alpha;
    deriver.customers = Some(Customer::all(customers).filter(needs_alpha).collect());
    let (mut gains, mut loads) = (vec![0u128; customers], vec![0u128; statement.flags.len()]);
    let add = |sum: &mut u128, multiplier: u64, value: u32| {
        *sum = sum.saturating_add(u128::from(multiplier) * u128::from(value));
    };
    loop {
        match input.number()? {
            weight_step::LOST => {
                let customer = Customer(input.index(customers)? as u32);
                if !choice.is_lost(customer, demand.needs[customer.index()], &mut deriver)? {
                    return Err(Refusal::WeakStep);
                }
                gains[customer.index()] = u128::MAX;
            }
            weight_step::ROW => {
                let ((customer, row), multiplier) = (deriver.cover(input)?, input.number()?);
                add(&mut gains[customer.index()], multiplier, row.rhs);
                for &(site, coefficient) in deriver.terms(&row)?.iter() {
                    add(&mut loads[site as usize], multiplier, coefficient);
                }
            }
            weight_step::END => break,
            _ => return Err(Refusal::Malformed),
        }
    }
    let scaled = |weight: u64| u128::from(weight) * u128::from(ONE);
    let gains = gains.iter().zip(&demand.weights);
    let gained: u128 = gains.map(|(&gain, &weight)| gain.min(scaled(weight.into()))).sum();
    let allowed = choice.heaviest(&loads, statement).saturating_add(scaled(demand.allowance));
    if gained > allowed { Ok(()) } else { Err(Refusal::WeakBound) }
}

impl Choice {
    /// Whether the customer is beyond the radius even with its nearest free sites.
    fn is_lost(
        &self,
        customer: Customer,
        need: usize,
        deriver: &mut Deriver<'_>,
    ) -> Result<bool, Refusal> {
        deriver.limits.spend(self.free.len() + self.fixed.len())?;
        let distance = |site: &Site| deriver.instance.distance(customer, *site);
        let mut lengths = least(self.free.iter().map(distance).collect(), self.to_place);
        lengths.extend(self.fixed.iter().map(distance));
        let lengths = least(lengths, need);
        Ok(lengths.len() < need
            || lengths.iter().any(|length| !length.is_route())
            || lengths.iter().map(|length| u64::from(length.0)).sum::<u64>() > deriver.radius)
    }

    /// The most that the loads of a plan's sites add up to. It has the heaviest current sites that
    /// the move limit asks for, and then the heaviest of the rest.
    fn heaviest(mut self, loads: &[u128], statement: &Statement) -> u128 {
        let is_current = |site: &Site| statement.flags[site.index()] & CURRENT != 0;
        let kept = self.fixed.iter().filter(|site| is_current(site)).count();
        let mut staying = (statement.must_stay as usize).saturating_sub(kept);
        let mut others = self.to_place.saturating_sub(staying);
        self.free.sort_unstable_by_key(|site| Reverse(loads[site.index()]));
        self.free.retain(|site| {
            let left = if staying > 0 && is_current(site) { &mut staying } else { &mut others };
            core::mem::replace(left, left.saturating_sub(1)) > 0
        });
        let open = self.fixed.iter().chain(&self.free);
        open.fold(0, |sum, site| sum.saturating_add(loads[site.index()]))
    }
}

/// The `count` least of `lengths`, in any order.
fn least(mut lengths: Vec<Distance>, count: usize) -> Vec<Distance> {
    if count < lengths.len() {
        lengths.select_nth_unstable(count);
        lengths.truncate(count);
    }
    lengths
}
