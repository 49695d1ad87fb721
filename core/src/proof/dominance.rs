//! Closing dominated sites, for α = 1.
//!
//! The step lists some customers, and the rest of the proof is about them alone. If site b covers
//! each of them that site a does, a plan can close a and have b open instead. It then has no more
//! sites, and breaks no side condition unless a is kept or current, or b is closed.

use alloc::vec::Vec;

use super::Refusal;
use super::format::{CURRENT, Numbers, Statement};
use super::rows::Deriver;
use crate::model::{Customer, Site};

/// Reads the step, restricts `deriver` to its customers, and closes its sites in `known`.
pub(super) fn close_sites(
    input: &mut Numbers<impl Iterator<Item = u8>>,
    statement: &Statement,
    deriver: &mut Deriver<'_>,
    known: &mut [Option<bool>],
) -> Result<(), Refusal> {
    let (instance, radius) = (deriver.instance, deriver.radius);
    let customers = (0..input.index(instance.customers() + 1)?)
        .map(|_| input.index(instance.customers()).map(|index| Customer(index as u32)))
        .collect::<Result<Vec<_>, _>>()?;
    if statement.alpha != 1 || !customers.is_sorted() {
        return Err(Refusal::Malformed);
    }
    let covers = |site: usize, customer: Customer| {
        let distance = instance.distance(customer, Site(site as u32));
        distance.is_route() && u64::from(distance.0) <= radius
    };
    for _ in 0..input.number()? {
        let (worse, better) = (input.index(known.len())?, input.index(known.len())?);
        let is_free =
            known[worse].replace(false).is_none() && statement.flags[worse] & CURRENT == 0;
        if !is_free || known[better] == Some(false) {
            return Err(Refusal::Malformed);
        }
        deriver.limits.spend(customers.len())?;
        if customers.iter().any(|&customer| covers(worse, customer) && !covers(better, customer)) {
            return Err(Refusal::WeakStep);
        }
    }
    deriver.customers = Some(customers);
    Ok(())
}
