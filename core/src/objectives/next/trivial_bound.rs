//! The trivial bound: no customer does better than by its best pair of usable sites.

use alloc::vec::Vec;

use super::route::backup;
use crate::context::{Run, Task, bytes};
use crate::model::{Customer, Distance, Domain, Radius, Site, Stop};

pub(super) fn apply_trivial_bound(task: &Task<'_>, run: &mut Run<'_>) -> Result<(), Stop> {
    let (instance, sites) = (task.instance, task.sites());
    let usable = Site::all(sites).filter(|&site| task.domain(site) != Domain::Closed);
    let _lease = task.memory.lease(bytes::<Distance>(sites))?;
    let mut onward = Vec::with_capacity(sites);
    for first in Site::all(sites) {
        onward.push(backup(instance, usable.clone(), first).0);
        run.budget.spend_lookups(sites, task);
        run.budget.poll()?;
    }
    for customer in Customer::all(sites) {
        let costs = usable
            .clone()
            .map(|first| instance.distance(customer, first).wide() + onward[first.index()].wide());
        match costs.min().and_then(Radius::from_wide) {
            Some(bound) => run.raise_bound(bound),
            None => run.close_gap(),
        }
        run.budget.spend_lookups(sites, task);
        run.budget.poll()?;
    }
    Ok(())
}
