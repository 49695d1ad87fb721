//! The customers that a proof is about: those that need α sites or, for a share of the demand,
//! those that have some weight and need a site.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use super::Refusal;
use super::format::{EXCLUDED, KEPT, share};
use super::share::Demand;
use crate::model::{Customer, Distance, Instance, Problem, Radius, Site};

pub(super) struct Remaining<'a> {
    whole: &'a dyn Instance,
    customers: Vec<Customer>,
    /// The largest α-distance of the others, which is the same in every plan.
    pub floor: Radius,
    pub demand: Option<Demand>,
}

impl<'a> Remaining<'a> {
    pub fn new(
        whole: &'a dyn Instance,
        problem: &Problem,
        flags: &mut [u8],
    ) -> Result<Self, Refusal> {
        let ignored: BTreeSet<_> = problem.ignore.iter().collect();
        let counted = Customer::all(whole.customers()).filter(|who| !ignored.contains(who));
        let mut remaining = Self { whole, customers: Vec::new(), floor: Radius(0), demand: None };
        match share(problem) {
            Some(share) => remaining.weigh(counted, share, problem, flags)?,
            None => counted.for_each(|customer| remaining.add(customer, problem, flags)),
        }
        Ok(remaining)
    }

    /// A customer that needs fewer than α sites needs all that it reaches, so they become kept.
    fn add(&mut self, customer: Customer, problem: &Problem, flags: &mut [u8]) {
        let Some(reached) = self.few_routes(customer, problem, flags) else {
            return self.customers.push(customer);
        };
        reached.iter().for_each(|(site, _)| flags[site.index()] |= KEPT);
        self.floor = self.floor.max(Radius(reached.iter().map(|(_, far)| u64::from(far.0)).sum()));
    }

    /// A customer that needs no site is beyond every radius, and takes its weight out of the allowance.
    fn weigh(
        &mut self,
        counted: impl Iterator<Item = Customer>,
        [part, whole]: [u64; 2],
        problem: &Problem,
        flags: &[u8],
    ) -> Result<(), Refusal> {
        if ![0, self.whole.customers()].contains(&problem.demand.len()) {
            return Err(Refusal::OtherProblem);
        }
        let (mut demand, mut total, mut unreached) = (Demand::default(), 0u64, 0u64);
        for customer in counted {
            let weight = problem.demand.get(customer.index()).copied().unwrap_or(1);
            let need =
                self.few_routes(customer, problem, flags).map_or(problem.alpha, |it| it.len());
            total += u64::from(weight);
            if need == 0 {
                unreached += u64::from(weight);
            } else if weight > 0 {
                self.customers.push(customer);
                demand.weights.push(weight);
                demand.needs.push(need);
            }
        }
        let rest = u128::from(total) * u128::from(whole - part) / u128::from(whole);
        self.demand = Some(Demand { allowance: (rest as u64).saturating_sub(unreached), ..demand });
        Ok(())
    }

    /// Under best effort, the customer's routes to usable sites, if they are fewer than α.
    fn few_routes(
        &self,
        customer: Customer,
        problem: &Problem,
        flags: &[u8],
    ) -> Option<Vec<(Site, Distance)>> {
        let routes = Site::all(flags.len()).map(|site| (site, self.whole.distance(customer, site)));
        let usable =
            routes.filter(|(site, far)| far.is_route() && flags[site.index()] & EXCLUDED == 0);
        let reached = problem.best_effort.then(|| usable.take(problem.alpha).collect::<Vec<_>>());
        reached.filter(|reached| reached.len() < problem.alpha)
    }
}

impl Instance for Remaining<'_> {
    fn customers(&self) -> usize {
        self.customers.len()
    }

    fn sites(&self) -> usize {
        self.whole.sites()
    }

    fn distance(&self, customer: Customer, site: Site) -> Distance {
        self.whole.distance(self.customers[customer.index()], site)
    }

    fn row(&self, customer: Customer, out: &mut [Distance]) {
        self.whole.row(self.customers[customer.index()], out);
    }
}
