//! The trivial bound: no customer does better than with its α nearest usable sites.

use alloc::vec;

use crate::certify::Step;
use crate::conditions::{Conditions, Domain};
use crate::memory::bytes;
use crate::score::{Neighbour, wide_sum};
use crate::{Customer, Distance, Radius, Run, Site, Stop};

/// Raises the lower bound to the trivial one, or finds that a customer cannot be served.
pub(crate) fn apply_trivial_bound(
    conditions: &Conditions<'_>,
    run: &mut Run<'_>,
) -> Result<(), Stop> {
    let (mut largest, mut worst, mut next) = (0, Customer(0), Customer(0));
    let scanned = for_each_customer(conditions, run, &mut |nearest| {
        if wide_sum(nearest) > largest {
            (largest, worst) = (wide_sum(nearest), next);
        }
        next.0 += 1;
    });
    run.certify(Step::TrivialBound(worst));
    // Any customers give a bound, so a stopped scan counts too.
    match Radius::from_wide(largest) {
        Some(bound) => run.raise_bound(bound),
        None => run.settle(),
    }
    scanned
}

/// Shows `visit` the α nearest usable sites of each customer in turn.
pub(crate) fn for_each_customer(
    conditions: &Conditions<'_>,
    run: &mut Run<'_>,
    visit: &mut dyn FnMut(&[Neighbour]),
) -> Result<(), Stop> {
    let (instance, alpha) = (run.instance, conditions.alpha);
    let _lease = run.memory.lease(bytes::<Distance>(instance.sites()))?;
    let (mut row, mut nearest) =
        (vec![Distance(0); instance.sites()], vec![Neighbour::NONE; alpha]);
    let is_usable = |site: &Site| conditions.domain(*site) != Domain::Closed;
    for customer in Customer::all(instance.customers()) {
        nearest.fill(Neighbour::NONE);
        if let Some(sorted) = instance.sorted_sites(customer) {
            for site in sorted.iter().map(|&site| Site(site.into())).filter(is_usable).take(alpha) {
                Neighbour { distance: instance.distance(customer, site), site }
                    .offer_to(&mut nearest);
            }
            run.spend_lookups(alpha);
        } else {
            instance.row(customer, &mut row);
            for (site, &distance) in Site::all(row.len()).zip(&row) {
                if distance < nearest[alpha - 1].distance && is_usable(&site) {
                    Neighbour { distance, site }.offer_to(&mut nearest);
                }
            }
            run.spend_lookups(row.len());
        }
        visit(&nearest);
        run.poll()?;
    }
    Ok(())
}
