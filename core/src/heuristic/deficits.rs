//! How far each customer is from the target radius, and what closing each site would add to that.
//!
//! A customer's deficit is how many more sites it would need to get within the target, supposing
//! that they were its nearest usable ones. The weighting search minimises Σ weight × deficit.

use alloc::vec;
use alloc::vec::Vec;

use super::Layout;
use crate::context::{Budget, Entry, Lease, bytes};
use crate::model::{Customer, Distance, Radius, Site, Stop};

/// The place of a customer that is not in `uncovered`.
const COVERED: u32 = u32::MAX;

/// One of a customer's α serving sites, and what closing it would do to that customer.
#[derive(Clone, Copy)]
struct Serving {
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
    /// The largest `helped_below`, here or in a [`Serving`]: farther sites change no price.
    horizon: Distance,
    /// The place in `uncovered`.
    place: u32,
}

pub(super) struct Deficits<'a> {
    alpha: usize,
    target: u64,
    /// For each customer, the sums of its 1 to α−1 nearest usable distances.
    least_sums: Vec<u64>,
    needs: Vec<Need>,
    servings: Vec<Serving>,
    /// The customers with a deficit.
    pub uncovered: Vec<Customer>,
    /// For each open site, the cost of closing it.
    pub closing_cost: Vec<i64>,
    pub cost: i64,
    prefix: Vec<u64>,
    _lease: Lease<'a>,
}

impl<'a> Deficits<'a> {
    pub fn new(layout: &Layout<'a>, budget: &mut Budget<'_>) -> Result<Self, Stop> {
        let (alpha, customers, sites) =
            (layout.task.alpha, layout.customers(), layout.task.sites());
        let each = bytes::<u64>(alpha - 1) + bytes::<Serving>(alpha) + bytes::<(Need, Customer)>(1);
        let lease =
            layout.task.memory.lease(each * customers as u64 + bytes::<i64>(sites + alpha + 2))?;
        let mut least_sums = Vec::with_capacity(customers * (alpha - 1));
        if alpha > 1 {
            layout.task.visit_nearest_usable(budget, &mut |nearest| {
                least_sums.extend(nearest[..alpha - 1].iter().scan(0, |sum, near| {
                    *sum += near.distance.wide();
                    Some(*sum)
                }));
            })?;
        }
        let nowhere = Distance(0);
        let need =
            Need { weight: 1, deficit: 0, helped_below: nowhere, horizon: nowhere, place: COVERED };
        Ok(Self {
            alpha,
            target: 0,
            least_sums,
            needs: vec![need; customers],
            servings: vec![
                Serving { site: Site(0), loss: 0, helped_below: nowhere };
                customers * alpha
            ],
            uncovered: Vec::with_capacity(customers),
            closing_cost: vec![0; sites],
            cost: 0,
            prefix: vec![0; alpha + 2],
            _lease: lease,
        })
    }

    /// Measures everyone against `target`. The weights stay.
    pub fn set_target(&mut self, target: Radius, layout: &Layout<'_>, budget: &mut Budget<'_>) {
        self.target = target.0;
        Customer::all(self.needs.len()).for_each(|customer| self.update(customer, layout, budget));
    }

    /// Follows a change in the customer's nearest open sites.
    pub fn update(&mut self, customer: Customer, layout: &Layout<'_>, budget: &mut Budget<'_>) {
        let weight = i64::from(self.needs[customer.index()].weight);
        self.add_costs(customer, -weight);
        self.measure(customer, layout);
        self.add_costs(customer, weight);
        self.update_uncovered(customer);
        budget.spend(8 * (self.alpha + 1));
    }

    /// Adds 1 to the weight of every customer with a deficit.
    pub fn raise_weights(&mut self, budget: &mut Budget<'_>) {
        for place in 0..self.uncovered.len() {
            let customer = self.uncovered[place];
            if let Some(weight) = self.needs[customer.index()].weight.checked_add(1) {
                self.needs[customer.index()].weight = weight;
                self.add_costs(customer, 1);
            }
        }
        budget.spend(self.uncovered.len() * (self.alpha + 1));
    }

    #[cfg(feature = "std")]
    pub fn weights(&self) -> impl Iterator<Item = u32> {
        self.needs.iter().map(|need| need.weight)
    }

    /// Only before the first [`Self::set_target`], while nothing has a cost.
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
            for serving in &self.servings[index as usize * self.alpha..][..self.alpha] {
                correct(
                    serving.site,
                    weight * (helps - i64::from(distance < serving.helped_below)),
                );
            }
        }
        saving
    }

    fn add_costs(&mut self, customer: Customer, weight: i64) {
        self.cost += weight * i64::from(self.needs[customer.index()].deficit);
        for serving in &self.servings[customer.index() * self.alpha..][..self.alpha] {
            self.closing_cost[serving.site.index()] += weight * i64::from(serving.loss);
        }
    }

    fn measure(&mut self, customer: Customer, layout: &Layout<'_>) {
        let (alpha, target, nearest) = (self.alpha, self.target, layout.nearest(customer));
        for (count, near) in nearest.iter().enumerate() {
            self.prefix[count + 1] = self.prefix[count] + near.distance.wide();
        }
        let (prefix, least_sums) =
            (&self.prefix, &self.least_sums[customer.index() * (alpha - 1)..]);
        let least_sum = |count: usize| count.checked_sub(1).map_or(0, |last| least_sums[last]);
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
                .find(|&new| least_sum(new) + open(alpha - new) <= target)
                .unwrap_or(alpha);
            let room = deficit.checked_sub(1).map_or(0, |others| {
                (target + 1).saturating_sub(least_sum(others) + open(alpha - deficit))
            });
            (deficit, Distance(room.min(u32::MAX.into()) as u32))
        };
        let (deficit, helped_below) = without(alpha, 0);
        let mut horizon = helped_below;
        for (rank, serving) in
            self.servings[customer.index() * alpha..][..alpha].iter_mut().enumerate()
        {
            let (worse, helped_below) = without(rank, deficit);
            // An empty place costs nothing to lose, so any valid site can stand for it.
            let site = if nearest[rank].distance.is_route() { nearest[rank].site } else { Site(0) };
            *serving = Serving { site, loss: (worse - deficit) as u32, helped_below };
            horizon = horizon.max(helped_below);
        }
        let need = &mut self.needs[customer.index()];
        *need = Need { deficit: deficit as u32, helped_below, horizon, ..*need };
    }

    /// Keeps `uncovered` in step with the customer's deficit.
    fn update_uncovered(&mut self, customer: Customer) {
        let Need { deficit, place, .. } = self.needs[customer.index()];
        if deficit > 0 && place == COVERED {
            self.needs[customer.index()].place = self.uncovered.len() as u32;
            self.uncovered.push(customer);
        } else if deficit == 0 && place != COVERED {
            self.uncovered.swap_remove(place as usize);
            if let Some(moved) = self.uncovered.get(place as usize) {
                self.needs[moved.index()].place = place;
            }
            self.needs[customer.index()].place = COVERED;
        }
    }
}
