//! The trivial bound for a share: every customer has the sites that suit it best.

use alloc::vec;
use alloc::vec::Vec;

use crate::context::{Budget, Lease, Task, bytes};
use crate::model::{
    Allowance, Customer, Distance, Domain, FAR, Neighbour, Radius, Site, Stop, wide_sum,
};
use crate::proof_log::{ShareSteps, WholeProof};

pub(super) struct BestCase<'a> {
    /// The least α-distance that each customer can have, as a wide sum, in descending order.
    totals: Vec<(u64, Customer)>,
    /// The radius that those give.
    pub radius: Option<Radius>,
    _lease: Lease<'a>,
}

impl<'a> BestCase<'a> {
    pub fn new(
        allowance: &Allowance,
        task: &Task<'a>,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        let own = bytes::<[u64; 2]>(task.customers()) + bytes::<Distance>(task.sites());
        let _lease = task.memory.lease(own)?;
        let with =
            |domain| Site::all(task.sites()).filter(move |&site| task.domain(site) == domain);
        let fixed: Vec<Site> = with(Domain::Open).collect();
        let (mut row, mut totals) = (vec![Distance(0); task.sites()], Vec::new());
        for customer in Customer::all(task.customers()) {
            task.instance.row(customer, &mut row);
            let neighbour = |site: Site| Neighbour { distance: row[site.index()], site };
            let mut nearest = vec![Neighbour::NONE; allowance.needs.of(customer)];
            let placed = nearest.len().min(task.p - fixed.len());
            with(Domain::Free).for_each(|site| neighbour(site).offer_to(&mut nearest[..placed]));
            fixed.iter().for_each(|&site| neighbour(site).offer_to(&mut nearest));
            totals.push((wide_sum(&nearest), customer));
            budget.spend_lookups(row.len(), task);
            budget.poll()?;
        }
        Ok(Self { radius: allowance.radius(&mut totals).0, totals, _lease })
    }

    pub fn refutes(&self, radius: Radius) -> bool {
        self.radius.is_none_or(|least| least > radius)
    }

    /// The customers that are beyond `radius` in every plan.
    pub fn beyond(&self, radius: Radius) -> impl Iterator<Item = Customer> {
        self.from(radius.0 + 1)
    }

    /// Refutes every radius below its own.
    pub fn proof(&self) -> WholeProof {
        ShareSteps::new(self.from(self.radius.map_or(FAR, |radius| radius.0))).finish()
    }

    fn from(&self, least: u64) -> impl Iterator<Item = Customer> {
        self.totals.iter().take_while(move |(total, _)| *total >= least).map(|&(_, who)| who)
    }
}
