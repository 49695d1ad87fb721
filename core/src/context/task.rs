//! What an algorithm works on: an instance, the conditions on its sites, and the memory it may use.

use alloc::vec;
use core::ops::Deref;

use super::{Budget, Lease, Memory, bytes};
use crate::model::{
    Allowance, Conditions, Customer, Distance, Domain, Instance, Neighbour, Plan, Problem, Radius,
    Score, Site, Stop, score_in_steps,
};

/// It derefs to its [`Conditions`].
pub(crate) struct Task<'a> {
    pub instance: &'a dyn Instance,
    pub conditions: &'a Conditions,
    pub memory: &'a Memory,
    pub(super) lookup_work: u32,
    #[cfg(feature = "std")]
    allowance: Option<&'a Allowance>,
}

impl Deref for Task<'_> {
    type Target = Conditions;

    #[inline(always)]
    fn deref(&self) -> &Conditions {
        self.conditions
    }
}

impl<'a> Task<'a> {
    pub fn new(instance: &'a dyn Instance, conditions: &'a Conditions, memory: &'a Memory) -> Self {
        Self {
            instance,
            conditions,
            memory,
            lookup_work: instance.lookup_work(),
            #[cfg(feature = "std")]
            allowance: None,
        }
    }

    /// The same task for a share of the demand. Only the cell search and the algorithm for shares
    /// may be given one.
    #[cfg(feature = "std")]
    pub fn with_allowance(&self, allowance: Option<&'a Allowance>) -> Self {
        Self { allowance, ..*self }
    }

    /// What may lie beyond the radius, if anything.
    #[inline(always)]
    pub fn allowance(&self) -> Option<&'a Allowance> {
        #[cfg(feature = "std")]
        return self.allowance;
        #[cfg(not(feature = "std"))]
        None
    }

    /// The task for a sub-instance, which shares this one's memory. Any algorithm runs on it as on
    /// the whole, but the caller must translate the plans that it finds, and give it no threads.
    pub fn on<'s>(&'s self, instance: &'s dyn Instance, conditions: &'s Conditions) -> Task<'s> {
        Task::new(instance, conditions, self.memory)
    }

    pub fn customers(&self) -> usize {
        self.instance.customers()
    }

    /// Reads the distance from `customer` to each site, and pays for it.
    #[inline]
    pub fn read_row(&self, customer: Customer, out: &mut [Distance], budget: &mut Budget<'_>) {
        if self.is_slow() {
            return self.read_each(&|site| (customer, Site(site)), out, budget);
        }
        self.instance.row(customer, out);
        budget.spend_lookups(out.len(), self);
    }

    /// Reads the distance from each customer to `site`, and pays for it.
    #[inline]
    pub fn read_column(&self, site: Site, out: &mut [Distance], budget: &mut Budget<'_>) {
        if self.is_slow() {
            return self.read_each(&|customer| (Customer(customer), site), out, budget);
        }
        self.instance.column(site, out);
        budget.spend_lookups(out.len(), self);
    }

    /// Whether one line of the instance takes so long that the observer must be called within it.
    #[inline]
    fn is_slow(&self) -> bool {
        !cfg!(feature = "std") && self.lookup_work > 1
    }

    fn read_each(
        &self,
        pair: &dyn Fn(u32) -> (Customer, Site),
        out: &mut [Distance],
        budget: &mut Budget<'_>,
    ) {
        for (index, distance) in (0..).zip(out) {
            let (customer, site) = pair(index);
            *distance = self.instance.distance(customer, site);
            budget.spend_lookups(1, self);
        }
    }

    /// The radius of `plan`, straight from the instance.
    pub fn score(&self, plan: &Plan, budget: &mut Budget<'_>) -> Option<Radius> {
        self.score_in_full(plan, budget).radius
    }

    /// The same, with the worst customer.
    pub fn score_in_full(&self, plan: &Plan, budget: &mut Budget<'_>) -> Score {
        let mut pay = || {
            budget.spend_lookups(plan.sites().len(), self);
            budget.tick();
        };
        if let Some(allowance) = self.allowance() {
            return allowance.score(self.instance, self.alpha, plan.sites(), &mut pay);
        }
        score_in_steps(self.instance, self.alpha, plan.sites(), &mut pay)
    }

    /// Shows `visit` the α nearest usable sites of each customer in turn.
    pub fn visit_nearest_usable(
        &self,
        budget: &mut Budget<'_>,
        visit: &mut dyn FnMut(&[Neighbour]),
    ) -> Result<(), Stop> {
        let (instance, alpha) = (self.instance, self.alpha);
        let _lease = self.memory.lease(bytes::<Distance>(instance.sites()))?;
        let (mut row, mut nearest) =
            (vec![Distance(0); instance.sites()], vec![Neighbour::NONE; alpha]);
        let is_usable = |site: &Site| self.domain(*site) != Domain::Closed;
        for customer in Customer::all(instance.customers()) {
            nearest.fill(Neighbour::NONE);
            if let Some(sorted) = instance.sorted_sites(customer) {
                for site in
                    sorted.iter().map(|&site| Site(site.into())).filter(is_usable).take(alpha)
                {
                    Neighbour { distance: instance.distance(customer, site), site }
                        .offer_to(&mut nearest);
                }
                budget.spend_lookups(alpha, self);
            } else {
                self.read_row(customer, &mut row, budget);
                for (site, &distance) in Site::all(row.len()).zip(&row) {
                    if distance < nearest[alpha - 1].distance && is_usable(&site) {
                        Neighbour { distance, site }.offer_to(&mut nearest);
                    }
                }
            }
            visit(&nearest);
            budget.poll()?;
        }
        Ok(())
    }
}

/// Lays out a valid problem. The lease also pays for what every method holds: the incumbent, a
/// second plan and a buffer for scoring.
pub(crate) fn lease_conditions<'a>(
    problem: &Problem,
    sites: usize,
    memory: &'a Memory,
) -> Result<(Conditions, Lease<'a>), Stop> {
    let plans = bytes::<Site>(3 * problem.p) + bytes::<Neighbour>(problem.alpha);
    let lease = memory.lease(bytes::<[u8; 3]>(sites) + plans)?;
    Ok((Conditions::new(problem, sites), lease))
}

/// Runs a unit test with ample budgets.
#[cfg(test)]
pub(crate) fn with_task<T>(
    instance: &dyn Instance,
    problem: &Problem,
    test: impl FnOnce(&Task<'_>, &mut Budget<'_>) -> T,
) -> T {
    let (memory, incumbent) = (Memory::new(1 << 24), super::Incumbent::default());
    let conditions = Conditions::new(problem, instance.sites());
    let task = Task::new(instance, &conditions, &memory);
    test(&task, &mut Budget::new(None, &mut (), &memory, &incumbent))
}
