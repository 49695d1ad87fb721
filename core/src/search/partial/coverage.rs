//! A plan under change, with the weight beyond a radius and what each site would bring within it.
//!
//! A customer beyond the radius comes within it by any one site up to some distance. Those sites
//! are a prefix of its sorted list, and each has the customer's weight in its *gain*. Customers and
//! sites are numbered by their places in a [`Sample`].

use alloc::vec;
use alloc::vec::Vec;

use super::sample::Sample;
use crate::context::{Budget, Entry, Lease, Lists, Task, bytes};
use crate::model::{Allowance, Distance, FAR, Plan, Radius, Stop};

/// The work of a look at a customer, besides its list.
const CUSTOMER_WORK: usize = 24;

/// What the open sites do for one customer. Sites beyond the radius count as missing.
#[derive(Clone, Copy, Default)]
struct Service {
    /// The wide sum of the distances that count, and of the site that would take over.
    total: u64,
    spare: u64,
    weight: u64,
    /// How many of its nearest sites would each bring it within the radius.
    helpers: u32,
    need: u32,
}

pub(super) struct Coverage<'a> {
    pub sample: Sample,
    pub radius: Radius,
    sites_of: Lists<'a>,
    customers_of: Lists<'a>,
    pub is_open: Vec<bool>,
    services: Vec<Service>,
    /// By customer: the longest distance that counts, and that to the spare site.
    reaches: Vec<[Distance; 2]>,
    gains: Vec<u64>,
    /// The weight of the customers beyond the radius.
    pub beyond: u64,
    _lease: Lease<'a>,
}

impl<'a> Coverage<'a> {
    /// With no site open. `None` if the sample's lists do not fit the memory.
    pub fn new(
        sample: Sample,
        radius: Radius,
        allowance: &Allowance,
        task: &Task<'a>,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Self>, Stop> {
        let Sample { customers, sites, weights, .. } = &sample;
        let own = bytes::<[u64; 7]>(customers.len()) + bytes::<[u64; 3]>(sites.len());
        let _lease = task.memory.lease(own)?;
        let row = |place: u32, out: &mut [Distance]| {
            let customer = customers[place as usize];
            out.iter_mut()
                .zip(sites)
                .for_each(|(to, &at)| *to = task.instance.distance(customer, at));
        };
        let Some(mut sites_of) =
            Lists::build(customers.len(), sites.len(), radius, &row, task, budget)?
        else {
            return Ok(None);
        };
        sites_of.sort(budget)?;
        let service = |(&customer, &weight)| Service {
            weight,
            need: allowance.needs.of(customer) as u32,
            ..Service::default()
        };
        Ok(Some(Self {
            radius,
            customers_of: sites_of.transposed(sites.len(), task, budget)?,
            sites_of,
            is_open: vec![false; sites.len()],
            services: customers.iter().zip(weights).map(service).collect(),
            reaches: vec![[Distance::NO_ROUTE; 2]; customers.len()],
            gains: vec![0; sites.len()],
            beyond: 0,
            sample,
            _lease,
        }))
    }

    /// Opens exactly the sampled sites of `plan`.
    pub fn load(&mut self, plan: &Plan, budget: &mut Budget<'_>) {
        let sites = self.is_open.iter_mut().zip(&self.sample.sites);
        sites.for_each(|(is_open, &site)| *is_open = plan.contains(site));
        self.set_radius(self.radius, budget);
    }

    /// The radius must not rise above the first.
    pub fn set_radius(&mut self, radius: Radius, budget: &mut Budget<'_>) {
        (self.radius, self.beyond) = (radius, 0);
        self.gains.fill(0);
        for customer in 0..self.services.len() {
            (self.services[customer].total, self.services[customer].helpers) = (0, 0);
            self.update(customer, budget);
            budget.tick();
        }
    }

    pub fn plan(&self) -> Plan {
        let sites = self.sample.sites.iter().zip(&self.is_open);
        Plan::from_distinct(sites.filter(|(_, is_open)| **is_open).map(|(&site, _)| site).collect())
    }

    /// Writes each site's gain as it would be if `closing` were closed.
    pub fn gains_without(&self, closing: usize, gains: &mut Vec<u64>, budget: &mut Budget<'_>) {
        gains.clone_from(&self.gains);
        let (radius, near) = (self.radius.0, self.customers_of.get(closing));
        let mut work = gains.len() / 2 + 2 * near.len();
        for entry in near.iter().filter(|it| it.distance <= self.reaches[it.index as usize][0]) {
            let Service { total, spare, weight, helpers, .. } = self.services[entry.index as usize];
            let rest = total - entry.distance.wide();
            work += CUSTOMER_WORK;
            if rest + spare <= radius {
                continue;
            }
            let helps = |site: &&Entry| rest + u64::from(site.distance.0) <= radius;
            let sites = self.sites_of.get(entry.index as usize);
            if total <= radius {
                for site in sites.iter().take_while(helps) {
                    (gains[site.index as usize], work) =
                        (gains[site.index as usize] + weight, work + 2);
                }
            } else {
                for site in sites[..helpers as usize].iter().rev().take_while(|it| !helps(it)) {
                    (gains[site.index as usize], work) =
                        (gains[site.index as usize] - weight, work + 2);
                }
            }
        }
        budget.spend(work);
    }

    pub fn swap(&mut self, closing: usize, opening: usize, budget: &mut Budget<'_>) {
        (self.is_open[closing], self.is_open[opening]) = (false, true);
        for site in [closing, opening] {
            let count = self.customers_of.get(site).len();
            for place in 0..count {
                let Entry { index, distance } = self.customers_of.get(site)[place];
                if distance <= self.reaches[index as usize][1] {
                    self.update(index as usize, budget);
                }
            }
            budget.spend(2 * count);
        }
    }

    fn update(&mut self, customer: usize, budget: &mut Budget<'_>) {
        let (sites, old) = (self.sites_of.get(customer), self.services[customer]);
        let (radius, mut unseen) = (self.radius.0, sites.iter());
        let mut next = || {
            let open = unseen.find(|site| self.is_open[site.index as usize]);
            open.map_or(Distance::NO_ROUTE, |site| site.distance)
        };
        let rest: u64 = (1..old.need).map(|_| next().wide()).sum();
        let (last, spare) = (next(), next());
        let total = rest + last.wide();
        let helpers = match total > radius && rest < FAR {
            true => sites.partition_point(|site| rest + u64::from(site.distance.0) <= radius),
            false => 0,
        };
        let before = old.helpers as usize;
        let change = if helpers > before { old.weight } else { old.weight.wrapping_neg() };
        for site in &sites[helpers.min(before)..helpers.max(before)] {
            self.gains[site.index as usize] = self.gains[site.index as usize].wrapping_add(change);
        }
        self.beyond += old.weight * u64::from(total > radius);
        self.beyond -= old.weight * u64::from(old.total > radius);
        self.services[customer] =
            Service { total, spare: spare.wide(), helpers: helpers as u32, ..old };
        self.reaches[customer] = [last, spare];
        budget.spend(4 * CUSTOMER_WORK + sites.len() - unseen.len() + 2 * helpers.abs_diff(before));
    }
}
