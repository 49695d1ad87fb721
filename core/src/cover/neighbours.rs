//! A customer's sites by distance: from lists of our own, from the instance's, or by a scan.

use alloc::vec;
use alloc::vec::Vec;

use crate::context::{Budget, Lease, Lists, Task, bytes, within};
use crate::model::{Customer, Distance, Radius, Site, Stop};

/// A site with a positive LP value, as one customer sees it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Share {
    pub site: Site,
    pub distance: Distance,
    pub value: f32,
}

pub(crate) struct Neighbours<'a> {
    task: &'a Task<'a>,
    lists: Option<Lists<'a>>,
    row: Vec<Distance>,
    _lease: Lease<'a>,
}

impl<'a> Neighbours<'a> {
    /// Answers questions about distances up to `radius`.
    pub fn new(radius: Radius, task: &'a Task<'a>, budget: &mut Budget<'_>) -> Result<Self, Stop> {
        let sites = task.sites();
        let lease = task.memory.lease(bytes::<Distance>(sites))?;
        Ok(Self {
            task,
            lists: Lists::of_customers(radius, task, budget)?,
            row: vec![Distance(0); sites],
            _lease: lease,
        })
    }

    /// Shows `visit` every site within `limit` of `customer`.
    #[inline]
    pub fn visit_within(
        &mut self,
        customer: Customer,
        limit: Distance,
        budget: &mut Budget<'_>,
        mut visit: impl FnMut(Site, Distance),
    ) {
        if let Some(lists) = &self.lists {
            let near =
                lists.get(customer.index()).iter().take_while(|entry| entry.distance <= limit);
            budget
                .spend(2 * near.inspect(|entry| visit(Site(entry.index), entry.distance)).count());
        } else {
            self.task.read_row(customer, &mut self.row, budget);
            within(&self.row, limit).for_each(|entry| visit(Site(entry.index), entry.distance));
            budget.spend(self.row.len());
        }
    }

    /// Puts into `shares` the sites of `support` within `limit`, nearest first, until their
    /// values reach `enough`. Returns whether they do.
    #[inline]
    pub(super) fn shares(
        &self,
        customer: Customer,
        (values, support): (&[f32], &[Site]),
        (limit, enough): (Distance, f32),
        shares: &mut Vec<Share>,
        budget: &mut Budget<'_>,
    ) -> bool {
        let instance = self.task.instance;
        let (mut total, mut walked) = (0.0, 0);
        shares.clear();
        if let Some(lists) = &self.lists {
            for entry in lists.get(customer.index()) {
                if entry.distance > limit || total >= enough {
                    break;
                }
                let value = values[entry.index as usize];
                if value > 0.0 {
                    shares.push(Share { site: Site(entry.index), distance: entry.distance, value });
                    total += value;
                }
                walked += 1;
            }
        } else if let Some(sorted) = instance.sorted_sites(customer) {
            for &site in sorted {
                let (site, value) = (Site(site.into()), values[usize::from(site)]);
                walked += 1;
                if value > 0.0 {
                    let distance = instance.distance(customer, site);
                    if distance > limit || total >= enough {
                        break;
                    }
                    shares.push(Share { site, distance, value });
                    total += value;
                }
            }
            budget.spend_lookups(shares.len() + 1, self.task);
        } else {
            let all = support.iter().map(|&site| Share {
                site,
                distance: instance.distance(customer, site),
                value: values[site.index()],
            });
            total = keep_nearest(all.filter(|share| share.distance <= limit), enough, shares);
            budget.spend_lookups(support.len(), self.task);
            walked = support.len() + 4 * shares.len();
        }
        budget.spend(walked + 2 * shares.len() + 2);
        total >= enough
    }
}

/// An insertion sort that drops from the far end whatever is not needed to reach `enough`.
/// Returns the total value kept.
fn keep_nearest(all: impl Iterator<Item = Share>, enough: f32, shares: &mut Vec<Share>) -> f32 {
    let mut total = 0.0;
    for share in all {
        let place = shares
            .iter()
            .rposition(|kept| kept.distance <= share.distance)
            .map_or(0, |last| last + 1);
        if total >= enough && place == shares.len() {
            continue;
        }
        shares.insert(place, share);
        total += share.value;
        while let Some(spare) = shares.pop_if(|last| total - last.value >= enough) {
            total -= spare.value;
        }
    }
    total
}
