//! A plan that lacks one site, and what each candidate would make of it.

use alloc::vec;
use alloc::vec::Vec;

use crate::context::{Budget, Lease, Task, bytes};
use crate::model::{Customer, Distance, Needs, Neighbour, Plan, Site, Stop, nearest_of, wide_sum};

pub(crate) struct Vacancy<'a> {
    task: &'a Task<'a>,
    open: Vec<Site>,
    /// By customer: the distance that a nearer candidate would replace, and the wide sum of the
    /// others that count.
    pub lasts: Vec<Distance>,
    pub rests: Vec<u64>,
    /// The distances to the candidate that was read last.
    pub column: Vec<Distance>,
    /// The customers that have ruled out candidates, the latest first.
    witnesses: Vec<Customer>,
    _lease: Lease<'a>,
}

/// So many are kept. Most candidates fail the first.
const WITNESSES: usize = 16;

impl<'a> Vacancy<'a> {
    /// Unless it is large, it is finished whatever the budget says.
    pub fn new(
        open: Vec<Site>,
        needs: &Needs,
        task: &'a Task<'a>,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        let customers = task.customers();
        let own = bytes::<[u64; 2]>(customers) + bytes::<Site>(2 * task.p + WITNESSES);
        let _lease = task.memory.lease(own)?;
        let (mut lasts, mut rests) = (vec![Distance(0); customers], vec![0; customers]);
        let mut nearest = vec![Neighbour::NONE; task.alpha];
        let (may_stop, mut worst) = (super::Layout::is_large_for(task), (0, Customer(0)));
        for (customer, (last, rest)) in
            Customer::all(customers).zip(lasts.iter_mut().zip(&mut rests))
        {
            let serving = &mut nearest[..needs.of(customer)];
            let total = nearest_of(task.instance, customer, &open, serving);
            if let Some((farthest, others)) = serving.split_last() {
                (*last, *rest) = (farthest.distance, wide_sum(others));
            }
            worst = worst.max((total, customer));
            budget.spend_lookups(open.len(), task);
            if may_stop {
                budget.poll()?;
            }
        }
        let mut witnesses = Vec::with_capacity(WITNESSES);
        witnesses.push(worst.1);
        let column = vec![Distance(0); customers];
        Ok(Self { task, open, lasts, rests, column, witnesses, _lease })
    }

    pub fn plan_with(&self, site: Site) -> Plan {
        let (before, after) = self.open.split_at(self.open.partition_point(|&other| other < site));
        Plan::from_distinct([before, &[site], after].concat())
    }

    /// A customer that has ruled out others, and whose α-distance with `site` is above `limit`.
    pub fn witness(&mut self, site: Site, limit: u64, budget: &mut Budget<'_>) -> Option<Customer> {
        let place = self.witnesses.iter().position(|&customer| {
            let offered = self.task.instance.distance(customer, site);
            self.rests[customer.index()] + self.lasts[customer.index()].min(offered).wide() > limit
        });
        budget.spend_lookups(2 * place.map_or(self.witnesses.len(), |place| place + 1), self.task);
        self.witnesses.swap(0, place?);
        Some(self.witnesses[0])
    }

    pub fn read(&mut self, site: Site, budget: &mut Budget<'_>) {
        self.task.read_column(site, &mut self.column, budget);
        budget.spend(self.column.len());
    }

    /// The largest α-distance with the candidate that was read, and its customer.
    pub fn worst(&self) -> (u64, Customer) {
        let mut worst = (0, Customer(0));
        for (index, (last, offered)) in (0..).zip(self.lasts.iter().zip(&self.column)) {
            let total = self.rests[index as usize] + last.min(offered).wide();
            if total > worst.0 {
                worst = (total, Customer(index));
            }
        }
        worst
    }

    /// Looks first at `customer` from now on.
    pub fn add_witness(&mut self, customer: Customer) {
        if !self.witnesses.contains(&customer) {
            self.witnesses.truncate(WITNESSES - 1);
            self.witnesses.insert(0, customer);
        }
    }
}
