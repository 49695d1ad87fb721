//! How far each customer is from the target radius, and what closing each site would add to that.
//!
//! A customer's deficit is how many more sites it would need to get within the target, supposing
//! that they were its nearest usable ones. The weighting search minimises Σ weight × deficit.

use alloc::vec;
use alloc::vec::Vec;

use super::Layout;
use crate::floor::for_each_customer;
use crate::lists::Entry;
use crate::memory::{Lease, bytes};
use crate::{Customer, Distance, Radius, Run, Site, Stop};

const NOT_NEEDY: u32 = u32::MAX;

/// What one of a customer's α serving sites means to it.
#[derive(Clone, Copy)]
struct Reliance {
    site: Site,
    /// How much the deficit would grow without the site.
    loss: u32,
    /// Without the site, a new one nearer than this would lower the deficit.
    helped_below: Distance,
}

#[derive(Clone, Copy)]
struct Need {
    weight: u32,
    deficit: u32,
    /// A new site nearer than this would lower the deficit.
    helped_below: Distance,
    /// The largest `helped_below`, here or in a reliance: farther sites change no price.
    horizon: Distance,
    /// The place in `needy`.
    place: u32,
}

pub(super) struct Deficits<'a> {
    alpha: usize,
    target: u64,
    /// For each customer, the sums of its 1 to α−1 nearest usable distances.
    floors: Vec<u64>,
    needs: Vec<Need>,
    reliances: Vec<Reliance>,
    /// The customers with a deficit.
    pub needy: Vec<Customer>,
    /// For each open site, the cost of closing it.
    pub closing_cost: Vec<i64>,
    pub cost: i64,
    prefix: Vec<u64>,
    _lease: Lease<'a>,
}

impl<'a> Deficits<'a> {
    pub fn new(layout: &Layout<'a>, run: &mut Run<'_>) -> Result<Self, Stop> {
        let (alpha, customers, sites) =
            (layout.conditions.alpha, layout.customers(), layout.conditions.sites());
        let each =
            bytes::<u64>(alpha - 1) + bytes::<Reliance>(alpha) + bytes::<(Need, Customer)>(1);
        let lease = layout
            .conditions
            .memory
            .lease(each * customers as u64 + bytes::<i64>(sites + alpha + 2))?;
        let mut floors = Vec::with_capacity(customers * (alpha - 1));
        if alpha > 1 {
            for_each_customer(layout.conditions, run, &mut |nearest| {
                floors.extend(nearest[..alpha - 1].iter().scan(0, |sum, near| {
                    *sum += near.distance.wide();
                    Some(*sum)
                }));
            })?;
        }
        let nowhere = Distance(0);
        let need = Need {
            weight: 1,
            deficit: 0,
            helped_below: nowhere,
            horizon: nowhere,
            place: NOT_NEEDY,
        };
        Ok(Self {
            alpha,
            target: 0,
            floors,
            needs: vec![need; customers],
            reliances: vec![
                Reliance { site: Site(0), loss: 0, helped_below: nowhere };
                customers * alpha
            ],
            needy: Vec::with_capacity(customers),
            closing_cost: vec![0; sites],
            cost: 0,
            prefix: vec![0; alpha + 2],
            _lease: lease,
        })
    }

    /// Measures everyone against `target`. The weights stay.
    pub fn aim(&mut self, target: Radius, layout: &Layout<'_>, run: &mut Run<'_>) {
        self.target = target.0;
        Customer::all(self.needs.len()).for_each(|customer| self.update(customer, layout, run));
    }

    /// Follows a change in the customer's nearest open sites.
    pub fn update(&mut self, customer: Customer, layout: &Layout<'_>, run: &mut Run<'_>) {
        let weight = i64::from(self.needs[customer.index()].weight);
        self.account(customer, -weight);
        self.measure(customer, layout);
        self.account(customer, weight);
        self.file(customer);
        run.spend(8 * (self.alpha + 1));
    }

    /// Adds 1 to the weight of every customer with a deficit.
    pub fn raise_weights(&mut self, run: &mut Run<'_>) {
        for place in 0..self.needy.len() {
            let customer = self.needy[place];
            if let Some(weight) = self.needs[customer.index()].weight.checked_add(1) {
                self.needs[customer.index()].weight = weight;
                self.account(customer, 1);
            }
        }
        run.spend(self.needy.len() * (self.alpha + 1));
    }

    #[cfg(feature = "std")]
    pub fn weights(&self) -> impl Iterator<Item = u32> {
        self.needs.iter().map(|need| need.weight)
    }

    /// Only before the first [`Self::aim`], while nothing has a cost.
    #[cfg(feature = "std")]
    pub fn set_weights(&mut self, weights: impl Iterator<Item = u32>) {
        self.needs.iter_mut().zip(weights).for_each(|(need, weight)| need.weight = weight);
    }

    pub fn helped_below(&self, customer: Customer) -> Distance {
        self.needs[customer.index()].helped_below
    }

    /// Returns what opening a site with these `customers` would save, and tells `correct` by how
    /// much that changes the cost of closing each open site.
    #[inline]
    pub fn price(&self, customers: &[Entry], mut correct: impl FnMut(Site, i64)) -> i64 {
        let mut saving = 0;
        for &Entry { index, distance } in customers {
            let need = &self.needs[index as usize];
            if distance >= need.horizon {
                continue;
            }
            let (weight, helps) = (i64::from(need.weight), i64::from(distance < need.helped_below));
            saving += weight * helps;
            for reliance in &self.reliances[index as usize * self.alpha..][..self.alpha] {
                correct(
                    reliance.site,
                    weight * (helps - i64::from(distance < reliance.helped_below)),
                );
            }
        }
        saving
    }

    fn account(&mut self, customer: Customer, weight: i64) {
        self.cost += weight * i64::from(self.needs[customer.index()].deficit);
        for reliance in &self.reliances[customer.index() * self.alpha..][..self.alpha] {
            self.closing_cost[reliance.site.index()] += weight * i64::from(reliance.loss);
        }
    }

    fn measure(&mut self, customer: Customer, layout: &Layout<'_>) {
        let (alpha, target, nearest) = (self.alpha, self.target, layout.nearest(customer));
        for (count, near) in nearest.iter().enumerate() {
            self.prefix[count + 1] = self.prefix[count] + near.distance.wide();
        }
        let (prefix, floors) = (&self.prefix, &self.floors[customer.index() * (alpha - 1)..]);
        let floor = |count: usize| count.checked_sub(1).map_or(0, |last| floors[last]);
        // The deficit and `helped_below` without the open site of rank `gone`; α leaves out none.
        let without = |gone: usize, least: usize| {
            let open = |count: usize| {
                if count <= gone {
                    prefix[count]
                } else {
                    prefix[count + 1] - nearest[gone].distance.wide()
                }
            };
            let deficit = (least..alpha)
                .find(|&new| floor(new) + open(alpha - new) <= target)
                .unwrap_or(alpha);
            let room = deficit.checked_sub(1).map_or(0, |others| {
                (target + 1).saturating_sub(floor(others) + open(alpha - deficit))
            });
            (deficit, Distance(room.min(u32::MAX.into()) as u32))
        };
        let (deficit, helped_below) = without(alpha, 0);
        let mut horizon = helped_below;
        for (rank, reliance) in
            self.reliances[customer.index() * alpha..][..alpha].iter_mut().enumerate()
        {
            let (worse, helped_below) = without(rank, deficit);
            // An empty place costs nothing to lose, so any valid site can stand for it.
            let site = if nearest[rank].distance.is_route() { nearest[rank].site } else { Site(0) };
            *reliance = Reliance { site, loss: (worse - deficit) as u32, helped_below };
            horizon = horizon.max(helped_below);
        }
        let need = &mut self.needs[customer.index()];
        *need = Need { deficit: deficit as u32, helped_below, horizon, ..*need };
    }

    /// Keeps `needy` in step with the customer's deficit.
    fn file(&mut self, customer: Customer) {
        let Need { deficit, place, .. } = self.needs[customer.index()];
        if deficit > 0 && place == NOT_NEEDY {
            self.needs[customer.index()].place = self.needy.len() as u32;
            self.needy.push(customer);
        } else if deficit == 0 && place != NOT_NEEDY {
            self.needy.swap_remove(place as usize);
            if let Some(moved) = self.needy.get(place as usize) {
                self.needs[moved.index()].place = place;
            }
            self.needs[customer.index()].place = NOT_NEEDY;
        }
    }
}
